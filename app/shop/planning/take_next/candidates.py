"""The steps that one machine could start as soon as it is free and open."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import solver
from app.shop.model.ovens import current_mates, once_a_load
from app.shop.model.staffing import occupation
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.spans import FOREVER
from app.shop.planning.take_next.commitments import Commitment, commitments_in
from app.shop.planning.terms import USUAL_NOTICE
from app.shop.requests.bodies import RunTerms
from app.shop.timing.network.network import Network, span_around
from app.shop.timing.readiness import Readiness

MOST_CANDIDATES = 100  # Of the ready steps, those that are planned first.
OVERDUE_HOLD = 3600  # Work that runs over its time is taken to keep its people and tools for so much longer.


class Candidate(NamedTuple):
    step: Operation
    planned: Placement
    place: Placement  # If this machine takes it next.
    load: tuple[Operation, ...]  # Itself, and in an oven the ready steps that are planned to go in with it.

    @property
    def is_own(self) -> bool:
        return self.planned.machine == self.place.machine


class Candidates:
    """The shop must not change while this is in use."""

    def __init__(self, readiness: Readiness, request: RunTerms) -> None:
        self.shop = shop = readiness.shop
        self.machine = machine = readiness.machine
        self.request = request
        self._readiness = readiness
        self._hours = readiness.availability.hours[machine]
        here = [(step, place) for step in readiness.steps if (place := step.placement) and place.machine == machine]
        here.sort(key=lambda entry: (entry[1].start, entry[0].rank(entry[1].end)))
        unended = [(step, place) for step, place in here if not shop.has_ended(step, place)]
        in_hand = [(step, place) for step, place in unended if _is_in_hand(step) and step.queues_at(machine)]
        self.list = [step for step, _ in unended if not _is_in_hand(step)]  # What it has still to start, in order.
        self.assumed_running = [step for step in self.list if step in readiness.has_begun]
        self._free_at = max([shop.clock, *(place.end for _, place in in_hand)])
        self._opens_at = self._hours.first_stretch(self._free_at, 1)
        to_start = set(self.list)
        past = [(step, stint) for step in readiness.steps for stint in step.stints if stint.machine == machine]
        past += [(step, place) for step, place in here if step not in to_start and step.occupies(place)]
        self._last = max(past, key=lambda entry: entry[0].rank(entry[1].end), default=None)
        # What the plan has running may well be, unless this machine's operator is seen to report.
        is_reported_free = self._last is not None and self._last[0].is_known_over
        self.is_free = not in_hand and (is_reported_free or not self.assumed_running)

    @cached_property
    def all(self) -> list[Candidate]:
        """Those of its own list come first. Each kind is in the order of the plan."""
        return [one for one in self._able if not self._commitment_broken_by(one)] or self._first_committed()

    def commitment_behind(self, chosen: Candidate) -> Commitment | None:
        """Returns the commitment to it, if that keeps any other step from going first."""
        others = (one for one in self._able if one is not chosen)
        is_binding = any(self._commitment_broken_by(one) is chosen.step for one in others)
        return self._commitments[chosen.step] if is_binding else None

    @cached_property
    def _commitments(self) -> dict[Operation, Commitment]:
        return commitments_in(self._readiness, self.request)

    @cached_property
    def _committed_here(self) -> list[Operation]:
        return [step for step in self.list if step in self._commitments and step.queues_at(self.machine)]

    def _commitment_broken_by(self, candidate: Candidate) -> Operation | None:
        """Returns the first step with a commitment that would find this machine taken."""
        free_at = candidate.place.end
        for step in self._committed_here:
            if step in candidate.load:
                return None  # The plan has it before the later ones.
            if free_at > self._commitments[step].free_by:
                return step
            is_in_an_oven = step.is_in_oven(self.machine)  # The next may be in the same load.
            free_at = self._hours.after(free_at, 0 if is_in_an_oven else step.open_durations[self.machine])
        return None

    def _first_committed(self) -> list[Candidate]:
        """Where two commitments clash, one is still better kept than none. Frozen work keeps its turn, though."""
        if any(self._commitments[step].is_frozen for step in self._committed_here):
            return []
        return [one for one in self._able if one.step in self._committed_here][:1]

    @cached_property
    def _able(self) -> list[Candidate]:
        """They have their parts, their materials, their people and tools, and hours to run in."""
        is_out_of_use = self.machine in self._readiness.availability.out_of_use or self._opens_at >= FOREVER
        is_down = is_out_of_use or self.shop.machines[self.machine].breakdown_at(self.shop.clock)
        ready = [] if is_down else sorted(self._ready(), key=lambda one: (one[1].machine != self.machine, one[1].start))
        if not ready:
            return []
        return list(self._with_what_they_need(dict(ready[:MOST_CANDIDATES])))

    def _ready(self) -> Iterator[tuple[Operation, Placement]]:
        readiness = self._readiness
        own = set(self.list)
        for step in readiness.steps:
            place = step.placement
            may_take = place and (step in own or self._may_take_over(step, place))
            if place and may_take and self._is_due(step, place) and readiness.is_ready(step):
                yield step, place

    def _may_take_over(self, step: Operation, place: Placement) -> bool:
        if (
            place.machine == self.machine
            or step in self._readiness.has_begun
            or self.machine not in step.open_durations
        ):
            return False
        is_frozen = step in self._commitments and self._commitments[step].is_frozen
        return (
            not is_frozen and step.queues_at(self.machine) and self._readiness.availability.allows(step, self.machine)
        )

    def _is_due(self, step: Operation, place: Placement) -> bool:
        """Some work is not to start early: what is pinned or paused, or is planned just in time."""
        if step.rest and (step.rest.is_open_ended or step.rest.ready > self._opens_at):
            return False
        if step.has_pinned_start:
            return place.setup_start <= self._opens_at
        return self.request.timing == "early" or self._hours.worked(self._opens_at, place.start) <= USUAL_NOTICE

    def _with_what_they_need(self, ready: dict[Operation, Placement]) -> Iterator[Candidate]:
        network = self._network_for(ready)
        machine = self.machine
        last = (
            self._last[0]
            if self._last and not self.shop.machines[machine].is_set_up_as_said(self._last[1].end)
            else None
        )
        mates = current_mates(self.shop) if self.shop.has_ovens else {}
        offered: set[Operation] = set()
        for step, planned in ready.items():
            place = network.earliest(step, machine, self._free_at, self._free_at, last)
            planned_load = mates.get(step, [step]) if planned.machine == machine else [step]
            candidate = Candidate(step, planned, place, tuple(one for one in planned_load if one in ready))
            holds_its_needs = step in self._holders
            can_start = place.setup_start <= self._opens_at and (
                holds_its_needs or not network.lacks_anything(step, place)
            )
            # A part of a load goes in alone only if it is out again before the rest is to go in.
            splits_its_load = len(candidate.load) < len(planned_load) and place.end > planned.setup_start
            if can_start and not splits_its_load and not _is_no_help(candidate) and step not in offered:
                offered.update(candidate.load)
                yield candidate

    @cached_property
    def _holders(self) -> dict[Operation, Placement]:
        """The work that has people or tools, or must find them free."""
        readiness = self._readiness
        shop = self.shop
        if not shop.resources:
            return {}
        holders = []
        for step in (*readiness.has_begun, *self._commitments):
            place = occupation(step, step.placement)
            if place and step.all_needs and not shop.has_ended(step, place) and step not in self.assumed_running:
                if place.end <= shop.clock and place.machine != self.machine:
                    place = place._replace(end=self._hours.after(shop.clock, OVERDUE_HOLD))
                holders.append((step, place))
        return dict(once_a_load(holders))

    def _network_for(self, ready: dict[Operation, Placement]) -> Network:
        availability = self._readiness.availability
        staffing = availability.staffing
        choices = {step: {self.machine} for step in ready}
        if self._last:
            choices[self._last[0]] = {self.machine}
        for step, place in self._holders.items():  # The timer has room only for what its own steps need.
            choices.setdefault(step, set()).add(place.machine)
        takings = [
            (need, span)
            for step, place in self._holders.items()
            for need, _, span in staffing.uses(step, place, availability.hours[place.machine])
        ]
        ends = [self._opens_at, *(place.end for place in ready.values())]
        span = span_around(self.shop.clock, ends)
        network = Network(staffing, self._readiness.waits_for, choices, span, [need for need, _ in takings])
        network.timer.take(network.uses(takings))
        return network


def _is_in_hand(step: Operation) -> bool:
    return step.reported or step.cancelled_at is not None


def _is_no_help(candidate: Candidate) -> bool:
    """Returns whether it is much slower here than where it is planned, and would end later for that."""
    durations = candidate.step.open_durations
    is_much_slower = durations[candidate.place.machine] > solver.MUCH_SLOWER * durations[candidate.planned.machine]
    return is_much_slower and candidate.place.end > candidate.planned.end
