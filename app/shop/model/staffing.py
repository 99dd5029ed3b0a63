"""How much there is of each resource, and when an operation can work given what it needs."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise

from app.shop.model.calendars import Calendar, eras
from app.shop.model.hours import FIRST_REACH, Hours, widened
from app.shop.model.machines import Crew, Resource
from app.shop.model.opening import hours_by
from app.shop.model.shop import Shop
from app.shop.model.spans import FOREVER, Span, clipped, gaps, without
from app.shop.model.work import Need, Operation, Phase, Placement

WHOLE = 1_000_000  # amounts are counted in parts, rounded down, so that three thirds fit into one
Steps = list[tuple[int, int]]  # (time, parts): each holds until the next


def parts(amount: float) -> int:
    return max(int(amount * WHOLE + 1e-6), 1)


def summed(spans: Iterable[tuple[Span, int]], begin: int, end: int) -> Steps:
    changes: dict[int, int] = defaultdict(int, {begin: 0})
    for (start, stop), amount in spans:
        if max(start, begin) < min(stop, end):
            changes[max(start, begin)] += amount
            changes[stop] -= amount
    steps: Steps = []
    for time in sorted(time for time in changes if time < end or time == begin):
        if changes[time] or not steps:
            steps.append((time, changes[time] + (steps[-1][1] if steps else 0)))
    return steps


def spans_of(steps: Steps, end: int) -> Iterator[tuple[Span, int]]:
    return (((time, until), amount) for (time, amount), (until, _) in pairwise([*steps, (end, 0)]))


class Capacity:
    def __init__(self, shop: Shop, resource: Resource) -> None:
        self.shop, self.resource = shop, resource
        self.changes = [change for change in shop.hours_changes if resource.id in change.resources]
        has_hours = resource.calendar or any(crew.calendar for crew in resource.crews)
        self.is_constant = not (has_hours or self.changes or resource.former)
        self._known = FOREVER, -FOREVER, Steps()  # replaced whole, as a run's preview reads it from another thread

    def steps(self, begin: int, end: int) -> Steps:
        if self.is_constant:
            return [(begin, sum(parts(crew.amount) for crew in self.resource.crews))]
        since, until, steps = self._known
        if begin < since or until < end:
            since, until = widened((since, until), begin, end)
            steps = self._work_out(since, until)
            self._known = since, until, steps
        first = bisect_right(steps, (begin, FOREVER)) - 1
        return [(begin, steps[first][1]), *steps[first + 1 : bisect_right(steps, (end, -1))]]

    def first_with(self, amount: int, begin: int, end: int) -> int:
        """When there is that much again, or `end`; but it looks only so far ahead if there ever might be."""
        versions = [self.resource.crews, *(crews for _, (crews, _) in self.resource.former)]
        if all(sum(parts(crew.amount) for crew in crews) < amount for crews in versions):
            return end
        end = min(end, begin + FIRST_REACH)
        return next((time for time, there in self.steps(begin, end) if there >= amount), end)

    def peak(self) -> int:
        """The most that its crews add up to in their weeks as they will be, whoever is away now."""
        month = self.shop.clock, self.shop.clock + FIRST_REACH
        crews = self._by_crews(self.resource.crews, self.resource.calendar, *month, weekly=True)
        return max(amount for _, amount in summed(crews, *month))

    def _by_crews(
        self, crews: Iterable[Crew], calendar: str | None, begin: int, end: int, *, weekly: bool = False
    ) -> Iterator[tuple[Span, int]]:
        def windows(name: str | None) -> list[Span]:
            found = self.shop.calendars[name] if name else Calendar()
            return hours_by(Calendar(found.weekly) if weekly else found, self.shop.units.timezone).windows(begin, end)

        away = gaps(windows(calendar), begin, end)
        return (
            (span, parts(crew.amount)) for crew in crews for span in without(windows(crew.calendar), away, begin, end)
        )

    def _work_out(self, begin: int, end: int) -> Steps:
        resource = self.resource
        regular = [
            entry
            for since, until, (crews, calendar) in eras(resource.former, (resource.crews, resource.calendar))
            if since < end and begin < until
            for entry in self._by_crews(crews, calendar, max(since, begin), min(until, end))
        ]
        steps = usual = summed(regular, begin, end)
        for change in (change for change in self.changes if change.start < end and begin < change.end):
            during = change.start, change.end
            pieces = [(part, amount) for span, amount in spans_of(steps, end) for part in gaps([during], *span)]
            for span, amount in spans_of(usual if change.is_open else steps, end):
                if change.is_open:
                    then = max(amount, *(parts(crew.amount) for crew in resource.crews))
                else:
                    then = 0 if change.amount is None else max(amount - parts(change.amount), 0)
                pieces += [(part, then) for part in clipped([span], *during)]
            steps = summed(pieces, begin, end)
        return steps


class Staffing:
    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.capacities = {name: Capacity(shop, resource) for name, resource in shop.resources.items()}
        self._hours: dict[tuple[Hours, tuple[tuple[str, int], ...]], Hours] = {}

    def hours(self, machine: Hours, operation: Operation, phase: Phase) -> Hours:
        """The machine's hours, less those in which there is too little of a resource even for this operation alone."""
        if not operation.links:
            return machine
        needs = tuple((need.resource, parts(need.amount)) for need in operation.needs if need.is_for(phase))
        if (machine, needs) not in self._hours:
            capacities = [(self.capacities[name], amount) for name, amount in needs]
            limits = [
                (one, amount) for one, amount in capacities if not one.is_constant or one.steps(0, 0)[0][1] < amount
            ]
            self._hours[machine, needs] = Hours(partial(_staffed, machine, limits), FOREVER) if limits else machine
        return self._hours[machine, needs]

    def uses(self, operation: Operation, place: Placement, machine: Hours) -> Iterator[tuple[Need, Phase, Span]]:
        """Paused work frees its people. A resource that stays is used from the first moment to the last."""
        phases: dict[Phase, Span] = {"setup": (place.setup_start, place.start), "run": (place.start, place.end)}
        for need in operation.needs if operation.durations[place.machine] else ():
            for phase, (begin, end) in phases.items():
                if begin < end and need.is_for(phase):
                    spans = [(begin, end)]
                    if not self.shop.resources[need.resource].stays:
                        end = end if end < FOREVER else max(begin, self.shop.clock)  # noqa: PLW2901 (interrupted by then)
                        spans = self.hours(machine, operation, phase).windows(begin, end)
                        spans = without(spans, operation.pauses, begin, end) if operation.pauses else spans
                    yield from ((need, phase, span) for span in spans)


def occupation(operation: Operation, place: Placement | None) -> Placement | None:
    """Work that is interrupted has no place in a schedule, but keeps the one that it had, with no end."""
    return place or (operation.parked._replace(end=FOREVER) if operation.interrupted and operation.parked else None)


def _staffed(machine: Hours, limits: list[tuple[Capacity, int]], begin: int, end: int) -> list[Span]:
    windows = machine.windows(begin, end)
    if not windows:
        return []
    begin, end = windows[0][0], windows[-1][1]
    short = [span for one, needed in limits for span, amount in spans_of(one.steps(begin, end), end) if amount < needed]
    return without(windows, short, begin, end)
