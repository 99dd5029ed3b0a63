"""Between a shop's times and durations and the whole seconds used inside."""

import math
import re
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache
from typing import Literal

from app.errors import InvalidError
from app.shop.model import limits
from app.shop.model.worktime.zones import zone

TimeUnit = Literal["second", "minute", "hour"]
SECONDS_IN = {"second": 1, "minute": 60, "hour": 3600}
_AMOUNT = r"(?:(\d{1,12}(?:[.,]\d+)?)%s)?"
_ISO_8601 = re.compile(
    f"P(?=.)(?:0+Y)?(?:0+M)?{_AMOUNT % 'W'}{_AMOUNT % 'D'}(?:T(?=.){_AMOUNT % 'H'}{_AMOUNT % 'M'}{_AMOUNT % 'S'})?",
    re.ASCII | re.IGNORECASE,
)
_TIME_SPAN = re.compile(
    r"()(?:(\d{1,3})\.)?(\d{1,4}):([0-5]\d):([0-5]\d(?:\.\d+)?)", re.ASCII
)  # as .NET and SQL write it


@lru_cache(maxsize=4096)
def iso_seconds(text: str) -> float | None:
    """Years and months have no fixed length, so there may only be none of them."""
    match = _ISO_8601.fullmatch(text) or _TIME_SPAN.fullmatch(text)
    if not match:
        return None
    amounts = (float((amount or "0").replace(",", ".")) for amount in match.groups())
    return sum(amount * unit for amount, unit in zip(amounts, (7 * limits.DAY, limits.DAY, 3600, 60, 1), strict=True))


def whole_seconds(exact: float) -> int:
    """Work that takes any time at all takes a second."""
    return max(round(exact), int(exact > 0))


@lru_cache(maxsize=1 << 16)
def stamp(instant: int, timezone: str = "UTC") -> str:
    return datetime.fromtimestamp(instant, zone(timezone)).isoformat().replace("+00:00", "Z")


@dataclass(frozen=True)
class Units:
    """`place` is the JSON pointer, and `subject` the words, with which an error names the value."""

    timezone: str = "UTC"
    time_unit: TimeUnit = "minute"

    def instant(self, time: datetime, place: str) -> int:
        if time.tzinfo is None:
            own = zone(self.timezone)
            local = time.replace(tzinfo=own)
            if local.utcoffset() != local.replace(fold=1).utcoffset():
                exists = local.astimezone(UTC).astimezone(own).replace(tzinfo=None) == time
                fault = "is ambiguous" if exists else "does not exist"
                detail = f"{time.isoformat()} {fault} in {self.timezone}, as the clocks change; give an offset"
                raise InvalidError.at(place, detail)
            time = local
        return math.floor(time.timestamp())

    def seconds(self, duration: float | str, place: str, subject: str) -> int:
        return whole_seconds(self.exact_seconds(duration, place, subject))

    def exact_seconds(self, duration: float | str, place: str, subject: str) -> float:
        exact = (iso_seconds(duration) or 0) if isinstance(duration, str) else duration * SECONDS_IN[self.time_unit]
        if exact > limits.DURATION:
            raise InvalidError.at(place, f"{subject}: a duration may be at most a year (the duration limit)")
        return exact

    def stamp(self, instant: int) -> str:
        return stamp(instant, self.timezone)

    def amount(self, seconds: float) -> float:
        return round(seconds / SECONDS_IN[self.time_unit], 6)
