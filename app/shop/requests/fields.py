"""The kinds of value that requests are made of."""

import math
import re
from datetime import datetime
from typing import Annotated, Any

from pydantic import (
    BaseModel,
    ConfigDict,
    Discriminator,
    Field,
    PlainSerializer,
    PlainValidator,
    StrictFloat,
    Tag,
    WithJsonSchema,
)

from app.shop.model import limits
from app.shop.model.units import iso_seconds

_RFC_3339 = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d(:?[0-5]\d)?)?", re.ASCII)
_WALL_TIME = re.compile(r"(\d\d?):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?", re.ASCII)
_IN_MONTHS = re.compile(r"P[^T]*[1-9]\d*[YM].*", re.IGNORECASE)
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")


class Request(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    def names(self, field: str) -> bool:
        """Whether the field was given, even if as null."""
        return field in self.model_fields_set


def _shown(value: Any) -> str:
    return repr(value)[:60]


def read_id(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError("an id must be text or a number")  # noqa: TRY004 (pydantic reports only ValueError)
    text = str(value)
    if not 0 < len(text) <= limits.ID_LENGTH:
        raise ValueError(f"an id must have 1 to {limits.ID_LENGTH} characters (the id length limit)")
    if _UNPRINTABLE.search(text):
        raise ValueError("an id must not hold control characters")
    return text


def read_text(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError("this must be text or a number")  # noqa: TRY004
    text = str(value)
    if len(text) > limits.TEXT_LENGTH:
        raise ValueError(f"a text may have {limits.TEXT_LENGTH:,} characters (the text length limit)")
    if _UNPRINTABLE.search(re.sub("[\t\r\n]", "", text)):
        raise ValueError("a text must not hold control characters, other than tabs and line breaks")
    return text


def read_time(value: Any) -> datetime:
    if not isinstance(value, str) or not _RFC_3339.fullmatch(value.upper()):
        raise ValueError(f"{_shown(value)} is not an RFC 3339 time such as 2027-01-04T06:00:00Z")
    try:
        time = datetime.fromisoformat(value.upper())
    except ValueError as error:
        raise ValueError(f"{_shown(value)} is not a time: {error}") from None
    if not limits.FIRST_YEAR <= time.year <= limits.LAST_YEAR:
        raise ValueError(f"{_shown(value)} is outside the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}")
    return time


def seconds_of_day(value: Any) -> int:
    """A database ends a shift at 13:59:59 or 23:59:59 when it means the full minute."""
    if match := isinstance(value, str) and _WALL_TIME.fullmatch(value):
        hour, minute, second = (int(part or 0) for part in match.groups())
        seconds = 3600 * hour + 60 * minute + (60 if second == 59 else second)
        if seconds <= limits.DAY:
            return seconds
    raise ValueError(f"{_shown(value)} is not a time of day such as 06:00 or 22:30:00")


def _read_wall_time(value: Any) -> str:
    seconds_of_day(value)
    return str(value)


def _read_duration(value: Any) -> float | str:
    if isinstance(value, str) and iso_seconds(value) is not None:
        return value
    if isinstance(value, str) and _IN_MONTHS.fullmatch(value[:60]):
        raise ValueError(
            f"{_shown(value)} counts years or months, which vary in length; minutes follow a T, as in PT5M"
        )
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError(f"{_shown(value)} is not a duration: give a number, or ISO 8601 such as PT1H30M")  # noqa: TRY004
    if value > limits.DURATION:
        raise ValueError("a duration may be at most a year (the duration limit)")
    if value < 0 or math.isnan(value):
        raise ValueError(f"a duration must be a number from zero up, not {_shown(value)}")
    return float(value)


Id = Annotated[
    str,
    PlainValidator(read_id),
    WithJsonSchema({"type": ["string", "number"], "minLength": 1, "maxLength": limits.ID_LENGTH}),
]
Text = Annotated[
    str, PlainValidator(read_text), WithJsonSchema({"type": ["string", "number"], "maxLength": limits.TEXT_LENGTH})
]
Quantity = Annotated[StrictFloat, Field(ge=0, le=limits.QUANTITY)]
Amount = Annotated[StrictFloat, Field(gt=0, le=limits.QUANTITY)]
Efficiency = Annotated[StrictFloat, Field(ge=limits.LEAST_EFFICIENCY, le=limits.MOST_EFFICIENCY)]
Time = Annotated[
    datetime,
    PlainValidator(read_time),
    PlainSerializer(datetime.isoformat),
    WithJsonSchema({"type": "string", "description": "RFC 3339; without an offset, in the shop's time zone"}),
]
WallTime = Annotated[
    str, PlainValidator(_read_wall_time), WithJsonSchema({"type": "string", "description": "06:00, or 06:00:00"})
]
Duration = Annotated[
    float | str,
    PlainValidator(_read_duration),
    PlainSerializer(lambda duration: duration),
    WithJsonSchema({"type": ["number", "string"], "minimum": 0, "description": "In the shop's time unit, or ISO 8601"}),
]


def _kind_of(value: Any) -> str:
    return "many" if isinstance(value, dict | list | BaseModel) else "one"


def one_or_many(one: Any, many: Any) -> Any:
    """A union that reports the faults of the form that was meant, and not those of both."""
    return Annotated[Annotated[one, Tag("one")] | Annotated[many, Tag("many")], Discriminator(_kind_of)]


People = Annotated[
    list[Id], Field(max_length=limits.NEEDS, fail_fast=True, description="The resources that serve its skills")
]
Details = Annotated[dict[Id, Text | None], Field(max_length=limits.DETAILS, description="Such as customer and part")]
