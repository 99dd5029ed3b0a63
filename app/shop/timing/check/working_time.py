"""The check's own arithmetic in working time, for whole columns at once."""

from collections.abc import Iterator, Sequence

import numpy as np

from app.shop.model.worktime.hours import Hours
from app.shop.timing.timetable import Column


class WorkingClock:
    """It knows these hours between two times."""

    def __init__(self, hours: Hours, begin: int, end: int) -> None:
        self._opens, self._closes = np.array([(0, 0), *hours.windows(begin, end)], np.int64).T
        self._worked = (self._closes - self._opens).cumsum()  # By the close of each window.

    def reading(self, times: Column) -> Column:
        """Returns the open seconds that lie before each time."""
        window = np.searchsorted(self._opens, times, side="right") - 1
        return np.asarray(self._worked[window] - np.maximum(self._closes[window] - times, 0))

    def time_of(self, readings: Column) -> Column:
        """Returns when so many open seconds have passed. Where they never do, that is past all that it knows."""
        window = np.minimum(np.searchsorted(self._worked, readings), len(self._worked) - 1)
        return np.asarray(self._closes[window] - (self._worked[window] - readings))

    def open_parts(self, begins: Column, ends: Column) -> tuple[Column, Column, Column]:
        """Cuts the closed time out of these spans. Returns the number of each part's span, its begin and its end."""
        firsts = np.searchsorted(self._closes, begins, side="right")
        counts = np.where(begins < ends, np.searchsorted(self._opens, ends) - firsts, 0)
        spans, windows = runs_from(firsts, counts)
        return spans, np.maximum(begins[spans], self._opens[windows]), np.minimum(ends[spans], self._closes[windows])


def runs_from(firsts: Column, counts: Column) -> tuple[Column, Column]:
    """Counts on from each of the `firsts`. Returns all those numbers, and before them which run each is of."""
    runs = np.repeat(np.arange(len(counts)), counts)
    return runs, np.arange(len(runs)) + (firsts - (counts.cumsum() - counts))[runs]


def by_clock(
    hours: Sequence[Hours], numbers: Column, begins: Column, ends: Column
) -> Iterator[tuple[WorkingClock, Column]]:
    """`numbers` tells which of the `hours` each span keeps. Yields a clock for each of those, with its spans."""
    order = np.argsort(numbers, kind="stable")
    for alike in np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1) if len(order) else ():
        yield WorkingClock(hours[numbers[alike[0]]], int(begins[alike].min()), int(ends[alike].max()) + 1), alike
