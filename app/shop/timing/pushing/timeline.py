"""One machine: where an operation goes, given what is before it in the list and the blocks that stand fixed."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple, get_args

from app.shop.model.hours import Hours
from app.shop.model.machines import Machine
from app.shop.model.spans import FOREVER
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation, Phase, Placement
from app.shop.timing.pushing.blocks import Block


class State(NamedTuple):
    """What the list so far leaves behind."""

    free: int = 0
    last: Operation | None = None
    last_end: int = 0

    def idle_until(self, time: int) -> "State":
        return State(time, self.last, self.last_end) if time > self.free else self


class Shifts(NamedTuple):
    """When an operation can be set up and run on a machine: as foreseen, and with the breakdowns."""

    planned_setup: Hours
    planned_run: Hours
    setup: Hours
    run: Hours


class Lane:
    def __init__(self, machine: Machine, planned: Hours, hours: Hours, staffing: Staffing) -> None:
        self.machine, self.planned, self.hours, self.staffing = machine, planned, hours, staffing
        self._unstaffed = Shifts(planned, planned, hours, hours)
        self.set_blocks([])

    def shifts(self, operation: Operation) -> Shifts:
        if not operation.links:
            return self._unstaffed
        return Shifts(
            *(
                self.staffing.hours(one, operation, phase)
                for one in (self.planned, self.hours)
                for phase in get_args(Phase)
            )
        )

    def set_blocks(self, blocks: Iterable[Block]) -> None:
        self.blocks = sorted(blocks, key=lambda one: one.operation.rank(one.end))
        self.busy = [block for block in self.blocks if block.operation.durations[block.machine]]
        self._ends = [block.end for block in self.busy]
        self._first_starts = list(accumulate((block.start for block in reversed(self.busy)), min))[::-1]

    def place(self, operation: Operation, ready: int, state: State) -> Placement:
        """In the first room among the blocks. It ends at FOREVER if there is none."""
        passed = bisect_right(self._ends, max(ready, state.free))
        while True:
            free, last = state.free, state.last
            if passed and (block := self.busy[passed - 1]).end >= state.last_end:
                free, last = max(free, block.end), block.operation
            place = self.earliest(operation, ready, free, last)
            if passed == len(self.busy) or self._fits_before(passed, operation, place):
                return place
            passed += 1

    def _fits_before(self, block: int, operation: Operation, place: Placement) -> bool:
        """Work gives way to a pin unless it would have fitted but for a breakdown; then the pin gives way."""
        following = self.busy[block].operation
        if following.reported:
            return place.end <= self._first_starts[block]
        foreseen = self.shifts(operation).planned_run.after(place.start, operation.durations[place.machine])
        in_time = (
            self.shifts(following).planned_setup.after(foreseen, self.machine.changeover(operation, following))
            <= self.busy[block].start
        )
        return in_time and self.clears_reports(place.setup_start, place.end)

    def clears_reports(self, start: int, end: int) -> bool:
        later = bisect_right(self._ends, start)
        if later == len(self.busy) or end <= self._first_starts[later]:
            return True
        return all(end <= block.start or not block.operation.reported for block in self.busy[later:])

    def earliest(self, operation: Operation, ready: int, free: int, last: Operation | None) -> Placement:
        """Nobody foresees a breakdown: work begins as if none were coming, and resumes after it, pausable or not."""
        machine, (planned_setup, planned, setup_hours, hours) = self.machine, self.shifts(operation)
        duration, setup = operation.durations[machine.id], machine.changeover(last, operation)
        stretch = 1 if operation.pausable else duration
        while True:
            start = planned.first_stretch(max(ready, planned_setup.after(free, setup)), stretch)
            if start >= FOREVER:
                return Placement(machine.id, FOREVER, FOREVER, FOREVER)
            setup_start = planned_setup.before(start, setup)
            if not machine.downtimes or (free := self._when_up(setup_start)) == setup_start:
                break
        if machine.downtimes:
            start = planned.first_stretch(max(start, setup_hours.after(setup_start, setup)), stretch)
            while (up := self._when_up(start)) != start:
                start = planned.first_stretch(up, stretch)
        return Placement(machine.id, setup_start, start, hours.after(start, duration), setup)

    def as_held(self, operation: Operation, held: Placement, ready: int, state: State) -> Placement | None:
        """Begun work stays as it began, unless a fact contradicts that."""
        _, _, setup_hours, hours = self.shifts(operation)
        is_set_up = state.free <= held.setup_start and setup_hours.after(held.setup_start, held.setup) <= held.start
        if not is_set_up or ready > held.start or hours.first_stretch(held.start, 1) != held.start:
            return None
        place = held._replace(end=hours.after(held.start, operation.durations[held.machine]))
        return place if self.clears_reports(place.setup_start, place.end) else None

    def _when_up(self, time: int) -> int:
        for start, until in self.machine.downtimes:
            if start <= time < (until or FOREVER):
                time = until or FOREVER
        return time
