"""The longest run of a list that has kept its order. `graph.spare` has the least last rank for each length of run."""

from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NONE, Problem
from solver.schedule.graph import Graph
from solver.schedule.placement.ovens import is_led, last_in_load, next_in_load


@inlined
def count_below(rising: Array, count: int, rank: int) -> int:
    if count == 0 or rising[count - 1] < rank:
        return count
    low = 0
    while low < count:
        middle = (low + count) >> 1
        low, count = (middle + 1, count) if rising[middle] < rank else (low, middle)
    return low


@inlined
def _run_before(problem: Problem, graph: Graph, operation: int, longest: int) -> int:
    """Returns the longest run that it can go on: through its old load mates if there are any, or else earlier loads."""
    rank = problem.options[graph.option[operation]].rank
    step = operation
    while is_led(problem, graph, step):
        step = int(graph.places[step].machine_predecessor)
        if graph.counts[step] and problem.options[graph.option[step]].rank == rank:
            return int(graph.counts[step])
    return count_below(graph.spare, longest, rank)


@jitted
def longest_run_of_loads(problem: Problem, graph: Graph, oven: int) -> int:
    """In an oven, two steps of a run are in one load just if they were before. Each old load has one rank.

    Only the steps whose `graph.counts` is not 0 take part. Each gets there the longest run that ends in it.
    """
    least_last = graph.spare
    longest = 0
    leader = int(graph.places[problem.size + oven].machine_successor)
    while leader < problem.size:
        step = leader
        while step != NONE:
            if graph.counts[step]:
                graph.counts[step] = 1 + _run_before(problem, graph, step, longest)
            step = next_in_load(problem, graph, step)
        step = leader
        while step != NONE:  # Only now, so that no run goes from one old load to another within this load.
            length = int(graph.counts[step])
            rank = problem.options[graph.option[step]].rank
            if length > longest or (length and rank < least_last[length - 1]):
                least_last[length - 1] = rank
                longest = max(longest, length)
            step = next_in_load(problem, graph, step)
        leader = int(graph.places[last_in_load(problem, graph, leader)].machine_successor)
    return longest
