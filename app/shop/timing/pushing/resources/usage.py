"""The uses of one resource, kept so that those in any stretch of time are quick to find."""

from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from typing import Any, NamedTuple

from app.shop.model.worktime.spans import FOREVER

Rank = tuple[Any, ...]  # Work of a lower rank is served first. No two pieces of work have the same.

LAST_RANK: Rank = (FOREVER,)
BITS_A_LENGTH_CLASS = 2  # The lengths in one class differ by a factor of four at most.


class Use(NamedTuple):
    start: int
    end: int
    amount: int
    rank: Rank
    binds_until: Rank = LAST_RANK  # Only work between the two ranks has to make way for it.
    pool: int = 0  # In a team: the number of what it draws on.

    def binds(self, rank: Rank) -> bool:
        return self.rank < rank < self.binds_until


class UseIndex:
    """Finds uses by time. They are sorted by start within classes of length, so one long use slows no search."""

    def __init__(self) -> None:
        self._classes: dict[int, list[Use]] = defaultdict(list)

    def add(self, use: Use) -> None:
        insort(self._classes[_length_class(use)], use)

    def remove(self, use: Use) -> None:
        uses = self._classes[_length_class(use)]
        del uses[bisect_left(uses, use)]

    def overlapping(self, begin: int, end: int) -> list[Use]:
        found: list[Use] = []
        for length_class, uses in self._classes.items():
            longest = 1 << BITS_A_LENGTH_CLASS * (length_class + 1)
            first = bisect_left(uses, (begin - longest,))
            last = bisect_left(uses, (end,))
            found += [use for use in uses[first:last] if use.end > begin]
        return found


def _length_class(use: Use) -> int:
    return (use.end - use.start).bit_length() // BITS_A_LENGTH_CLASS


class Usage(UseIndex):
    """Also keeps the sum of all uses over time, which mostly shows at a glance that there is enough for everyone."""

    def __init__(self) -> None:
        super().__init__()
        self._times = [-FOREVER]
        self._totals = [0]  # Each holds from its time until the next.

    def add(self, use: Use) -> None:
        super().add(use)
        self._raise(use.start, use.end, use.amount)

    def remove(self, use: Use) -> None:
        super().remove(use)
        self._raise(use.start, use.end, -use.amount)

    def peak(self, begin: int, end: int) -> int:
        """Returns the most that is in use at one time."""
        first = bisect_right(self._times, begin) - 1
        last = bisect_left(self._times, end)
        return max(self._totals[first:last])

    def _raise(self, start: int, end: int, amount: int) -> None:
        first = self._step_at(start)
        last = self._step_at(end)
        self._totals[first:last] = [total + amount for total in self._totals[first:last]]
        for step in (last, first):
            if self._totals[step] == self._totals[step - 1]:
                del self._times[step], self._totals[step]

    def _step_at(self, time: int) -> int:
        """Returns the number of the step that begins at that time, which is made if there is none."""
        step = bisect_right(self._times, time) - 1
        if self._times[step] < time:
            step += 1
            self._times.insert(step, time)
            self._totals.insert(step, self._totals[step - 1])
        return step
