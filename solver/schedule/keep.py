"""The answer that always exists: the current schedule untouched, with new work in its gaps."""

from solver.kernel.arrays import sort_by
from solver.kernel.jit import Array, kernel
from solver.problem.tables import NEVER, NONE, Problem
from solver.schedule.decode import earliest_gap, place_earliest
from solver.schedule.graph import Graph, clear, last_on, put_after, sort_by_start
from solver.schedule.timing import earliest_span


@kernel
def keep_current(problem: Problem, graph: Graph, keys: Array) -> None:
    """`keys` is room for one number a node."""
    clear(problem, graph)
    for operation in range(problem.size):
        row = problem.operations[operation]
        graph.order[operation] = operation
        keys[operation] = NEVER if row.home == NONE else row.old_start
    sort_by(graph.order, keys, graph.spare)
    for operation in graph.order:
        row = problem.operations[operation]
        if row.home != NONE:
            previous = last_on(problem, graph, problem.options[row.home].machine)
            span = earliest_span(problem, operation, row.home, row.old_start, previous, graph.ends[previous])
            graph.starts[operation], graph.ends[operation] = span
            put_after(problem, graph, operation, row.home, previous)
            continue
        chosen, soonest = 0, NEVER
        for option in range(row.first_option, row.end_of_options):
            end = earliest_gap(problem, graph, operation, option, False)[2]
            if end < soonest and not problem.options[option].moved:
                chosen, soonest = option, end
        place_earliest(problem, graph, operation, chosen)
    for operation in range(problem.size):
        graph.order[operation] = operation
    sort_by_start(graph)
