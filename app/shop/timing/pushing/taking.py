"""What happens in a turn: the work gets its place, waits for a repair, or is passed because it stands fixed."""

from collections.abc import Mapping

from app.shop.model.limits import HORIZON
from app.shop.model.shop import Shop
from app.shop.model.staffing import occupation
from app.shop.model.work import Booking, Operation, Placement
from app.shop.model.worktime.spans import FOREVER, Span
from app.shop.timing.pushing.errors import BrokenPinError
from app.shop.timing.pushing.fixed.blocks import Block
from app.shop.timing.pushing.ovens import Steps
from app.shop.timing.pushing.placing import Claims, Placer, Readiness
from app.shop.timing.pushing.resources.request import Request
from app.shop.timing.pushing.results import Results
from app.shop.timing.pushing.timeline import ListEnd, Timeline
from app.shop.timing.pushing.turns import Turn


class TurnTaker:
    """Each method that takes a turn notes on it any breakdown that it met, and returns what the list then leaves."""

    def __init__(
        self, shop: Shop, readiness: Readiness, timelines: Mapping[str, Timeline], results: Results, claims: Claims
    ) -> None:
        self._shop = shop
        self._readiness = readiness
        self._timelines = timelines
        self._results = results
        self._placer = Placer(shop, readiness, timelines, claims)

    def take(self, turn: Turn, list_end: ListEnd, stall_ahead: Span | None, request: Request) -> ListEnd:
        """Takes the turn of flowing work. `stall_ahead` is a breakdown that the work before it is caught in."""
        if stall_ahead:
            return self._step_aside(turn, stall_ahead, list_end)
        steps, place = self._without_withdrawn(turn, list_end, request)
        operation = steps[0]
        machine = turn.booking.machine
        is_long_over = place is operation.held  # No breakdown moves it, so it must not wait for one to end.
        stall = None if is_long_over else self._stall_met(operation, machine, turn.time, place.end)
        if stall and stall[0] <= place.setup_start:
            request.watch_all()
            request.settle([])
            return self._step_aside(turn, stall, list_end)
        turn.stall = stall
        for step in steps[1:]:
            step.pauses = operation.pauses
            self._keep(step, turn.booking, place, list_end)
        list_end = self._keep(operation, turn.booking, place, list_end)
        if operation.needs_on(machine):
            if not operation.placement:
                request.watch_all()
            occupied = occupation(operation, operation.placement)
            request.settle([(occupied, self._timelines[machine].hours)] if occupied else [])
        return list_end

    def _without_withdrawn(self, turn: Turn, list_end: ListEnd, request: Request) -> tuple[Steps, Placement]:
        """Returns the steps that go in, and their place. A load does not wait for one that may no longer begin."""
        steps = turn.steps
        while True:
            place = self._placer.place(steps, turn.booking, list_end, request)
            staying = tuple(step for step in steps if not self._is_withdrawn_by(step, place.setup_start))
            if len(staying) in {0, len(steps)}:
                return steps, place
            for step in set(steps) - set(staying):
                self._results.leave_out(step, turn.booking)
            request.watch_all()
            steps = staying

    def pass_block(self, turn: Turn, block: Block, list_end: ListEnd, stall_ahead: Span | None) -> ListEnd:
        """Takes the turn of work that stands fixed. What was booked behind reported work still follows it."""
        operation = turn.operation
        machine = turn.booking.machine
        turn.stall = self._stall_met(operation, block.machine, 0, block.end)
        if not block.is_fact:
            for step in turn.steps:
                self._require_ready(step, block, stall_ahead)
                step.pauses = ()
                self._results.set_run(step, block.run)
            return list_end
        parts_there = FOREVER if stall_ahead else self._readiness.parts_there(operation, block.machine)
        if not operation.queues_at(machine):
            return list_end
        if block.machine == machine:
            return list_end.idle_until(block.end)
        # It ran on another machine. This one waited for it until then, but no longer than it would have taken here.
        expected_start = max(parts_there, list_end.free, turn.booking.start)
        expected_end = self._timelines[machine].hours.after(expected_start, operation.durations[machine])
        return list_end.idle_until(min(expected_end, block.start))

    def _require_ready(self, operation: Operation, pinned: Block, stall_ahead: Span | None) -> None:
        ready = FOREVER if stall_ahead else self._readiness.parts_there(operation, pinned.machine)
        if not operation.held:
            ready = max(ready, self._readiness.released(operation), self._readiness.not_before(operation))
        if ready > pinned.start:
            raise BrokenPinError(operation, "its job or its machine is not ready by then")
        self._results.machines_to_review.add(pinned.machine)

    def _stall_met(self, operation: Operation, machine: str, time: int, end: int) -> Span | None:
        """Returns the breakdown with no repair in sight that work meets between its turn at `time` and its end.

        Where progress is reported, nothing is taken to have run meanwhile, so the lists keep their order.
        """
        if self._shop.progress_is_reported or not operation.durations[machine]:
            return None
        for start, until in self._shop.machines[machine].stalls:
            if start < end and time < until:
                return start, min(until, end)
        return None

    def _step_aside(self, turn: Turn, stall: Span, list_end: ListEnd) -> ListEnd:
        """The work lets the rest of its list go ahead, from the breakdown on. It is left out if it cannot return."""
        operation = turn.operation
        withdrawn_at = max(map(self._withdrawn_at, turn.steps))
        turn.stall = stall
        turn.steps_aside = stall[1] < withdrawn_at
        for step in () if turn.steps_aside else turn.steps:
            self._results.leave_out(step, turn.booking)
        if not operation.queues_at(turn.booking.machine):
            return list_end
        return list_end.idle_until(min(stall[0], withdrawn_at))

    def _keep(self, operation: Operation, booking: Booking, place: Placement, list_end: ListEnd) -> ListEnd:
        """Puts the work in its place, unless it was withdrawn before then or can never be done."""
        takes_turn = operation.queues_at(place.machine)
        if self._is_withdrawn_by(operation, place.setup_start):
            self._results.leave_out(operation, booking)
            return list_end.idle_until(self._withdrawn_at(operation)) if takes_turn else list_end
        if place.end <= self._shop.clock + HORIZON:
            self._results.place(operation, place)
            self._results.set_run(operation, place)
            return ListEnd(place.end, operation, place.end) if takes_turn else list_end
        has_begun = self._had_begun(operation, place)
        if has_begun and place.start < FOREVER:
            self._results.place(operation, place._replace(end=FOREVER))
            self._results.set_run(operation, None)
        else:
            self._results.leave_out(operation, booking)
        return list_end.idle_until(FOREVER) if has_begun and takes_turn else list_end

    def _had_begun(self, operation: Operation, place: Placement) -> bool:
        """Returns whether work that has no end had the machine before that stopped for good."""
        if self._shop.machines[place.machine].breaks_down_within(place.setup_start, FOREVER):
            return True
        return operation.held is not None and operation.held.start == place.start

    def _withdrawn_at(self, operation: Operation) -> int:
        return self._shop.jobs[operation.job].withdrawn_at(operation)

    def _is_withdrawn_by(self, operation: Operation, time: int) -> bool:
        withdrawn_at = self._withdrawn_at(operation)
        return withdrawn_at < FOREVER and withdrawn_at <= time
