"""When a machine can run an operation: after the work before it and the changeover, and in working hours."""

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NONE, Problem
from solver.schedule.placement.calendars import first_run, latest_start, time_after
from solver.schedule.placement.own_setups import first_span_in_two_calendars, has_two_calendars


@inlined
def setup_time(problem: Problem, machine: int, previous: int, operation: int) -> int:
    if problem.plain or problem.machines[machine].setup_table == NONE or operation >= problem.size:
        return 0
    table = problem.machines[machine].setup_table
    return int(problem.setups[table, problem.operations[previous].family, problem.operations[operation].family])


@inlined
def setup_start(problem: Problem, option: int, start: int, setup: int) -> int:
    """Returns when the changeover begins. It always comes right before the start."""
    return latest_start(problem, problem.options[option].setup_calendar, start, setup, True)


@inlined
def span_on_machine(
    problem: Problem, operation: int, option: int, ready: int, previous: int, free: int
) -> tuple[int, int]:
    """Returns its start and end if its job is `ready` then, and the machine is `free` after node `previous`."""
    setup = setup_time(problem, problem.options[option].machine, previous, operation)
    return span_after_setup(problem, operation, option, ready, free, setup)


@inlined
def span_after_setup(
    problem: Problem, operation: int, option: int, ready: int, free: int, setup: int
) -> tuple[int, int]:
    way = problem.options[option]
    ready = max(ready, way.not_before)
    if problem.plain or (way.run_calendar == NONE and way.setup_calendar == NONE):
        start = max(ready, free + setup)
        return start, start + way.duration
    return _span_in_hours(problem, operation, option, ready, free, setup)


@jitted
def _span_in_hours(problem: Problem, operation: int, option: int, ready: int, free: int, setup: int) -> tuple[int, int]:
    way = problem.options[option]
    set_up = time_after(problem, way.setup_calendar, free, setup)
    pausable = problem.operations[operation].pausable
    if has_two_calendars(problem, option):
        return first_span_in_two_calendars(problem, option, max(ready, set_up), pausable)
    return first_run(problem, way.run_calendar, max(ready, set_up), way.duration, pausable)
