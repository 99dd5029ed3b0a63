"""Amounts of a resource over time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise

from app.shop.model.worktime.spans import Span

WHOLE = 1_000_000  # amounts are counted in parts, rounded down, so that three thirds fit into one
PLENTY = 1 << 80  # more parts than any work needs
Steps = list[tuple[int, int]]  # (time, parts): each holds until the next


@lru_cache(maxsize=1024)
def parts(amount: float) -> int:
    return max(int(amount * WHOLE + 1e-6), 1)


def summed(spans: Iterable[tuple[Span, int]], begin: int, end: int) -> Steps:
    changes: dict[int, int] = defaultdict(int, {begin: 0})
    for (start, stop), amount in spans:
        if max(start, begin) < min(stop, end):
            changes[max(start, begin)] += amount
            changes[stop] -= amount
    steps: Steps = []
    for time in sorted(time for time in changes if time < end or time == begin):
        if changes[time] or not steps:
            steps.append((time, changes[time] + (steps[-1][1] if steps else 0)))
    return steps


def spans_of(steps: Steps, end: int) -> Iterator[tuple[Span, int]]:
    return (((time, until), amount) for (time, amount), (until, _) in pairwise([*steps, (end, 0)]))
