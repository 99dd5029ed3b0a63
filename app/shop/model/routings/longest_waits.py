"""Steps that must be followed within their `max_wait`, and where a schedule fails to."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from app.shop.model.links import awaited_in
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Placement


class LongestWait(NamedTuple):
    earlier: Operation
    later: Operation
    length: int

    def is_broken(self, place_of: Callable[[Operation], Placement | None]) -> bool:
        """A later step of the same order that has no place breaks it too, as that step may never come."""
        earlier_place = place_of(self.earlier)
        if earlier_place is None or self.later.dropped:
            return False
        later_place = _first_place_of(self.later, place_of)
        if later_place is None:
            return self.earlier.job == self.later.job
        return later_place.start > earlier_place.end + self.length


def _first_place_of(step: Operation, place_of: Callable[[Operation], Placement | None]) -> Placement | None:
    """Returns where it begins, also if it has since been paused or interrupted."""
    if step.stints:
        return step.stints[0]
    return step.parked if step.interrupted else place_of(step)


def longest_waits(shop: Shop) -> list[LongestWait]:
    limited = {step.job for step in shop.operations() if step.links and step.links.max_wait is not None}
    if not limited:
        return []
    jobs = (job for job in shop.jobs.values() if job.id in limited or job.waits_for_any(limited))
    return [
        LongestWait(earlier, later, earlier.max_wait)
        for job in jobs
        for later, awaited in awaited_in(shop, job)
        for earlier in awaited
        if earlier.max_wait is not None
    ]


def broken_waits(waits: Iterable[LongestWait], place_of: Callable[[Operation], Placement | None]) -> list[Operation]:
    """Returns the earlier step of each."""
    return list(dict.fromkeys(wait.earlier for wait in waits if wait.is_broken(place_of)))


def in_chains(steps: Sequence[Operation]) -> Iterator[list[Operation]]:
    """Cuts steps of one order, which are in working order, wherever no longest wait reaches across."""
    last_follower = {name: position for position, step in enumerate(steps) for name in step.after}
    first = reach = 0
    for position, step in enumerate(steps):
        if step.max_wait is not None:
            reach = max(reach, last_follower.get(step.id, 0))
        if position >= reach:
            yield list(steps[first : position + 1])
            first = position + 1
