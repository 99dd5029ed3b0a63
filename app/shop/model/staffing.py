"""How much there is of each resource, and when an operation can work given what it needs."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from itertools import pairwise

from app.shop.model.conditions import Need, Phase
from app.shop.model.machines import Crew, Resource
from app.shop.model.opening import hours_by
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.calendars import Calendar, HoursChange, eras
from app.shop.model.worktime.hours import FIRST_REACH, Hours, widened
from app.shop.model.worktime.spans import FOREVER, Span, gaps, without
from app.shop.model.worktime.step_hours import StepHours

WHOLE = 1_000_000  # amounts are counted in parts, rounded down, so that three thirds fit into one
PLENTY = 1 << 80  # more parts than any work needs
Steps = list[tuple[int, int]]  # (time, parts): each holds until the next


@lru_cache(maxsize=1024)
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
        self._all_crews = sum(parts(crew.amount) for crew in resource.crews)
        self._known = FOREVER, -FOREVER, Steps()  # replaced whole, as a run's preview reads it from another thread

    def steps(self, begin: int, end: int) -> Steps:
        if self.is_constant:
            return [(begin, self._all_crews)]
        since, until, steps = self._known
        if begin < since or until < end:
            since, until = widened((since, until), begin, end)
            steps = self._work_out(since, until)
            self._known = since, until, steps
        first = bisect_right(steps, (begin, FOREVER)) - 1
        return [(begin, steps[first][1]), *steps[first + 1 : bisect_right(steps, (end, -1))]]

    def least(self, begin: int, end: int) -> int:
        """Returns the least that there is in that time, not counting the times in which it is away altogether."""
        if self.is_constant:
            return self._all_crews
        return min((amount for _, amount in self.steps(begin, end) if amount), default=PLENTY)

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
        usual = summed(regular, begin, end)
        changes = [change for change in self.changes if change.start < end and begin < change.end]
        return self._with_changes(usual, changes, begin, end) if changes else usual

    def _with_changes(self, usual: Steps, changes: list[HoursChange], begin: int, end: int) -> Steps:
        """Applies the absences and the overtime in one sweep over time. `changes` are in the order of their events."""
        starting, ending = defaultdict(list), defaultdict(list)
        for number, change in enumerate(changes):
            starting[max(change.start, begin)].append(number)
            ending[change.end].append(number)
        usual_from = dict(usual)
        in_force: set[int] = set()
        usual_amount = 0
        steps: Steps = []
        for time in sorted(time for time in {*usual_from, *starting, *ending} if time < end or time == begin):
            usual_amount = usual_from.get(time, usual_amount)
            in_force.update(starting[time])
            in_force.difference_update(ending[time])
            amount = self._changed(usual_amount, [changes[number] for number in sorted(in_force)])
            if not steps or amount != steps[-1][1]:
                steps.append((time, amount))
        return steps

    def _changed(self, usual: int, changes: list[HoursChange]) -> int:
        """Overtime brings in the largest crew, and undoes earlier absences. An absence takes from what is left."""
        amount = usual
        for change in changes:
            if change.is_open:
                amount = max(usual, *(parts(crew.amount) for crew in self.resource.crews))
            elif change.amount is None:
                amount = 0
            else:
                amount = max(amount - parts(change.amount), 0)
        return amount


class Staffing:
    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.capacities = {name: Capacity(shop, resource) for name, resource in shop.resources.items()}
        self._hours: dict[tuple[Hours, tuple[Need, ...], int], StepHours] = {}
        self._hours_by_limits: dict[tuple[Hours, tuple[tuple[Capacity, int], ...]], Hours] = {}

    def hours(self, operation: Operation, machine: str, machine_hours: Hours) -> StepHours:
        """The machine's hours, less those in which there is too little of a resource even for this operation alone."""
        needs = operation.needs_on(machine)
        own_setup = operation.setup_on(machine)
        found = self._hours.get((machine_hours, needs, own_setup))
        if found is None:
            setup = self._limited(machine_hours, [need for need in needs if need.is_for("setup")])
            run = self._limited(machine_hours, [need for need in needs if need.is_for("run")])
            found = self._hours[machine_hours, needs, own_setup] = StepHours(setup, run, own_setup)
        return found

    def hours_in(self, operation: Operation, place: Placement, machine_hours: Hours) -> Hours:
        """Returns those in which it works in that place, from its start on."""
        return self.hours(operation, place.machine, machine_hours).from_start(place.start)

    def _limited(self, machine: Hours, needs: list[Need]) -> Hours:
        wanted = [(self.capacities[need.resource], parts(need.amount)) for need in needs]
        limits = tuple((one, amount) for one, amount in wanted if not one.is_constant or one.least(0, 0) < amount)
        if limits and (machine, limits) not in self._hours_by_limits:
            self._hours_by_limits[machine, limits] = Hours(partial(_staffed, machine, limits), FOREVER)
        return self._hours_by_limits.get((machine, limits), machine)

    def uses(self, operation: Operation, place: Placement, machine: Hours) -> list[tuple[Need, Phase, Span]]:
        """Returns when it uses what. Work that pauses frees its people, but a resource that stays remains with it."""
        needs = operation.needs_on(place.machine)
        if not needs or not operation.durations[place.machine]:
            return []
        hours = self.hours(operation, place.machine, machine)
        set_up = min(hours.pieces_begin(place.start), place.end)
        phases: dict[Phase, Span] = {"setup": (place.setup_start, set_up), "run": (set_up, place.end)}
        found = []
        for phase, whole in phases.items():
            if whole[0] < whole[1]:
                at_work = self._at_work(operation, hours.setup if phase == "setup" else hours.run, whole)
                for need in needs:
                    if need.is_for(phase):
                        spans = [whole] if self.shop.resources[need.resource].stays else at_work
                        found += [(need, phase, span) for span in spans]
        return found

    def _at_work(self, operation: Operation, hours: Hours, whole: Span) -> list[Span]:
        begin, end = whole
        if end >= FOREVER:  # It has been interrupted by now.
            end = max(begin, self.shop.clock)
        spans = hours.windows(begin, end)
        return without(spans, operation.pauses, begin, end) if operation.pauses else spans


def occupation(operation: Operation, place: Placement | None) -> Placement | None:
    """Work that is interrupted has no place in a schedule, but keeps the one that it had, with no end."""
    return place or (operation.parked._replace(end=FOREVER) if operation.interrupted and operation.parked else None)


def _staffed(machine: Hours, limits: Iterable[tuple[Capacity, int]], begin: int, end: int) -> list[Span]:
    windows = machine.windows(begin, end)
    if not windows:
        return []
    begin, end = windows[0][0], windows[-1][1]
    short = [span for one, needed in limits for span, amount in spans_of(one.steps(begin, end), end) if amount < needed]
    return without(windows, short, begin, end)
