"""Room for the strong operators to work in, one for each searcher."""

from dataclasses import dataclass

import numpy as np

from solver.kernel.jit import Array, inlined
from solver.kernel.structs import Struct
from solver.problem.tables import NODE, Problem, record
from solver.schedule.graph import Graph, Solution, copy_solution, new_graph, solution_of
from solver.schedule.scoring import Score, compare
from solver.schedule.spreading.state import Spread, new_spread
from solver.search.dispatching.gaps import Gaps, new_gaps

SHELF = record(first=np.int64, count=np.int64)


@dataclass(frozen=True, eq=False)
class Workspace(Struct):
    trial: Graph
    gaps: Gaps
    best_order: Array
    best_option: Array
    shelves: Array  # a machine's operations are shelved[first:first + count]
    shelved: Array
    rank: Array  # an operation's place on its shelf
    latest: Array  # the latest start that keeps the makespan, less the makespan
    tabu_until: Array
    path: Array
    spread: Spread
    delay_prices: Array  # by job
    marks: Array  # all False between moves
    job_keys: Array
    anchored: Array  # whether an operation keeps its place in its machine's list
    reordered: Array  # by machine
    loose: Array  # operations that can move at no further cost
    critical: Array  # operations that hold up a job that costs
    grain: int  # every workload is a multiple of this


def new_workspace(problem: Problem) -> Workspace:
    nodes = len(problem.operations)
    capacity = np.bincount(problem.options["machine"], minlength=len(problem.machines))
    shelves = np.zeros(len(capacity), SHELF)
    shelves["first"] = capacity.cumsum() - capacity
    best_order, best_option, path, loose, critical = np.zeros((5, problem.size), NODE)
    rank, latest, tabu_until = np.zeros((3, nodes), np.int64)
    return Workspace(
        trial=new_graph(problem),
        gaps=new_gaps(problem),
        best_order=best_order,
        best_option=best_option,
        shelves=shelves,
        shelved=np.zeros(len(problem.options), NODE),
        rank=rank,
        latest=latest,
        tabu_until=tabu_until,
        path=path,
        spread=new_spread(problem),
        delay_prices=np.zeros(len(problem.jobs)),
        marks=np.zeros(nodes, np.bool_),
        job_keys=np.zeros(len(problem.jobs), np.int64),
        anchored=np.zeros(nodes, np.bool_),
        reordered=np.zeros(len(capacity), np.int64),
        loose=loose,
        critical=critical,
        grain=max(
            1, int(np.gcd.reduce([0, *problem.options["duration"].tolist(), *problem.machines["workload"].tolist()]))
        ),
    )


@inlined
def best_of(work: Workspace) -> Solution:
    return Solution(work.best_order, work.best_option)


@inlined
def is_better(one: Score, other: Score, budget: int) -> bool:
    """Within the budget of moves first."""
    over, other_over = max(one.moved - budget, 0), max(other.moved - budget, 0)
    return over < other_over if over != other_over else compare(one, other) < 0


@inlined
def remember(work: Workspace, graph: Graph) -> None:
    copy_solution(solution_of(graph), best_of(work))


@inlined
def shelve(problem: Problem, graph: Graph, work: Workspace, machine: int) -> None:
    """Lists a machine's operations in the order in which it runs them."""
    shelf, count = work.shelves[machine], 0
    operation = graph.places[problem.size + machine].machine_successor
    while operation < problem.size:
        work.shelved[shelf.first + count], work.rank[operation] = operation, count
        operation, count = graph.places[operation].machine_successor, count + 1
    shelf.count = count
