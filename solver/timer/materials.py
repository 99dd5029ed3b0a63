"""Materials go in the order of the turns, and each turn takes the oldest lots.

What reported work has taken is not in the lots that the timer is told of.
"""

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NEVER, NONE, has_a_bill, uses_of
from solver.schedule.placement.materials import PUT_BACK, SET_ASIDE, note_end, set_aside
from solver.schedule.stock import first_enough, take_oldest
from solver.timer.model import Fate
from solver.timer.state import State, option_on


@jitted
def load_stocked(state: State, head: int) -> tuple[int, bool]:
    """Returns from when the materials of its load are there, or NEVER, and whether any of them is in doubt."""
    time = 0
    is_in_doubt = False
    for sign in (SET_ASIDE, PUT_BACK):
        step = head if state.problem.has_materials else NONE
        while step != NONE:
            if not state.outcomes[step].is_withdrawn:
                for use in uses_of(state.problem, step):
                    if use.quantity and sign == SET_ASIDE:
                        own_time = first_enough(state.graph.stock, use.material, use.quantity)
                        time = max(time, own_time)
                        is_in_doubt |= own_time >= state.in_doubt_from[use.material]
                set_aside(state.problem, state.graph.stock, step, sign)
            step = state.bookings[step].next_in_load
    return time, is_in_doubt


@jitted
def take_and_make(state: State, step: int) -> None:
    """For a step that has begun or has a place."""
    if has_a_bill(state.problem, step):
        for use in uses_of(state.problem, step):
            take_oldest(state.graph.stock, use.material, use.quantity)
        if state.graph.ends[step] < NEVER:
            note_end(state.problem, state.graph.stock, step, state.graph.ends[step])


@jitted
def turn_after_a_maker(state: State, head: int, time: int) -> int:
    """Returns the first turn after that of a job which would bring its load a material sooner, or NEVER."""
    if state.outcomes[head].waits_for_makers > len(state.graph.stock.makers):
        return NEVER  # Some maker waits for it in turn, as for a load that the two share.
    stocked, _ = load_stocked(state, head)
    if stocked <= state.bookings[head].start:
        return NEVER
    soonest = NEVER
    for maker in state.graph.stock.makers:
        if maker.untimed_steps and maker.quantity and _is_used_by_load(state, head, maker.material):
            last_turn, least_end = _still_to_come(state, maker.job, time)
            if least_end < stocked:
                soonest = min(soonest, last_turn + 1)
    return soonest


@inlined
def _is_used_by_load(state: State, step: int, material: int) -> bool:
    is_used = False
    while step != NONE:
        for use in uses_of(state.problem, step):
            is_used |= use.material == material and use.quantity > 0
        step = state.bookings[step].next_in_load
    return is_used


@inlined
def _still_to_come(state: State, job: int, time: int) -> tuple[int, int]:
    """Returns the job's last turn, and the least end that it can have. That is NEVER if it has had all its turns."""
    problem = state.problem
    last_turn = least_end = NONE
    step = int(problem.jobs[job].first)
    while step < problem.given_size and problem.operations[step].job == job:
        outcome = state.outcomes[step]
        booking = state.bookings[step]
        if outcome.fate != Fate.PLACED and booking.machine != NONE:
            turn = int(outcome.stall_end if outcome.fate == Fate.LEFT_OUT else booking.turn)
            if time <= turn < NEVER:
                last_turn = max(last_turn, turn)
                duration = problem.options[option_on(state, step, booking.machine)].duration
                least_end = max(least_end, booking.start + duration)
        step += 1
    return (NEVER, NEVER) if last_turn == NONE else (last_turn, least_end)
