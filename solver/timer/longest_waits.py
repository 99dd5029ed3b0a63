"""Looks at the longest waits after a pass, and shifts work that has not begun, so that the next pass keeps them.

A step whose follower would come too late is held back in its turn. If that goes round in a circle, it steps aside until
its follower's turn. If that does too, the wait is given up and the step has its own turn again.
The follower of work that has begun is hurried instead.
"""

from solver.kernel.jit import Array, inlined, jitted, prompt_kernel
from solver.problem.tables import NEVER, NONE, predecessors, successors
from solver.schedule.placement.longest_waits import last_follower, start_to_keep_the_wait
from solver.timer.model import Fate
from solver.timer.state import State, option_on

MOST_TRIES = 12  # To keep one wait.
MOST_SINGLE_CIRCLES = 20  # Each takes all the passes again, so any further ones are dealt with together.


@prompt_kernel
def review_waits(state: State, heads: Array) -> bool:
    """`heads` are as the pass had them. Returns whether another is needed."""
    if _leave_out_or_hurry(state, heads):
        _let_go(state)
        return True
    first = NONE
    for head in heads:
        step = int(head)
        while step != NONE:
            if _must_be_held(state, step):
                _hold_back(state, head, step)
                first = step if first == NONE else first
            step = state.bookings[step].next_in_load
    if first != NONE:  # Only the first is sure to be at fault: any other may just have been pushed along.
        state.shifts[first].tries += 1
        if state.shifts[first].tries > MOST_TRIES:
            _break_the_circle(state, first)
    return first != NONE


@inlined
def _let_go(state: State) -> None:
    for step in state.problem.limited:
        state.shifts[step].held_until = state.shifts[step].tries = 0


@jitted
def _may_shift(state: State, step: int) -> bool:
    outcome = state.outcomes[step]
    has_begun = outcome.setup_start < state.this_pass[0].clock or state.begun[step].start == outcome.start
    return bool(outcome.fate == Fate.PLACED and not has_begun and not state.bookings[step].has_paused)


@inlined
def _has_a_limit(state: State, step: int) -> bool:
    return bool(state.problem.wait_limits[step].longest < NEVER and state.graph.ends[step] < NEVER)


@inlined
def _leave_out_or_hurry(state: State, heads: Array) -> bool:
    """Either lets other work come sooner, so what was held back for that is no longer known to need it."""
    has_changed = False
    for head in heads:
        step = int(head)
        while step != NONE:
            if _has_a_limit(state, step) and _lacks_a_follower(state, step) and _may_shift(state, step):
                state.shifts[step].aside_until = NEVER
                has_changed = True
            if not state.shifts[head].is_hurried and _is_booked_too_late(state, step):
                _hurry(state, head)
                has_changed = True
            step = state.bookings[step].next_in_load
    return has_changed


@inlined
def _lacks_a_follower(state: State, step: int) -> bool:
    problem = state.problem
    lacks = False
    for later in successors(problem, step):
        is_of_its_job = problem.operations[later].job == problem.operations[step].job
        is_wanted = state.bookings[later].withdrawn_at == NEVER
        lacks |= is_of_its_job and is_wanted and state.outcomes[later].fate == Fate.LEFT_OUT
    return lacks


@inlined
def _is_booked_too_late(state: State, step: int) -> bool:
    """Returns whether it is, for a step before it that cannot be held back or has been hurried itself."""
    problem = state.problem
    is_too_late = False
    for earlier in predecessors(problem, step):
        if _has_a_limit(state, earlier) and _may_shift(state, step):
            latest_start = state.graph.ends[earlier] + problem.wait_limits[earlier].longest
            stands = state.shifts[earlier].is_hurried or not _may_shift(state, earlier)
            is_too_late |= stands and state.bookings[step].start > latest_start
    return is_too_late


@inlined
def _hurry(state: State, step: int) -> None:
    while step != NONE:
        state.shifts[step].is_hurried = True
        step = state.bookings[step].next_in_load


@jitted
def _must_be_held(state: State, step: int) -> bool:
    may_be_held = _has_a_limit(state, step) and not state.shifts[step].is_given_up and _may_shift(state, step)
    return may_be_held and last_follower(state.problem, state.graph, step) != NONE


@inlined
def _hold_back(state: State, head: int, step: int) -> None:
    graph = state.graph
    later = last_follower(state.problem, graph, step)
    option = option_on(state, head, state.bookings[head].machine)
    start = start_to_keep_the_wait(state.problem, step, option, graph.starts[later])
    state.shifts[step].held_until = max(start, graph.starts[step] + 1)


@inlined
def _break_the_circle(state: State, first: int) -> None:
    state.this_pass[0].circles += 1
    takes_all = state.this_pass[0].circles > MOST_SINGLE_CIRCLES
    for step in state.problem.limited:
        if step == first or (takes_all and _must_be_held(state, step)):
            shift = state.shifts[step]
            turn = state.outcomes[last_follower(state.problem, state.graph, step)].turn
            shift.is_given_up = turn <= max(state.outcomes[step].turn, shift.aside_until)
            shift.aside_until = NONE if shift.is_given_up else turn
    _let_go(state)


@inlined
def aside_for_a_wait(state: State, step: int) -> tuple[int, int]:
    """Returns from when and until when its load lets its list go ahead."""
    since = int(state.this_pass[0].clock)
    until = NONE
    while step != NONE:
        booking = state.bookings[step]
        since = min(since, booking.aside_from)
        until = max(until, booking.aside_until)
        if state.problem.has_longest_waits:
            until = max(until, state.shifts[step].aside_until)
        step = booking.next_in_load
    return since, until
