"""Lets the booked work flow: each operation in its turn, as booked or as soon after as the facts allow.

An operation's place depends only on turns before its own. So after a report it is enough to take again the turns that
it touches, and that gives what starting afresh would.
"""

import heapq
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from app.shop.model.hours import Hours
from app.shop.model.limits import HORIZON
from app.shop.model.links import precedence
from app.shop.model.opening import hours_of, planned_hours
from app.shop.model.shop import Shop
from app.shop.model.spans import FOREVER, Span
from app.shop.model.staffing import Staffing
from app.shop.model.work import Booking, Job, Operation, Placement
from app.shop.timing.pushing.blocks import Block, blocks_of
from app.shop.timing.pushing.fixed import BrokenPinError, place_blocks
from app.shop.timing.pushing.lane import Lane, State
from app.shop.timing.pushing.linking import Linking

IDLE = State()


@dataclass(slots=True, eq=False)
class Turn:
    """Work that waits for a machine with no repair in sight steps aside, and gets another turn when it is repaired."""

    number: int
    time: int
    operation: Operation
    booking: Booking
    previous: "Turn | None"
    awaited: Span | None  # the stall that what it waits for is caught in
    next: int | None = None  # by number, so that turns hold no cycle for the garbage collector to find
    state: State = IDLE
    stall: Span | None = None
    steps_aside: bool = False


def _longest(stalls: dict[Operation, Span], operations: list[Operation], time: int) -> Span | None:
    lasting = [stalls[one] for one in operations if one in stalls and stalls[one][1] > time]
    return max(lasting, key=lambda stall: stall[1], default=None)


