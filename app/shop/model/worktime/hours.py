"""Arithmetic in working time."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from itertools import accumulate
from typing import NamedTuple

from app.shop.model.limits import DAY, HORIZON
from app.shop.model.worktime.spans import FOREVER, Span, clipped, gaps

FIRST_REACH = 30 * DAY


def widened(known: Span, begin: int, end: int, least_ahead: int = FIRST_REACH) -> Span:
    """A range that is worked out on demand grows by doubling, to wherever it is asked about. Mostly that is ahead."""
    since, until = known
    back = max(DAY, until - since)
    ahead = max(least_ahead, until - since)
    return begin - back if begin < since else since, end + ahead if until < end else until


class _Table(NamedTuple):
    begin: int
    end: int
    opens: list[int]
    closes: list[int]
    worked: list[int]  # before each window, and last in all

    def worked_by(self, time: int) -> int:
        begun = bisect_right(self.opens, time)
        unused = self.closes[begun - 1] - time if begun else 0
        return self.worked[begun] - unused if unused > 0 else self.worked[begun]


class Hours:
    """Searches give FOREVER when there is not enough open time within the horizon."""

    def __init__(self, source: Callable[[int, int], list[Span]], open_from: int) -> None:
        """`source` gives the open windows between two times. From `open_from` on, it never closes."""
        self._source, self.open_from, self.always_open = source, open_from, not open_from
        self._table = _Table(FOREVER, -FOREVER, [], [], [0])
        self._longest_fit = dict.fromkeys((False, True), (0, 0))

    def _covering(self, begin: int, end: int) -> _Table:
        table = self._table
        if begin < table.begin or table.end < end:
            begin, end = widened((table.begin, table.end), begin, end)
            windows = self._source(begin, end)
            worked = list(accumulate((closes - opens for opens, closes in windows), initial=0))
            table = self._table = _Table(begin, end, [one[0] for one in windows], [one[1] for one in windows], worked)
        return table

    def windows(self, begin: int, end: int) -> list[Span]:
        if self.always_open:
            return clipped([(begin, end)], begin, end)
        table = self._covering(begin, end)
        within = slice(bisect_right(table.closes, begin), bisect_left(table.opens, end))
        return clipped(zip(table.opens[within], table.closes[within], strict=True), begin, end)

    def closures(self, begin: int, end: int) -> list[Span]:
        return gaps(self.windows(begin, end), begin, end)

    def worked(self, begin: int, end: int) -> int:
        if self.always_open or end <= begin:
            return max(end - begin, 0)
        table = self._covering(begin, end)
        return table.worked_by(end) - table.worked_by(begin)

    def after(self, begin: int, work: int) -> int:
        """When `work` begun at `begin` is done."""
        if self.always_open or not work or begin >= FOREVER:
            return begin + work
        table = self._covering(begin, begin)
        while (goal := table.worked_by(begin) + work) > table.worked[-1]:
            if table.end >= begin + HORIZON:
                return FOREVER
            table = self._covering(begin, table.end + 1)
        used = bisect_left(table.worked, goal)
        end = table.closes[used - 1] - (table.worked[used] - goal)
        return end if end <= begin + HORIZON else FOREVER

    def before(self, end: int, work: int) -> int:
        """The last moment from which `work` is done by `end`."""
        if self.always_open or not work:
            return end - work
        table = self._covering(end, end)
        while (goal := table.worked_by(end) - work) < 0:
            if table.begin <= end - HORIZON:
                return end - work
            table = self._covering(table.begin - 1, end)
        window = bisect_right(table.worked, goal) - 1
        return table.opens[window] + goal - table.worked[window]

    def first_stretch(self, begin: int, length: int) -> int:
        """The first moment from `begin` on with `length` of unbroken open time ahead."""
        if self.always_open or begin >= FOREVER:
            return begin
        table = self._covering(begin, begin)
        while True:
            for window in range(bisect_right(table.closes, begin), len(table.closes)):
                start = max(table.opens[window], begin)
                if start + length <= table.closes[window]:
                    return start if start + length <= begin + HORIZON else FOREVER
            if table.end >= begin + HORIZON:
                return FOREVER
            table = self._covering(begin, table.end + 1)

    def fits(self, begin: int, work: int, *, pausable: bool) -> bool:
        """Whether the work can be done at all. Asked of every machine choice, so the longest yes is remembered."""
        proven_from, proven_work = self._longest_fit[pausable]
        if not work or (work <= proven_work and begin <= proven_from):
            return True
        if (self.after(begin, work) if pausable else self.first_stretch(begin, work)) >= FOREVER:
            return False
        self._longest_fit[pausable] = begin, work
        return True
