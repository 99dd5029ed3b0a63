"""When one operation can run, given what it waits for, its machine, and what is left of its resources."""

import math

from solver.kernel.jit import inlined, jitted
from solver.linked.levels import Levels, shortage_until, take
from solver.linked.schedule import Schedule
from solver.linked.tables import LinkedProblem, waits_for
from solver.problem.tables import NONE
from solver.schedule.timing import latest_in_hours, window_reaching, work_from

Span = tuple[int, int, int]  # the start of the setup, the start, the end


@inlined
def _after(problem: LinkedProblem, calendar: int, time: int, work: int) -> int:
    if calendar == NONE or work == 0:
        return time + work
    return work_from(problem.windows, window_reaching(problem, calendar, time), time, work)


@inlined
def _before(problem: LinkedProblem, calendar: int, time: int, work: int, pausable: bool) -> int:
    return time - work if calendar == NONE or work == 0 else latest_in_hours(problem, calendar, time, work, pausable)


@inlined
def _first_start(problem: LinkedProblem, calendar: int, time: int, stretch: int) -> int:
    if calendar == NONE:
        return time
    window = window_reaching(problem, calendar, time + 1)
    while max(time, problem.windows[window].opens) + stretch > problem.windows[window].closes:
        window += 1
    return int(max(time, problem.windows[window].opens))


@inlined
def ready_for(problem: LinkedProblem, schedule: Schedule, operation: int, option: int) -> tuple[int, int]:
    """The earliest start that its links allow, and the operation that sets it."""
    way = problem.options[option]
    ready, blocker, least_end = int(way.not_before), NONE, int(problem.ways[option].least_end)
    for other in waits_for(problem, operation):
        times, delay = schedule.times[other], 0
        if operation < problem.given_size:  # and not the step that only joins a job's ends
            delay = problem.steps[other].wait
            if len(problem.transport):
                delay += problem.transport[problem.options[schedule.option[other]].shop_machine, way.shop_machine]
        if times.hand_over < times.end:
            least_end = max(least_end, times.end + delay)
        if times.hand_over + delay > ready:
            ready, blocker = times.hand_over + delay, int(other)
    if least_end > ready:
        calendar, pausable = problem.ways[option].run_calendar, problem.operations[operation].pausable
        ready = max(ready, _before(problem, calendar, least_end - 1, way.duration, pausable) + 1)
    return ready, blocker


@inlined
def _shortage(problem: LinkedProblem, levels: Levels, need: int, calendar: int, begin: int, end: int) -> int:
    row = problem.needs[need]
    if calendar == NONE or row.stays:
        return shortage_until(levels, row.resource, row.amount, begin, end)
    for window in range(window_reaching(problem, calendar, end), window_reaching(problem, calendar, begin + 1) - 1, -1):
        opens, closes = max(begin, problem.windows[window].opens), min(end, problem.windows[window].closes)
        until = shortage_until(levels, row.resource, row.amount, opens, closes) if opens < closes else NONE
        if until != NONE:
            return until
    return NONE


@jitted
def earliest(
    problem: LinkedProblem, levels: Levels, operation: int, option: int, ready: int, free: int, setup: int
) -> Span:
    """The setup comes right before the start, and not before the machine is `free`."""
    duration, way, step = problem.options[option].duration, problem.ways[option], problem.steps[operation]
    if duration == 0:
        return ready, ready, ready
    stretch = 1 if problem.operations[operation].pausable else duration
    while True:
        start = _first_start(
            problem, way.run_calendar, max(ready, _after(problem, way.setup_calendar, free, setup)), stretch
        )
        setup_start, end = (
            _before(problem, way.setup_calendar, start, setup, True),
            _after(problem, way.run_calendar, start, duration),
        )
        ready, is_met = start, True
        for need in range(step.first_need, step.end_of_needs):
            if problem.needs[need].during_run:
                until = _shortage(problem, levels, need, way.run_calendar, start, end)
                ready, is_met = max(ready, until), is_met and until == NONE
            if problem.needs[need].during_setup and setup:
                until = _shortage(problem, levels, need, way.setup_calendar, setup_start, start)
                free, is_met = max(free, until), is_met and until == NONE
        if is_met:
            return setup_start, start, end


@inlined
def _take(problem: LinkedProblem, levels: Levels, need: int, calendar: int, begin: int, end: int) -> None:
    row = problem.needs[need]
    if calendar == NONE or row.stays:
        take(levels, row.resource, row.amount, begin, end)
        return
    window = window_reaching(problem, calendar, begin + 1)
    while problem.windows[window].opens < end:
        closes = min(end, problem.windows[window].closes)
        take(levels, row.resource, row.amount, max(begin, problem.windows[window].opens), closes)
        if closes == end:
            break
        window += 1


@jitted
def occupy(problem: LinkedProblem, levels: Levels, schedule: Schedule, operation: int, span: Span) -> None:
    option, times, step = schedule.option[operation], schedule.times[operation], problem.steps[operation]
    way, duration = problem.ways[option], problem.options[option].duration
    times.setup_start, times.start, times.end = span
    times.hand_over = times.end
    if step.pass_on < 1:
        times.hand_over = _after(problem, way.run_calendar, times.start, math.ceil(step.pass_on * duration - 1e-9))
    for need in range(step.first_need, step.end_of_needs if duration else 0):
        if problem.needs[need].during_setup and times.setup_start < times.start:
            _take(problem, levels, need, way.setup_calendar, times.setup_start, times.start)
        if problem.needs[need].during_run:
            _take(problem, levels, need, way.run_calendar, times.start, times.end)
