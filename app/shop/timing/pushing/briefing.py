"""Tells the timer of the bookings and the blocks."""

from collections.abc import Collection, Iterable, Iterator

import numpy as np

import solver
from app.shop.model.conditions import Need
from app.shop.model.limits import HORIZON
from app.shop.model.links import Precedence
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.network.network import MARGIN, Network, span_around
from app.shop.timing.pushing.fixed.blocks import Block
from app.shop.timing.pushing.fixed.work import FixedWork
from app.shop.timing.pushing.shifts import shifted
from app.shop.timing.pushing.turns import Turn, Turns

# A step with no more machines than this is compiled for all of them, so that a report may name any at no cost.
FEW_MACHINES = 8

_NO_TURN = solver.Booking()
_FLOWS = solver.Fixed()


class Briefing:
    def __init__(self, network: Network, fixed: FixedWork, turns: Turns) -> None:
        self.network = network
        self._fixed = fixed
        self._turns = turns
        self._obstacles: dict[str, list[solver.Obstacle]] = {name: [] for name in fixed.timelines}
        self._heads: list[Operation] | None = None
        self._order = np.zeros(0, np.int64)

    def tell_work(self, operations: Collection[Operation]) -> None:
        """For a network that was compiled before these were reported on or booked anew."""
        network = self.network
        for operation in operations:
            network.read_work(operation)
        times = [time for time in _times_of(operations, self._fixed, self._turns) if time < FOREVER]
        network.require(min(times, default=network.shop.clock), max([network.shop.clock, *times]))

    def tell_steps(self, operations: Collection[Operation]) -> None:
        network = self.network
        network.timer.tell(
            [network.number[operation] for operation in operations],
            [
                self._booking(one, turn) if (turn := self._turns.of.get(one)) else _no_turn(network, one)
                for one in operations
            ],
            [self._standing(operation) for operation in operations],
            [network.place(one.held) if one.held else solver.NO_PLACE for one in operations],
        )

    def tell_obstacles(self, machines: Iterable[str]) -> None:
        for machine in machines:
            self._obstacles[machine] = list(map(self._obstacle, self._fixed.timelines[machine].obstacles))
        self.network.timer.set_obstacles(list(self._obstacles.values()))

    def take_turns(self) -> tuple[solver.Halt, Operation | None]:
        """Returns why the timer halted, and at which step."""
        network = self.network
        if self._heads is not (heads := self._turns.heads()):
            self._heads = heads
            self._order = np.array([network.number[head] for head in heads], np.int64)
        halt, step = network.timer.take_turns(self._order)
        return halt, network.steps[step] if halt else None

    def review_waits(self) -> bool:
        """Returns whether the turns must be taken again."""
        return self.network.timer.review_waits(self._order)

    def _booking(self, operation: Operation, turn: Turn) -> solver.Booking:
        network = self.network
        shop = network.shop
        job = shop.jobs[operation.job]
        origin = network.origin
        machine = turn.booking.machine
        following = turn.steps[turn.steps.index(operation) + 1 :] if len(turn.steps) > 1 else ()
        held = _place_to_go_on_in(operation, machine) if operation.held else None
        booking = solver.Booking(
            machine=network.on(operation, machine)[1],
            turn=turn.rank.time - origin,
            start=turn.booking.start - origin,
            next_in_load=network.number[following[0]] if following else solver.NONE,
            release=max(job.release_of(operation), _counted_as_waiting(operation)) - origin,
            not_before=_known_not_begun(operation) - origin,
            withdrawn_at=network.time(job.withdrawn_at(operation)),
            queues=operation.queues_at(machine),
            stands_still=shop.progress_is_reported or (operation.rest is not None and operation.rest.is_open_ended),
            may_go_on=held is not None,
            is_long_over=held is not None and shop.is_long_over(operation, held),
            has_paused=bool(operation.stints),
        )
        if operation.awaits:  # Nobody has to start it, so it has begun once the steps before it are over.
            booking = booking._replace(start=0, stands_still=False, is_open_gate=operation.is_open_gate)
        return shifted(booking, operation.shift, network) if operation.shift else booking

    def _standing(self, operation: Operation) -> solver.Fixed:
        network = self.network
        block = self._fixed.blocks.get(operation)
        if block is None:
            return _FLOWS._replace(doubt=self._doubt(operation)) if operation.rest or operation.awaits else _FLOWS
        return solver.Fixed(
            standing=solver.Standing.FACT if block.is_fact else solver.Standing.PIN,
            doubt=self._doubt(operation),
            machine=network.on(operation, block.machine)[1],
            start=network.time(block.likeliest_start),
            sure_from=network.time(block.start),
            end=network.time(block.end),
            passed_on=network.passed_on(operation, block.run),
        )

    def _doubt(self, operation: Operation) -> solver.Doubt:
        """Where progress is reported, nothing is assumed to have begun anyway."""
        if not operation.slides or self.network.shop.progress_is_reported:
            return solver.Doubt.NONE
        if operation.passes_on:
            return solver.Doubt.LAST_PIECE if operation.awaits_finish else solver.Doubt.NONE
        return solver.Doubt.PAUSED if operation.rest else solver.Doubt.IF_OVERDUE

    def _obstacle(self, block: Block) -> solver.Obstacle:
        network = self.network
        step = network.number[block.operation]
        return solver.Obstacle(step, network.time(block.start), network.time(block.end), block.is_fact)


