"""When a machine works: its shifts in the shop's time zone, less closures and downtime."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from app.shop.model import limits
from app.shop.model.shop import Calendar, Machine, Operation, Shift, Shop

FOREVER = 1 << 50
Span = tuple[int, int]


@lru_cache(maxsize=1 << 14)
def _shifts_on(day: date, weekly: tuple[Shift, ...], timezone: str) -> list[Span]:
    midnight = datetime.combine(day, time(), ZoneInfo(timezone))

    def instant(minutes: int) -> int:
        return int((midnight + timedelta(minutes=minutes)).timestamp())

    return sorted((instant(shift.opens), instant(shift.closes)) for shift in weekly if shift.weekday == day.weekday())


def merged(spans: Iterator[Span] | list[Span]) -> list[Span]:
    result: list[Span] = []
    for start, end in spans:
        if result and start <= result[-1][1]:
            result[-1] = (result[-1][0], max(end, result[-1][1]))
        else:
            result.append((start, end))
    return result


@lru_cache(maxsize=1024)
def _longest_stretch(weekly: tuple[Shift, ...]) -> int:
    week = 7 * limits.DAY
    starts = [(shift, shift.weekday * limits.DAY + offset) for shift in weekly for offset in (0, week)]
    spans = merged(sorted((day + shift.opens * 60, day + shift.closes * 60) for shift, day in starts))
    longest = max(end - start for start, end in spans)
    return FOREVER if longest > week else longest


class Hours:
    """Searches give FOREVER when the machine is not open for long enough within the horizon."""

    def __init__(self, shop: Shop, machine: Machine) -> None:
        calendar = shop.calendars[machine.calendar] if machine.calendar else Calendar()
        down = [(start, FOREVER if until is None else until) for start, until in machine.downtimes]
        self._weekly, self._timezone = calendar.weekly, shop.units.timezone
        self._closed = merged(sorted([*calendar.closed, *down]))
        self.always_open = self._weekly is None and not self._closed
        self.key = (machine.calendar, tuple(down))

    def never_closes_after(self, at: int) -> bool:
        return self._weekly is None and all(end <= max(start, at) for start, end in self._closed)

    def can_ever_run(self, operation: Operation, duration: int) -> bool:
        return operation.pausable or self._weekly is None or duration <= _longest_stretch(self._weekly)

    def has_time_for(self, duration: int) -> bool:
        """Whether the shifts of half the horizon add up to `duration`."""
        weekly = FOREVER if self._weekly is None else sum(60 * (shift.closes - shift.opens) for shift in self._weekly)
        return duration <= weekly * (limits.HORIZON // 2 // (7 * limits.DAY))

    def _shifts(self, begin: int, end: int) -> Iterator[Span]:
        if self._weekly is None:
            yield begin, end
            return
        zone = ZoneInfo(self._timezone)
        day, last = (
            datetime.fromtimestamp(begin - limits.DAY * 2, zone).date(),
            datetime.fromtimestamp(end, zone).date(),
        )
        while day <= last:
            for opens, closes in _shifts_on(day, self._weekly, self._timezone):
                if max(opens, begin) < min(closes, end):
                    yield max(opens, begin), min(closes, end)
                    begin = closes
            day += timedelta(days=1)

    def _pieces(self, begin: int, end: int) -> Iterator[Span]:
        """Open time in order; pieces may touch."""
        for start, stop in [*self._closed, (end, end)]:
            if begin < min(start, end):
                yield from self._shifts(begin, min(start, end))
            begin = max(begin, stop)
            if begin >= end:
                return

    def windows(self, begin: int, end: int) -> list[Span]:
        return merged(self._pieces(begin, end))

    def closures(self, begin: int, end: int) -> list[Span]:
        edges = [begin, *(edge for window in self.windows(begin, end) for edge in window), end]
        return [(start, stop) for start, stop in zip(edges[::2], edges[1::2], strict=True) if start < stop]

    def worked(self, begin: int, end: int) -> int:
        return sum(closes - opens for opens, closes in self._pieces(begin, end))

    def after(self, begin: int, work: int) -> int:
        """When `work` begun at `begin` is done."""
        if self.always_open or not work or begin >= FOREVER:
            return begin + work
        for opens, closes in self._pieces(begin, begin + limits.HORIZON):
            if work <= closes - opens:
                return opens + work
            work -= closes - opens
        return FOREVER

    def before(self, end: int, work: int) -> int:
        """The last moment from which `work` is done by `end`."""
        reach = work
        while work and not self.always_open and reach < 4 * limits.HORIZON:
            spare = self.worked(end - reach, end) - work
            if spare >= 0:
                return self.after(end - reach, spare + 1) - 1
            reach *= 4
        return end - work

    def first_stretch(self, begin: int, length: int) -> int:
        """The first moment from `begin` on with `length` of unbroken open time ahead."""
        if self.always_open or begin >= FOREVER:
            return begin
        start = reached = begin
        for opens, closes in self._pieces(begin, begin + limits.HORIZON):
            start, reached = (start if opens == reached else opens), closes
            if reached - start >= length:
                return start
        return FOREVER


def hours_of(shop: Shop) -> dict[str, Hours]:
    """Machines that keep the same hours share one object."""
    shared: dict[object, Hours] = {}
    every = {name: Hours(shop, machine) for name, machine in shop.machines.items()}
    return {name: shared.setdefault(hours.key, hours) for name, hours in every.items()}
