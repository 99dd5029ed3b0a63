"""The paper's four ensembles: LS5, then the objective's own operator, then a choice among the three solutions."""

from typing import NamedTuple

from solver.djaya.local_search import (
    ls1_makespan,
    ls2_max_workload,
    ls3_total_flow_time,
    ls4_total_workload,
    ls5_instability,
)
from solver.djaya.population import Population, member_of
from solver.djaya.searcher import Searcher, evaluate
from solver.kernel.chance import below
from solver.kernel.jit import inlined, jitted
from solver.problem.tables import Problem
from solver.schedule.graph import Solution, copy_solution
from solver.schedule.scoring import ALL_LOADS, LARGEST_LOAD, LAST_END, VALUE, Score, dominates

STAY, FIRST, SECOND = -1, 0, 1


class Recipe(NamedTuple):
    """The parts of an iteration; benchmarks leave one out to measure what it earns."""

    jaya_update: bool = True
    ls5: bool = True
    own_operator: bool = True
    job_moves: bool = True
    redispatch: bool = True
    long_walk: bool = True
    job_order: bool = True
    dispatched_start: bool = True
    sweeps: bool = True
    relaxation: bool = True


@inlined
def successor_of(current: Score, first: Score, second: Score, coin: int) -> int:
    """Which of X' (FIRST) and X'' (SECOND) replaces X, if any."""
    first_wins, second_wins = dominates(first, current), dominates(second, current)
    if first_wins != second_wins:
        return FIRST if first_wins else SECOND
    related = dominates(current, first) or dominates(current, second)
    related = related or dominates(first, second) or dominates(second, first)
    return coin if first_wins or not related else STAY


@jitted
def ensemble(
    problem: Problem, searcher: Searcher, solution: Solution, score: Score, trials: Population, recipe: Recipe
) -> Score:
    first, second = member_of(trials, FIRST), member_of(trials, SECOND)
    copy_solution(solution, first)
    if recipe.ls5:
        ls5_instability(problem, searcher, first)
    first_score = evaluate(problem, searcher, first)
    copy_solution(first, second)
    if recipe.own_operator:
        total = searcher.scoring.totals[VALUE]
        if total == LAST_END:
            ls1_makespan(problem, searcher, second)
        elif total == LARGEST_LOAD:
            ls2_max_workload(problem, searcher, second)
        elif total == ALL_LOADS:
            ls4_total_workload(problem, searcher, second)
        else:
            ls3_total_flow_time(problem, searcher, second)
    second_score = evaluate(problem, searcher, second)
    chosen = successor_of(score, first_score, second_score, below(searcher.generator, 2))
    if chosen == STAY:
        return score
    copy_solution(member_of(trials, chosen), solution)
    return first_score if chosen == FIRST else second_score
