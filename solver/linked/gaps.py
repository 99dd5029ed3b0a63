"""Schedules in which work takes the first gap that fits: `keep`, and whole orders one after another."""

from solver.kernel.arrays import copy, fill, sort_by
from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.linked.decode import Decoder, begin, place_next, score
from solver.linked.placing import Span, earliest, occupy, ready_for
from solver.linked.schedule import Schedule
from solver.linked.tables import LinkedProblem
from solver.problem.tables import NEVER, NONE
from solver.schedule.scoring import Score
from solver.schedule.timing import setup_time


@inlined
def _end_of(problem: LinkedProblem, schedule: Schedule, node: int) -> int:
    return int(schedule.times[node].end if node < problem.size else problem.machines[node - problem.size].ready)


@jitted
def _first_gap(
    problem: LinkedProblem, decoder: Decoder, schedule: Schedule, operation: int, option: int, trail: Array
) -> tuple[Span, int]:
    """Also returns the operation that would follow it, or NONE. That one must keep its setup just as it is."""
    way, ready = problem.options[option], ready_for(problem, schedule, operation, option)[0]
    previous, count = int(decoder.stations[way.machine].last), 0
    while way.duration and previous < problem.size and schedule.times[previous].setup_start >= ready + way.duration:
        trail[count], previous, count = previous, int(schedule.times[previous].previous), count + 1
    while True:
        free, following = _end_of(problem, schedule, previous), int(trail[count - 1]) if count else NONE
        room = NEVER if following == NONE else schedule.times[following].setup_start
        is_alike = following == NONE or setup_time(problem, way.machine, operation, following) == setup_time(
            problem, way.machine, previous, following
        )
        if is_alike and max(free, ready) + way.duration <= room:
            span = earliest(
                problem,
                decoder.levels,
                operation,
                option,
                ready,
                free,
                setup_time(problem, way.machine, previous, operation),
            )
            if span[2] <= room:
                return span, following
        previous, count = following, count - 1


@jitted
def _put_where_it_ends_first(
    problem: LinkedProblem, decoder: Decoder, schedule: Schedule, operation: int, may_move: bool, trail: Array
) -> None:
    row, best, before, chosen = problem.operations[operation], (NEVER, NEVER, 2 * NEVER), NONE, NONE
    for option in range(row.first_option, row.end_of_options):
        if may_move or not problem.options[option].moved:
            span, following = _first_gap(problem, decoder, schedule, operation, option, trail)
            if span[2] < best[2]:
                best, before, chosen = span, following, option
    way, times = problem.options[chosen], schedule.times[operation]
    station = decoder.stations[way.machine]
    schedule.option[operation], station.load, times.blocker = chosen, station.load + way.duration, NONE
    occupy(problem, decoder.levels, schedule, operation, best)
    if before == NONE:
        times.previous, station.last, station.free = station.last, operation, best[2]
    else:
        times.previous, schedule.times[before].previous = schedule.times[before].previous, operation


@inlined
def order_by_start(problem: LinkedProblem, schedule: Schedule, keys: Array, spare: Array) -> None:
    """Stable, so an order in which each operation follows those that it waits for stays one."""
    for operation in range(problem.size):
        keys[operation] = schedule.times[operation].start
    sort_by(schedule.order, keys, spare)


@kernel
def keep_current(problem: LinkedProblem, decoder: Decoder, schedule: Schedule, keys: Array, spare: Array) -> Score:
    """The current schedule untouched, with new work in its gaps."""
    begin(problem, decoder)
    copy(problem.working_order, schedule.order)
    for operation in range(problem.size):
        row = problem.operations[operation]
        keys[operation] = decoder.floors[operation] = NEVER if row.home == NONE else row.old_start
    sort_by(schedule.order, keys, spare)
    for operation in schedule.order:
        home = problem.operations[operation].home
        if home == NONE:
            _put_where_it_ends_first(problem, decoder, schedule, operation, False, spare)
        else:
            schedule.option[operation] = home
            place_next(problem, decoder, schedule, operation)
    fill(decoder.floors, 0)
    order_by_start(problem, schedule, keys, spare)
    return score(problem, decoder, schedule)


@jitted
def fill_gaps(problem: LinkedProblem, decoder: Decoder, schedule: Schedule, keys: Array, spare: Array) -> None:
    """Each operation in the schedule's order goes where it ends first. The order is then that of the starts."""
    begin(problem, decoder)
    for operation in schedule.order:
        _put_where_it_ends_first(problem, decoder, schedule, operation, True, spare)
    order_by_start(problem, schedule, keys, spare)