def compile_network(
    staffing: Staffing, waits_for: Precedence, fixed: FixedWork, turns: Turns, needs: Iterable[Need], reach: int
) -> Network:
    """Returns one for all the shop's steps, which knows the hours for at least `reach` from the clock on."""
    clock = staffing.shop.clock
    old_ends = (operation.placement.end for operation in waits_for if operation.placement)
    begin, end = span_around(clock, [*_times_of(waits_for, fixed, turns), max(old_ends, default=clock)])
    span = begin, max(end, clock + min(reach, HORIZON + MARGIN))
    choices = {operation: _machines_for(operation, fixed, turns) for operation in waits_for}
    return Network(staffing, waits_for, choices, span, needs, has_bills=True)


def _machines_for(operation: Operation, fixed: FixedWork, turns: Turns) -> Collection[str]:
    durations = operation.durations
    if len(durations) <= FEW_MACHINES:
        return durations
    turn = turns.of.get(operation)
    block = fixed.blocks.get(operation)
    return {one.machine for one in (turn and turn.booking, block) if one}


def _times_of(operations: Iterable[Operation], fixed: FixedWork, turns: Turns) -> Iterator[int]:
    """Yields those that the timer is told of."""
    for operation in operations:
        if turn := turns.of.get(operation):
            yield turn.booking.start
        if operation.shift and operation.shift.start is not None:
            yield operation.shift.start
        if operation.held:
            yield from (operation.held.setup_start, operation.held.end)
        if operation.stints:
            yield operation.stints[0].start
        if block := fixed.blocks.get(operation):
            yield from (block.likeliest_start, block.start, block.end)


def _no_turn(network: Network, operation: Operation) -> solver.Booking:
    """A pin needs to know these of work that has no booking too."""
    if not operation.has_pinned_start:
        return _NO_TURN
    return solver.Booking(
        not_before=_known_not_begun(operation) - network.origin, stands_still=network.shop.progress_is_reported
    )


def _counted_as_waiting(operation: Operation) -> int:
    return operation.bill.not_before if operation.bill and not operation.stints else 0


def _known_not_begun(operation: Operation) -> int:
    known = operation.booking.not_before if operation.booking else 0
    return max(known, operation.rest.seen_paused) if operation.rest else known


def _place_to_go_on_in(operation: Operation, machine: str) -> Placement | None:
    """Where it is held may be left from a time when facts placed it, or from before a pause."""
    held = operation.held
    if held is None or held.machine != machine:
        return None
    rest = operation.rest
    return None if rest and (operation.has_outdated_booking or not rest.allows(held)) else held
