"""Weekly shifts in the shop's time zone, holidays, closures and overtime."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple, TypeVar

from app.shop.model.limits import DAY, HORIZON
from app.shop.model.worktime.spans import FOREVER, Span, clipped, merged, without
from app.shop.model.worktime.zones import zone

WEEK = 7 * DAY
_FIRST_DAY = date(1970, 1, 1)
Rule = TypeVar("Rule")


class Shift(NamedTuple):
    weekday: int
    opens: float  # minutes after local midnight; `closes` may lie in the next day
    closes: float


Weekly = tuple[Shift, ...] | None  # None is always open


def eras(former: Sequence[tuple[int, Rule]], last: Rule) -> Iterator[tuple[int, int, Rule]]:
    """From when until when each rule holds. Each former rule comes with the time at which it ends."""
    since = -FOREVER
    for until, rule in [*former, (FOREVER, last)]:
        yield since, until, rule
        since = until


def rules_until(former: Sequence[tuple[int, Rule]], last: Rule, end: int) -> tuple[tuple[int, Rule], ...]:
    """The former rules once a new one takes over at `end`."""
    return tuple((min(until, end), rule) for since, until, rule in eras(former, last) if since < end)


@dataclass(frozen=True, slots=True)
class Calendar:
    weekly: Weekly = None
    closed: tuple[Span, ...] = ()
    former: tuple[tuple[int, Weekly], ...] = ()
    is_removed: bool = False  # It stays only for the hours that were kept by it.

    @property
    def open_from(self) -> int:
        ends = [end for _, end in self.closed] + [until for until, _ in self.former]
        return FOREVER if self.weekly else max(ends, default=0)

    def windows(self, timezone: str, begin: int, end: int) -> list[Span]:
        shifts = [
            span
            for since, until, weekly in eras(self.former, self.weekly)
            if since < end and begin < until
            for span in _shifts(weekly, timezone, max(since, begin), min(until, end))
        ]
        return without(shifts, self.closed, begin, end)

    def allows_pausable(self, duration: int) -> bool:
        """Whether the shifts of half the horizon add up to `duration`."""
        week = sum(60 * (shift.closes - shift.opens) for shift in self.weekly) if self.weekly else WEEK
        return duration <= week * (HORIZON // 2 // WEEK)

    def allows_unbroken(self, duration: int) -> bool:
        return self.weekly is None or duration <= _longest_stretch(self.weekly)


@dataclass(frozen=True, slots=True)
class HoursChange:
    """A closure, or overtime."""

    start: int
    end: int
    is_open: bool
    machines: tuple[str, ...] | None = None  # None is every machine, also one that is added later
    resources: tuple[str, ...] = ()
    amount: float | None = None  # how many of each resource are away, or come in; None is all
    reason: str | None = None


def _shifts(weekly: Weekly, timezone: str, begin: int, end: int) -> list[Span]:
    if weekly is None:
        return [(begin, end)]
    weeks = range((begin - 3 * DAY) // WEEK, (end + DAY) // WEEK + 1)
    return clipped((span for week in weeks for span in _shifts_in(week, weekly, timezone)), begin, end)


@lru_cache(maxsize=1 << 13)
def _shifts_in(week: int, weekly: tuple[Shift, ...], timezone: str) -> list[Span]:
    first = datetime.combine(_FIRST_DAY + timedelta(weeks=week), time(), zone(timezone))

    def instant(shift: Shift, minutes: float) -> int:
        return round((first + timedelta((shift.weekday - first.weekday()) % 7, minutes=minutes)).timestamp())

    return [(instant(shift, shift.opens), instant(shift, shift.closes)) for shift in weekly]


@lru_cache(maxsize=1024)
def _longest_stretch(weekly: tuple[Shift, ...]) -> int:
    days = [(shift, shift.weekday * DAY + offset) for shift in weekly for offset in (0, WEEK)]
    spans = merged((day + round(60 * shift.opens), day + round(60 * shift.closes)) for shift, day in days)
    longest = max(end - start for start, end in spans)
    return FOREVER if longest > WEEK else longest
