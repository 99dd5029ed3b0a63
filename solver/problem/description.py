"""A shop as its caller describes it, for those who derive other problems from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from solver.kernel.jit import Array
from solver.problem.build import build_problem
from solver.problem.materials import Lots
from solver.problem.model import Job, Machine, Resource, Skill, Slot
from solver.problem.tables import Problem


@dataclass(frozen=True)
class Description:
    """The fields are those that `build_problem` takes."""

    jobs: Sequence[Job]
    machines: Sequence[Machine]
    horizon: int
    resources: Sequence[Resource | Skill] = ()
    transport: Mapping[tuple[int, int], int] = field(default_factory=dict)
    materials: Sequence[Lots] = ()

    def problem(self, tolerance: int | None = None, *, by_sequence: bool = False, takes_facts: bool = False) -> Problem:
        return build_problem(
            self.jobs,
            self.machines,
            self.horizon,
            tolerance,
            by_sequence=by_sequence,
            resources=self.resources,
            transport=self.transport,
            materials=self.materials,
            takes_facts=takes_facts,
        )

    def with_schedule(self, machines: Array, starts: Array) -> Self:
        """Returns the shop with this as its current schedule. Both have an entry for each operation."""
        slots = map(Slot, machines.tolist(), starts.tolist())
        jobs = [
            replace(job, operations=[replace(step, current=next(slots), tie=0) for step in job.operations])
            for job in self.jobs
        ]
        return replace(self, jobs=jobs)

    def job_ends(self, ends: Array) -> Array:
        """Returns the last of each job's `ends`."""
        firsts = np.cumsum([0, *(len(job.operations) for job in self.jobs)])[:-1]
        return np.asarray(np.maximum.reduceat(ends, firsts))
