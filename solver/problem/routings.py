"""Numbers the operations, and works out what waits for what."""

import heapq
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from solver.kernel.jit import Array
from solver.problem.model import Job, Operation
from solver.problem.tables import NODE, NONE


class Routings:
    """A job with several ends gets a zero-length step that joins them. Those come after all the given operations."""

    def __init__(self, jobs: Sequence[Job]) -> None:
        self.operations = [operation for job in jobs for operation in job.operations]
        self.given_size = len(self.operations)
        self.job_of = [number for number, job in enumerate(jobs) for _ in job.operations]
        self.firsts = list(accumulate((len(job.operations) for job in jobs), initial=0))
        self.before = [
            earlier for job, first in zip(jobs, self.firsts, strict=False) for earlier in _within(job, first)
        ]
        self.lasts = [self._single_end(number) for number in range(len(jobs))]
        self.later: list[list[int]] = [[] for _ in self.operations]
        for number, earlier in enumerate(self.before):
            for other in earlier:
                self.later[other].append(number)
        self._linked_jobs: dict[int, set[int]] = {}

    def _single_end(self, job: int) -> int:
        own = range(self.firsts[job], self.firsts[job + 1])
        ends = sorted(set(own).difference(*self.before[own.start : own.stop]))
        if len(ends) == 1:
            return ends[0]
        self.operations.append(Operation({NONE: 0}))
        self.job_of.append(job)
        self.before.append(ends)
        return len(self.operations) - 1

    def add_link(self, operation: int, job: int, position: int) -> None:
        """Lets the operation wait for one in another job. Those of its own job stay first in both lists."""
        other = self.firsts[job] + position
        if other not in self.before[operation]:
            self.before[operation].append(other)
            self.later[other].append(operation)
        own_job = self.job_of[operation]
        self._linked_jobs.setdefault(own_job, set()).add(job)
        self._linked_jobs.setdefault(job, set()).add(own_job)

    def in_own_job(self, operation: int, neighbours: list[int]) -> int | None:
        """Returns the first of its predecessors or successors, if that is in its own job."""
        return neighbours[0] if neighbours and self.job_of[neighbours[0]] == self.job_of[operation] else None

    def in_bundles(self) -> tuple[Array, Array]:
        """Returns the working order, and where each bundle begins in it. A bundle is all the jobs that are linked."""
        bundle_of = self._bundle_of_jobs()[self.job_of] if self.job_of else np.zeros(0, np.int64)
        order = self._working_order(bundle_of.tolist()) if self._linked_jobs else np.argsort(bundle_of, kind="stable")
        sizes = np.unique(bundle_of, return_counts=True)[1]
        return np.array(order, NODE), np.concatenate([[0], sizes.cumsum()]).astype(np.int64)

    def _bundle_of_jobs(self) -> Array:
        """Returns for each job the first of its bundle."""
        first_jobs = np.arange(len(self.lasts))
        for job in sorted(self._linked_jobs):
            found = [job] if first_jobs[job] == job else []
            for member in found:  # It grows meanwhile.
                newcomers = [other for other in self._linked_jobs[member] if first_jobs[other] != job]
                first_jobs[newcomers] = job
                found += newcomers
        return first_jobs

    def _working_order(self, bundle_of: list[int]) -> list[int]:
        keys = list(zip(bundle_of, self.job_of, range(len(bundle_of)), strict=True))
        waiting_for = [len(earlier) for earlier in self.before]
        ready = sorted(key for key, count in zip(keys, waiting_for, strict=True) if not count)
        order = []
        while ready:
            operation = heapq.heappop(ready)[-1]
            order.append(operation)
            for following in self.later[operation]:
                waiting_for[following] -= 1
                if not waiting_for[following]:
                    heapq.heappush(ready, keys[following])
        if len(order) < len(keys):
            raise ValueError("after: the links form a cycle")
        return order


def _within(job: Job, first: int) -> list[list[int]]:
    """Returns what each of the job's operations waits for in that job."""
    found = []
    for position, operation in enumerate(job.operations):
        found.append(sorted({first + earlier for earlier in operation.follows(position)}))
    return found
