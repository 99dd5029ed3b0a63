"""The single questions and changes that a caller in Python may put to the timer. Each names a step's machine."""

from solver.kernel.arrays import copy
from solver.kernel.jit import Array, prompt_kernel
from solver.problem.tables import NONE, has_needs
from solver.schedule.placement.machines import setup_start
from solver.schedule.placement.resources import ALL_IT_NEEDS
from solver.schedule.profile import copy_profile
from solver.timer.breakdowns import first_place
from solver.timer.holding import hold, is_short, phases_in, take_uses
from solver.timer.model import Place
from solver.timer.pauses import pause_for_others
from solver.timer.readiness import handed_over, not_before, note_run, parts_there
from solver.timer.room import set_up_for
from solver.timer.state import State, option_on


@prompt_kernel
def free_all(state: State) -> None:
    copy_profile(state.problem.profile, state.graph.profile)
    for resource in range(len(state.kept_for_good)):
        state.kept_for_good[resource] = 0
    copy(state.teams_without_uses, state.problem.teams.rows)


@prompt_kernel
def change_uses(state: State, uses: Array, sign: int) -> None:
    take_uses(state, uses, sign)


@prompt_kernel
def change_hold(state: State, step: int, machine: int, place: Place, sign: int) -> None:
    if has_needs(state.problem, step):
        hold(state, step, option_on(state, step, machine), place, state.pauses[:0], sign)


@prompt_kernel
def put(state: State, step: int, machine: int, start: int, end: int, passed_on: int) -> None:
    note_run(state, step, option_on(state, step, machine), start, end, passed_on)


@prompt_kernel
def lacks_anything(state: State, step: int, machine: int, place: Place) -> bool:
    if not has_needs(state.problem, step):
        return False
    option = state.as_it_runs[option_on(state, step, machine)]
    return is_short(state, step, option, phases_in(state, option, place), ALL_IT_NEEDS)


@prompt_kernel
def end_with_pauses(state: State, step: int, machine: int, start: int, end: int, since: int) -> int:
    """Its pauses are then the first of the state's."""
    state.this_pass[0].kept_pauses = state.this_pass[0].pause_count = 0
    return pause_for_others(state, step, option_on(state, step, machine), start, end, since)


@prompt_kernel
def readiness(state: State, step: int, machine: int) -> tuple[int, int]:
    """Returns when it has its parts, and the last time at which it is known not to have begun."""
    return parts_there(state, step, option_on(state, step, machine)), not_before(state, step)


@prompt_kernel
def arrival(state: State, earlier: int, step: int, machine: int) -> tuple[int, int]:
    return handed_over(state, earlier, step, option_on(state, step, machine))


@prompt_kernel
def earliest(state: State, step: int, machine: int, ready: int, free: int, last: int) -> Place:
    """`last` is the step that the machine has run before, or NONE."""
    node = state.problem.size + machine if last == NONE else last
    return first_place(state, step, option_on(state, step, machine), ready, free, node)


@prompt_kernel
def changed_over(state: State, last: int, step: int, machine: int, free: int) -> int:
    return set_up_for(state, last, step, state.as_it_runs[option_on(state, step, machine)], free)


@prompt_kernel
def changeover_start(state: State, step: int, machine: int, start: int, setup: int) -> int:
    return setup_start(state.problem, state.as_it_runs[option_on(state, step, machine)], start, setup)
