"""Nobody foresees a breakdown. So work begins as if none were coming, and resumes after it, pausable or not."""

from solver.kernel.jit import Array, inlined, jitted, view
from solver.problem.tables import NEVER
from solver.schedule.placement.calendars import time_after
from solver.schedule.placement.machines import setup_start, setup_time, span_after_setup
from solver.schedule.placement.own_setups import when_done
from solver.timer.model import Place, instant, new_place
from solver.timer.state import State, machine_of


@view
def downtimes_of(state: State, machine: int) -> Array:
    return state.breakdowns[state.lists[machine].first_downtime : state.lists[machine].first_stall]


@view
def stalls_of(state: State, machine: int) -> Array:
    return state.breakdowns[state.lists[machine].first_stall : state.lists[machine].end_of_stalls]


@jitted
def when_up(state: State, machine: int, time: int) -> int:
    """Returns the first moment from `time` on at which the machine is not down."""
    for downtime in downtimes_of(state, machine):
        if downtime.start <= time < downtime.end:
            time = downtime.end
    return time


@jitted
def breaks_down_within(state: State, machine: int, begin: int, end: int) -> bool:
    for downtime in downtimes_of(state, machine):  # noqa: SIM110 (kernels have no generators)
        if begin < downtime.start < end:
            return True
    return False


@inlined
def unless_down_for_good(state: State, option: int, end: int) -> int:
    """Every calendar opens again past the horizon, but a machine with no repair in sight does not."""
    return NEVER if when_up(state, machine_of(state, option), end - 1) >= NEVER else end


@jitted
def foreseen_end(state: State, option: int, start: int) -> int:
    """Returns when it would end if the machine never broke down."""
    return NEVER if start >= NEVER else when_done(state.problem, option, start, state.problem.options[option].duration)


@jitted
def actual_end(state: State, option: int, start: int) -> int:
    return unless_down_for_good(state, option, foreseen_end(state, state.as_it_runs[option], start))


@jitted
def after_more_work(state: State, option: int, time: int, work: int) -> int:
    """Returns when that much more work on its pieces is done, from `time` on."""
    calendar = state.problem.options[state.as_it_runs[option]].run_calendar
    return unless_down_for_good(state, option, time_after(state.problem, calendar, time, work))


@jitted
def first_place(state: State, step: int, option: int, ready: int, free: int, last: int) -> Place:
    """Returns the first that starts at `ready` or later, with a changeover from node `last` and from `free` on."""
    problem = state.problem
    machine = machine_of(state, option)
    setup = setup_time(problem, machine, last, step)
    while max(ready, free) < NEVER:
        start, end = span_after_setup(problem, step, option, ready, free, setup)
        begin = setup_start(problem, option, start, setup)
        if state.as_it_runs[option] == option:
            return new_place(begin, start, end, setup)
        free = when_up(state, machine, begin)
        if free == begin:
            set_up = time_after(problem, problem.options[state.as_it_runs[option]].setup_calendar, begin, setup)
            start = _first_start_while_up(state, step, option, max(start, set_up))
            return new_place(begin, start, actual_end(state, option, start), setup)
    return instant(NEVER)


@inlined
def _first_start_while_up(state: State, step: int, option: int, ready: int) -> int:
    while ready < NEVER:
        start, _ = span_after_setup(state.problem, step, option, ready, 0, 0)
        ready = when_up(state, machine_of(state, option), start)
        if ready == start:
            return start
    return NEVER
