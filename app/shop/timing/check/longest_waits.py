"""The part of the feasibility check that holds what follows a step to that step's longest wait."""

from collections.abc import Collection, Iterator

import numpy as np

from app.shop.model.links import precedence
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.timing.timetable import Column, Timetable


class LongestWaitCheck:
    """Facts can leave a wait with no way to be kept, so a schedule is held only to those that another keeps."""

    def __init__(self, shop: Shop) -> None:
        self._operations = shop.operations()
        has_any = any(step.max_wait is not None for step in self._operations)
        row_of = {step: row for row, step in enumerate(self._operations if has_any else ())}
        arcs = [
            (row_of[earlier], row_of[later], earlier.max_wait)
            for later, awaited in (precedence(shop).items() if has_any else ())
            for earlier in awaited
            if earlier.max_wait is not None and not later.stints
        ]
        self._earlier, self._later, self._longest = np.array(arcs, np.int64).reshape(-1, 3).T

    def count_broken(self, table: Timetable) -> int:
        return int(self._are_broken(table).sum())

    def broken_steps(self, table: Timetable) -> set[Operation]:
        return {self._operations[row] for row in self._earlier[self._are_broken(table)].tolist()}

    def faults(self, table: Timetable, excused: Collection[Operation] = ()) -> Iterator[tuple[Operation, str]]:
        """The waits after the `excused` steps may be broken."""
        arcs = self._are_broken(table)
        for earlier, later in zip(self._earlier[arcs].tolist(), self._later[arcs].tolist(), strict=True):
            step, other = self._operations[later], self._operations[earlier]
            if other not in excused:
                yield step, f"{step.name} starts too long after {other.name}, for its `max_wait`"

    def _are_broken(self, table: Timetable) -> Column:
        are_placed = table.placed[self._earlier] & table.placed[self._later]
        return np.asarray(are_placed & (table.start[self._later] - table.end[self._earlier] > self._longest))
