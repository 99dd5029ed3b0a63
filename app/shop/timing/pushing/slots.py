"""Books single operations into the machines' lists as they stand."""

from bisect import bisect_left, insort
from typing import NamedTuple

from app.shop.model.limits import HORIZON
from app.shop.model.ovens import may_share
from app.shop.model.staffing import Staffing
from app.shop.model.work import Booking, Operation, Placement, instant
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.network.network import Network, OutgrownError, span_around
from app.shop.timing.pushing.flow import Flow
from app.shop.timing.pushing.reach import GROWTH, HorizonTooNearError, require_no_end


class _Entry(NamedTuple):
    place: Placement
    operation: Operation
    turn: int | None  # None for work that stands fixed.


def _end(entry: _Entry) -> int:
    return entry.place.end


class Slots:
    def __init__(self, flow: Flow) -> None:
        self.clock = flow.shop.clock
        self.flow = flow
        self.lists = {
            machine: [self._entry(operation, place) for operation, place in work]
            for machine, work in flow.shop.work_by_machine().items()
        }
        self._network: Network | None = None  # It is compiled only if a gap is looked for.

    def _entry(self, operation: Operation, place: Placement) -> _Entry:
        if operation in self.flow.fixed.blocks or place is not operation.placement:
            return _Entry(place, operation, None)
        return _Entry(place, operation, self.flow.last_turns[operation])

    def book(self, operation: Operation, machine: str, start: int) -> None:
        """Books it after the work that has begun there or starts earlier, and before the rest.

        In an oven it goes into the load that is there at that time, if that can take it.
        """
        if joined := self._load_at(operation, machine, start):
            operation.book(joined._replace(not_before=self.clock))
            return
        earliest_turn = 0
        latest_turn = FOREVER
        for place, other, turn in self.lists[machine]:
            if turn is None or other is operation:
                continue
            if place.start >= start and place.setup_start >= self.clock:
                latest_turn = turn - 1
                break
            earliest_turn = turn + 1
        operation.book(Booking(machine, start, max(earliest_turn, min(start, latest_turn)), self.clock))

    def _load_at(self, operation: Operation, machine: str, time: int) -> Booking | None:
        """Returns the booking of that load. A pin to another start would move it, so that is for its own steps only."""
        if not operation.is_in_oven(machine):
            return None
        entries = [one for one in self.lists[machine] if one.place.start <= time < one.place.end]
        others = [one.operation for one in entries if one.operation is not operation]
        if not others or any(one.place.setup_start < self.clock or one.operation.reported for one in entries):
            return None
        would_move_it = operation.has_pinned_start and time != entries[0].place.start and len(others) == len(entries)
        return (
            others[0].booking
            if may_share(self.flow.shop, [*others, operation], machine) and not would_move_it
            else None
        )

    def book_where_it_ends_first(self, operation: Operation, ready: int) -> int:
        """Books it into a gap, so that no other order moves. Returns its end, FOREVER if it must wait for a repair."""
        best = self._best_gap(operation, ready)
        self.book(operation, best.machine, best.start if best.end < FOREVER else self.clock)
        if operation.booking and best.end < FOREVER and operation.queues_at(best.machine):
            insort(self.lists[best.machine], _Entry(best, operation, operation.booking.turn), key=_end)
        return best.end

    def forget(self, operation: Operation) -> None:
        """Frees the place that it had."""
        if place := operation.placement:
            self.lists[place.machine] = [one for one in self.lists[place.machine] if one.operation is not operation]

    def _best_gap(self, operation: Operation, ready: int) -> Placement:
        """The shop has been revised since the flow's network was compiled, so this needs one of its own."""
        machines = [operation.pin.machine] if operation.pin else list(operation.open_durations)
        best = instant(machines[0], FOREVER)
        for machine in machines if ready < FOREVER else ():
            place = self._first_gap(operation, machine, ready, to_beat=best.end)
            if place.end < best.end:
                best = place
        return best

    def _first_gap(self, operation: Operation, machine: str, ready: int, to_beat: int) -> Placement:
        if not operation.open_durations[machine]:
            return instant(machine, ready)
        until = ready
        while True:
            network = self._network = self._network or self._compile(operation, until)
            try:
                return self._first_gap_in(network, operation, machine, ready, to_beat)
            except HorizonTooNearError:
                until = self.clock + GROWTH * (network.known_until - self.clock)
            except OutgrownError:
                pass
            self._network = None

    def _compile(self, operation: Operation, until: int) -> Network:
        """It has the work on the lists where that is, and on all their machines the steps that may need a gap."""
        shop = self.flow.shop
        choices = {step: dict.fromkeys(step.durations) for step in shop.operations() if _may_need_a_gap(step)}
        choices[operation] = dict.fromkeys(operation.durations)
        for machine, entries in self.lists.items():
            for entry in entries:
                choices.setdefault(entry.operation, {})[machine] = None
        last_end = max((entries[-1].place.end for entries in self.lists.values() if entries), default=self.clock)
        span = span_around(self.clock, [min(until, self.clock + HORIZON), last_end])
        return Network(Staffing(shop), dict.fromkeys(choices, ()), choices, span)

    def _first_gap_in(
        self, network: Network, operation: Operation, machine: str, ready: int, to_beat: int
    ) -> Placement:
        entries = self.lists[machine]
        duration = operation.open_durations[machine]
        network.read_work(operation)
        for position in range(bisect_left(entries, ready, key=_end), len(entries) + 1):
            free = entries[position - 1].place.end if position else 0
            last = entries[position - 1].operation if position else None
            following = entries[position] if position < len(entries) else None
            least_end = max(free, ready) + duration
            if least_end >= to_beat:
                break
            if following and least_end > following.place.start:
                continue
            place = network.earliest(operation, machine, ready, max(free, self.clock), last)
            if following and self._leaves_room(network, operation, place, following):
                return place
            if not following and (place.end >= FOREVER or network.time(place.end) <= network.timer.horizon):
                return place
            if not following:
                require_no_end(network, operation, machine, has_started=place.start <= network.known_until)
        return instant(machine, FOREVER)

    def _leaves_room(self, network: Network, operation: Operation, place: Placement, following: _Entry) -> bool:
        """Returns whether the following work, which must not have begun, can still be set up for in time."""
        set_up = network.changed_over(operation, following.operation, place.machine, place.end)
        return set_up <= following.place.start and following.place.setup_start >= self.clock


def _may_need_a_gap(step: Operation) -> bool:
    return step.booking is None or step.booking.machine not in step.durations
