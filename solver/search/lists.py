"""Which operations keep their place in their machine's list, so that a search knows what a move costs in edits.

An *anchored* operation belongs to a longest run that kept its order. Moving any other costs no further edit.
"""

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NONE, Problem
from solver.schedule.edits import changed_machines, rank_of, reordered_on
from solver.schedule.graph import Graph, last_on
from solver.search.workspace import Workspace


@jitted
def anchor(problem: Problem, graph: Graph, work: Workspace, machine: int) -> int:
    """Finds one machine's anchored operations anew. Returns the change in its edits."""
    before, work.reordered[machine] = work.reordered[machine], reordered_on(problem, graph, machine)
    wanted, operation = int(graph.counts[problem.size + machine]), last_on(problem, graph, machine)
    while operation < problem.size:
        work.anchored[operation] = wanted > 0 and graph.counts[operation] == wanted
        wanted -= work.anchored[operation]
        operation = graph.places[operation].machine_predecessor
    return int(work.reordered[machine] - before)


@jitted
def survey(problem: Problem, graph: Graph, work: Workspace) -> int:
    """Returns the graph's `count_moves`, and finds its anchored operations if those count."""
    moves = changed_machines(problem, graph)
    for machine in range(len(problem.machines) if problem.by_sequence else 0):
        anchor(problem, graph, work, machine)
        moves += work.reordered[machine]
    return moves


@inlined
def list_touched(problem: Problem, old_option: int, new_option: int) -> int:
    """The machine whose list a move may have reordered; NONE if there is none, or if that does not count."""
    way = problem.options[old_option if problem.options[old_option].rank != NONE else new_option]
    return int(way.machine) if problem.by_sequence and way.rank != NONE else NONE


@inlined
def is_edited(problem: Problem, graph: Graph, work: Workspace, operation: int) -> bool:
    """Or, under another stability, moved."""
    is_listed = problem.by_sequence and rank_of(problem, graph, operation) != NONE
    return bool(problem.options[graph.option[operation]].moved or (is_listed and not work.anchored[operation]))


@inlined
def moves_to_reassign(problem: Problem, graph: Graph, work: Workspace, operation: int, option: int) -> int:
    """What another machine adds to the moves. By sequence, going back to the old machine is not enough to save one."""
    if problem.by_sequence and problem.options[option].duration:
        if is_edited(problem, graph, work, operation):
            return 0
        return int(problem.options[option].moved)
    return int(problem.options[option].moved - problem.options[graph.option[operation]].moved)


@inlined
def old_gap(problem: Problem, graph: Graph, work: Workspace, option: int) -> tuple[int, int]:
    """The two anchored nodes between which an operation is back in its place."""
    way = problem.options[option]
    first = problem.size + way.machine
    last = graph.places[first].machine_successor
    while last < problem.size and not (work.anchored[last] and rank_of(problem, graph, last) > way.rank):
        first = last if work.anchored[last] else first
        last = graph.places[last].machine_successor
    return first, last
