"""A shop at its clock, with all that planning and measuring both need to know worked out once."""

from collections.abc import Collection

import numpy as np

from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.model.worktime.spans import clipped
from app.shop.timing.freeze import Availability, begun
from app.shop.timing.timetable import UNPLACED, Timetable


class Situation:
    """Columns have one row for each of `operations`. The shop must not change while this is in use."""

    def __init__(self, shop: Shop, unfit: Collection[Operation] = (), blocked: set[Operation] | None = None) -> None:
        """The `unfit` have no room left on their machines, and count as blocked. Give `blocked` if that is settled."""
        self.shop, self.at, self.operations = shop, shop.clock, shop.operations()
        self.hours, self.current = hours_of(shop), Timetable.of(shop)
        self.availability = Availability(shop, self.hours)
        self.begun = begun(shop, self.at)
        self.blocked = self.availability.blocked(unfit) if blocked is None else blocked
        self.number = {machine: index for index, machine in enumerate(shop.machines)}
        homes = (None if operation in unfit else self.availability.home(operation) for operation in self.operations)
        self.home = np.array([UNPLACED if home is None else self.number[home] for home in homes], np.int64)
        self.open = np.array([operation not in self.begun for operation in self.operations], bool)
        self.work_left = np.array([self._work_left(operation) for operation in self.operations], np.int64)

    def begun_by(self, time: int) -> set[Operation]:
        return self.begun if time == self.at else begun(self.shop, time)

    def _work_left(self, operation: Operation) -> int:
        """The processing time that it still needs where it is scheduled."""
        place = operation.placement
        if not place or place.end <= self.at or not operation.durations[place.machine]:
            return 0
        if operation not in self.begun:
            return operation.open_durations[place.machine]
        hours = self.availability.staffing.hours_in(operation, place, self.hours[place.machine])
        since = max(place.start, self.at)
        # A wait for pieces may last through closed hours, which must not be taken off twice.
        paused = sum(hours.worked(start, end) for start, end in clipped(operation.pauses, since, place.end))
        return hours.worked(since, place.end) - paused
