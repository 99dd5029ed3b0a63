"""The part of the feasibility check that looks into the ovens. Rows with the same start and end there are one load."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from app.shop.model.ovens import Placed, size_of
from app.shop.model.people.amounts import parts
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Placement
from app.shop.timing.timetable import UNPLACED, Column, Timetable


class Loading(NamedTuple):
    durations: Column  # By row: the time of its load.
    rides_along: Column  # By row: another stands for its load.
    faults: list[tuple[Operation, str]]


class OvenCheck:
    def __init__(self, shop: Shop, operations: list[Operation], frozen: Column) -> None:
        self._shop = shop
        self._operations = operations
        self._frozen = frozen
        self._machines = list(shop.machines)
        # Reports may overlap as they like.
        self._rows = [row for row, one in enumerate(operations) if one.may_use_an_oven and not one.reported]

    def look_into(self, table: Timetable, own_durations: Column) -> Loading:
        loading = Loading(own_durations.copy(), np.zeros(len(own_durations), bool), [])
        for machine, rows in self._loads(table):
            longest = max(rows, key=own_durations.__getitem__)
            loading.durations[rows] = own_durations[longest]
            loading.rides_along[[row for row in rows if row != longest]] = True
            if not self._frozen[rows].all():
                loading.faults.extend(self._faults(table, rows, machine))
        return loading

    def _loads(self, table: Timetable) -> list[tuple[str, list[int]]]:
        found = defaultdict(list)
        places = np.array([table.machine, table.start, table.end]).T[self._rows].tolist()
        for row, (machine, start, end) in zip(self._rows, places, strict=True):
            if machine != UNPLACED and start < end and self._operations[row].is_in_oven(self._machines[machine]):
                found[self._machines[machine], start, end].append(row)
        return [(machine, rows) for (machine, _, _), rows in found.items() if len(rows) > 1]

    def _faults(self, table: Timetable, rows: list[int], oven: str) -> Iterator[tuple[Operation, str]]:
        first = self._operations[rows[0]]
        ruled = first.conditions_on(oven).attributes_of_a_load
        filled = 0
        for row in rows:
            step = self._operations[row]
            filled += parts(size_of(self._shop, step))
            in_the_load = f"the load of {first.name} in oven {oven}"
            if step.family != first.family:
                yield step, f"is of another family than {in_the_load}"
            elif any(name in ruled for name, _ in set(step.attributes) ^ set(first.attributes)):
                yield step, f"differs from {in_the_load} in an attribute that takes a changeover"
            elif step.pausable != first.pausable or set(step.needs_on(oven)) != set(first.needs_on(oven)):
                yield step, f"differs in its `needs` or in `pausable` from {in_the_load}"
            elif row != rows[0] and filled > parts(step.conditions_on(oven).batch_capacity or 0):
                yield step, f"does not fit into {in_the_load}"
            elif table.setup_start[row] != table.setup_start[rows[0]] or self._frozen[row] != self._frozen[rows[0]]:
                yield step, f"does not begin with {in_the_load}"


def surely_served(places: Mapping[Operation, Placement]) -> list[Placed]:
    """Returns the work that has people and tools of its own. A load has them once.

    Steps that overlap in an oven without agreeing may or may not be one load, so none of those is counted.
    """
    elsewhere = []
    loads: dict[Hashable, Placed] = {}
    for step, place in places.items():
        if step.conditions and step.is_in_oven(place.machine):
            served_by = frozenset(step.needs_on(place.machine)), _named_for(step)
            loads.setdefault((place.machine, place.start, place.end, served_by), (step, place))
        else:
            elsewhere.append((step, place))
    return elsewhere + [
        entry for entry in loads.values() if not (entry[0].reported and _overlaps(entry, loads.values()))
    ]


def _named_for(step: Operation) -> frozenset[str]:
    """The rest of paused work is open again, so nobody is named for it."""
    reports = step.reports.in_order() if step.reports and step.reported else ()
    return frozenset(name for report in reports for name in report.who)


def _overlaps(entry: Placed, others: Iterable[Placed]) -> bool:
    step, ours = entry
    places = (place for other, place in others if other is not step and place.machine == ours.machine)
    return any(place.start < ours.end and ours.start < place.end for place in places)
