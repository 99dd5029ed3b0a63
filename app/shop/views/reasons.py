"""Why a job ends when it does: the chain of operations, changeovers and closed hours that it waits on."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from app.shop.model.conditions import Need
from app.shop.model.links import HandOver, Transport, precedence
from app.shop.model.opening import hours_of
from app.shop.model.ovens import mates_among, once_a_load
from app.shop.model.people.amounts import parts
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing
from app.shop.model.work import Job, Operation, Placement
from app.shop.model.worktime.step_hours import StepHours
from app.shop.timing.pushing.resources.holdings import Holdings
from app.shop.views.shapes import ChainLink, LinkKind, Reason

MAX_LINKS = 40


class _Link(NamedTuple):
    kind: LinkKind
    start: int
    end: int
    operation: Operation
    need: Need | None = None


class Reasons:
    def __init__(self, shop: Shop, placements: Sequence[Placement | None]) -> None:
        self.shop, self.hours = shop, hours_of(shop)
        self.placed = {step: place for step, place in zip(shop.operations(), placements, strict=True) if place}
        self.job_predecessors = precedence(shop)
        self.staffing, self.transport = Staffing(shop), Transport(shop)
        busy = [step for step, place in self.placed.items() if step.occupies(place)]
        busy.sort(key=lambda step: (self.placed[step].machine, self.placed[step].start, self.placed[step].end))
        self.mates = mates_among(self.placed.items())
        turns = [load for step in busy if (load := self.mates.get(step, [step]))[0] is step]
        self.machine_predecessor = {
            step: earlier[0]
            for earlier, later in pairwise(turns)
            if self.placed[earlier[0]].machine == self.placed[later[0]].machine
            for step in later
        }
        self._steps: dict[Operation, tuple[list[_Link], Operation | None]] = {}

    def of(self, job: Job) -> Reason:
        """The bottleneck is the machine that accounts for most of the waiting. An order that never waits has none."""
        links = [link for link in self._chain(job) if link.end > self.shop.clock][::-1]
        waiting = Counter[str]()
        for link in links:
            if _is_in_the_way(link, job):
                waiting[self.placed[link.operation].machine] += link.end - max(link.start, self.shop.clock)
        worst = waiting.most_common(1)
        chain = [self._view(link) for link in links[-MAX_LINKS:]]
        return Reason(
            job=job.id, bottleneck=worst[0][0] if worst else None, chain=chain, earlier_links=len(links) - len(chain)
        )

    def _chain(self, job: Job) -> Iterator[_Link]:
        """Last link first."""
        placed = [step for step in job.operations if step in self.placed]
        operation = max(placed, key=lambda step: self.placed[step].end, default=None)
        while operation:
            if operation not in self._steps:
                self._steps[operation] = self._step(operation)
            links, operation = self._steps[operation]
            yield from reversed(links)

    def _step(self, operation: Operation) -> tuple[list[_Link], Operation | None]:
        """The links from the end of what held the operation up to its own end; and what that was."""
        place, shop = self.placed[operation], self.shop
        links = list(self._split("operation", place.start, place.end, operation))
        if place.start < shop.clock or operation.reported:
            return links, None
        allowed = {
            other: self._hand_over(other, place) for other in self.job_predecessors[operation] if other in self.placed
        }
        holder = max(allowed, key=lambda other: allowed[other].earliest_start, default=None)
        release, setup_hours = shop.jobs[operation.job].release_of(operation), self._hours(operation).setup
        ready = max(shop.clock, release, allowed[holder].earliest_start if holder else 0)
        previous = self.machine_predecessor.get(operation)
        free, begin = (self.placed[previous].end if previous else 0), place.start
        if previous and setup_hours.after(free, place.setup) > ready:
            holder, ready, begin = previous, free, place.setup_start
        elif place.setup and setup_hours.after(shop.clock, place.setup) > ready:
            holder, ready, begin = None, shop.clock, place.setup_start
        links[:0] = self._split("changeover", begin, place.start, operation)
        last_part, loaded = self._last_part_of_its_load(operation)
        loaded = min(max(loaded, ready), begin)
        links[:0] = self._waiting(loaded, begin, operation)
        if ready < loaded:
            links.insert(0, _Link("load", ready, loaded, last_part))
        if holder and self.placed[holder].end == ready:
            return links, holder
        if holder and holder in allowed and allowed[holder].earliest_start == ready:
            return [*_delays(allowed[holder], holder, operation), *links], holder
        if ready == release > shop.clock:
            links.insert(0, _Link("paused" if operation.rest else "release", shop.clock, ready, operation))
        return links, None

    def _last_part_of_its_load(self, operation: Operation) -> tuple[Operation, int]:
        """Returns the other step in its oven whose parts come last, and when. With none, that is at once."""
        arrivals = {operation: 0}
        for step in self.mates.get(operation, ()):
            if step is not operation:
                before = [other for other in self.job_predecessors[step] if other in self.placed]
                times = [self._hand_over(other, self.placed[step]).earliest_start for other in before]
                arrivals[step] = max([self.shop.jobs[step.job].release_of(step), *times])
        return max(arrivals.items(), key=lambda arrival: arrival[1])

    def _hours(self, operation: Operation) -> StepHours:
        machine = self.placed[operation].machine
        return self.staffing.hours(operation, machine, self.hours[machine])

    def _hand_over(self, operation: Operation, following: Placement) -> HandOver:
        return self.transport.hand_over(operation, self.placed[operation], self._hours(operation), following.machine)

    def _waiting(self, start: int, end: int, operation: Operation) -> Iterator[_Link]:
        """Neither its job nor its machine holds it up."""
        if operation.has_pinned_start:
            return self._split("pinned", start, end, operation)
        short = self._first_lacking(operation, start, end) if start < end else None
        return self._split("resource" if short else "held", start, end, operation, short)

    def _first_lacking(self, operation: Operation, begin: int, end: int) -> Need | None:
        """Returns a need of which others leave too little for it to start between these times."""
        leader = self.mates.get(operation, [operation])[0]
        place = self.placed[leader]
        needs = operation.needs_on(place.machine)
        if not needs:
            return None
        span = begin, end + place.end - place.setup_start - 1
        self._holdings.take_back(leader)
        lacking = next((need for need in needs if self._holdings.shortages(need, [need], span)), None)
        self._holdings.give(leader, place)
        return lacking

    @cached_property
    def _holdings(self) -> Holdings:
        holdings = Holdings(self.staffing, self.hours)
        for operation, place in sorted(once_a_load(self.placed.items()), key=lambda entry: entry[1].start):
            holdings.give(operation, place)
        return holdings

    def _split(
        self, kind: LinkKind, start: int, end: int, operation: Operation, need: Need | None = None
    ) -> Iterator[_Link]:
        """A stretch of time, with the machine's closed hours and a resource's absence told apart."""
        machine = self.placed[operation].machine
        step_hours = self._hours(operation)
        if kind == "operation":
            hours = step_hours.from_start(start)
        else:
            hours = step_hours.setup if kind == "changeover" or step_hours.own_setup else step_hours.run
        closures = hours.closures(start, end) if operation.durations[machine] and start < end else []
        for closes, opens in [*closures, (end, end)]:
            if start < closes:
                yield _Link(kind, start, closes, operation, need)
            if closes < opens:
                yield self._closed(closes, opens, operation)
            start = opens

    def _closed(self, start: int, end: int, operation: Operation) -> _Link:
        machine = self.placed[operation].machine
        if any(
            since < end and start < (until or end) and since != until
            for since, until in self.shop.machines[machine].downtimes
        ):
            return _Link("down", start, end, operation)
        needs = operation.needs_on(machine) if self.hours[machine].worked(start, end) else ()
        for need in needs:
            if any(amount < parts(need.amount) for _, amount in self.staffing.capacities[need.pool].steps(start, end)):
                return _Link("resource", start, end, operation, need)
        # Each skill is there, but there are too few people for all of them at once.
        skill = next((need for need in needs if need.is_skill), None)
        return _Link("resource" if skill else "closed", start, end, operation, skill)

    def _view(self, link: _Link) -> ChainLink:
        stamp, operation = self.shop.units.stamp, link.operation
        machine = self.placed[operation].machine
        view = ChainLink(
            kind=link.kind,
            job=operation.job,
            operation=operation.id,
            machine=machine,
            start=stamp(link.start),
            end=stamp(link.end),
        )
        if link.need:
            view["resource"] = link.need.resource
        if link.need and link.need.is_skill:
            view["skill"] = True
        return view


def _is_in_the_way(link: _Link, job: Job) -> bool:
    """An order's own work, its own changeovers and the nights in between are no waiting. A breakdown is."""
    is_anothers = link.operation.job != job.id and link.kind in {"operation", "changeover", "closed", "load"}
    return is_anothers or link.kind == "down"


def _delays(allowed: HandOver, before: Operation, operation: Operation) -> list[_Link]:
    rested = allowed.passed_on + allowed.wait
    links = (
        _Link("wait", allowed.passed_on, rested, before),
        _Link("transport", rested, allowed.earliest_start, operation),
    )
    return [link for link in links if link.start < link.end]
