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
        """It is too if its order has no place for the later step, as that may never come."""
        first, second = place_of(self.earlier), place_of(self.later)
        if first is None or self.later.dropped:
            return False
        begun = (*self.later.stints, *([self.later.parked] if self.later.interrupted else []), second)[0]
        if begun is None:
            return self.earlier.job == self.later.job
        return begun.start > first.end + self.length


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
