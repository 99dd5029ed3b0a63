"""One machine: where an operation goes, given what is before it in the list and the blocks that stand fixed."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from app.shop.model.conditions import Need
from app.shop.model.machines import Machine
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER
from app.shop.model.worktime.step_hours import StepHours
from app.shop.timing.pushing.fixed.blocks import Block


class ListEnd(NamedTuple):
    """What a machine's list, up to some turn, leaves for the next."""

    free: int = 0  # The next changeover may begin then.
    last: Operation | None = None  # The next changeover is from this operation's family.
    last_end: int = 0

    def idle_until(self, time: int) -> "ListEnd":
        return ListEnd(time, self.last, self.last_end) if time > self.free else self


class WorkingHours(NamedTuple):
    """When an operation can work on a machine: as was foreseen, and with the breakdowns."""

    foreseen: StepHours
    actual: StepHours


def nowhere(machine: str) -> Placement:
    """Returns the place of work for which the machine has no room, ever."""
    return Placement(machine, FOREVER, FOREVER, FOREVER)


def instant(machine: str, time: int) -> Placement:
    """Returns the place of work that takes no time."""
    return Placement(machine, time, time, time)


class Timeline:
    def __init__(self, machine: Machine, foreseen_hours: Hours, hours: Hours, staffing: Staffing) -> None:
        self.machine = machine
        self.foreseen_hours = foreseen_hours
        self.hours = hours
        self._staffing = staffing
        self._hours_by_needs: dict[tuple[tuple[Need, ...], int], WorkingHours] = {}
        self._blocks_of: dict[Operation, Sequence[Block]] = {}
        self.sort_blocks()

    def hours_for(self, operation: Operation) -> WorkingHours:
        name = self.machine.id
        key = operation.needs_on(name), operation.setup_on(name)
        found = self._hours_by_needs.get(key)
        if found is None:
            found = self._hours_by_needs[key] = WorkingHours(
                foreseen=self._staffing.hours(operation, name, self.foreseen_hours),
                actual=self._staffing.hours(operation, name, self.hours),
            )
        return found

    def set_blocks(self, operation: Operation, blocks: Sequence[Block]) -> None:
        """Replaces the operation's blocks on this machine. They count once `sort_blocks` is called."""
        if blocks:
            self._blocks_of[operation] = blocks
        else:
            self._blocks_of.pop(operation, None)

    def sort_blocks(self) -> None:
        blocks = [block for own in self._blocks_of.values() for block in own]
        self.blocks = sorted(blocks, key=lambda block: block.operation.rank(block.end))
        self.obstacles = [block for block in self.blocks if block.takes_turn]
        self._ends = [block.end for block in self.obstacles]
        # Reports may overlap, so the block that ends next need not be the one that starts next.
        starts = [block.start for block in self.obstacles]
        self._next_starts = list(accumulate(reversed(starts), min))[::-1]

    def first_room(self, operation: Operation, ready: int, list_end: ListEnd) -> Placement:
        """Returns the first place between the blocks that the operation fits into. It may end at FOREVER."""
        passed = bisect_right(self._ends, max(ready, list_end.free))
        while True:
            free = list_end.free
            last = list_end.last
            if passed and self._ends[passed - 1] >= list_end.last_end:
                free = max(free, self._ends[passed - 1])
                last = self.obstacles[passed - 1].operation
            place = self.earliest(operation, ready, free, last)
            if passed == len(self.obstacles) or self._fits_before(passed, operation, place):
                return place
            passed += 1

    def _fits_before(self, position: int, operation: Operation, place: Placement) -> bool:
        """Work gives way to a pin, unless it would have fitted but for a breakdown. Then the pin gives way."""
        block = self.obstacles[position]
        if block.is_fact:
            return place.end <= self._next_starts[position]
        changeover = self.machine.changeover(operation, block.operation)
        set_up = self.hours_for(block.operation).foreseen.setup.after(self.foreseen_end(operation, place), changeover)
        return set_up <= block.start and self.is_clear_of_facts(place)

    def foreseen_end(self, operation: Operation, place: Placement) -> int:
        """Returns when the operation would end there if the machine never broke down."""
        return self.hours_for(operation).foreseen.end(place.start, operation.open_durations[self.machine.id])

    def is_clear_of_facts(self, place: Placement) -> bool:
        """Returns whether no reported work had the machine in that time."""
        later = bisect_right(self._ends, place.setup_start)
        if later == len(self.obstacles) or place.end <= self._next_starts[later]:
            return True
        return all(place.end <= block.start or not block.is_fact for block in self.obstacles[later:])

    def earliest(self, operation: Operation, ready: int, free: int, last: Operation | None) -> Placement:
        """Returns the first place that starts at `ready` or later, with a changeover from `free` on.

        Nobody foresees a breakdown. So work begins as if none were coming, and resumes after it, pausable or not.
        """
        hours = self.hours_for(operation)
        duration = operation.open_durations[self.machine.id]
        changeover = self.machine.changeover(last, operation)
        pausable = operation.pausable
        while True:
            set_up = hours.foreseen.setup.after(free, changeover)
            start = hours.foreseen.first_start(max(ready, set_up), duration, pausable=pausable)
            if start >= FOREVER:
                return nowhere(self.machine.id)
            setup_start = hours.foreseen.setup.before(start, changeover)
            free = self.machine.when_up(setup_start)
            if free == setup_start:
                break
        if self.machine.downtimes:
            # A breakdown during the changeover delays the start.
            set_up = hours.actual.setup.after(setup_start, changeover)
            start = hours.foreseen.first_start(max(start, set_up), duration, pausable=pausable)
            while (up := self.machine.when_up(start)) != start:
                start = hours.foreseen.first_start(up, duration, pausable=pausable)
        return Placement(self.machine.id, setup_start, start, hours.actual.end(start, duration), changeover)

    def as_held(self, operation: Operation, held: Placement, list_end: ListEnd) -> Placement | None:
        """Returns begun work as it began, with the end that it has now. None if a fact contradicts that."""
        hours = self.hours_for(operation).actual
        duration = operation.open_durations[held.machine]
        was_free = list_end.free <= held.setup_start
        was_set_up = hours.setup.after(held.setup_start, held.setup) <= held.start
        was_open = hours.first_start(held.start, duration, pausable=True) == held.start
        if not (was_free and was_set_up and was_open):
            return None
        place = held._replace(end=hours.end(held.start, duration))
        return place if self.is_clear_of_facts(place) else None
