"""How far a schedule is from the machines' current lists."""

from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NONE, Problem
from solver.schedule.graph import Graph


@inlined
def rank_of(problem: Problem, graph: Graph, operation: int) -> int:
    return int(problem.options[graph.option[operation]].rank)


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
def count_moves(problem: Problem, graph: Graph) -> int:
    """All that count, but for shifted starts."""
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
