"""A schedule that is being changed one operation at a time, and what all its work has of the resources."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Set

from app.shop.model.conditions import Phase
from app.shop.model.ovens import mates_among, once_a_load
from app.shop.model.staffing import occupation
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.step_hours import StepHours
from app.shop.timing.pushing.resources.holdings import Holdings
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import Timetable


class Draft:
    def __init__(self, situation: Situation, table: Timetable, frozen: Set[Operation]) -> None:
        self._situation = situation
        self._staffing = situation.availability.staffing
        self._holdings = Holdings(self._staffing, situation.hours)
        self._frozen = frozen
        self.places: dict[Operation, Placement] = {}
        self.lists: dict[str, list[Operation]] = defaultdict(list)  # Each machine's open work, in order.
        given = dict(zip(situation.operations, table.placements(situation.shop), strict=True))
        self._mates = mates_among((step, place) for step, place in given.items() if place and step not in frozen)
        occupied = ((step, occupation(step, place)) for step, place in given.items())
        counted = dict(once_a_load((step, place) for step, place in occupied if place))
        for operation, place in given.items():
            if place and operation in counted:
                self.put(operation, place)
            elif operation in counted:
                self._holdings.give(operation, counted[operation])
            elif place and operation in frozen:
                self.places[operation] = place

    def load_of(self, operation: Operation) -> list[Operation]:
        """Returns the steps that move with it. Only the first of them is in `places` and on a list."""
        return self._mates.get(operation, [operation])

    def place_of(self, operation: Operation) -> Placement | None:
        return self.places.get(self.load_of(operation)[0])

    def timetable(self) -> Timetable:
        return Timetable.of_places(self._situation.shop, list(map(self.place_of, self._situation.operations)))

    def hours_of(self, operation: Operation, machine: str) -> StepHours:
        return self._staffing.hours(operation, machine, self._situation.hours[machine])

    def turns_before(self, machine: str, time: int) -> int:
        """Returns how many of that machine's list start before that time."""
        return bisect_left(self.lists[machine], time, key=self._start_of)

    def put(self, operation: Operation, place: Placement) -> None:
        self.places[operation] = place
        self._holdings.give(operation, place)
        if operation not in self._frozen and operation.queues_at(place.machine):
            insort(self.lists[place.machine], operation, key=self._start_of)

    def lift(self, operation: Operation) -> Placement:
        """Takes open work out of the schedule, and returns where it was."""
        place = self.places[operation]
        if operation.queues_at(place.machine):
            del self.lists[place.machine][self.turns_before(place.machine, place.start)]
        self._holdings.take_back(operation)
        return self.places.pop(operation)

    def first_shortage(self, operation: Operation, place: Placement) -> tuple[Phase, int] | None:
        """For work that is lifted: returns a phase in which other work has what it needs there, and from when."""
        for need, phase, span in self._staffing.uses(operation, place, self._situation.hours[place.machine]):
            together = [one for one in operation.needs_on(place.machine) if one.is_for(phase)]
            if shortages := self._holdings.shortages(need, together, span):
                return phase, shortages[0][0]
        return None

    def _start_of(self, operation: Operation) -> int:
        return self.places[operation].start
