"""Annealing on exact values, with moves of single operations and of whole jobs. It supports every problem."""

import math
from typing import NamedTuple

from solver.djaya.searcher import Searcher, take_note
from solver.kernel.chance import uniform
from solver.kernel.jit import inlined, jitted, kernel
from solver.problem.tables import NEVER, NONE, Problem, is_left_out, order_serves
from solver.schedule.edits import count_moves, reordered_on
from solver.schedule.graph import Graph, Solution, copy_graph, number_positions, solution_of, sort_by_start
from solver.schedule.scoring import VALUE, Score, score_with
from solver.schedule.spreading.spread import keep_move, make_move, prepare, spread_change, take_back_move
from solver.schedule.timing import load
from solver.search.annealing.exchanges import waits_for_a_material
from solver.search.annealing.focus import Focus, draw_operation, find_focus
from solver.search.annealing.job_moves import JobMoveTerms, rebuild_job
from solver.search.annealing.load_moves import move_in_oven
from solver.search.annealing.nudges import draw_nudge, nudge_afresh
from solver.search.lists import anchor, list_touched, survey
from solver.search.workspace import Workspace, is_better, remember

LOOSE_SHARES = (0.3, 0.7)  # Of the draws, below the budget of edits and at it.
EXCHANGE_FACTOR = 6  # Only a move of its job gets an operation a material sooner, so those are this much likelier.
REROUTING_SHARE = 0.25  # Of the draws of an operation that is left out. It has no other move.
STEPS_A_STAGE = 128
STEPS_A_SORT = 2048  # An order by start keeps a move's effects close together in it.
INFEASIBLE_ENERGY = 2.0**48  # It is above that of any schedule that keeps its fixed starts and its horizon.
BREACH_PRICE = 8  # For each tick by which one does not.
LATE_END_POWER = 4  # A job's end counts as near the makespan by its share of that, to this power.


class AnnealTerms(NamedTuple):
    """A schedule's *energy* is its value, plus each of these prices times what it names."""

    aim: int  # The measure that guides the choice of moves.
    budget: int
    first_heat: float
    last_heat: float
    move_price: float
    overrun_price: float  # For each move over the budget.
    workload_price: float  # Faster machines leave room that pays off only some moves later.
    late_end_price: float  # The makespan falls only once no job ends near it, so fewer such jobs are progress.
    first_tie_price: float
    second_tie_price: float
    job_move_share: float
    most_delay: float  # A move that has delayed work by more may be given up before it is priced.


class State(NamedTuple):
    score: Score
    moves: int  # As `count_moves` has them.
    energy: float


@inlined
def _late_ends(problem: Problem, graph: Graph, makespan: int) -> float:
    nearness = 0.0
    for job in problem.jobs:
        nearness += (graph.ends[job.last] / max(makespan, 1)) ** LATE_END_POWER
    return makespan * nearness / len(problem.jobs)


@jitted
def _assess(problem: Problem, searcher: Searcher, graph: Graph, terms: AnnealTerms, moves: int) -> State:
    score = score_with(problem, graph, searcher.scoring, moves)
    take_note(problem, searcher, graph, score)
    energy = searcher.scoring.prices[VALUE] * score.value
    if score.value >= NEVER:
        energy = INFEASIBLE_ENERGY + BREACH_PRICE * (score.value - NEVER)
    energy += terms.move_price * score.moved + terms.overrun_price * max(0, score.moved - terms.budget)
    energy += terms.first_tie_price * score.first_tie + terms.second_tie_price * score.second_tie
    workload = 0
    for machine_load in graph.loads:
        workload += machine_load
    energy += terms.workload_price * workload
    if terms.late_end_price:
        energy += terms.late_end_price * _late_ends(problem, graph, score.makespan)
    return State(score, moves, energy)


@jitted
def _adopt_trial_if(
    problem: Problem, searcher: Searcher, work: Workspace, terms: AnnealTerms, now: State, allowed: float
) -> State:
    """Goes on from the workspace's trial graph if its energy is allowed."""
    tried = _assess(problem, searcher, work.trial, terms, count_moves(problem, work.trial))
    if tried.energy > allowed:
        return now
    copy_graph(problem, work.trial, searcher.graph)
    number_positions(searcher.graph, 0, problem.size)
    survey(problem, searcher.graph, work)
    prepare(problem, searcher.graph, work.spread)
    return tried


@inlined
def _spare_moves(problem: Problem, terms: AnnealTerms, now: State) -> int:
    return max(terms.budget - (now.score.moved if problem.has_notice else now.moves), 0)


