"""A whole schedule as columns, for work on hundreds of alternatives at once."""

import zlib
from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation, Placement

Column: TypeAlias = np.ndarray[Any, Any]
UNPLACED = -1
_NOWHERE = Placement("", 0, 0, 0)


class Timetable(NamedTuple):
    """One row for each of `shop.operations()`; `machine` counts in the order of `shop.machines`."""

    machine: Column
    setup_start: Column
    start: Column
    end: Column

    @classmethod
    def of(cls, shop: Shop, operations: list[Operation] | None = None) -> "Timetable":
        operations = shop.operations() if operations is None else operations
        return cls.of_places(shop, [operation.placement for operation in operations])

    @classmethod
    def of_places(cls, shop: Shop, placements: Sequence[Placement | None]) -> "Timetable":
        number = {machine: index for index, machine in enumerate(shop.machines)}
        places = [place or _NOWHERE for place in placements]
        machines = np.fromiter((number.get(place.machine, UNPLACED) for place in places), np.int64, len(places))
        return cls(
            machines, *(np.fromiter(map(itemgetter(column), places), np.int64, len(places)) for column in (1, 2, 3))
        )

    def of_rows(self, rows: Column) -> "Timetable":
        return Timetable(*(column[rows] for column in self))

    @property
    def placed(self) -> Column:
        return np.asarray(self.machine != UNPLACED)

    def are_outside(self, shop: Shop) -> Column:
        is_outside = np.array([*(machine.is_outside for machine in shop.machines.values()), False])
        return np.asarray(is_outside[self.machine])

    def takes_turns(self, shop: Shop) -> Column:
        """Returns for each row whether it has a turn on a list. Zero-length and outside work has none."""
        return np.asarray((self.end > self.start) & ~self.are_outside(shop))

    def leaders(self, shop: Shop) -> Column:
        """Returns for each row the first row of its load. For work that shares none, that is its own."""
        leaders = np.arange(len(self.machine))
        is_oven = np.array([*(machine.batch_capacity is not None for machine in shop.machines.values()), False])
        rows = np.flatnonzero(is_oven[self.machine] & (self.end > self.start))
        loads = np.array([self.machine[rows], self.end[rows]])
        _, firsts, load_of = np.unique(loads, axis=1, return_index=True, return_inverse=True)
        leaders[rows] = rows[firsts[load_of.ravel()]]
        return leaders

    def bare_placements(self, shop: Shop) -> list[Placement | None]:
        """They lack the working time of their changeovers, which is slow to work out."""
        names = list(shop.machines)
        rows = zip(*(column.tolist() for column in self), strict=True)
        return [None if machine == UNPLACED else Placement(names[machine], *times) for machine, *times in rows]

    def place_of(self, shop: Shop) -> Callable[[Operation], Placement | None]:
        """Returns a look-up of the bare placements."""
        return dict(zip(shop.operations(), self.bare_placements(shop), strict=True)).get

    def placements(self, shop: Shop) -> list[Placement | None]:
        hours, staffing = hours_of(shop), Staffing(shop)

        def with_changeover(step: Operation, place: Placement | None) -> Placement | None:
            if place is None or place.setup_start >= place.start:
                return place
            setup_hours = staffing.hours(step, place.machine, hours[place.machine]).setup
            return place._replace(setup=setup_hours.worked(place.setup_start, place.start))

        return list(map(with_changeover, shop.operations(), self.bare_placements(shop)))

    def pack(self) -> bytes:
        """Differences, with the bytes of equal weight side by side, compress to a few bytes a row."""
        columns = [self.machine, self.start - self.setup_start, np.diff(self.start, prepend=0), self.end - self.start]
        return zlib.compress(np.array(columns, "<i8").view(np.uint8).reshape(-1, 8).T.tobytes(), 1)

    @classmethod
    def unpack(cls, packed: bytes) -> "Timetable":
        planes = np.frombuffer(zlib.decompress(packed), np.uint8).reshape(8, -1)
        machine, setup, steps, length = planes.T.copy().view("<i8").reshape(4, -1)
        start = steps.cumsum()
        return cls(machine, start - setup, start, start + length)
