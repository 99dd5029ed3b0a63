"""Takes the turns of all machines' lists. In its turn, work gets its place, steps aside for a while, or is passed.

The *head* of a turn is the longest step of its load, or a step that shares none.
"""

from solver.kernel.heap import expect, take_first
from solver.kernel.jit import Array, inlined, jitted, prompt_kernel
from solver.problem.tables import NEVER, NONE, has_needs, predecessors
from solver.schedule.placement.resources import GIVE_BACK, TAKE
from solver.schedule.stock import copy_stock
from solver.timer.breakdowns import actual_end, breaks_down_within, stalls_of
from solver.timer.holding import hold
from solver.timer.longest_waits import aside_for_a_wait
from solver.timer.materials import load_stocked, take_and_make, turn_after_a_maker
from solver.timer.model import Fate, Halt, Place, Span, Standing, new_place
from solver.timer.pauses import forget_pauses, tried_pauses
from solver.timer.placing import begun_place, ending_at, first_staying, next_staying, place_in_turn
from solver.timer.readiness import not_before, note_run, parts_there
from solver.timer.state import State, option_on

LONG_AGO = -NEVER  # The end of no stall at all.


@prompt_kernel
def take_turns(state: State, heads: Array) -> None:
    """They are in the order of their turns. Work that has stepped aside comes first among those at one time."""
    _begin(state)
    waiting = state.stepped_aside
    count = state.stepped_aside_count
    taken = 0
    while (taken < len(heads) or count[0]) and state.this_pass[0].halt == Halt.NONE:
        time = int(state.bookings[heads[taken]].turn) if taken < len(heads) else NEVER
        if count[0] and waiting[0].time // len(heads) <= time:
            time = waiting[0].time // len(heads)
            position = take_first(waiting, count)
        else:
            position = taken
            taken += 1
            _end_claims(state, heads[position])
        returns_at = _take_turn(state, heads[position], time)
        if returns_at < NEVER:
            expect(waiting, count, returns_at * len(heads) + position, position)


@inlined
def _begin(state: State) -> None:
    this_pass = state.this_pass[0]
    this_pass.halt = Halt.NONE
    this_pass.kept_pauses = this_pass.pause_count = 0
    state.stepped_aside_count[0] = 0
    copy_stock(state.opening_stock, state.graph.stock)
    for machine in range(len(state.lists)):
        state.lists[machine].free = state.lists[machine].last_end = 0
        state.lists[machine].last = state.problem.size + machine
    for step in range(state.problem.given_size):
        outcome = state.outcomes[step]
        fixed = state.fixed[step]
        _note_outcome(state, step, Fate.NO_TURN.value, new_place(0, 0, 0, 0))
        outcome.stall_start = outcome.stall_end = LONG_AGO
        outcome.waits_for_makers = 0
        state.graph.ends[step] = NEVER
        if fixed.standing != Standing.FLOWS:
            outcome.fate = Fate.STANDS_FIXED
            note_run(state, step, option_on(state, step, fixed.machine), fixed.start, fixed.end, fixed.passed_on)
        if fixed.standing == Standing.FACT:
            take_and_make(state, step)


@jitted
def _note_outcome(state: State, step: int, fate: int, place: Place) -> None:
    outcome = state.outcomes[step]
    outcome.fate = fate
    outcome.setup_start, outcome.start, outcome.end, outcome.setup = place
    outcome.first_pause = outcome.end_of_pauses = 0
    outcome.is_past_horizon = False


@inlined
def _end_claims(state: State, step: int) -> None:
    """A claim binds only the turns before that of its own step."""
    while step != NONE:
        claim = state.claims[step]
        if claim.start != NONE:
            place = new_place(claim.setup_start, claim.start, claim.end, claim.setup)
            hold(state, step, option_on(state, step, state.bookings[step].machine), place, state.pauses[:0], GIVE_BACK)
        step = state.bookings[step].next_in_load


