"""Refuses a `max_wait` that could not be kept even in an empty shop."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from app.shop.model.links import Transport
from app.shop.model.routings.stored import NO_LINKS
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER
from app.shop.model.worktime.step_hours import StepHours

MOST_TRIES = 100  # Each goes on to a later shift, so that is many weeks.
LONGEST_PATH = 6  # Steps. What lies further on is looked at from a later one.
MOST_CASES = 256  # Choices of machines along a path. With more, some way is taken to exist.


class _Leg(NamedTuple):
    """A step on one of its machines."""

    hours: StepHours
    work: int
    pausable: bool
    lag: int  # The least time from the end of the step before,
    longest: int  # and the most.


class WaitCheck:
    def __init__(self, shop: Shop, hours: Mapping[str, Hours]) -> None:
        self._shop = shop
        self._hours = hours
        self._staffing = Staffing(shop)
        self._transport = Transport(shop)
        self._known: dict[tuple[_Leg, ...], bool] = {}

    def faults(self, steps: Sequence[Operation], new: set[str]) -> Iterator[tuple[Operation, str]]:
        """Looks at the waits of one routing that the `new` steps have a part in, and at the shortest paths first."""
        for path in sorted(_paths(steps), key=len):
            if not new.isdisjoint(step.id for step in path) and not self._can_run(path):
                followers = " and ".join(f"operation {step.id}" for step in path[1:])
                yield path[0], f"has a `max_wait` that the hours and the transport never allow, before {followers}"

    def _can_run(self, path: Sequence[Operation]) -> bool:
        choices = [step.durations for step in path]
        if not 0 < math.prod(map(len, choices)) <= MOST_CASES:
            return True
        return any(self._fits(self._legs(path, machines)) for machines in product(*choices))

    def _legs(self, path: Sequence[Operation], machines: Sequence[str]) -> tuple[_Leg, ...]:
        limits = [(0, 0)]
        for step, (source, target) in zip(path, pairwise(machines), strict=False):
            lag = (step.links or NO_LINKS).wait + self._transport.between(source, target)
            # What starts on the first pieces may be there before the last is done.
            limits.append((0 if step.passes_on else lag, step.max_wait or 0))
        return tuple(
            _Leg(self._staffing.hours(step, name, self._hours[name]), step.durations[name], step.pausable, *limit)
            for step, name, limit in zip(path, machines, limits, strict=True)
        )

    def _fits(self, legs: tuple[_Leg, ...]) -> bool:
        if legs not in self._known:
            self._known[legs] = all(leg.lag <= leg.longest for leg in legs) and _have_hours(legs, self._shop.clock)
        return self._known[legs]


def _paths(steps: Sequence[Operation]) -> Iterator[list[Operation]]:
    """Yields the runs of steps in which each but the last has a `max_wait`. At a fork, a run goes on only once."""
    followers: dict[str, list[Operation]] = {step.id: [] for step in steps if step.max_wait is not None}
    for step in steps:
        for name in followers.keys() & step.after:
            followers[name].append(step)
    for step in steps:
        for second in followers.get(step.id, ()):
            path = [step, second]
            yield path
            while followers.get(path[-1].id) and len(path) < LONGEST_PATH:
                path = [*path, followers[path[-1].id][0]]
                yield path


def _have_hours(legs: Sequence[_Leg], since: int) -> bool:
    """Work that has no hours at all is not the wait's fault."""
    held_until = [since] * len(legs)
    for _ in range(MOST_TRIES):
        end = since
        for number, leg in enumerate(legs):
            ready = max(end + leg.lag, held_until[number])
            start = leg.hours.first_start(ready, leg.work, pausable=leg.pausable) if leg.work else ready
            if start >= FOREVER:
                return True
            if number and start > end + leg.longest:
                held_until[number - 1] = _first_start_to_end_at(legs[number - 1], start - leg.longest)
                break
            end = leg.hours.end(start, leg.work)
        else:
            return True
    return False


def _first_start_to_end_at(leg: _Leg, least_end: int) -> int:
    if not leg.pausable or not leg.work:
        return least_end - leg.work
    return leg.hours.last_start(least_end - 1, leg.work) + 1
