"""Moving one operation within a graph, whose order is repaired only where the move breaks it."""

from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import Problem, predecessors, successors
from solver.schedule.graph import Graph, put_after, take_off


@inlined
def _is_tied(problem: Problem, graph: Graph, marks: Array, operation: int, forward: bool) -> bool:
    """Whether it directly follows a marked operation; or, if not `forward`, directly precedes one."""
    row, place = problem.operations[operation], graph.places[operation]
    if forward:
        tied = marks[row.job_predecessor] | marks[place.machine_predecessor]
    else:
        tied = marks[row.job_successor] | marks[place.machine_successor]
    if not problem.plain:
        for neighbour in predecessors(problem, operation) if forward else successors(problem, operation):
            tied |= marks[neighbour]
    return bool(tied)


@inlined
def _drag(problem: Problem, graph: Graph, marks: Array, operation: int, past: int, step: int) -> None:
    """Carries the operation through the order to just beyond position `past`, with all that is tied to it."""
    write = graph.places[operation].position
    graph.spare[0], marks[operation], dragged = operation, True, 1
    for position in range(write + step, past + step, step):
        other = graph.order[position]
        if _is_tied(problem, graph, marks, other, step > 0):
            graph.spare[dragged], marks[other] = other, True
            dragged += 1
        else:
            graph.order[write], graph.places[other].position = other, write
            write += step
    for other in graph.spare[:dragged]:
        graph.order[write], graph.places[other].position, marks[other] = other, write, False
        write += step


@jitted
def relocate(
    problem: Problem, graph: Graph, marks: Array, operation: int, option: int, previous: int
) -> tuple[int, int]:
    """Puts an operation after node `previous`, which must not close a cycle. Returns the positions touched."""
    take_off(graph, operation)
    put_after(problem, graph, operation, option, previous)
    position, following = graph.places[operation].position, graph.places[operation].machine_successor
    if previous < problem.size and graph.places[previous].position > position:
        last = graph.places[previous].position
        _drag(problem, graph, marks, operation, last, 1)
        return position, last
    if following < problem.size and graph.places[following].position < position:
        first = graph.places[following].position
        _drag(problem, graph, marks, operation, first, -1)
        return first, position
    return position, position


@inlined
def is_acyclic(problem: Problem, graph: Graph, operation: int, previous: int, following: int) -> bool:
    """A sufficient test, from the times alone, that an operation may go between two nodes."""
    safe = True
    if previous < problem.size:
        for successor in successors(problem, operation):
            safe &= previous != successor and graph.starts[previous] < graph.ends[successor]
    if following < problem.size:
        for predecessor in predecessors(problem, operation):
            safe &= following != predecessor and graph.ends[following] > graph.starts[predecessor]
    return safe
