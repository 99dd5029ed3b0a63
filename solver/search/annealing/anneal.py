"""Annealing on exact values, with moves of single operations and of whole jobs. It serves any objective."""

import math
from typing import NamedTuple

from solver.djaya.archive import offer
from solver.djaya.lane import Lane
from solver.kernel.arrays import copy
from solver.kernel.chance import uniform
from solver.kernel.jit import inlined, jitted, kernel
from solver.problem.tables import NEVER, NONE, Problem
from solver.schedule.graph import Graph, Solution, load, retime, solution_of, sort_by_start
from solver.schedule.objectives import Score, changed_machines, score_with
from solver.search.annealing.job_moves import rebuild_job
from solver.search.annealing.nudges import draw_nudge
from solver.search.moves import relocate
from solver.search.workspace import Workspace, is_better, remember

STEPS_A_STAGE = 128
STEPS_A_SORT = 2048  # an order by start keeps a move's effects late in it, and so the retiming short


class Terms(NamedTuple):
    budget: int
    first_heat: float
    last_heat: float
    move_price: float
    overrun_price: float  # for each move over the budget
    workload_price: float  # faster machines leave room that pays off only some moves later
    job_move_share: float


class State(NamedTuple):
    score: Score
    changed_machines: int
    energy: float


@jitted
def _assess(problem: Problem, lane: Lane, graph: Graph, terms: Terms, changed: int) -> State:
    score = score_with(problem, graph, lane.objective, changed)
    offer(lane.archive, graph, score)
    lane.evaluations[0] += 1
    workload = 0
    for machine_load in graph.loads:
        workload += machine_load
    value = score.value if score.value < NEVER else 2**48 + 8 * (score.value - NEVER)
    moves = terms.move_price * score.moved + terms.overrun_price * max(0, score.moved - terms.budget)
    return State(score, changed, value + moves + terms.workload_price * workload)


@inlined
def _try_job(problem: Problem, lane: Lane, work: Workspace, terms: Terms, now: State, allowed: float) -> State:
    spare_moves = max(terms.budget - now.changed_machines, 0)
    rebuild_job(problem, lane, work, spare_moves, terms.move_price, now.score.makespan)
    tried = _assess(problem, lane, work.trial, terms, changed_machines(problem, work.trial))
    if tried.energy > allowed:
        return now
    load(problem, lane.graph, solution_of(work.trial))
    _save_times(lane.graph, work)
    return tried


@inlined
def _try_operation(problem: Problem, lane: Lane, work: Workspace, terms: Terms, now: State, allowed: float) -> State:
    graph = lane.graph
    operation, option, previous = draw_nudge(problem, lane)
    if operation == NONE:
        return now
    old_option, old_previous = graph.option[operation], graph.places[operation].machine_predecessor
    change = problem.options[option].moved - problem.options[old_option].moved
    if change > 0 and now.score.moved > terms.budget + 1:
        return now
    retime(problem, graph, relocate(problem, graph, work.marks, operation, option, previous)[0])
    tried = _assess(problem, lane, graph, terms, now.changed_machines + change)
    if tried.energy <= allowed:
        _save_times(graph, work)
        return tried
    relocate(problem, graph, work.marks, operation, old_option, old_previous)
    copy(work.saved_heads, graph.heads)
    copy(work.saved_ends, graph.ends)
    return now


@inlined
def _save_times(graph: Graph, work: Workspace) -> None:
    copy(graph.heads, work.saved_heads)
    copy(graph.ends, work.saved_ends)


@kernel
def anneal(problem: Problem, lane: Lane, work: Workspace, start: Solution, steps: int, terms: Terms) -> Score:
    """Leaves its best within the budget in the workspace, and its last schedule in the lane's graph."""
    graph = lane.graph
    load(problem, graph, start)
    _save_times(graph, work)
    remember(work, graph)
    now = _assess(problem, lane, graph, terms, changed_machines(problem, graph))
    best, heat = now.score, terms.first_heat
    for number in range(steps):
        if number % STEPS_A_STAGE == 0:
            if lane.halt[0]:
                break
            heat = terms.first_heat * (terms.last_heat / terms.first_heat) ** (number / steps)
        if number % STEPS_A_SORT == 0:
            sort_by_start(graph)
        allowed = now.energy - heat * math.log(uniform(lane.generator))
        if uniform(lane.generator) < terms.job_move_share:
            now = _try_job(problem, lane, work, terms, now, allowed)
        else:
            now = _try_operation(problem, lane, work, terms, now, allowed)
        if is_better(now.score, best, terms.budget):
            best = now.score
            remember(work, graph)
    return best
