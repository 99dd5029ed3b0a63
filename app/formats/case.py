"""The files that `reshop solve` takes."""

from pathlib import Path
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from app.errors import InvalidError
from app.formats.instance import read_instance
from app.formats.json_text import read_json
from app.formats.text import decode
from app.shop.events import Event
from app.shop.explain import parse
from app.shop.requests import ShopRequest

_SHOP, _EVENT = TypeAdapter(ShopRequest), TypeAdapter[Event](Event)


class Case(NamedTuple):
    shop: ShopRequest
    events: list[Event]


def read_case(path: Path) -> Case:
    try:
        text = decode(path.read_bytes())
    except OSError as error:
        raise InvalidError(f"cannot read {path}: {error.strerror}") from None
    if text.lstrip().startswith(("{", "[")) or path.suffix.lower() == ".json":
        return parse_case(read_json(text))
    return parse_case({"shop": {"id": "instance", **read_instance(text)}})


def parse_case(document: Any) -> Case:
    if not isinstance(document, dict) or "shop" not in document:
        raise InvalidError("the JSON must be an object with `shop`, and optionally `event` or a list of `events`")
    events = document.get("events") or []
    if not isinstance(events, list):
        raise InvalidError("`events` must be a list")
    events = [*events, document["event"]] if document.get("event") is not None else events
    return Case(parse(_SHOP, document["shop"]), [parse(_EVENT, event) for event in events])