@inlined
def _take_turn(state: State, head: int, time: int) -> int:
    """Returns when it is to have another, or NEVER."""
    stall = _stall_ahead(state, head, time)
    if state.fixed[head].standing != Standing.FLOWS:
        _pass_fixed_work(state, head, stall[1] != LONG_AGO)
        return NEVER
    if stall[1] != LONG_AGO:
        return _step_aside(state, head, stall)
    aside = aside_for_a_wait(state, head)
    if time < aside[1]:
        return _step_aside(state, head, aside)
    returns_at = turn_after_a_maker(state, head, time) if state.problem.has_materials else NEVER
    if returns_at < NEVER:  # The maker may be behind it on its own list.
        state.outcomes[head].waits_for_makers += 1
        return _step_aside(state, head, (LONG_AGO, returns_at))
    leader, place = _without_withdrawn(state, head)
    if state.bookings[head].is_open_gate:
        place = ending_at(place, max(place.end, state.this_pass[0].clock))
    option = option_on(state, leader, state.bookings[head].machine)
    # No breakdown moves work that is long over, so that must not wait for one to end.
    if not (state.bookings[leader].is_long_over and place == begun_place(state, leader)):
        stall = _stall_met(state, option, time, place.end)
    if stall[1] != LONG_AGO and stall[0] <= place.setup_start:
        return _step_aside(state, head, stall)
    _note_stall(state, head, stall)
    _keep_load(state, leader, option, place)
    return NEVER


@inlined
def _stall_ahead(state: State, step: int, time: int) -> Span:
    """Notes the turn. Returns the longest breakdown that work which it waits for is still caught in."""
    start = end = LONG_AGO
    while step != NONE:
        state.outcomes[step].turn = time
        state.outcomes[step].is_withdrawn = False
        for earlier in predecessors(state.problem, step):
            theirs = state.outcomes[earlier]
            if theirs.stall_end > max(time, end):
                start = theirs.stall_start
                end = theirs.stall_end
        step = state.bookings[step].next_in_load
    return start, end


@jitted
def _stall_met(state: State, option: int, time: int, end: int) -> Span:
    """Returns the breakdown with no repair in sight that work meets between its turn at `time` and its end."""
    way = state.problem.options[option]
    for stall in stalls_of(state, way.shop_machine):
        if way.duration > 0 and stall.start < end and time < stall.end:
            return int(stall.start), min(int(stall.end), end)
    return LONG_AGO, LONG_AGO


@jitted
def _note_stall(state: State, step: int, stall: Span) -> None:
    while step != NONE and stall[1] != LONG_AGO:
        state.outcomes[step].stall_start, state.outcomes[step].stall_end = stall
        step = state.bookings[step].next_in_load


@jitted
def _idle_until(state: State, step: int, time: int) -> None:
    """Keeps the list that the step is on from going ahead before then."""
    booking = state.bookings[step]
    if booking.queues:
        state.lists[booking.machine].free = max(state.lists[booking.machine].free, time)


@jitted
def _step_aside(state: State, head: int, stall: Span) -> int:
    """The work lets the rest of its list go ahead, from the breakdown on. It is left out if it cannot return."""
    _note_stall(state, head, stall)
    withdrawn_at = LONG_AGO
    step = head
    while step != NONE:
        withdrawn_at = max(withdrawn_at, state.bookings[step].withdrawn_at)
        state.outcomes[step].fate = Fate.LEFT_OUT
        step = state.bookings[step].next_in_load
    _idle_until(state, head, min(stall[0], withdrawn_at))
    return stall[1] if stall[1] < withdrawn_at else NEVER


@inlined
def _is_withdrawn_by(state: State, step: int, time: int) -> bool:
    return bool(state.bookings[step].withdrawn_at <= min(time, NEVER - 1))


@inlined
def _without_withdrawn(state: State, head: int) -> tuple[int, Place]:
    """Returns the leader of those that go in, and their place. A load waits for none that may no longer begin."""
    leader = head
    while True:
        place = place_in_turn(state, leader)
        staying = withdrawn = 0
        step = leader
        while step != NONE:
            withdrawn += _is_withdrawn_by(state, step, place.setup_start)
            staying += not _is_withdrawn_by(state, step, place.setup_start)
            step = next_staying(state, step)
        if not staying or not withdrawn:
            return leader, place
        step = leader
        while step != NONE:
            if _is_withdrawn_by(state, step, place.setup_start):
                state.outcomes[step].is_withdrawn = True
                state.outcomes[step].fate = Fate.LEFT_OUT
            step = next_staying(state, step)
        leader = first_staying(state, leader)


