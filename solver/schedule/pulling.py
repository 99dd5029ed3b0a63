"""Pulls work forward without holding any other work up."""

from solver.kernel.jit import Array, inlined, kernel
from solver.problem.tables import NEVER, NONE, Problem, is_left_out, successors
from solver.schedule.graph import Graph
from solver.schedule.placement.calendars import to_working_clock
from solver.schedule.placement.longest_waits import let_all_go, start_to_keep_the_wait
from solver.schedule.placement.materials import allot_in_turn, book_in_turn, restock
from solver.schedule.placement.ovens import is_led, leader_of, load_ready, share_times, timed_option
from solver.schedule.placement.spans import earliest_span, release, set_times


@kernel
def pull_forward(problem: Problem, graph: Graph, stays: Array) -> None:
    """Gives each operation in turn its earliest start, unless it `stays`. All the others keep their resources.

    Timing the graph afresh would not do, as work that comes forward may then take what other work had.
    The order must be by start, so that none loses its materials.
    """
    restock(problem, graph.stock)
    if problem.has_longest_waits:
        _hold_back_for_followers(problem, graph)
    for operation in graph.order:
        if problem.has_materials:
            allot_in_turn(problem, graph, operation)
        if not stays[operation] and not is_led(problem, graph, operation):
            _pull(problem, graph, operation)
        if problem.has_materials:
            book_in_turn(problem, graph, operation)


@inlined
def _hold_back_for_followers(problem: Problem, graph: Graph) -> None:
    """What follows a longest wait may not be able to come forward too."""
    let_all_go(problem, graph)
    for operation in problem.limited:
        option = timed_option(problem, graph, leader_of(problem, graph, operation))
        for later in successors(problem, operation):
            if later < problem.given_size and graph.starts[later] > problem.wait_limits[operation].longest:
                start = min(
                    start_to_keep_the_wait(problem, operation, option, graph.starts[later]), graph.starts[operation]
                )
                graph.hold_backs[operation].until = max(graph.hold_backs[operation].until, start)


@inlined
def _pull(problem: Problem, graph: Graph, operation: int) -> None:
    release(problem, graph, operation)
    ready = load_ready(problem, graph, operation)
    previous = graph.places[operation].machine_predecessor
    option = timed_option(problem, graph, operation)
    start, end = earliest_span(problem, graph, operation, option, ready, previous)
    set_times(problem, graph, operation, start, end)
    share_times(problem, graph, operation)


@inlined
def _wait_for_old_start(problem: Problem, earliest: Graph, operation: int) -> int:
    """Returns the open time from its earliest start to its old one."""
    calendar = problem.machines[earliest.places[operation].machine].calendar
    start = earliest.starts[operation]
    old_start = min(problem.operations[operation].old_start, problem.horizon)
    if old_start <= start:
        return 0
    return to_working_clock(problem, calendar, old_start)[0] - to_working_clock(problem, calendar, start)[0]


@kernel
def mark_held_work(problem: Problem, earliest: Graph, longest_hold: int, is_held: Array) -> None:
    """Marks the operations that may wait for their old starts. Where a shifted start counts as a move, all may."""
    for operation in range(problem.size):
        row = problem.operations[operation]
        must_wait = problem.tolerance != NEVER or row.fixed_start
        has_an_old_start = row.home != NONE and not is_left_out(problem, operation, earliest.option[operation])
        is_held[operation] = has_an_old_start and (
            must_wait or _wait_for_old_start(problem, earliest, operation) <= longest_hold
        )
