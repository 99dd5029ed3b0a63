"""Pulls work forward without holding any other work up."""

from solver.kernel.jit import kernel
from solver.problem.tables import Problem
from solver.schedule.graph import Graph
from solver.schedule.placement.ovens import is_led, load_ready, share_times, timed_option
from solver.schedule.placement.spans import earliest_span, release, set_times


@kernel
def pull_forward(problem: Problem, graph: Graph) -> None:
    """Gives each operation in turn its earliest start, while all the others keep their resources.

    Timing the graph afresh would not do, as work that comes forward may then take what other work had.
    """
    for operation in graph.order:
        if is_led(problem, graph, operation):
            continue
        release(problem, graph, operation)
        ready = load_ready(problem, graph, operation)
        previous = graph.places[operation].machine_predecessor
        option = timed_option(problem, graph, operation)
        start, end = earliest_span(problem, graph, operation, option, ready, previous)
        set_times(problem, graph, operation, start, end)
        share_times(problem, graph, operation)
