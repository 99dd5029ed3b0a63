"""Books single operations into the machines' lists as they stand."""

from bisect import bisect_left, insort
from typing import NamedTuple

from app.shop.model.spans import FOREVER
from app.shop.model.work import Booking, Operation, Placement
from app.shop.timing.pushing.flow import Flow


class _Entry(NamedTuple):
    place: Placement
    operation: Operation
    turn: int | None  # None for work that stands fixed


def _end(entry: _Entry) -> int:
    return entry.place.end


class Slots:
    def __init__(self, flow: Flow) -> None:
        self.clock, self.flow = flow.shop.clock, flow
        self.lists = {
            name: [
                _Entry(place, step, None if step in flow.blocks else flow.turns_of[step][-1].time)
                for step, place in lane
            ]
            for name, lane in flow.shop.lanes().items()
        }

    def book(self, operation: Operation, machine: str, start: int) -> None:
        """After the work that has begun there or starts earlier, and before the rest."""
        earliest, latest = 0, FOREVER
        for place, other, turn in self.lists[machine]:
            if turn is not None and other is not operation:
                if place.start >= start and place.setup_start >= self.clock:
                    latest = turn - 1
                    break
                earliest = turn + 1
        operation.booking, operation.held = Booking(machine, start, max(earliest, min(start, latest)), self.clock), None

    def book_where_it_ends_first(self, operation: Operation, ready: int) -> int:
        """In a gap, so that no other order moves for it. Returns its end; FOREVER if it must wait for a repair."""
        machines = [operation.pin.machine] if operation.pin else list(operation.durations)
        best = Placement(machines[0], FOREVER, FOREVER, FOREVER)
        for machine in machines if ready < FOREVER else ():
            best = min(best, self._first_gap(operation, machine, ready, best.end), key=lambda place: place.end)
        self.book(operation, best.machine, best.start if best.end < FOREVER else self.clock)
        if operation.booking and best.start < best.end < FOREVER:
            insort(self.lists[best.machine], _Entry(best, operation, operation.booking.turn), key=_end)
        return best.end

    def forget(self, operation: Operation) -> None:
        """Frees the place that it had."""
        if place := operation.placement:
            self.lists[place.machine] = [one for one in self.lists[place.machine] if one.operation is not operation]

    def _first_gap(self, operation: Operation, machine: str, ready: int, to_beat: int) -> Placement:
        lane, entries, duration = self.flow.lanes[machine], self.lists[machine], operation.durations[machine]
        if not duration:
            return Placement(machine, ready, ready, ready)
        for position in range(bisect_left(entries, ready, key=_end), len(entries) + 1):
            free, last = (entries[position - 1].place.end, entries[position - 1].operation) if position else (0, None)
            following = entries[position] if position < len(entries) else None
            if max(free, ready) + duration >= to_beat:
                break
            if following and max(free, ready) + duration > following.place.start:
                continue
            place = lane.earliest(operation, ready, max(free, self.clock), last)
            if following is None:
                return place
            set_up = lane.shifts(following.operation).setup.after(
                place.end, lane.machine.changeover(operation, following.operation)
            )
            if set_up <= following.place.start and following.place.setup_start >= self.clock:
                return place
        return Placement(machine, FOREVER, FOREVER, FOREVER)
