"""When an operation can work given what it needs, and when it uses what."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import partial

from app.shop.model.conditions import Need, Phase, Pool, Skill
from app.shop.model.people.amounts import parts, spans_of
from app.shop.model.people.capacity import Capacity, Holder, SkillSupply, Supply, holders_of
from app.shop.model.people.named import with_named_people
from app.shop.model.people.teams import Team, teams_of
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER, Span, without
from app.shop.model.worktime.step_hours import StepHours

Limits = tuple[tuple[Supply, int], ...]  # What must be there of each.
Crews = tuple[tuple[Team, tuple[tuple[Pool, int], ...]], ...]  # What is needed of each team at once.


class Supplies(dict[Pool, Supply]):
    """A retraction may take away the last who had a skill that work still needs. There is then none of it."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        by_hours: dict[Hashable, Capacity] = {}
        self.of_resources = {name: Capacity(shop, resource, by_hours) for name, resource in shop.resources.items()}
        self.holders = [holder for capacity in self.of_resources.values() for holder in holders_of(capacity)]
        by_skill: dict[str, list[Holder]] = defaultdict(list)
        for holder in self.holders:
            for skill in holder.skills:
                by_skill[skill].append(holder)
        super().__init__(self.of_resources.items())
        self.update((Skill(name), SkillSupply(shop, holders)) for name, holders in by_skill.items())

    def __missing__(self, pool: Pool) -> Supply:
        if not isinstance(pool, Skill):
            raise KeyError(pool)
        return SkillSupply(self._shop, [])


class Staffing:
    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.capacities = Supplies(shop)
        self.teams = teams_of(self.capacities.holders)
        self._hours: dict[tuple[Hours, tuple[Need, ...], int], StepHours] = {}
        self._hours_by_limits: dict[tuple[Hours, Limits, Crews], Hours] = {}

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
        wanted = [(self.capacities[need.pool], parts(need.amount)) for need in needs]
        limits = tuple((one, amount) for one, amount in wanted if not one.is_constant or one.least(0, 0) < amount)
        # One person who has two of the skills is not enough for both.
        crews = tuple((team, tuple(own)) for team, own in self.by_team(needs).items() if len(own) > 1)
        key = machine, limits, crews
        if (limits or crews) and key not in self._hours_by_limits:
            self._hours_by_limits[key] = Hours(partial(_staffed, machine, limits, crews), FOREVER)
        return self._hours_by_limits.get(key, machine)

    def by_team(self, needs: Iterable[Need]) -> dict[Team, list[tuple[Pool, int]]]:
        found = defaultdict(list)
        for need in needs:
            if team := self.teams.get(need.pool):
                found[team].append((need.pool, parts(need.amount)))
        return found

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
                found += [(need, phase, span) for need, span in self._in_phase(operation, needs, phase, whole, at_work)]
        return found

    def _in_phase(
        self, operation: Operation, needs: Iterable[Need], phase: Phase, whole: Span, at_work: list[Span]
    ) -> Iterator[tuple[Need, Span]]:
        people = []
        for need in needs:
            if need.is_for(phase) and self.capacities[need.pool].stays:
                yield need, whole
            elif need.is_for(phase):
                people.append(need)
        reports = operation.reports if self.teams else None
        is_planned_rest = operation.rest is not None and whole[0] >= operation.rest.paused_at
        if reports and not is_planned_rest and any(report.who for report in reports.in_order()):
            yield from (use for span in at_work for use in with_named_people(reports, people, span, self.capacities))
        else:
            yield from ((need, span) for need in people for span in at_work)

    def _at_work(self, operation: Operation, hours: Hours, whole: Span) -> list[Span]:
        begin, end = whole
        if end >= FOREVER:  # It has been interrupted by now.
            end = max(begin, self.shop.clock)
        spans = hours.windows(begin, end)
        return without(spans, operation.pauses, begin, end) if operation.pauses else spans


def occupation(operation: Operation, place: Placement | None) -> Placement | None:
    """Work that is interrupted has no place in a schedule, but keeps the one that it had, with no end."""
    return place or (operation.parked._replace(end=FOREVER) if operation.interrupted and operation.parked else None)


def _staffed(machine: Hours, limits: Limits, crews: Crews, begin: int, end: int) -> list[Span]:
    windows = machine.windows(begin, end)
    if not windows:
        return []
    begin, end = windows[0][0], windows[-1][1]
    short = [span for one, needed in limits for span, amount in spans_of(one.steps(begin, end), end) if amount < needed]
    short += [span for team, wanted in crews for span in team.shortages((), wanted, (begin, end))]
    return without(windows, short, begin, end)
