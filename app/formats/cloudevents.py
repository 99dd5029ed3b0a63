"""Reads CloudEvents 1.0 over HTTP, in the structured and the binary mode, into Reshop's own event."""

import base64
import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote_to_bytes

from app.errors import InvalidError, UnsupportedTypeError
from app.formats.json_text import is_json_type, read_json

STRUCTURED = "application/cloudevents+json"
_ATTRIBUTES = ("specversion", "id", "source", "type", "time")
_SOURCE = re.compile(r"[^\x00-\x1f\x7f\ud800-\udfff]{1,400}")


def unwrap(headers: Mapping[str, str], document: Any) -> tuple[str, Any]:
    """The event's source, which is empty for one that is not a CloudEvent, and its body."""
    media_type = headers.get("content-type", "").split(";")[0].strip().lower()
    if media_type == STRUCTURED:
        if not isinstance(document, dict):
            raise InvalidError.at("", "a CloudEvent must be a JSON object")
        return _event(document, _data_of(document))
    if media_type.startswith("application/cloudevents"):
        raise UnsupportedTypeError(f"send CloudEvents one at a time, as {STRUCTURED} or in the binary mode")
    if any(f"ce-{name}" in headers for name in _ATTRIBUTES):
        return _event({name: _header(headers, name) for name in _ATTRIBUTES if f"ce-{name}" in headers}, document)
    return "", document


def _header(headers: Mapping[str, str], name: str) -> str:
    value = headers[f"ce-{name}"]
    if len(value) > 1 and value[0] == value[-1] == '"':
        value = re.sub(r"\\(.)", r"\1", value[1:-1])
    try:
        return unquote_to_bytes(value.encode("latin-1")).decode()
    except UnicodeError:
        raise InvalidError.at(f"/{name}", f"the header ce-{name} is not percent-encoded UTF-8") from None


def _data_of(envelope: dict[str, Any]) -> Any:
    if not is_json_type(str(envelope.get("datacontenttype") or "application/json")):
        raise InvalidError.at("/datacontenttype", "a CloudEvent's data must be JSON")
    if envelope.get("data_base64") is None:
        return envelope.get("data")
    if envelope.get("data") is not None:
        raise InvalidError.at("/data_base64", "a CloudEvent cannot have both `data` and `data_base64`")
    try:
        return read_json(base64.b64decode(envelope["data_base64"], validate=True))
    except (TypeError, ValueError):
        raise InvalidError.at("/data_base64", "`data_base64` is not Base64") from None


def _event(attributes: Mapping[str, Any], data: Any) -> tuple[str, Any]:
    if attributes.get("specversion") != "1.0":
        raise InvalidError.at("/specversion", "a CloudEvent's `specversion` must be 1.0")
    for name in ("id", "source", "type"):
        if not isinstance(attributes.get(name), str) or not attributes[name]:
            raise InvalidError.at(f"/{name}", f"a CloudEvent needs `{name}`, as text")
    if not _SOURCE.fullmatch(attributes["source"]):
        raise InvalidError.at("/source", "`source` must be at most 400 printable characters (the limit)")
    if not isinstance(data, dict):
        raise InvalidError.at("/data", "a CloudEvent's data must be a JSON object with the event's fields")
    envelope = {"id": attributes["id"], "type": attributes["type"].rpartition(".")[2]}
    for name, value in envelope.items():
        if data.get(name, value) != value:
            raise InvalidError.at(f"/{name}", f"the CloudEvent and its data disagree on `{name}`")
    time = {"at": attributes["time"]} if attributes.get("time") is not None else {}
    return attributes["source"], {**time, **data, **envelope}
