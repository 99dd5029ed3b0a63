"""How far a schedule is from the machines' current lists."""

from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import HEAD_OF_A_LIST, NONE, Problem
from solver.schedule.graph import Graph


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
def _count_below(rising: Array, count: int, rank: int) -> int:
    if count == 0 or rising[count - 1] < rank:
        return count
    low = 0
    while low < count:
        middle = (low + count) >> 1
        low, count = (middle + 1, count) if rising[middle] < rank else (low, middle)
    return low


@jitted
def reordered_on(problem: Problem, graph: Graph, machine: int) -> int:
    """Of the operations that stayed on a machine, how many lie outside the longest run that kept its order.

    Leaves in `graph.counts` the longest run that ends in each operation; at the machine's node, that of all.
    """
    least_last, longest, stayed = graph.spare, 0, 0  # the least rank in which a run of each length ends
    operation = graph.places[problem.size + machine].machine_successor
    while operation < problem.size:
        rank, length = rank_of(problem, graph, operation), 0
        if rank != NONE:
            length = 1 + _count_below(least_last, longest, rank)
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
def count_near_moves(problem: Problem, graph: Graph) -> int:
    """Returns the moves of every kind among the operations that are, or were, within their machine's notice."""
    least_last = graph.spare
    moves = 0
    for machine in range(len(problem.machines)):
        place_on_list = longest = 0
        operation = graph.places[problem.size + machine].machine_successor
        while operation < problem.size:
            way = problem.options[graph.option[operation]]
            if _is_near(problem, graph, operation, place_on_list):
                if way.moved or is_shifted(problem, graph, operation):
                    moves += 1
                elif problem.by_sequence and way.rank != NONE:
                    shorter = _count_below(least_last, longest, way.rank)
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
