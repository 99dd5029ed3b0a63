"""Edits: what a schedule changes in the machines' lists, however much its times drift."""

from bisect import bisect

import numpy as np

from app.shop.timing.timetable import Column, Timetable


class Lists:
    """The open, scheduled operations in the order of the current lists, laid end to end."""

    def __init__(self, current: Timetable, is_open: Column) -> None:
        self.current, self.scheduled = current, is_open & current.placed
        listed = np.flatnonzero(self.scheduled & (current.end > current.start))  # a zero-length step is on no list
        self.rows = listed[np.lexsort((current.start[listed], current.machine[listed]))]

    def count_edits(self, table: Timetable) -> int:
        stayed, run_lengths = self._stayed(table)
        return int(self._moved(table).sum()) + len(stayed) - max(run_lengths, default=0)

    def edited_rows(self, table: Timetable) -> Column:
        """The fewest operations to take out of the current lists and put elsewhere."""
        edited, (stayed, run_lengths) = self._moved(table), self._stayed(table)
        wanted = max(run_lengths, default=0)
        for row, length in zip(stayed[::-1].tolist(), reversed(run_lengths), strict=True):
            if length == wanted:
                wanted -= 1
            else:
                edited[row] = True
        return np.flatnonzero(edited)

    def _moved(self, table: Timetable) -> Column:
        return np.asarray(self.scheduled & table.placed & (table.machine != self.current.machine))

    def _stayed(self, table: Timetable) -> tuple[Column, list[int]]:
        """The rows that kept their machine, and for each the longest run up to it that kept its order."""
        stayed = self.rows[table.machine[self.rows] == self.current.machine[self.rows]]
        places = (table.machine[stayed] << 40) + table.start[stayed]
        least_last: list[int] = []  # for each length of run
        run_lengths = []
        for place in places.tolist():
            shorter = bisect(least_last, place)
            if shorter < len(least_last):
                least_last[shorter] = place
            else:
                least_last.append(place)
            run_lengths.append(shorter + 1)
        return stayed, run_lengths
