"""An operation's *own setup* is the first part of its duration. It is done in the hours of a changeover.

Those differ from the hours of the pieces if a setter is there at other times than the operator.
"""

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import Problem, own_setup
from solver.schedule.placement.calendars import first_run, latest_start, time_after


@inlined
def has_two_calendars(problem: Problem, option: int) -> bool:
    way = problem.options[option]
    return bool(own_setup(problem, option) > 0 and way.setup_calendar != way.run_calendar)


@inlined
def pieces_begin(problem: Problem, option: int, start: int) -> int:
    """Returns when its own setup is done."""
    return time_after(problem, problem.options[option].setup_calendar, start, own_setup(problem, option))


@jitted
def first_span_in_two_calendars(problem: Problem, option: int, ready: int, pausable: bool) -> tuple[int, int]:
    """Returns the first start from `ready` on, and its end."""
    way = problem.options[option]
    setup = own_setup(problem, option)
    while True:
        start, set_up = first_run(problem, way.setup_calendar, ready, setup, pausable)
        if setup == way.duration:
            return start, set_up
        first_piece, end = first_run(problem, way.run_calendar, set_up, way.duration - setup, pausable)
        if pausable or first_piece == set_up:
            return start, end
        ready = first_piece - setup


@jitted
def when_done(problem: Problem, option: int, start: int, work: int) -> int:
    """Returns when that much of its work is done, own setup included."""
    way = problem.options[option]
    setup = min(own_setup(problem, option), work)
    set_up = time_after(problem, way.setup_calendar, start, setup)
    return time_after(problem, way.run_calendar, set_up, work - setup)


@inlined
def last_start(problem: Problem, option: int, end: int, pausable: bool) -> int:
    """Returns the last start from which all its work is done by `end`. It is negative if there is none."""
    way = problem.options[option]
    if not has_two_calendars(problem, option):
        return latest_start(problem, way.run_calendar, end, way.duration, pausable)
    setup = own_setup(problem, option)
    first_piece = latest_start(problem, way.run_calendar, end, way.duration - setup, pausable)
    return latest_start(problem, way.setup_calendar, first_piece, setup, pausable)
