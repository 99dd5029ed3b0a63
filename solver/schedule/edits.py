"""How far a schedule is from the machines' current lists."""

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import HEAD_OF_A_LIST, NONE, Problem, is_in_an_oven
from solver.schedule.graph import Graph
from solver.schedule.placement.ovens import is_led
from solver.schedule.runs import count_below, longest_run_of_loads


@inlined
def rank_of(problem: Problem, graph: Graph, operation: int) -> int:
    return int(problem.options[graph.option[operation]].rank)


@inlined
def is_shifted(problem: Problem, graph: Graph, operation: int) -> bool:
    row = problem.operations[operation]
    return bool(row.home != NONE and abs(graph.starts[operation] - row.old_start) > problem.tolerance)


@inlined
def changed_machines(problem: Problem, graph: Graph) -> int:
    moved = 0
    for option in graph.option:
        moved += problem.options[option].moved
    return moved


@inlined
def _has_loads(problem: Problem, graph: Graph, machine: int) -> bool:
    first = graph.places[problem.size + machine].machine_successor
    return problem.has_ovens and first < problem.size and is_in_an_oven(problem, graph.option[first])


@jitted
def _regrouped_on(problem: Problem, graph: Graph, oven: int) -> int:
    """As `reordered_on`. A step that has changed its load lies outside the run too."""
    stayed = 0
    operation = graph.places[problem.size + oven].machine_successor
    while operation < problem.size:
        graph.counts[operation] = rank_of(problem, graph, operation) != NONE
        stayed += int(graph.counts[operation])
        operation = graph.places[operation].machine_successor
    longest = longest_run_of_loads(problem, graph, oven)
    graph.counts[problem.size + oven] = longest
    return stayed - longest


@jitted
def reordered_on(problem: Problem, graph: Graph, machine: int) -> int:
    """Of the operations that stayed on a machine, how many lie outside the longest run that kept its order.

    Leaves in `graph.counts` the longest run that ends in each operation; at the machine's node, that of all.
    """
    if _has_loads(problem, graph, machine):
        return _regrouped_on(problem, graph, machine)
    least_last, longest, stayed = graph.spare, 0, 0  # the least rank in which a run of each length ends
    operation = graph.places[problem.size + machine].machine_successor
    while operation < problem.size:
        rank, length = rank_of(problem, graph, operation), 0
        if rank != NONE:
            length = 1 + count_below(least_last, longest, rank)
            least_last[length - 1], longest, stayed = rank, max(longest, length), stayed + 1
        graph.counts[operation] = length
        operation = graph.places[operation].machine_successor
    graph.counts[operation] = longest
    return stayed - longest


@jitted
def count_edits(problem: Problem, graph: Graph) -> int:
    edits = changed_machines(problem, graph)
    for machine in range(len(problem.machines)):
        edits += reordered_on(problem, graph, machine)
    return edits


@inlined
def _is_near(problem: Problem, graph: Graph, operation: int, place_on_list: int) -> bool:
    way = problem.options[graph.option[operation]]
    if problem.operations[operation].was_near or (place_on_list < HEAD_OF_A_LIST and way.machine == way.shop_machine):
        return True
    return bool(way.shop_machine != NONE and graph.starts[operation] < problem.machines[way.shop_machine].notice_until)


@jitted
def _near_moves_in_oven(problem: Problem, graph: Graph, oven: int) -> int:
    """A load has one place on the list."""
    moves = stayed = 0
    place_on_list = -1
    operation = graph.places[problem.size + oven].machine_successor
    while operation < problem.size:
        way = problem.options[graph.option[operation]]
        place_on_list += not is_led(problem, graph, operation)
        graph.counts[operation] = 0
        if _is_near(problem, graph, operation, place_on_list):
            if way.moved or is_shifted(problem, graph, operation):
                moves += 1
            elif problem.by_sequence and way.rank != NONE:
                graph.counts[operation] = 1
                stayed += 1
        operation = graph.places[operation].machine_successor
    return moves + stayed - longest_run_of_loads(problem, graph, oven)


@jitted
def count_near_moves(problem: Problem, graph: Graph) -> int:
    """Returns the moves of every kind among the operations that are, or were, within their machine's notice."""
    least_last = graph.spare
    moves = 0
    for machine in range(len(problem.machines)):
        if _has_loads(problem, graph, machine):
            moves += _near_moves_in_oven(problem, graph, machine)
            continue
        place_on_list = longest = 0
        operation = graph.places[problem.size + machine].machine_successor
        while operation < problem.size:
            way = problem.options[graph.option[operation]]
            if _is_near(problem, graph, operation, place_on_list):
                if way.moved or is_shifted(problem, graph, operation):
                    moves += 1
                elif problem.by_sequence and way.rank != NONE:
                    shorter = count_below(least_last, longest, way.rank)
                    least_last[shorter] = way.rank
                    moves += shorter < longest  # It does not lengthen the longest run that kept its order.
                    longest = max(longest, shorter + 1)
            place_on_list += 1
            operation = graph.places[operation].machine_successor
    return moves


@inlined
def count_moves(problem: Problem, graph: Graph) -> int:
    """Returns the edits or the changes of machine, near or far. Shifted starts are not among them."""
    return count_edits(problem, graph) if problem.by_sequence else changed_machines(problem, graph)


@jitted
def unrest(problem: Problem, graph: Graph) -> int:
    """The last tie: edits first, then the delay of starts. Work that is early can wait, so that is no shift."""
    if not problem.scheduled:
        return 0
    delay = 0
    for operation in range(problem.size):
        row = problem.operations[operation]
        if row.home != NONE:
            delay += max(0, graph.starts[operation] - row.old_start)
    return (count_edits(problem, graph) << 44) + min(delay, (1 << 44) - 1)
