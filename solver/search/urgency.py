"""Orders a schedule's operations by how little they can wait, so that the urgent ones get their resources first."""

from solver.djaya.searcher import Searcher
from solver.kernel.arrays import fill, sort_by
from solver.kernel.jit import kernel
from solver.problem.tables import Problem, predecessors
from solver.schedule.graph import Solution, copy_solution, solution_of
from solver.search.critical import find_latest, last_end


@kernel
def order_by_urgency(problem: Problem, searcher: Searcher, patience: float, result: Solution) -> None:
    """Each operation of the searcher's graph goes by its start, plus `patience` times its slack to the makespan."""
    graph = searcher.graph
    keys = searcher.keys
    fill(keys, 0)
    find_latest(problem, graph, keys, problem.size - 1)
    end = last_end(problem, graph)
    for operation in graph.order:
        slack = end + keys[operation] - graph.starts[operation]
        keys[operation] = graph.starts[operation] + int(patience * slack)
        for predecessor in predecessors(problem, operation):
            keys[operation] = max(keys[operation], keys[predecessor])
    copy_solution(solution_of(graph), result)
    sort_by(result.order, keys, graph.spare)
