"""Everything that one thread of the search reads and writes."""

from dataclasses import dataclass

import numpy as np

from solver.djaya.archive import Archive, new_archive, offer, offer_decoded
from solver.kernel.chance import new_generator
from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.kernel.structs import Struct
from solver.problem.tables import Problem
from solver.schedule.decode import decode, fit_order
from solver.schedule.graph import Graph, Solution, copy_solution, new_graph, solution_of, sort_by_start
from solver.schedule.scoring import Score, Scoring, compare, new_scoring, score
from solver.schedule.timing import load

COUNTER_PADDING = 16  # It keeps two threads' counters off one cache line.


@dataclass(frozen=True, eq=False)
class Searcher(Struct):
    scoring: Scoring
    graph: Graph
    archive: Archive
    generator: Array
    keys: Array  # Room for one number a node.
    evaluations: Array
    halt: Array  # It is shared by all searchers, and set to stop them in mid-step.
    checks_moves: bool
    checking_graph: Graph
    mispriced_moves: Array


def new_searcher(
    problem: Problem, objective: int, *seeds: int, halt: Array | None = None, checks_moves: bool = False
) -> Searcher:
    graph = new_graph(problem)
    return Searcher(
        new_scoring(problem, objective),
        graph,
        new_archive(problem),
        new_generator(*seeds),
        keys=np.zeros(len(problem.operations), np.int64),
        evaluations=np.zeros(COUNTER_PADDING, np.int64),
        halt=np.zeros(1, np.bool_) if halt is None else halt,
        checks_moves=checks_moves,
        checking_graph=new_graph(problem) if checks_moves else graph,
        mispriced_moves=np.zeros(1, np.int64),
    )


@jitted
def _check_price(problem: Problem, searcher: Searcher, graph: Graph, priced: Score) -> None:
    """Times and scores the graph's solution from nothing, and counts it if anything differs."""
    fresh = searcher.checking_graph
    load(problem, fresh, solution_of(graph))
    full = score(problem, fresh, searcher.scoring)
    differs = compare(full, priced) != 0 or full.makespan != priced.makespan
    for operation in range(problem.size):
        differs |= fresh.starts[operation] != graph.starts[operation] or fresh.ends[operation] != graph.ends[operation]
    searcher.mispriced_moves[0] += differs


@inlined
def take_note(problem: Problem, searcher: Searcher, graph: Graph, priced: Score) -> None:
    """Every operator calls this with each schedule that it has priced. It is counted, and offered to the archive."""
    if searcher.checks_moves:
        _check_price(problem, searcher, graph, priced)
    searcher.evaluations[0] += 1
    offer(problem, searcher.archive, graph, priced)


@jitted
def assess(problem: Problem, searcher: Searcher, graph: Graph) -> Score:
    """Scores a timed graph, and takes note of it."""
    result = score(problem, graph, searcher.scoring)
    take_note(problem, searcher, graph, result)
    return result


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
    """As `evaluate`, for callers in Python. `result` gets a solution from which `load` makes that schedule."""
    found = evaluate(problem, searcher, solution)
    fit_order(problem, searcher.graph)
    copy_solution(solution_of(searcher.graph), result)
    return found


@kernel
def load_and_assess(problem: Problem, searcher: Searcher, solution: Solution, by_start: Solution) -> Score:
    """Times exactly this solution in the searcher's graph. `by_start` then gets it in the order of its starts."""
    load(problem, searcher.graph, solution)
    result = assess(problem, searcher, searcher.graph)
    sort_by_start(searcher.graph)
    copy_solution(solution_of(searcher.graph), by_start)
    return result
