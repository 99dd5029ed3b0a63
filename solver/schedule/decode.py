"""The paper's decoding (section IV-A): each operation in turn takes the earliest gap that fits."""

from solver.kernel.arrays import copy
from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NONE, Problem
from solver.schedule.edits import rank_of
from solver.schedule.graph import Graph, Solution, clear, last_on, load, put_after, solution_of, sort_by_start
from solver.schedule.timing import earliest_span, job_ready


@inlined
def leaves_room(problem: Problem, graph: Graph, previous: int, end: int, following: int) -> bool:
    """Whether node `following` keeps its start if `previous`, ending at `end`, runs right before it."""
    if following >= problem.size:
        return True
    start = graph.starts[following]
    if problem.plain or end > start:
        return bool(end <= start)
    return bool(earliest_span(problem, following, graph.option[following], start, previous, end)[0] == start)


@inlined
def earliest_gap(
    problem: Problem, graph: Graph, operation: int, option: int, keeps_lists: bool
) -> tuple[int, int, int]:
    """The node to follow, the start and the end. With `keeps_lists` it overtakes none that it follows today."""
    ready = job_ready(problem, graph.ends, operation)
    way = problem.options[option]
    previous = last_on(problem, graph, way.machine)
    while previous < problem.size and graph.starts[previous] >= ready + way.duration:
        if keeps_lists and NONE < rank_of(problem, graph, previous) < way.rank:
            break
        previous = graph.places[previous].machine_predecessor
    while True:
        following = graph.places[previous].machine_successor
        if following >= problem.size or graph.starts[following] - graph.ends[previous] >= way.duration:
            start, end = earliest_span(problem, operation, option, ready, previous, graph.ends[previous])
            if leaves_room(problem, graph, operation, end, following):
                return previous, start, end
        previous = following


@inlined
def place_earliest(problem: Problem, graph: Graph, operation: int, option: int) -> None:
    gap = earliest_gap(problem, graph, operation, option, problem.by_sequence)
    previous, graph.starts[operation], graph.ends[operation] = gap
    put_after(problem, graph, operation, option, previous)


@jitted
def decode(problem: Problem, graph: Graph, solution: Solution) -> None:
    """Leaves the graph's order that of the solution: `sort_by_start` makes it fit the machines' sequences."""
    clear(problem, graph)
    copy(solution.order, graph.order)
    for operation in graph.order:
        place_earliest(problem, graph, operation, solution.option[operation])
    if not problem.plain:
        # Filling a gap can shorten the changeover that follows it.
        sort_by_start(graph)
        load(problem, graph, solution_of(graph))
