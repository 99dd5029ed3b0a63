"""Which operations annealing draws: most moves of most operations gain nothing, or cost an edit."""

from typing import NamedTuple

from solver.djaya.searcher import Searcher
from solver.kernel.chance import below, uniform
from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NONE, Problem
from solver.schedule.scoring import is_costly
from solver.search.critical import holder_of, last_end
from solver.search.lists import is_edited
from solver.search.workspace import Workspace

CRITICAL_SHARE = 0.5


class Focus(NamedTuple):
    """How much of each of the workspace's two lists is filled."""

    loose: int
    critical: int


@inlined
def _list_loose(problem: Problem, searcher: Searcher, work: Workspace) -> int:
    count = 0
    for operation in range(problem.size if problem.by_sequence else 0):
        if problem.operations[operation].home == NONE or is_edited(problem, searcher.graph, work, operation):
            work.loose[count] = operation
            count += 1
    return count


@inlined
def _list_critical(problem: Problem, searcher: Searcher, work: Workspace, aim: int) -> int:
    """The operations on one longest path to each late job, or to each that ends last."""
    graph, count, makespan = searcher.graph, 0, last_end(problem, searcher.graph)
    for job in range(len(problem.jobs)):
        last = int(problem.jobs[job].last)
        costs = is_costly(problem, searcher.scoring, aim, job, graph.ends[last], makespan)
        operation = last if costs else problem.size
        while operation < problem.size and not work.marks[operation]:
            work.critical[count], work.marks[operation] = operation, True
            operation, count = holder_of(problem, graph, operation, below(searcher.generator, 2)), count + 1
    for operation in work.critical[:count]:
        work.marks[operation] = False
    return count


@jitted
def find_focus(problem: Problem, searcher: Searcher, work: Workspace, aim: int) -> Focus:
    return Focus(_list_loose(problem, searcher, work), _list_critical(problem, searcher, work, aim))


@inlined
def draw_operation(problem: Problem, searcher: Searcher, work: Workspace, focus: Focus, loose_share: float) -> int:
    generator = searcher.generator
    if focus.loose and uniform(generator) < loose_share:
        return int(work.loose[below(generator, focus.loose)])
    if focus.critical and uniform(generator) < CRITICAL_SHARE:
        return int(work.critical[below(generator, focus.critical)])
    return below(generator, problem.size)
