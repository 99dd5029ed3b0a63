"""Puts pydantic's findings in the user's terms: a pointer, and the job, operation or machine concerned."""

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError

from app.errors import MAX_LISTED, Cause, InvalidError, pointer

Parsed = TypeVar("Parsed")
_SINGULAR = {
    "jobs": "job",
    "operations": "operation",
    "machines": "machine",
    "calendars": "calendar",
    "resources": "resource",
    "materials": "material",
    "purchases": "purchase",
}
_NAMING_KEYS = {
    "schedule": {"job": "job", "operation": "operation"},
    "uses": {"material": "material"},
    "stock_count": {"material": "material"},
    "purchase_received": {"purchase": "purchase"},
    "purchase": {"id": "purchase"},
    "material": {"id": "material"},
}
_BOUNDS = {
    "greater_than": "more than",
    "greater_than_equal": "at least",
    "less_than": "less than",
    "less_than_equal": "at most",
}


def parse(kind: TypeAdapter[Parsed], document: Any) -> Parsed:
    try:
        return kind.validate_python(document)
    except ValidationError as error:
        raise explain(error.errors(include_input=False, include_url=False), document) from None


def explain(findings: Iterable[Mapping[str, Any]], document: Any) -> InvalidError:
    return InvalidError.of([_cause(finding, document) for finding in islice(findings, MAX_LISTED)])


def _cause(finding: Mapping[str, Any], document: Any) -> Cause:
    path: list[str | int] = []
    value, kind = document, finding["type"]
    subjects = _named_in(document, str(document.get("type"))) if isinstance(document, dict) else []
    for number, part in enumerate(finding["loc"], 1):
        present = part in value if isinstance(value, dict) else isinstance(value, list) and isinstance(part, int)
        if present:
            value, parent = value[part], _SINGULAR.get(str(path[-1])) if path else None
            name = part if isinstance(part, str) else value.get("id") if isinstance(value, dict) else None
            if parent and isinstance(name, str | int | float):
                subjects.append(f"{parent} {str(name)[:60]}")
            else:
                subjects += _named_in(value, str(path[-1]) if path and isinstance(part, int) else str(part))
        # Parts that are neither present nor missing are pydantic's own labels.
        if present or (kind == "missing" and number == len(finding["loc"])):
            path.append(part)
    field = f"`{str(path[-1])[:60]}`" if path else "the body"
    message = finding["msg"].removeprefix("Value error, ")
    if kind in _BOUNDS:
        [limit] = finding["ctx"].values()
        message = f"{field} must be {_BOUNDS[kind]} {limit:,.15g}"
    elif kind == "extra_forbidden":
        message = f"unknown field {field}"
    elif kind == "missing":
        message = f"{field} is missing"
    elif kind == "too_short":
        message = f"{field} must not be empty"
    elif kind == "too_long":
        message = f"{field} may have {finding['ctx']['max_length']:,} entries (the limit)"
    elif kind.startswith("union_tag"):
        path, message = (
            [*path, "type"],
            f"`type` must be one of {finding['ctx'].get('expected_tags', 'the event types')}",
        )
    elif not subjects or not subjects[-1].endswith(str(path[-1])):
        message = f"{field}: {message}"
    detail = ": ".join(filter(None, [", ".join(subjects), message]))
    cause = Cause(_encodable(pointer(*path)), _encodable(detail))
    if kind in _BOUNDS:
        return cause._replace(code=kind, values={"field": _encodable(field.strip("`")), "limit": limit})
    return cause


def _named_in(value: Any, holder: str) -> list[str]:
    """Returns what an entry with no id of its own is about. The `holder` is its field, its list or its event's type."""
    keys = _NAMING_KEYS.get(holder, {}) if isinstance(value, dict) else {}
    return [f"{kind} {str(value[key])[:60]}" for key, kind in keys.items() if key in value]


def _encodable(text: str) -> str:
    return text[:1000].encode(errors="backslashreplace").decode()