class Flow:
    """Writes its results on the operations, and in `moved` the place that each had before it first changed."""

    def __init__(
        self, shop: Shop, moved: dict[Operation, Placement | None], claims: Mapping[Operation, Placement]
    ) -> None:
        self.shop, self.moved, planned = shop, moved, planned_hours(shop)
        self.hours, staffing = hours_of(shop, planned), Staffing(shop)
        self.lanes = {name: Lane(one, planned[name], self.hours[name], staffing) for name, one in shop.machines.items()}
        self.waits_for = precedence(shop)
        self.blocks: dict[Operation, Block] = {}
        for job in shop.jobs.values():
            self.blocks |= blocks_of(shop, job, self._run_hours)
        self.links = Linking(staffing, self.lanes, claims) if shop.has_links else None
        if self.links:
            self.links.settle_blocks(self.blocks)
        self.ends = {operation: block.end for operation, block in self.blocks.items()}
        self.turns: list[Turn] = []
        self.turns_on: dict[str, list[Turn]] = {name: [] for name in shop.machines}
        self.turns_of: dict[Operation, list[Turn]] = defaultdict(list)
        self._touched = set(self.lanes)
        self._hand_out_blocks(self._touched)
        self._take_all_turns()
        self._place_blocks()

    def follow(self, reported: Collection[Operation]) -> bool:
        """After reports on these, and the clock's advance. False if the turns no longer hold: start afresh then."""
        due: set[Turn] = set()
        if self.links or any(operation not in self.waits_for for operation in reported):
            return False
        for name in {operation.job for operation in (*reported, *self._overdue(due))}:
            self._renew_blocks(self.shop.jobs[name], reported, due)
        self._hand_out_blocks(self._touched)
        due.update(turn for name in self._touched for turn in self.turns_on[name])
        queue = sorted(turn.number for turn in due)
        while queue:
            turn = self.turns[heapq.heappop(queue)]
            state, end, course = turn.state, self.ends.get(turn.operation), (turn.stall, turn.steps_aside)
            self._take(turn)
            if course != (turn.stall, turn.steps_aside):
                return False
            affected = [self.turns[turn.next]] if turn.next and turn.state != state else []
            if self.ends.get(turn.operation) != end:
                affected += self._turns_after(turn.operation)
            for other in affected:
                if other not in due and other.number > turn.number:
                    due.add(other)
                    heapq.heappush(queue, other.number)
        self._place_blocks()
        return True

    def _run_hours(self, operation: Operation, machine: str) -> Hours:
        return self.lanes[machine].shifts(operation).run

    def _overdue(self, due: set[Turn]) -> list[Operation]:
        """Where progress is reported: adds the turns that the clock has passed, and returns what runs past its end."""
        clock = self.shop.clock
        if not self.shop.progress_is_reported:
            return []
        passed = [one for one in self.waits_for if one.placement and one.placement.setup_start < clock]
        due.update(turn for one in passed if not one.reported for turn in self.turns_of[one])
        return [one for one in passed if one.reports and not one.reported_over and self.ends[one] < clock]

    def _renew_blocks(self, job: Job, reported: Collection[Operation], due: set[Turn]) -> None:
        for operation, block in blocks_of(self.shop, job, self._run_hours).items():
            old = self.blocks.get(operation)
            if block != old or operation in reported:
                self.blocks[operation], self.ends[operation] = block, block.end
                self._touched.update(one.machine for one in (old, block, operation.last_place) if one)
                due.update(self.turns_of[operation], self._turns_after(operation))

    def _turns_after(self, operation: Operation) -> list[Turn]:
        """Of the steps that wait for it. Those that stand fixed will be looked at again too."""
        following = [step for step in self.shop.jobs[operation.job].operations if operation.id in step.after]
        self._touched.update(self.blocks[step].machine for step in following if step in self.blocks)
        return [turn for step in following for turn in self.turns_of[step]]

    def _hand_out_blocks(self, machines: set[str]) -> None:
        by_machine: dict[str, list[Block]] = {name: [] for name in machines}
        for block in self.blocks.values():
            if block.machine in by_machine:
                by_machine[block.machine].append(block)
        for name, blocks in by_machine.items():
            self.lanes[name].set_blocks(blocks)

    def _take_all_turns(self) -> None:
        first_turns, stalls = self._first_turns()[::-1], dict[Operation, Span]()
        later_turns: list[tuple[int, int, Operation, Booking]] = []
        while first_turns or later_turns:
            is_later = later_turns and (not first_turns or later_turns[0][0] <= first_turns[-1][0])
            time, rank, operation, booking = heapq.heappop(later_turns) if is_later else first_turns.pop()
            awaited = _longest(stalls, self.waits_for[operation], time) if stalls else None
            lane = self.turns_on[booking.machine]
            turn = Turn(len(self.turns), time, operation, booking, lane[-1] if lane else None, awaited)
            if lane:
                lane[-1].next = turn.number
            self.turns.append(turn)
            lane.append(turn)
            self.turns_of[operation].append(turn)
            self._take(turn)
            if turn.stall:
                stalls[operation] = turn.stall
                if turn.steps_aside:
                    heapq.heappush(later_turns, (turn.stall[1], rank, operation, booking))

    def _first_turns(self) -> list[tuple[int, int, Operation, Booking]]:
        """As booked, but never an operation before one that it waits for."""
        keys: dict[Operation, tuple[int, int, str]] = {}
        booked = []
        for position, (operation, predecessors) in enumerate(self.waits_for.items()):
            if booking := operation.booking:
                key = booking.turn, booking.start, operation.job
                for other in predecessors:
                    key = max(key, keys.get(other, key))
                keys[operation] = key
                booked.append((*key, position, operation, booking))
            elif operation not in self.blocks:
                self._record(operation, None, dropped=operation.cancelled_at is not None)
        booked.sort()
        return [(row[0], rank, row[4], row[5]) for rank, row in enumerate(booked)]

    def _take(self, turn: Turn) -> None:
        operation, booking = turn.operation, turn.booking
        state = turn.previous.state if turn.previous else IDLE
        turn.stall, turn.steps_aside = None, False
        if operation in self.blocks:
            turn.state = self._pass_block(turn, self.blocks[operation], state)
        elif turn.awaited:
            turn.state = self._step_aside(turn, turn.awaited, state)
        else:
            place = self._place(operation, booking, state)
            is_long_over = place is operation.held  # no breakdown moves it, so it must not wait for one to end
            stall = None if is_long_over else self._stall_met(operation, booking.machine, turn.time, place.end)
            if stall and stall[0] <= place.setup_start:
                turn.state = self._step_aside(turn, stall, state)
            else:
                turn.stall, turn.state = stall, self._settle(operation, booking, place, state)

    def _ready(self, operation: Operation, machine: str) -> int:
        if self.links:
            return self.links.ready(operation, machine, self.waits_for[operation])
        ready = 0
        for other in self.waits_for[operation]:
            ready = max(ready, self.ends.get(other, FOREVER))
        return ready

    def _released(self, operation: Operation) -> int:
        return max(
            self._ready(operation, self.blocks[operation].machine), self.shop.jobs[operation.job].release_of(operation)
        )

    def _floor(self, operation: Operation) -> int:
        floor = operation.booking.not_before if operation.booking else 0
        return max(floor, self.shop.clock) if self.shop.progress_is_reported else floor

    def _place(self, operation: Operation, booking: Booking, state: State) -> Placement:
        lane, held, ready = self.lanes[booking.machine], operation.held, self._ready(operation, booking.machine)
        takes_time = operation.durations[booking.machine] > 0
        if held and ready <= held.start:
            is_beyond_doubt = held.end < self.shop.forgotten_before and state.free <= held.setup_start
            if not takes_time or (is_beyond_doubt and lane.clears_reports(held.setup_start, held.end)):
                return held
            place = lane.as_held(operation, held, ready, state)
            if place and self.links and operation.needs:
                place = (
                    self.links.as_begun(operation, lane, place)
                    if self.links.could_begin(operation, lane, place)
                    else None
                )
            if place:
                return place
        floor = self._floor(operation)
        ready = min(max(ready, booking.start, floor, self.shop.jobs[operation.job].release_of(operation)), FOREVER)
        if not takes_time or ready == FOREVER:
            return Placement(booking.machine, ready, ready, ready)
        if self.links and operation.needs:
            return self.links.place(operation, lane, ready, state.idle_until(floor))
        return lane.place(operation, ready, state.idle_until(floor))

    def _stall_met(self, operation: Operation, machine: str, time: int, end: int) -> Span | None:
        """Where progress is reported nothing is taken to have run meanwhile, so the lists keep their order."""
        for start, until in self.lanes[machine].machine.stalls:
            if start < end and time < until and operation.durations[machine] and not self.shop.progress_is_reported:
                return start, min(until, end)
        return None

    def _step_aside(self, turn: Turn, stall: Span, state: State) -> State:
        """Its list had waited for it until the breakdown, or until it was cancelled."""
        operation, turn.stall = turn.operation, stall
        last_chance = FOREVER if operation.cancelled_at is None else operation.cancelled_at
        turn.steps_aside = stall[1] < last_chance
        if not turn.steps_aside:
            self._leave_out(operation, turn.booking)
        return state.idle_until(min(stall[0], last_chance)) if operation.durations[turn.booking.machine] else state

    def _settle(self, operation: Operation, booking: Booking, place: Placement, state: State) -> State:
        takes_time = operation.durations[place.machine] > 0
        if operation.cancelled_at is not None and operation.cancelled_at <= place.setup_start:
            self._leave_out(operation, booking)
            return state.idle_until(operation.cancelled_at) if takes_time else state
        if place.end <= self.shop.clock + HORIZON:
            self._record(operation, place)
            if self.links:
                self.links.note(operation, place)
            return State(place.end, operation, place.end) if takes_time else state
        broke_down = any(place.setup_start < start for start, _ in self.lanes[place.machine].machine.downtimes)
        has_begun = broke_down or (operation.held is not None and operation.held.start == place.start)
        if has_begun and place.start < FOREVER:
            self._record(operation, place._replace(end=FOREVER))
            if self.links:
                self.links.note(operation, place._replace(end=FOREVER))
        else:
            self._leave_out(operation, booking)
        return state.idle_until(FOREVER) if has_begun else state

    def _pass_block(self, turn: Turn, block: Block, state: State) -> State:
        """What was to follow reported work still does. If that ran elsewhere, its list had waited for it until then."""
        operation, machine = turn.operation, turn.booking.machine
        ready = FOREVER if turn.awaited else self._ready(operation, block.machine)
        turn.stall = self._stall_met(operation, block.machine, 0, block.end)
        if not operation.reported:
            released = (
                0
                if operation.held
                else max(self.shop.jobs[operation.job].release_of(operation), self._floor(operation))
            )
            if max(ready, released) > block.start:
                raise BrokenPinError(operation, "its job or its machine is not ready by then")
            self._touched.add(machine)
        elif duration := operation.durations[machine]:
            if block.machine == machine:
                return state.idle_until(block.end)
            expected_end = self.hours[machine].after(max(ready, state.free, turn.booking.start), duration)
            return state.idle_until(min(expected_end, block.start))
        return state

    def _place_blocks(self) -> None:
        for name, lane in self.lanes.items():
            if lane.blocks and name in self._touched:
                operations = (turn.operation for turn in self.turns_on[name] if not turn.steps_aside)
                flowing = [
                    Block(one, name, place.setup_start, self.ends[one])
                    for one in operations
                    if one not in self.blocks
                    and (place := one.parked if one.interrupted else one.placement)
                    and one.durations[name]
                ]
                for operation, place in place_blocks(lane, flowing, self._released, self._floor):
                    if self.links and operation.needs and not operation.reported:
                        self.links.require_setup(operation, place)
                    self._record(operation, place)
        self._touched.clear()

    def _leave_out(self, operation: Operation, booking: Booking) -> None:
        self._record(operation, None, dropped=operation.cancelled_at is not None)
        operation.pauses = ()
        if not operation.dropped:
            operation.parked = self._undisturbed(operation, Placement(booking.machine, *[booking.start] * 3))

    def _undisturbed(self, operation: Operation, place: Placement) -> Placement:
        end = self.lanes[place.machine].planned.after(place.start, operation.durations[place.machine])
        return place._replace(end=min(end, place.start + HORIZON))

    def _record(self, operation: Operation, place: Placement | None, *, dropped: bool = False) -> None:
        """Work that has a place but no end was interrupted."""
        self.ends[operation] = place.end if place else FOREVER
        operation.parked, operation.interrupted, operation.dropped = None, False, dropped
        if place and place.end >= FOREVER:
            operation.parked, operation.interrupted, place = self._undisturbed(operation, place), True, None
        if place != operation.placement:
            old, operation.placement = operation.placement, place
            self.moved.setdefault(operation, old)
            for one in (old, place):
                if one and (blocks := self.lanes[one.machine].blocks) and one.setup_start < blocks[-1].end:
                    self._touched.add(one.machine)
