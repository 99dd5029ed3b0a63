"""When each machine works: its calendar, with closures and overtime, less its breakdowns."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import pairwise

from app.shop.model.machines import GATES, Machine
from app.shop.model.shop import Shop
from app.shop.model.worktime.calendars import Calendar, eras
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER, Span, gaps, without


def planned_hours(shop: Shop) -> dict[str, Hours]:
    """As if nothing broke down. Machines that keep the same hours share one object."""
    common, own = [], defaultdict(list)
    for number, change in enumerate(shop.hours_changes):
        if change.machines is None:
            common.append(number)
        for name in change.machines or ():
            own[name].append(number)
    shared: dict[object, Hours] = {}
    found = {}
    for name, machine in shop.machines.items():
        key = machine.calendar, machine.former_calendars, tuple(own[name]), name == GATES
        if key not in shared:
            shared[key] = _planned(shop, machine, [] if name == GATES else common + own[name])
        found[name] = shared[key]
    return found


def hours_of(shop: Shop, planned: dict[str, Hours] | None = None) -> dict[str, Hours]:
    found = dict(planned or planned_hours(shop))
    for name, machine in shop.machines.items():
        if down := [(start, FOREVER if until is None else until) for start, until in machine.downtimes]:
            open_from = max(found[name].open_from, *(end for _, end in down))
            found[name] = Hours(partial(_windows_while_up, found[name], down), open_from)
    return found


def _windows_while_up(planned: Hours, down: list[Span], begin: int, end: int) -> list[Span]:
    return [window for up in gaps(down, begin, end) for window in planned.windows(*up)]


@lru_cache(maxsize=256)
def hours_by(calendar: Calendar, timezone: str) -> Hours:
    return Hours(partial(calendar.windows, timezone), calendar.open_from)


def _planned(shop: Shop, machine: Machine, numbers: list[int]) -> Hours:
    calendars = [
        (since, until, hours_by(shop.calendars[name] if name else Calendar(), shop.units.timezone))
        for since, until, name in eras(machine.former_calendars, machine.calendar)
    ]
    (last_since, _, last), changes = calendars[-1], shop.hours_changes
    if len(calendars) == 1 and not numbers:
        return last

    def windows(begin: int, end: int) -> list[Span]:
        regular = [
            window
            for since, until, hours in calendars
            if since < end and begin < until
            for window in hours.windows(max(since, begin), min(until, end))
        ]
        met = [
            (one.start, one.end, n, one.is_open) for n in numbers if (one := changes[n]).start < end and begin < one.end
        ]
        closed, extra = _later_wins(met)
        return without(regular + extra, closed, begin, end)

    return Hours(windows, max(last_since, last.open_from, *(changes[n].end for n in numbers if not changes[n].is_open)))


def _later_wins(changes: Sequence[tuple[int, int, int, bool]]) -> tuple[list[Span], list[Span]]:
    """From (start, end, number, is open), the time that ends up closed and the time that ends up open."""
    waiting = sorted(changes, reverse=True)
    in_force: list[tuple[int, int, bool]] = []
    found: tuple[list[Span], list[Span]] = [], []
    for begin, end in pairwise(sorted({edge for change in changes for edge in change[:2]})):
        while waiting and waiting[-1][0] <= begin:
            _, until, number, is_open = waiting.pop()
            heapq.heappush(in_force, (-number, until, is_open))
        while in_force and in_force[0][1] <= begin:
            heapq.heappop(in_force)
        if in_force:
            found[in_force[0][2]].append((begin, end))
    return found
