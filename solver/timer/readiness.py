"""When a step's order lets it start. The steps before it must have been noted in the graph."""

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NEVER, NONE, is_in_an_oven, predecessors
from solver.schedule.placement.calendars import to_working_clock
from solver.schedule.placement.own_setups import pieces_begin
from solver.schedule.placement.precedence import arrivals, first_pieces_done, start_with_pieces
from solver.timer.model import Doubt
from solver.timer.state import State


@jitted
def note_run(state: State, step: int, option: int, start: int, end: int, passed_on: int) -> None:
    """Lets the steps that follow go by this place. With a `passed_on` of NONE, that is worked out."""
    graph = state.graph
    graph.option[step] = option
    graph.starts[step] = start
    graph.ends[step] = end
    graph.passed_on[step] = passed_on
    if passed_on == NONE:
        is_whole = end >= NEVER or state.problem.hand_overs[step].pass_on >= 1
        graph.passed_on[step] = end if is_whole else _first_pieces_done(state, step, option, start, end)


@inlined
def _first_pieces_done(state: State, step: int, option: int, start: int, end: int) -> int:
    """The pieces are taken to come evenly, whenever it has paused for others."""
    problem = state.problem
    as_it_runs = state.as_it_runs[option]
    calendar = problem.options[as_it_runs].run_calendar
    set_up = min(pieces_begin(problem, as_it_runs, start), end)
    pieces = to_working_clock(problem, calendar, end)[0] - to_working_clock(problem, calendar, set_up)[0]
    return min(first_pieces_done(problem, step, as_it_runs, start, pieces, state.work_done[step]), end)


@jitted
def handed_over(state: State, earlier: int, step: int, option: int) -> tuple[int, int]:
    """Returns the earliest start and the earliest end that one step before it allows."""
    if state.graph.ends[earlier] >= NEVER:
        return NEVER, NEVER
    first_piece, last_piece = arrivals(state.problem, state.graph, earlier, step, option)
    if is_in_an_oven(state.problem, option):
        return last_piece, last_piece
    if state.fixed[earlier].doubt == Doubt.LAST_PIECE:  # Or the step would pass for finished.
        last_piece = max(last_piece, state.this_pass[0].clock + 1)
    return first_piece, last_piece


@jitted
def all_handed_over(state: State, step: int, option: int) -> tuple[int, int]:
    first_piece = last_piece = 0
    for earlier in predecessors(state.problem, step):
        first, last = handed_over(state, earlier, step, option)
        first_piece = max(first_piece, first)
        last_piece = max(last_piece, last)
    return first_piece, last_piece


@jitted
def parts_there(state: State, step: int, option: int) -> int:
    first_piece, last_piece = all_handed_over(state, step, option)
    return NEVER if last_piece >= NEVER else start_with_pieces(state.problem, step, option, first_piece, last_piece)


@jitted
def stands_still(state: State, step: int) -> bool:
    """Returns whether it cannot be assumed to have begun, nor to have been set up for."""
    if state.bookings[step].stands_still:
        return True
    for earlier in predecessors(state.problem, step):
        doubt = state.fixed[earlier].doubt
        is_overdue = state.graph.ends[earlier] <= state.this_pass[0].clock
        if doubt == Doubt.PAUSED or (doubt == Doubt.IF_OVERDUE and is_overdue):
            return True
    return False


@inlined
def not_before(state: State, step: int) -> int:
    """Returns the last time at which it is known not to have begun. That holds for its changeover too."""
    known = int(state.bookings[step].not_before)
    return max(known, int(state.this_pass[0].clock)) if stands_still(state, step) else known
