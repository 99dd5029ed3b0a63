"""Numbers the operations, and works out what waits for what."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from solver.kernel.jit import Array
from solver.problem.model import Job, Operation
from solver.problem.tables import NODE, NONE


class Precedence:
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
        self._makers: dict[int, list[int]] = defaultdict(list)  # By material: the last operation of each.
        self._takers: dict[int, list[int]] = defaultdict(list)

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

    def add_maker(self, material: int, job: int) -> None:
        self._makers[material].append(self.lasts[job])

    def add_taker(self, material: int, operation: int) -> None:
        self._takers[material].append(operation)

    def followers(self, operation: int) -> list[int]:
        """Returns those that wait for it, without a step that only joins its job's ends."""
        return [other for other in self.later[operation] if other < self.given_size]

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

    def in_supply_order(self, working_order: Array) -> Array:
        """Returns the working order, but with all the makers of a material before any operation that takes it."""
        if not self._makers:
            return working_order
        later = [list(own) for own in self.later]
        for material, makers in self._makers.items():
            for maker in makers:
                later[maker].append(len(later))
            later.append(self._takers[material])
        keys = [*np.argsort(working_order).tolist(), *[NONE] * len(self._makers)]
        order = _sorted_after(later, keys, "makes: the jobs make each other's materials in a cycle")
        return np.array([node for node in order if node < len(self.operations)], NODE)

    def _working_order(self, bundle_of: list[int]) -> list[int]:
        keys = list(zip(bundle_of, self.job_of, strict=True))
        return _sorted_after(self.later, keys, "after: the links form a cycle")


def _sorted_after(later: Sequence[Sequence[int]], keys: Sequence[Any], fault: str) -> list[int]:
    """Returns the nodes by their keys, but each before those that it has as `later`."""
    waiting_for = Counter(node for own in later for node in own)
    ready = sorted((key, node) for node, key in enumerate(keys) if not waiting_for[node])
    order = []
    while ready:
        _, node = heapq.heappop(ready)
        order.append(node)
        for following in later[node]:
            waiting_for[following] -= 1
            if not waiting_for[following]:
                heapq.heappush(ready, (keys[following], following))
    if len(order) < len(keys):
        raise ValueError(fault)
    return order


def _within(job: Job, first: int) -> list[list[int]]:
    """Returns what each of the job's operations waits for in that job."""
    found = []
    for position, operation in enumerate(job.operations):
        found.append(sorted({first + earlier for earlier in operation.follows(position)}))
    return found