@inlined
def _try_job(
    problem: Problem, searcher: Searcher, work: Workspace, terms: AnnealTerms, now: State, drawn: int, allowed: float
) -> State:
    job_terms = JobMoveTerms(terms.aim, _spare_moves(problem, terms, now), terms.move_price, now.score.makespan)
    rebuild_job(problem, searcher, work, drawn, job_terms)
    return _adopt_trial_if(problem, searcher, work, terms, now, allowed)


@inlined
def _try_nudge(
    problem: Problem, searcher: Searcher, work: Workspace, terms: AnnealTerms, now: State, drawn: int, allowed: float
) -> State:
    graph = searcher.graph
    move = draw_nudge(problem, searcher, work, drawn)
    if move.previous == NONE:
        return now
    if problem.has_longest_waits:
        nudge_afresh(problem, graph, work, move)
        return _adopt_trial_if(problem, searcher, work, terms, now, allowed)
    back = make_move(problem, graph, work.spread, move)
    more_moves = problem.options[move.option].moved - problem.options[back.option].moved
    touched = list_touched(problem, back.option, move.option)
    if touched != NONE:
        more_moves += reordered_on(problem, graph, touched) - work.reordered[touched]
    is_affordable = more_moves <= 0 or now.score.moved <= terms.budget + 1
    must_escape = now.score.value >= NEVER or now.score.moved > terms.budget  # Then any delay may be worth it.
    most_delay = math.inf if must_escape else terms.most_delay
    if is_affordable and spread_change(problem, graph, work.spread, work.delay_prices, most_delay):
        tried = _assess(problem, searcher, graph, terms, now.moves + more_moves)
        if tried.energy <= allowed:
            keep_move(problem, graph, work.spread)
            if touched != NONE:
                anchor(problem, graph, work, touched)
            return tried
    take_back_move(problem, graph, work.spread, back)
    return now


@inlined
def _sort(problem: Problem, searcher: Searcher, work: Workspace, terms: AnnealTerms, now: State) -> State:
    """Puts the order by start. Where the order says who gets what first, that is a move like any other."""
    if not (order_serves(problem) or problem.has_longest_waits):
        sort_by_start(searcher.graph)
        return now
    copy_graph(problem, searcher.graph, work.trial)
    sort_by_start(work.trial)
    load(problem, work.trial, solution_of(work.trial))
    return _adopt_trial_if(problem, searcher, work, terms, now, now.energy)


@kernel
def anneal(
    problem: Problem, searcher: Searcher, work: Workspace, start: Solution, steps: int, terms: AnnealTerms
) -> Score:
    """Leaves its best within the budget in the workspace, and its last schedule in the searcher's graph."""
    graph = searcher.graph
    load(problem, graph, start)
    prepare(problem, graph, work.spread)
    remember(work, graph)
    now = _assess(problem, searcher, graph, terms, survey(problem, graph, work))
    best = now.score
    heat = terms.first_heat
    focus = Focus(0, 0)
    for number in range(steps):
        if number % STEPS_A_STAGE == 0:
            if searcher.halt[0]:
                break
            if number % STEPS_A_SORT == 0 or order_serves(problem):
                now = _sort(problem, searcher, work, terms, now)
            heat = terms.first_heat * (terms.last_heat / terms.first_heat) ** (number / steps)
            focus = find_focus(problem, searcher, work, terms.aim)
        allowed = now.energy - heat * math.log(uniform(searcher.generator))
        loose_share = 1.0 if terms.budget == 0 else LOOSE_SHARES[int(_spare_moves(problem, terms, now) == 0)]
        drawn = draw_operation(problem, searcher, work, focus, loose_share)
        is_waiting = problem.has_materials and waits_for_a_material(problem, graph, drawn)
        if is_left_out(problem, drawn, graph.option[drawn]):
            if uniform(searcher.generator) < REROUTING_SHARE:
                now = _try_job(problem, searcher, work, terms, now, drawn, allowed)
        elif uniform(searcher.generator) < terms.job_move_share * (EXCHANGE_FACTOR if is_waiting else 1):
            now = _try_job(problem, searcher, work, terms, now, drawn, allowed)
        elif problem.has_ovens and problem.operations[drawn].may_use_an_oven:
            move_in_oven(problem, searcher, work.trial, drawn)
            now = _adopt_trial_if(problem, searcher, work, terms, now, allowed)
        else:
            now = _try_nudge(problem, searcher, work, terms, now, drawn, allowed)
        if is_better(now.score, best, terms.budget):
            best = now.score
            remember(work, graph)
    return best