@inlined
def _keep_load(state: State, leader: int, option: int, place: Place) -> None:
    """The leader has the machine and the resources for all of them."""
    step = leader
    while step != NONE:
        _keep(state, step, place)
        step = next_staying(state, step)
    outcome = state.outcomes[leader]
    machine = state.bookings[leader].machine
    if _is_withdrawn_by(state, leader, place.setup_start):
        _idle_until(state, leader, state.bookings[leader].withdrawn_at)
    elif outcome.fate != Fate.PLACED and _had_begun(state, leader, place):
        _idle_until(state, leader, NEVER)
    elif outcome.fate == Fate.PLACED and state.bookings[leader].queues:
        state.lists[machine].free = state.lists[machine].last_end = place.end
        state.lists[machine].last = leader
    if outcome.fate != Fate.LEFT_OUT and has_needs(state.problem, leader):
        hold(state, leader, option, ending_at(place, outcome.end), tried_pauses(state), TAKE)
    if outcome.fate == Fate.LEFT_OUT:
        forget_pauses(state)
    state.this_pass[0].kept_pauses = state.this_pass[0].pause_count


@inlined
def _keep(state: State, step: int, place: Place) -> None:
    """Puts the work in its place, unless it was withdrawn before then or can never be done."""
    outcome = state.outcomes[step]
    if _is_withdrawn_by(state, step, place.setup_start):
        outcome.fate = Fate.LEFT_OUT
        return
    if place.end <= min(state.problem.horizon, state.this_pass[0].last_end):
        _note_outcome(state, step, Fate.PLACED.value, place)
        note_run(state, step, option_on(state, step, state.bookings[step].machine), place.start, place.end, NONE)
    else:
        is_interrupted = place.start <= min(state.problem.horizon, NEVER - 1) and _had_begun(state, step, place)
        fate = Fate.INTERRUPTED.value if is_interrupted else Fate.LEFT_OUT.value
        _note_outcome(state, step, fate, ending_at(place, NEVER))
        outcome.is_past_horizon = state.problem.horizon < place.end < NEVER
    if outcome.fate != Fate.LEFT_OUT:
        take_and_make(state, step)
        outcome.first_pause = state.this_pass[0].kept_pauses
        outcome.end_of_pauses = state.this_pass[0].pause_count


@jitted
def _had_begun(state: State, step: int, place: Place) -> bool:
    """Returns whether work that has no end had the machine before that stopped for good."""
    if breaks_down_within(state, state.bookings[step].machine, place.setup_start, NEVER):
        return True
    return bool(state.begun[step].start == place.start)


@inlined
def _pass_fixed_work(state: State, head: int, is_stalled: bool) -> None:
    """What was booked behind reported work still follows it."""
    fixed = state.fixed[head]
    booking = state.bookings[head]
    option = option_on(state, head, fixed.machine)
    _note_stall(state, head, _stall_met(state, option, LONG_AGO, fixed.end))
    if fixed.standing == Standing.PIN:
        _pass_pinned_load(state, head, is_stalled)
    elif fixed.machine == booking.machine:
        _idle_until(state, head, fixed.end)
    else:  # This machine waited for it until it began on another, but no longer than it would have taken here.
        has_parts = NEVER if is_stalled else parts_there(state, head, option)
        expected_start = max(has_parts, state.lists[booking.machine].free, booking.start)
        expected_end = actual_end(state, option_on(state, head, booking.machine), expected_start)
        _idle_until(state, head, min(expected_end, fixed.sure_from))


@inlined
def _pass_pinned_load(state: State, head: int, is_stalled: bool) -> None:
    pin = state.fixed[head]
    stocked, _ = load_stocked(state, head)
    step = head
    while step != NONE and state.this_pass[0].halt == Halt.NONE:
        option = option_on(state, step, pin.machine)
        ready = NEVER if is_stalled else parts_there(state, step, option)
        if state.begun[step].start == NONE:
            ready = max(ready, state.bookings[step].release, not_before(state, step))
        if max(ready, stocked) > pin.start:
            state.this_pass[0].halt = Halt.PIN_NOT_READY
            state.this_pass[0].halted_by = step
        state.outcomes[step].fate = Fate.STANDS_FIXED
        note_run(state, step, option, pin.start, pin.end, NONE)
        take_and_make(state, step)
        step = state.bookings[step].next_in_load
