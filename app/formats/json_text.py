"""Reads JSON strictly: what Python's own reader would let through in silence is an error here."""

import json
from typing import Any

from app.errors import InvalidError, TooLargeError
from app.shop.model import limits

MAX_NESTING = 20
MAX_KEYS = limits.MACHINES
MAX_VALUES, MAX_CONTAINERS = 4_000_000, 1_000_000


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(pairs) > MAX_KEYS:
        raise InvalidError.at("", f"a JSON object may have {MAX_KEYS:,} keys (the limit)")
    found = dict(pairs)
    if len(found) < len(pairs):
        seen: set[str] = set()
        for name, _ in pairs:
            if name in seen:
                raise InvalidError.at("", f"the key {name[:60]!r} appears twice in one JSON object")
            seen.add(name)
    return found


def _is_too_deep(document: Any) -> bool:
    level = [document]
    for _ in range(MAX_NESTING + 1):
        level = [value for value in level if isinstance(value, dict | list)]
        if not level:
            return False
        level = [inner for value in level for inner in (value.values() if isinstance(value, dict) else value)]
    return True


def read_json(content: bytes | str) -> Any:
    # A few bytes of JSON can take a hundred in memory, so the values are counted before any is built.
    raw = content.encode(errors="replace") if isinstance(content, str) else content
    if raw.count(b",") > MAX_VALUES or raw.count(b"{") + raw.count(b"[") > MAX_CONTAINERS:
        raise TooLargeError(
            f"JSON may hold {MAX_VALUES:,} values, {MAX_CONTAINERS:,} of them objects or lists (the limit)"
        )
    too_deep = InvalidError.at("", f"JSON may be nested {MAX_NESTING} levels deep (the nesting limit)")
    try:
        document = json.loads(content, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InvalidError.at("", f"broken JSON at line {error.lineno}, column {error.colno}: {error.msg}") from None
    except UnicodeDecodeError as error:
        raise InvalidError.at("", f"JSON must be UTF-8, and the byte at position {error.start} is not") from None
    except RecursionError:
        raise too_deep from None
    except ValueError:
        raise InvalidError.at("", "broken JSON: a number has too many digits") from None
    if _is_too_deep(document):
        raise too_deep
    return document


def is_json_type(content_type: str) -> bool:
    return content_type.split(";", maxsplit=1)[0].strip().lower().endswith(("/json", "+json"))
