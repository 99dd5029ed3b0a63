"""What held a step in a schedule. Every step must have been noted in the graph."""

from solver.kernel.jit import prompt_kernel
from solver.problem.tables import NEVER, NONE, holds_for, needs_of, predecessors
from solver.schedule.placement.calendars import time_after
from solver.schedule.placement.resources import ALL_IT_NEEDS
from solver.schedule.profile import level_at
from solver.timer.holding import first_shortage
from solver.timer.model import Held
from solver.timer.readiness import handed_over
from solver.timer.state import State


@prompt_kernel
def what_held(state: State, step: int, release: int, previous: int, setup: int) -> tuple[int, int, int]:
    """Returns a `Held`, the step that did so or NONE, and until when.

    `previous` is the step before it on its machine or NONE, and `setup` the changeover that it has.
    """
    problem = state.problem
    option = state.graph.option[step]
    clock = int(state.this_pass[0].clock)
    held = Held.BY_RELEASE.value if release > clock else Held.BY_NOTHING.value
    ready = max(clock, release)
    holder = NONE
    for earlier in predecessors(problem, step):
        first_piece, _ = handed_over(state, earlier, step, option)
        if first_piece < NEVER and (first_piece > ready or (first_piece == ready and holder == NONE)):
            held = Held.BY_EARLIER_STEP.value
            holder = int(earlier)
            ready = first_piece
    calendar = problem.options[state.as_it_runs[option]].setup_calendar
    if previous != NONE and time_after(problem, calendar, state.graph.ends[previous], setup) > ready:
        return Held.BY_MACHINE.value, previous, int(state.graph.ends[previous])
    if setup and time_after(problem, calendar, clock, setup) > ready:
        return Held.BY_CHANGEOVER.value, NONE, clock
    return held, holder, ready


@prompt_kernel
def what_is_lacking(state: State, step: int, begin: int, end: int, is_for_run: bool) -> int:
    """Returns a resource of the profile of which others leave it too little between these times, or NONE."""
    problem = state.problem
    option = state.as_it_runs[state.graph.option[step]]
    end = min(end, problem.horizon + 1)
    short_at = first_shortage(state, step, option, (begin, begin if is_for_run else end, end), ALL_IT_NEEDS)
    of_a_team = NONE
    for need in needs_of(problem, step):
        is_in_phase = need.during_run if is_for_run else need.during_setup
        if (
            short_at == NONE
            or need.team != NONE
            or not is_in_phase
            or not holds_for(problem, need.shop_machine, option)
        ):
            continue
        if level_at(state.graph.profile, need.resource, short_at)[0] < need.amount:
            return int(need.resource)
        if of_a_team == NONE and state.team_of[need.resource] != NONE:
            of_a_team = int(need.resource)
    return of_a_team
