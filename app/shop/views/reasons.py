"""Why a job ends when it does: the chain of operations, changeovers and closed hours that it waits on."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import solver
from app.shop.model.conditions import Need
from app.shop.model.links import precedence
from app.shop.model.machines import shown
from app.shop.model.materials.pegging import Peg
from app.shop.model.ovens import mates_among
from app.shop.model.people.amounts import parts
from app.shop.model.routings.longest_waits import longest_waits
from app.shop.model.routings.stored import NO_LINKS
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing
from app.shop.model.work import Job, Operation, Placement
from app.shop.model.worktime.step_hours import StepHours
from app.shop.timing.network.holdings import Holdings
from app.shop.views.materials.sources import Sources
from app.shop.views.shapes import ChainLink, LinkKind, Reason

MAX_LINKS = 40


class _Link(NamedTuple):
    kind: LinkKind
    start: int
    end: int
    operation: Operation
    need: Need | None = None
    peg: Peg | None = None


class Reasons:
    def __init__(self, shop: Shop, placements: Sequence[Placement | None]) -> None:
        self.shop = shop
        self.placed = {step: place for step, place in zip(shop.operations(), placements, strict=True) if place}
        self.staffing = Staffing(shop)
        self._holdings = Holdings(self.staffing, precedence(shop), self.placed)
        self._network = self._holdings.network
        self._sources = Sources(shop, self.placed.get)
        self.hours = self._network.hours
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
        self._least_ends: dict[Operation, int] = {}  # For the sake of their longest waits.
        for earlier, later, length in longest_waits(shop):
            if later in self.placed:
                self._least_ends[earlier] = max(self._least_ends.get(earlier, 0), self.placed[later].start - length)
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
        links = list(self._split("gate" if operation.awaits else "operation", place.start, place.end, operation))
        if place.start < shop.clock or operation.reported:
            return links, None
        held, holder, ready = self._what_held(operation)
        begin = place.setup_start if held in {solver.Held.BY_MACHINE, solver.Held.BY_CHANGEOVER} else place.start
        links[:0] = self._split("changeover", begin, place.start, operation)
        last_part, loaded = self._last_part_of_its_load(operation)
        loaded = min(max(loaded, ready), begin)
        peg, stocked = self._last_material(operation)
        stocked = min(max(stocked, loaded), begin)
        links[:0] = self._waiting(stocked, begin, operation)
        if peg and loaded < stocked:
            links.insert(0, _Link("material", loaded, stocked, peg.step, peg=peg))
        if ready < loaded:
            links.insert(0, _Link("load", ready, loaded, last_part))
        if holder and self.placed[holder].end != ready:
            links[:0] = self._delays(holder, operation, ready)
        if held == solver.Held.BY_RELEASE:
            links.insert(0, _Link("paused" if operation.rest else "release", shop.clock, ready, operation))
        return links, holder

    def _what_held(
        self, operation: Operation, *, on_its_machine: bool = True
    ) -> tuple[solver.Held, Operation | None, int]:
        """Returns what it waited for last, which step that was, and until when."""
        network = self._network
        release = network.time(self.shop.jobs[operation.job].release_of(operation))
        previous = self.machine_predecessor.get(operation) if on_its_machine else None
        before = network.number[previous] if previous else solver.NONE
        changeover = self.placed[operation].setup if on_its_machine else 0
        held, holder, until = network.timer.what_held(network.number[operation], release, before, changeover)
        return held, None if holder == solver.NONE else network.steps[holder], network.unix_time(until)

    def _last_part_of_its_load(self, operation: Operation) -> tuple[Operation, int]:
        """Returns the other step in its oven whose parts come last, and when. With none, that is at once."""
        arrivals = {operation: 0}
        for step in self.mates.get(operation, ()):
            if step is not operation:
                _, _, arrivals[step] = self._what_held(step, on_its_machine=False)
        return max(arrivals.items(), key=lambda arrival: arrival[1])

    def _last_material(self, operation: Operation) -> tuple[Peg | None, int]:
        """Returns what comes last of all that its load takes, and when."""
        pegs = [
            peg for step in self.mates.get(operation, [operation]) for peg in self._sources.pegging.awaited_by(step)
        ]
        return max(((peg, peg.lot.time) for peg in pegs if peg.lot), key=lambda one: one[1], default=(None, 0))

    def _delays(self, before: Operation, operation: Operation, arrival: int) -> list[_Link]:
        """Returns the wait and the transport of the first pieces, which reach the operation at their `arrival`."""
        network = self._network
        is_in_an_oven = self.shop.machines[self.placed[operation].machine].batch_capacity is not None
        passed_on = network.unix_time(network.timer.passed_on(network.number[before]))
        done = self.placed[before].end if is_in_an_oven else passed_on
        rested = done + (before.links or NO_LINKS).wait
        links = _Link("wait", done, rested, before), _Link("transport", rested, arrival, operation)
        return [link for link in links if link.start < link.end]

    def _hours(self, operation: Operation) -> StepHours:
        return self._network.hours_of(operation, self.placed[operation].machine)

    def _waiting(self, start: int, end: int, operation: Operation) -> Iterator[_Link]:
        """Neither its job nor its machine holds it up."""
        if operation.has_pinned_start:
            return self._split("pinned", start, end, operation)
        if start < end and self._would_end_too_soon(operation, start):
            return self._split("max_wait", start, end, operation)
        short = self._first_lacking(operation, start, end) if start < end else None
        return self._split("resource" if short else "held", start, end, operation, short)

    def _would_end_too_soon(self, operation: Operation, ready: int) -> bool:
        if operation not in self._least_ends:
            return False
        place = self._network.earliest(operation, self.placed[operation].machine, ready, 0, operation)
        return place.end < self._least_ends[operation]

    def _first_lacking(self, operation: Operation, begin: int, end: int) -> Need | None:
        """Returns a need of which others leave too little for it to start between these times."""
        leader = self.mates.get(operation, [operation])[0]
        place = self.placed[leader]
        if not operation.needs_on(place.machine):
            return None
        network = self._network
        span = network.time(begin), network.time(end + place.end - place.setup_start - 1)
        self._holdings.take_back(leader, place)
        resource = network.timer.what_is_lacking(network.number[operation], span, is_for_run=True)
        if resource == solver.NONE and (place.setup or operation.setup_on(place.machine)):
            resource = network.timer.what_is_lacking(network.number[operation], span, is_for_run=False)
        self._holdings.give(leader, place)
        return network.need_for(operation, place.machine, resource)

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
            machine=shown(machine),
            start=stamp(link.start),
            end=stamp(link.end),
        )
        if operation.awaits:
            view["awaits"] = operation.awaits
        if link.need:
            view["resource"] = link.need.resource
        if link.need and link.need.is_skill:
            view["skill"] = True
        if link.peg and link.peg.lot:
            view["material"] = link.peg.material
            view["source"] = self._sources.of_lot(link.peg.lot)
        return view


def _is_in_the_way(link: _Link, job: Job) -> bool:
    """An order's own work, its own changeovers and the nights in between are no waiting. A breakdown is."""
    is_anothers = link.operation.job != job.id and link.kind in {"operation", "changeover", "closed", "load"}
    return is_anothers or link.kind == "down"
