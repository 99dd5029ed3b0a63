"""Moving one operation within a graph, whose order is repaired only where the move breaks it."""

from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NONE, Problem, predecessors, successors
from solver.schedule.graph import Graph, put_after, take_off
from solver.schedule.placement.ovens import leader_of, next_in_load
from solver.schedule.placement.precedence import passed_on


@jitted
def _is_tied_by_a_load(problem: Problem, graph: Graph, marks: Array, operation: int, forward: bool) -> bool:
    """A load's leader follows all that any of its steps waits for."""
    tied = False
    if not forward:
        for successor in successors(problem, operation):
            tied |= marks[leader_of(problem, graph, successor)]
        return tied
    step = next_in_load(problem, graph, operation)
    while step != NONE:
        for predecessor in predecessors(problem, step):
            tied |= marks[predecessor]
        step = next_in_load(problem, graph, step)
    return tied


@inlined
def _is_tied(problem: Problem, graph: Graph, marks: Array, operation: int, forward: bool) -> bool:
    """Returns whether it directly follows a marked operation, or if not `forward`, directly precedes one."""
    row = problem.operations[operation]
    place = graph.places[operation]
    if forward:
        tied = marks[row.job_predecessor] | marks[place.machine_predecessor]
    else:
        tied = marks[row.job_successor] | marks[place.machine_successor]
    if not problem.plain:
        for neighbour in predecessors(problem, operation) if forward else successors(problem, operation):
            tied |= marks[neighbour]
        if problem.has_ovens and not tied:
            return _is_tied_by_a_load(problem, graph, marks, operation, forward)
    return bool(tied)


@inlined
def _drag(problem: Problem, graph: Graph, marks: Array, operation: int, past: int, step: int) -> None:
    write = graph.places[operation].position
    graph.spare[0] = operation
    marks[operation] = True
    dragged = 1
    for position in range(write + step, past + step, step):
        other = graph.order[position]
        if _is_tied(problem, graph, marks, other, step > 0):
            graph.spare[dragged] = other
            marks[other] = True
            dragged += 1
        else:
            graph.order[write] = other
            graph.places[other].position = write
            write += step
    for other in graph.spare[:dragged]:
        graph.order[write] = other
        graph.places[other].position = write
        marks[other] = False
        write += step


@jitted
def drag(problem: Problem, graph: Graph, marks: Array, operation: int, past: int) -> None:
    """Carries the operation through the order to just beyond position `past`, with all that is tied to it."""
    if past > graph.places[operation].position:
        _drag(problem, graph, marks, operation, past, 1)
    elif past < graph.places[operation].position:
        _drag(problem, graph, marks, operation, past, -1)


@inlined
def position_to_pass(problem: Problem, graph: Graph, operation: int) -> int:
    """Returns how far an operation must be dragged for the order to agree with its new place on its machine."""
    place = graph.places[operation]
    previous = place.machine_predecessor
    following = place.machine_successor
    if previous < problem.size and graph.places[previous].position > place.position:
        return int(graph.places[previous].position)
    if following < problem.size and graph.places[following].position < place.position:
        return int(graph.places[following].position)
    return int(place.position)


@inlined
def relocate(
    problem: Problem, graph: Graph, marks: Array, operation: int, option: int, previous: int
) -> tuple[int, int]:
    """Puts an operation after node `previous`, which must not close a cycle. Returns the positions touched."""
    take_off(graph, operation)
    put_after(problem, graph, operation, option, previous)
    position = graph.places[operation].position
    past = position_to_pass(problem, graph, operation)
    drag(problem, graph, marks, operation, past)
    return min(position, past), max(position, past)


@inlined
def is_acyclic(problem: Problem, graph: Graph, operation: int, previous: int, following: int) -> bool:
    """A sufficient test, from the times alone, that an operation may go between two nodes."""
    safe = True
    if previous < problem.size:
        for successor in successors(problem, operation):
            safe &= previous != successor and graph.starts[previous] < passed_on(problem, graph, successor)
    if following < problem.size:
        for predecessor in predecessors(problem, operation):
            safe &= following != predecessor and passed_on(problem, graph, following) > graph.starts[predecessor]
    return safe
