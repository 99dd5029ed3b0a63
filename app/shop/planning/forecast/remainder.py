"""All the work that is left, in the solver's numbers. Unlike in a run, running work is part of it: it may overrun."""

from collections.abc import Collection, Set
from dataclasses import replace

import solver
from app.shop.model.work import Job, Operation
from app.shop.planning.forecast.running import Running
from app.shop.planning.translate import Translation
from app.shop.timing.situation import Situation


class Remainder(Translation):
    lots_may_slip = True

    def __init__(
        self, situation: Situation, far: Set[str] = frozenset(), not_begun: Collection[Operation] = ()
    ) -> None:
        """The orders that are `far` are left out, and are taken to keep their plan."""
        shop = situation.shop
        ended = {operation for operation in situation.operations if shop.has_ended(operation, operation.placement)}
        self._far = far
        self.running = Running(situation, not_begun)
        super().__init__(situation, situation.at, ended)

    def _is_open(self, operation: Operation) -> bool:
        return operation.job not in self._far and super()._is_open(operation)

    def _is_to_start(self, operation: Operation) -> bool:
        return self._is_open(operation) and operation not in self.running.places

    def _job(self, job: Job) -> solver.Job:
        """Each operation knows its own release, and the job's must not hold up one that runs."""
        return replace(super()._job(job), release=0)

    def _operation(self, operation: Operation, after: list[int], release: int) -> solver.Operation:
        usual = super()._operation(operation, after, release)
        place = self.running.places.get(operation)
        if place is None:
            return usual
        return solver.Operation(
            durations={self.number[place.machine]: max(self.running.work_left[operation], 1)},
            after=[],
            release=place.start - self.at,
            family=usual.family,
            attributes=usual.attributes,
            links=usual.links and replace(usual.links, after=(), earliest={}, own_setups={}, longest_wait=None),
            size=self.capacities.get(place.machine, 1),  # Nothing more goes into a running oven.
        )

    def _machines(self, horizon: int) -> list[solver.Machine]:
        """A machine is set up for what it runs."""
        machines = super()._machines(horizon)
        for operation, place in sorted(self.running.places.items(), key=lambda one: one[0].rank(one[1].end)):
            number = self.number[place.machine]
            machines[number] = self.changeovers.equipped(machines[number], self.shop.machines[place.machine], operation)
        return machines
