"""The answer that always exists: the current schedule untouched, with new work in its gaps."""

from solver.kernel.arrays import copy, sort_by
from solver.kernel.jit import Array, inlined, kernel
from solver.problem.tables import NEVER, NONE, Problem
from solver.schedule.decode import earliest_gap
from solver.schedule.graph import Graph, clear, last_on, sort_by_start
from solver.schedule.placement.precedence import job_ready
from solver.schedule.placement.spans import earliest_span, place


@inlined
def _put_in_first_gap(problem: Problem, graph: Graph, operation: int) -> None:
    """Of the options that are no move, it takes the one that ends first."""
    row = problem.operations[operation]
    chosen = chosen_previous = chosen_start = 0
    soonest = 2 * NEVER
    for option in range(row.first_option, row.end_of_options):
        if not problem.options[option].moved:
            previous, start, end = earliest_gap(problem, graph, operation, option, False)
            if end < soonest:
                chosen = option
                chosen_previous = previous
                chosen_start = start
                soonest = end
    place(problem, graph, operation, chosen, chosen_previous, (chosen_start, soonest))


@kernel
def keep_current(problem: Problem, graph: Graph, keys: Array) -> None:
    """`keys` is room for one number a node."""
    clear(problem, graph)
    for operation in range(problem.size):
        row = problem.operations[operation]
        keys[operation] = NEVER if row.home == NONE else row.old_start
    copy(problem.working_order, graph.order)
    sort_by(graph.order, keys, graph.spare)
    for operation in graph.order:
        row = problem.operations[operation]
        if row.home == NONE:
            _put_in_first_gap(problem, graph, operation)
            continue
        previous = last_on(problem, graph, problem.options[row.home].machine)
        ready = max(row.old_start, job_ready(problem, graph, operation, row.home))
        span = earliest_span(problem, graph, operation, row.home, ready, previous)
        place(problem, graph, operation, row.home, previous, span)
    copy(problem.working_order, graph.order)
    sort_by_start(graph)
