"""Annealing on exact values, with moves of single operations and of whole jobs. It serves any objective."""

import math
from typing import NamedTuple

from solver.djaya.archive import offer
from solver.djaya.searcher import Searcher
from solver.kernel.arrays import copy
from solver.kernel.chance import uniform
from solver.kernel.jit import inlined, jitted, kernel
from solver.problem.tables import NEVER, NONE, Problem
from solver.schedule.edits import count_moves, reordered_on
from solver.schedule.graph import Graph, Solution, load, retime, solution_of, sort_by_start
from solver.schedule.scoring import VALUE, Score, score_with
from solver.search.annealing.focus import Focus, draw_operation, find_focus
from solver.search.annealing.job_moves import JobMoveTerms, rebuild_job
from solver.search.annealing.nudges import draw_nudge
from solver.search.lists import anchor, list_touched, survey
from solver.search.moves import relocate
from solver.search.workspace import Workspace, is_better, remember

LOOSE_SHARES = (0.3, 0.7)  # of draws, below the budget of edits and at it
STEPS_A_STAGE = 128
STEPS_A_SORT = 2048  # an order by start keeps a move's effects late in it, and so the retiming short


class AnnealTerms(NamedTuple):
    aim: int  # the measure that guides the choice of moves
    budget: int
    first_heat: float
    last_heat: float
    move_price: float
    overrun_price: float  # for each move over the budget
    workload_price: float  # faster machines leave room that pays off only some moves later
    first_tie_price: float
    second_tie_price: float
    job_move_share: float


class State(NamedTuple):
    score: Score
    moves: int  # without shifted starts
    energy: float


@jitted
def _assess(problem: Problem, searcher: Searcher, graph: Graph, terms: AnnealTerms, moves: int) -> State:
    score = score_with(problem, graph, searcher.scoring, moves)
    offer(problem, searcher.archive, graph, score)
    searcher.evaluations[0] += 1
    workload = 0
    for machine_load in graph.loads:
        workload += machine_load
    value = searcher.scoring.prices[VALUE] * score.value if score.value < NEVER else 2**48 + 8 * (score.value - NEVER)
    unsteadiness = terms.move_price * score.moved + terms.overrun_price * max(0, score.moved - terms.budget)
    ties = terms.first_tie_price * score.first_tie + terms.second_tie_price * score.second_tie
    return State(score, moves, value + unsteadiness + ties + terms.workload_price * workload)


@inlined
def _try_job(
    problem: Problem,
    searcher: Searcher,
    work: Workspace,
    terms: AnnealTerms,
    now: State,
    operation: int,
    allowed: float,
) -> State:
    job_terms = JobMoveTerms(terms.aim, max(terms.budget - now.moves, 0), terms.move_price, now.score.makespan)
    rebuild_job(problem, searcher, work, operation, job_terms)
    tried = _assess(problem, searcher, work.trial, terms, count_moves(problem, work.trial))
    if tried.energy > allowed:
        return now
    load(problem, searcher.graph, solution_of(work.trial))
    survey(problem, searcher.graph, work)
    _save_times(searcher.graph, work)
    return tried


@inlined
def _try_operation(
    problem: Problem,
    searcher: Searcher,
    work: Workspace,
    terms: AnnealTerms,
    now: State,
    operation: int,
    allowed: float,
) -> State:
    graph, (option, previous) = searcher.graph, draw_nudge(problem, searcher, work, operation)
    if previous == NONE:
        return now
    old_option, old_previous = graph.option[operation], graph.places[operation].machine_predecessor
    first = relocate(problem, graph, work.marks, operation, option, previous)[0]
    change = problem.options[option].moved - problem.options[old_option].moved
    touched = list_touched(problem, old_option, option)
    if touched != NONE:
        change += reordered_on(problem, graph, touched) - work.reordered[touched]
    if change <= 0 or now.score.moved <= terms.budget + 1:
        retime(problem, graph, first)
        tried = _assess(problem, searcher, graph, terms, now.moves + change)
        if tried.energy <= allowed:
            if touched != NONE:
                anchor(problem, graph, work, touched)
            _save_times(graph, work)
            return tried
        copy(work.saved_starts, graph.starts)
        copy(work.saved_ends, graph.ends)
    relocate(problem, graph, work.marks, operation, old_option, old_previous)
    return now


@inlined
def _save_times(graph: Graph, work: Workspace) -> None:
    copy(graph.starts, work.saved_starts)
    copy(graph.ends, work.saved_ends)


@kernel
def anneal(
    problem: Problem, searcher: Searcher, work: Workspace, start: Solution, steps: int, terms: AnnealTerms
) -> Score:
    """Leaves its best within the budget in the workspace, and its last schedule in the searcher's graph."""
    graph = searcher.graph
    load(problem, graph, start)
    _save_times(graph, work)
    remember(work, graph)
    now = _assess(problem, searcher, graph, terms, survey(problem, graph, work))
    best, heat, focus = now.score, terms.first_heat, Focus(0, 0)
    for number in range(steps):
        if number % STEPS_A_STAGE == 0:
            if searcher.halt[0]:
                break
            heat = terms.first_heat * (terms.last_heat / terms.first_heat) ** (number / steps)
            focus = find_focus(problem, searcher, work, terms.aim)
        if number % STEPS_A_SORT == 0:
            sort_by_start(graph)
        allowed = now.energy - heat * math.log(uniform(searcher.generator))
        loose_share = 1.0 if terms.budget == 0 else LOOSE_SHARES[int(now.moves >= terms.budget)]
        operation = draw_operation(problem, searcher, work, focus, loose_share)
        if uniform(searcher.generator) < terms.job_move_share:
            now = _try_job(problem, searcher, work, terms, now, operation, allowed)
        else:
            now = _try_operation(problem, searcher, work, terms, now, operation, allowed)
        if is_better(now.score, best, terms.budget):
            best = now.score
            remember(work, graph)
    return best
