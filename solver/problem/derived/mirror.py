"""The same shop with time running backward. An early end there is a late start here.

Hours, routings, links, waits, transport, people and loads all have an exact mirror image. Setups have not: they come
before their work in the mirror too. Materials are left out. So what is found there is a proposal, which has to be timed
forward again.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.kernel.jit import Array
from solver.problem.build import NO_LINKS
from solver.problem.description import Description
from solver.problem.model import Job, Links, Machine, Operation, Resource, Rules, Skill

Step = tuple[int, int]  # A job, and a position in it.
Levels = Sequence[tuple[int, int]]  # Each amount, with the time from which it holds.


class Mirror:
    """A job is released in the mirror at its last end, and has its real release as its deadline."""

    def __init__(self, shop: Description, last_ends: Array) -> None:
        self._shop = shop
        self._axis = int(last_ends.max())  # Time t is `axis - t` in the mirror.
        self._horizon = 2 * (self._axis + 1)  # Work that overshoots the real time 0 needs room too, to be priced.
        self._awaited = {
            (number, position): _awaited_by(operation, number, position)
            for number, job in enumerate(shop.jobs)
            for position, operation in enumerate(job.operations)
        }
        self._followers: dict[Step, list[Step]] = {step: [] for step in self._awaited}
        for step, awaited in self._awaited.items():
            for other in awaited:
                self._followers[other].append(step)
        numbers = {step: number for number, step in enumerate(self._awaited)}
        self._reversed = np.array([numbers[self._image_of(step)] for step in numbers])
        self.image = Description(
            [self._job(number, last_end) for number, last_end in enumerate(last_ends.tolist())],
            [self._machine(machine) for machine in shop.machines],
            self._horizon,
            [self._resource(resource) for resource in shop.resources],
            _reversed(shop.transport),
        )

    def reordered(self, values: Array) -> Array:
        """Takes a value for each operation to the other side of the mirror, in either direction."""
        return np.asarray(values[self._reversed])

    def starts_for(self, ends: Array) -> Array:
        """Returns the starts on one side of the mirror for these ends on the other."""
        return self._axis - self.reordered(ends)

    def _image_of(self, step: Step) -> Step:
        job, position = step
        return job, len(self._shop.jobs[job].operations) - 1 - position

    def _job(self, number: int, last_end: int) -> Job:
        job = self._shop.jobs[number]
        operations = [self._operation(one, (number, position)) for position, one in enumerate(job.operations)]
        first_start = max(min(map(_first_start, job.operations)), job.release, 0)
        return Job(operations[::-1], release=self._axis - last_end, deadline=self._axis - first_start)

    def _operation(self, operation: Operation, step: Step) -> Operation:
        """The waits and the overlap between two steps belong to the earlier one, which is the other in the mirror."""
        own_job, _ = step
        awaited = [_links_of(self._shop.jobs[job].operations[position]) for job, position in self._awaited[step]]
        followers = [self._image_of(other) for other in self._followers[step]]
        links = replace(
            _links_of(operation),
            after=[(job, position) for job, position in followers if job != own_job],
            wait=max((other.wait for other in awaited), default=0),
            pass_on=max((other.pass_on for other in awaited), default=1),
            earliest={},
            longest_wait=min((other.longest_wait for other in awaited if other.longest_wait is not None), default=None),
            latest_start=None,
        )
        after = [position for job, position in followers if job == own_job]
        return replace(operation, after=after, release=0, links=links, uses=())

    def _machine(self, machine: Machine) -> Machine:
        axis = self._axis
        windows = None
        if machine.windows is not None or machine.ready:
            real = [(0, axis)] if machine.windows is None else machine.windows
            usable = [(max(opens, machine.ready), min(closes, axis)) for opens, closes in real]
            windows = [(axis - closes, axis - opens) for opens, closes in reversed(usable) if opens < closes]
            windows.append((axis + 1, self._horizon))
        return Machine(
            windows=windows,
            setups=_reversed(machine.setups),
            outside=machine.outside,
            batch_capacity=machine.batch_capacity,
            attribute_setups={attribute: _reversed(rules) for attribute, rules in machine.attribute_setups.items()},
        )

    def _resource(self, resource: Resource | Skill) -> Resource | Skill:
        taken = self._levels(resource.taken, beyond=0)
        if isinstance(resource, Skill):
            return replace(resource, taken=taken)
        most = max(amount for _, amount in resource.capacity)
        return replace(resource, taken=taken, capacity=self._levels(resource.capacity, beyond=most))

    def _levels(self, levels: Levels, beyond: int) -> Levels:
        """`beyond` is the amount for the time before the real time 0."""
        mirrored = []
        since = 0
        for time, amount in reversed(levels):
            if time < self._axis:
                mirrored.append((since, amount))
                since = self._axis - time
        return [*mirrored, (since, beyond)]


def _reversed(times: Rules) -> Rules:
    return {(target, source): time for (source, target), time in times.items()}


def _links_of(operation: Operation) -> Links:
    return operation.links or NO_LINKS


def _awaited_by(operation: Operation, job: int, position: int) -> list[Step]:
    return [*((job, earlier) for earlier in operation.follows(position)), *_links_of(operation).after]


def _first_start(operation: Operation) -> int:
    """Returns the earliest start that its release and the work which is not open allow."""
    after_fixed_work = min((start for start, _ in _links_of(operation).earliest.values()), default=0)
    return max(operation.release, after_fixed_work)
