"""To the solver's numbers, and back."""

from collections.abc import Collection, Iterable, Mapping, Set
from dataclasses import replace

import numpy as np

import solver
from app.errors import InvalidError
from app.shop.model.ovens import once_a_load
from app.shop.model.people.amounts import parts
from app.shop.model.work import Job, Operation
from app.shop.planning.translate_links import LinkTranslation
from app.shop.planning.translate_materials import MaterialTranslation
from app.shop.timing.edits import Notice
from app.shop.timing.network.changeovers import Changeovers
from app.shop.timing.network.machines import windows_of
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import Column, Timetable

WEIGHT_STEPS = 1000
LARGEST_COST = 2.0**58  # It fits the solver's whole numbers.


def whole_weight(job: Job) -> int:
    return max(round(job.weight * WEIGHT_STEPS), int(job.weight > 0))


class Translation:
    """The solver's time 0 is the shop's clock; nothing that it plans starts before `frozen_until`."""

    lots_may_slip = False

    def __init__(
        self,
        situation: Situation,
        frozen_until: int,
        frozen: Set[Operation] | None = None,
        notice: Notice | None = None,
        expected_ends: Mapping[Operation, int] | None = None,
        routing_numbers: Mapping[Operation, int] | None = None,
    ) -> None:
        """The `frozen` operations stay as they are. By default, those are the ones that begin before `frozen_until`.

        What follows an operation with one of the `expected_ends`, in its routing or on its machine, waits until then.
        The steps of an order's other routings have `routing_numbers`, from 1 up.
        """
        shop = situation.shop
        operations = situation.operations
        self.situation = situation
        self.shop = shop
        self.at = situation.at
        self.frozen_until = frozen_until
        self.hours = situation.hours
        self.current = situation.current
        self.number = situation.number
        self.frozen = situation.begun_by(frozen_until) if frozen is None else frozen
        self.blocked = situation.blocked
        self.notice = notice
        self._expected_ends = expected_ends or {}
        self._routing_numbers = routing_numbers or {}
        self._was_near = notice.near_steps if notice else set()
        self.rows = np.flatnonzero([self._is_open(operation) for operation in operations])
        self.capacities = {name: parts(one.batch_capacity) for name, one in shop.machines.items() if one.batch_capacity}
        self.changeovers = Changeovers(shop, operations)
        self.open_jobs = open_jobs = [job for job in shop.jobs.values() if any(map(self._is_open, job.operations))]
        self.links = LinkTranslation(situation, open_jobs, self._is_open) if shop.has_links else None
        self.materials = MaterialTranslation(shop, self._is_to_start, self._ends_in_the_plan, self._routing_numbers)
        self.jobs = [self._job(job) for job in open_jobs]

    def give_curves(self, times: Column, costs: Column) -> None:
        """Both have a row for each of the shop's jobs. One that is blocked has no end, and so no cost."""
        curves = dict(zip(self.shop.jobs, np.stack([times, costs * WEIGHT_STEPS], axis=2), strict=True))
        for number, job in enumerate(self.open_jobs):
            if self.blocked.isdisjoint(job.operations):
                self.jobs[number] = replace(self.jobs[number], cost_curve=np.minimum(curves[job.id], LARGEST_COST))

    def protect(self, names: Set[str]) -> None:
        """No plan will end one of these jobs after its due date."""
        for number, job in enumerate(self.open_jobs):
            if job.id in names:
                self.jobs[number] = replace(self.jobs[number], deadline=self.jobs[number].due)

    def put_first(self, steps: Collection[Operation], machine: str) -> None:
        """The solver takes these to be at the head of that machine's list."""
        at_the_head = solver.Slot(self.number[machine], -1)
        for number, job in enumerate(self.open_jobs):
            given = self.jobs[number]
            operations = [
                replace(operation, current=at_the_head, home=at_the_head.machine) if step in steps else operation
                for step, operation in zip(filter(self._is_open, job.operations), given.operations, strict=True)
            ]
            self.jobs[number] = replace(given, operations=operations)

    def first_horizon(self) -> int:
        """A guess at twice the time that the work takes, if machines are open a third of it."""
        new = [job for job in self.jobs if any(not step.current for step in job.operations)]
        lengths = [sum(min(step.durations.values()) for step in job.operations) for job in new]
        working = max(lengths, default=0) + sum(lengths) // max(1, len(self.number))
        latest = max(
            [
                int(self.current.end.max(initial=0)),
                self.frozen_until,
                self.materials.last_awaited,
                *(max(job.release, *(step.release for step in job.operations)) + self.at for job in new),
            ]
        )
        return 2 * (latest - self.at + 3 * working) + 14 * 86_400

    def problem(self, horizon: int, tolerance: int | None = None, *, by_sequence: bool = False) -> solver.Problem:
        return self.description(horizon).problem(tolerance, by_sequence=by_sequence)

    def description(self, horizon: int) -> solver.Description:
        return solver.Description(
            self.jobs,
            self._machines(horizon),
            horizon,
            resources=self.links.resources(horizon, self.frozen) if self.links else (),
            transport=self.links.routes() if self.links else {},
            materials=self.materials.numbered_lots(may_slip=self.lots_may_slip),
        )

    def timetable(self, plan: solver.Plan) -> Timetable:
        columns = np.array(self.current)
        columns[:, self.rows] = [plan.machine, plan.setup_start + self.at, plan.start + self.at, plan.end + self.at]
        return Timetable(*columns)

    def operations_numbered(self, numbers: list[int]) -> list[Operation]:
        return [self.situation.operations[row] for row in self.rows[numbers]]

    def without_room(self, error: solver.HorizonTooShortError) -> set[Operation]:
        """Each would fit alone, but not beside the other work. They can be left out, unless they have a place."""
        unfit = {operation for operation in self.operations_numbered(error.operations) if not operation.placement}
        if not unfit:
            raise InvalidError("the work does not fit the machines' hours within the horizon limit")
        return unfit

    def _is_open(self, operation: Operation) -> bool:
        return operation not in self.frozen and operation not in self.blocked

    def _is_to_start(self, operation: Operation) -> bool:
        return self._is_open(operation)

    def _ends_in_the_plan(self, job: Job) -> bool:
        return self.blocked.isdisjoint(job.operations) and any(map(self._is_open, job.operations))

    def _job(self, job: Job) -> solver.Job:
        position: dict[Operation, int] = {}
        operations: list[solver.Operation] = []
        for operation, predecessors in job.with_predecessors():
            if self._is_open(operation):
                after = [position[other] for other in predecessors if other in position]
                ends = [other.placement.end for other in predecessors if other not in position and other.placement]
                may_overrun = [other for other in predecessors if not other.passes_on and other.max_wait is None]
                overruns = [self._expected_ends.get(other, 0) for other in may_overrun]
                release = max([self.frozen_until, job.release_of(operation), *overruns, *(() if self.links else ends)])
                position[operation] = len(operations)
                operations.append(self._operation(operation, after, release))
        fixed_ends = [step.placement.end - self.at for step in job.operations if step in self.frozen and step.placement]
        due = job.due - self.at if job.due is not None and self.blocked.isdisjoint(job.operations) else None
        weight = whole_weight(job)
        # The rest of paused work does not wait for a release that was put off since it began.
        release = min(job.release, *map(job.release_of, position))
        return solver.Job(
            operations, release - self.at, due, weight, max([0, *fixed_ends]), makes=self.materials.makes.get(job.id)
        )

    def _operation(self, operation: Operation, after: list[int], release: int) -> solver.Operation:
        availability, place = self.situation.availability, operation.placement
        home, durations = availability.home(operation), availability.durations(operation)
        return solver.Operation(
            durations={self.number[machine]: duration for machine, duration in durations.items()},
            after=after,
            release=release - self.at,
            current=solver.Slot(self.number[place.machine], place.start - self.at) if place else None,
            home=self.number[home] if home else None,
            fixed_start=place is not None and operation.has_pinned_start,
            family=self.changeovers.family_of(operation),
            attributes=self.changeovers.attributes_of(operation),
            pausable=operation.pausable,
            links=self.links.of(operation, durations) if self.links else None,
            was_near=operation in self._was_near,
            size=self.size_of(operation, self.shop.jobs[operation.job], durations) if self.capacities else 1,
            tie=self.links.ties.get(operation, 0) if self.links else 0,
            routing=self._routing_numbers.get(operation, 0),
            uses=self.materials.uses.get(operation, ()),
        )

    def size_of(self, operation: Operation, job: Job, machines: Iterable[str]) -> int:
        """Work that had begun may have outgrown its oven since. It then fills it."""
        capacities = [self.capacities[name] for name in machines if name in self.capacities]
        return min([parts(operation.size_for(job.quantity)), *capacities])

    def _machines(self, horizon: int) -> list[solver.Machine]:
        left = dict(zip(self.situation.operations, self.situation.work_left.tolist(), strict=True))
        windows = windows_of(self.hours, self.at, self.at + horizon)
        machines = []
        for name, fixed in self.shop.work_by_machine(self.frozen).items():
            machine = self.shop.machines[name]
            ends = [max(place.end, self._expected_ends.get(operation, 0)) for operation, place in fixed]
            bare = solver.Machine(
                ready=max([self.frozen_until, *ends]) - self.at,
                workload=sum(
                    left[operation] for operation, place in once_a_load(fixed) if place is operation.placement
                ),
                windows=windows[name],
                notice_until=int(self.notice.until[self.number[name]]) - self.at if self.notice else None,
                outside=machine.is_outside,
                batch_capacity=self.capacities.get(name),
            )
            last = fixed[-1][0] if fixed and not machine.is_set_up_as_said(fixed[-1][1].end) else None
            machines.append(self.changeovers.equipped(bare, machine, last))
        return machines
