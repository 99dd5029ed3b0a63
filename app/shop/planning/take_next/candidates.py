"""The steps that one machine could start as soon as it is free and open."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import solver
from app.shop.model.ovens import current_mates
from app.shop.model.work import Operation, Placement
from app.shop.planning.take_next.commitments import Commitment, commitments_in
from app.shop.planning.take_next.start_trial import StartTrial
from app.shop.planning.take_next.station import Station
from app.shop.planning.terms import USUAL_NOTICE
from app.shop.requests.bodies import RunTerms
from app.shop.timing.readiness import Readiness

MOST_CANDIDATES = 100  # Of the ready steps, those that are planned first.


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
        self.shop = readiness.shop
        self.machine = readiness.machine
        self.request = request
        self.station = Station(readiness)
        self._readiness = readiness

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
        return [step for step in self.station.list if step in self._commitments and step.queues_at(self.machine)]

    def _commitment_broken_by(self, candidate: Candidate) -> Operation | None:
        """Returns the first step with a commitment that would find this machine taken."""
        free_at = candidate.place.end
        for step in self._committed_here:
            if step in candidate.load:
                return None  # The plan has it before the later ones.
            if free_at > self._commitments[step].free_by:
                return step
            is_in_an_oven = step.is_in_oven(self.machine)  # The next may be in the same load.
            free_at = self.station.hours.after(free_at, 0 if is_in_an_oven else step.open_durations[self.machine])
        return None

    def _first_committed(self) -> list[Candidate]:
        """Where two commitments clash, one is still better kept than none. Frozen work keeps its turn, though."""
        if any(self._commitments[step].is_frozen for step in self._committed_here):
            return []
        return [one for one in self._able if one.step in self._committed_here][:1]

    @cached_property
    def _able(self) -> list[Candidate]:
        """They have their parts, their materials, their people and tools, and hours to run in."""
        ready = [] if self.station.is_down else list(self._ready())
        ready.sort(key=lambda one: (one[1].machine != self.machine, one[1].start))
        return list(self._that_can_start(dict(ready[:MOST_CANDIDATES]))) if ready else []

    def _ready(self) -> Iterator[tuple[Operation, Placement]]:
        readiness = self._readiness
        own = set(self.station.list)
        for step in readiness.steps:
            place = step.placement
            may_take = place and (step in own or self._may_take_over(step, place))
            if place and may_take and self._is_due(step, place) and readiness.is_ready(step):
                yield step, place

    def _may_take_over(self, step: Operation, place: Placement) -> bool:
        machine = self.machine
        if place.machine == machine or step in self._readiness.has_begun or machine not in step.open_durations:
            return False
        if step in self._commitments and self._commitments[step].is_frozen:
            return False
        return step.queues_at(machine) and self._readiness.availability.allows(step, machine)

    def _is_due(self, step: Operation, place: Placement) -> bool:
        """Some work is not to start early: what is pinned or paused, or is planned just in time."""
        opens_at = self.station.opens_at
        if step.rest and (step.rest.is_open_ended or step.rest.ready > opens_at):
            return False
        if step.has_pinned_start:
            return place.setup_start <= opens_at
        return self.request.timing == "early" or self.station.hours.worked(opens_at, place.start) <= USUAL_NOTICE

    def _that_can_start(self, ready: dict[Operation, Placement]) -> Iterator[Candidate]:
        """Yields one step of each load."""
        trial = StartTrial(self._readiness, self.station, ready, self._commitments)
        mates = current_mates(self.shop) if self.shop.has_ovens else {}
        offered: set[Operation] = set()
        for step, planned in ready.items():
            place = None if step in offered else trial.place_of(step)
            if place is None:
                continue
            planned_load = mates.get(step, [step]) if planned.machine == self.machine else [step]
            candidate = Candidate(step, planned, place, tuple(one for one in planned_load if one in ready))
            # A part of a load goes in alone only if it is out again before the rest is to go in.
            splits_its_load = len(candidate.load) < len(planned_load) and place.end > planned.setup_start
            if not splits_its_load and not _is_no_help(candidate):
                offered.update(candidate.load)
                yield candidate


def _is_no_help(candidate: Candidate) -> bool:
    """Returns whether it is much slower here than where it is planned, and would end later for that."""
    durations = candidate.step.open_durations
    is_much_slower = durations[candidate.place.machine] > solver.MUCH_SLOWER * durations[candidate.planned.machine]
    return is_much_slower and candidate.place.end > candidate.planned.end
