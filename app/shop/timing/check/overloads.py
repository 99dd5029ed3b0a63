"""Finds the times at which more is used of a resource than there is."""

from typing import NamedTuple

import numpy as np

from app.shop.model.people.capacity import Supply
from app.shop.timing.timetable import Column


class Uses(NamedTuple):
    """The columns have an entry for each stretch in which a step has an amount of one resource or skill."""

    rows: Column
    pools: Column  # By number.
    begins: Column
    ends: Column
    amounts: Column
    is_planned: Column

    def among(self, chosen: Column) -> "Uses":
        return Uses(*(column[chosen] for column in self))

    def sum_at(self, times: Column, values: Column) -> Column:
        """Sums the values of the uses that are running at each of these times, which are sorted."""
        changes = np.zeros(len(times) + 1, np.int64)
        np.add.at(changes, np.searchsorted(times, self.begins), values)
        np.subtract.at(changes, np.searchsorted(times, self.ends), values)
        return changes.cumsum()[:-1]

    @property
    def planned_span(self) -> tuple[int, int]:
        planned = self.is_planned > 0
        return int(self.begins[planned].min()), int(self.ends[planned].max())


def first_overload(supply: Supply, uses: Uses) -> int | None:
    """Returns the first time at which planned work is among more users than the resource can serve."""
    begin, end = uses.planned_span
    since, capacities = np.array(supply.steps(begin, end), np.int64).T
    times = np.unique(np.concatenate([uses.begins[(begin <= uses.begins) & (uses.begins < end)], since]))
    there = capacities[np.searchsorted(since, times, side="right") - 1]
    is_overloaded = (uses.sum_at(times, uses.amounts) > there) & (there > 0)
    if not is_overloaded.any():
        return None
    return next(iter(times[is_overloaded & (uses.sum_at(times, uses.is_planned) > 0)].tolist()), None)
