"""Everything that one thread of the search reads and writes."""

from dataclasses import dataclass

import numpy as np

from solver.djaya.archive import Archive, new_archive, offer_decoded
from solver.kernel.chance import new_generator
from solver.kernel.jit import Array, jitted, kernel
from solver.kernel.structs import Struct
from solver.problem.tables import Problem
from solver.schedule.decode import decode
from solver.schedule.graph import Graph, Solution, copy_solution, new_graph, solution_of, sort_by_start
from solver.schedule.scoring import Score, Scoring, new_scoring, score


@dataclass(frozen=True, eq=False)
class Searcher(Struct):
    scoring: Scoring
    graph: Graph
    archive: Archive
    generator: Array
    keys: Array  # room for one number a node
    evaluations: Array
    halt: Array  # shared by all searchers; set to stop them in mid-step


def new_searcher(problem: Problem, objective: int, *seeds: int, halt: Array | None = None) -> Searcher:
    return Searcher(
        new_scoring(problem, objective),
        new_graph(problem),
        new_archive(problem),
        new_generator(*seeds),
        keys=np.zeros(len(problem.operations), np.int64),
        evaluations=np.zeros(16, np.int64),
        halt=np.zeros(1, np.bool_) if halt is None else halt,
    )


@jitted
def evaluate(problem: Problem, searcher: Searcher, solution: Solution) -> Score:
    """Decodes a solution into the searcher's graph, scores it and offers it to the archive."""
    decode(problem, searcher.graph, solution)
    result = score(problem, searcher.graph, searcher.scoring)
    offer_decoded(problem, searcher.archive, searcher.graph, result)
    searcher.evaluations[0] += 1
    return result


@kernel
def decode_in_order(problem: Problem, searcher: Searcher, solution: Solution, result: Solution) -> Score:
    """`evaluate` for callers in Python. `result` gets the solution ordered by start, which `load` reproduces."""
    found = evaluate(problem, searcher, solution)
    sort_by_start(searcher.graph)
    copy_solution(solution_of(searcher.graph), result)
    return found
