"""Annealing on the order in which whole jobs are dispatched.

Where machines come in groups of equals, moving one operation changes little, and what decides is which job goes first.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.djaya.archive import offer
from solver.djaya.searcher import Searcher
from solver.kernel.arrays import copy
from solver.kernel.chance import below, uniform
from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.kernel.structs import Struct
from solver.problem.tables import NODE, NONE, Problem, record
from solver.schedule.graph import Graph
from solver.schedule.scoring import Score, job_energy, score
from solver.schedule.timing import job_ready
from solver.search.dispatching.choice import Prices, complete, dispatch
from solver.search.dispatching.gaps import Gaps, copy_gaps, new_gaps, open_machines
from solver.search.workspace import Workspace, remember

TALLY = record(job=NODE, value=np.float64, ends=np.int64, fingerprint=np.int64)
TRIES_A_PLACE = 4
AIMED_SHARE = 0.5  # of moves, which take the place of a job that costs
IDLE_SHARE = 0.5  # of moves, which are tried although no job within reach costs anything
MISSED_START_PRICE = 100


@dataclass(frozen=True, eq=False)
class JobOrder(Struct):
    """A walk that sweeps along the order. Row n + 1 of a table holds the job at place n, and the sums up to it."""

    current: Array
    tried: Array
    best: Array
    place: Array  # where the next move begins
    before: Gaps  # with the jobs ahead of that place dispatched
    in_sight: Gaps  # with those within sight of it too
    reach: int  # the most places that a job moves
    sight: int  # a move is judged by this many places: farther on it acts as mere noise, at a price


class OrderTerms(NamedTuple):
    heat: float
    end_price: float  # gives jobs that are on time a reason to end sooner
    prices: Prices


def new_job_order(problem: Problem, jobs: Array) -> JobOrder:
    current, tried, best = np.zeros((3, len(jobs) + 1), TALLY)
    current["job"][1:] = best["job"][1:] = jobs
    reach = min(max(len(jobs) // 5, 6), 50)
    place = np.full(1, len(jobs))
    return JobOrder(current, tried, best, place, new_gaps(problem), new_gaps(problem), reach, 2 * reach)


@jitted
def _dispatch_job(problem: Problem, gaps: Gaps, graph: Graph, job: int, prices: Prices) -> tuple[int, int, int]:
    """Returns the number of its operations, how far they miss fixed starts, and a fingerprint of their places."""
    first, last = problem.jobs[job].first, problem.jobs[job].last
    stop = problem.jobs[job + 1].first if job + 1 < len(problem.jobs) else problem.given_size
    missed = fingerprint = 0
    for operation in range(first, stop):
        dispatch(problem, gaps, graph, operation, prices)
        fingerprint += (graph.ends[operation] + 1) * (graph.option[operation] * 2654435761 % 1000003 + 1)
        if problem.operations[operation].fixed_start:
            missed += max(0, job_ready(problem, graph.ends, operation) - problem.operations[operation].old_start)
    if last >= stop:  # the step that joins its ends
        dispatch(problem, gaps, graph, last, prices)
    return stop - first, missed, fingerprint


@inlined
def _tally(
    problem: Problem, searcher: Searcher, gaps: Gaps, graph: Graph, table: Array, place: int, prices: Prices
) -> int:
    """Dispatches the job at a place, and adds it to the sums. Returns the number of its operations."""
    ahead, row = table[place], table[place + 1]
    count, missed, fingerprint = _dispatch_job(problem, gaps, graph, row.job, prices)
    end, weight = graph.ends[problem.jobs[row.job].last], max(1, problem.jobs[row.job].weight)
    row.value = ahead.value + job_energy(problem, searcher.scoring, row.job, end) + MISSED_START_PRICE * weight * missed
    row.ends, row.fingerprint = ahead.ends + end, ahead.fingerprint + fingerprint
    return count


@inlined
def _draw_move(searcher: Searcher, walk: JobOrder, place: int, other: int) -> None:
    """Swaps the jobs at two places, or carries one of them to the other's."""
    current, tried, kind = (
        walk.current[place + 1 : other + 2],
        walk.tried[place + 1 : other + 2],
        below(searcher.generator, 3),
    )
    if kind == 0:
        copy(current, tried)
    elif kind == 1:
        copy(current[:-1], tried[1:])
    else:
        copy(current[1:], tried)
    if kind != 2:
        tried[0].job = current[-1].job
    if kind != 1:
        tried[-1].job = current[0].job


@jitted
def _try_move(
    problem: Problem, searcher: Searcher, work: Workspace, walk: JobOrder, other: int, terms: OrderTerms
) -> int:
    """Gives up as soon as the trial falls behind. Returns the number of operations that it dispatched."""
    current, tried, first, spent = walk.current, walk.tried, walk.place[0], 0
    copy(current[first : first + 1], tried[first:])
    _draw_move(searcher, walk, first, other)
    copy_gaps(walk.before, work.gaps)
    allowed, last = -terms.heat * math.log(uniform(searcher.generator)), min(first + walk.sight, len(problem.jobs)) - 1
    for place in range(first, last + 1):
        new, old = tried[place + 1], current[place + 1]
        new.job = old.job if place > other else new.job
        spent += _tally(problem, searcher, work.gaps, work.trial, tried, place, terms.prices)
        if place < other:
            continue
        if new.value - old.value + terms.end_price * (new.ends - old.ends) > allowed:
            break
        if place == last:
            copy_gaps(work.gaps, walk.in_sight)
        if place == last or new.fingerprint == old.fingerprint:  # the same schedule so far gives the same rest
            copy(tried[first : place + 2], current[first:])
            break
    return spent


@inlined
def _draw_other(searcher: Searcher, walk: JobOrder) -> int:
    """A later place, most often a near one or that of a job that costs. NONE where there is little to gain."""
    table, place = walk.current, walk.place[0]
    last = min(place + walk.reach, len(table) - 2)
    if table[last + 1].value == table[place].value and uniform(searcher.generator) > IDLE_SHARE:
        return NONE
    other = min(place + int(walk.reach ** uniform(searcher.generator) + 0.5), last)
    if uniform(searcher.generator) < AIMED_SHARE:
        for later in range(other, last + 1):
            if table[later + 1].value > table[later].value:
                return later
    return other


@inlined
def _advance(problem: Problem, searcher: Searcher, graph: Graph, walk: JobOrder, prices: Prices) -> None:
    """One place on; from the end, back to the beginning."""
    jobs, front = len(problem.jobs), walk.place[0] + walk.sight
    if walk.place[0] < jobs - 2:
        walk.place[0] += 1
        _dispatch_job(problem, walk.before, graph, walk.current[walk.place[0]].job, prices)
    else:
        walk.place[0] = front = 0
        open_machines(problem, walk.before)
        open_machines(problem, walk.in_sight)
    for place in range(front, min(walk.place[0] + walk.sight, jobs)):
        _tally(problem, searcher, walk.in_sight, graph, walk.current, place, prices)


@kernel
def reorder_jobs(
    problem: Problem, searcher: Searcher, work: Workspace, walk: JobOrder, effort: int, terms: OrderTerms
) -> None:
    """Walks on until it has dispatched about `effort` operations. There must be two jobs or more."""
    jobs = len(problem.jobs)
    while effort > 0 and not searcher.halt[0]:
        _advance(problem, searcher, work.trial, walk, terms.prices)
        for _ in range(TRIES_A_PLACE):
            other = _draw_other(searcher, walk)
            effort -= 1 + len(problem.machines) // 8
            if other != NONE:
                effort -= _try_move(problem, searcher, work, walk, other, terms)
                searcher.evaluations[0] += 1
            if walk.place[0] + walk.sight >= jobs and walk.current[jobs].value < walk.best[jobs].value:
                copy(walk.current, walk.best)


@kernel
def schedule_best_order(problem: Problem, searcher: Searcher, work: Workspace, walk: JobOrder, prices: Prices) -> Score:
    """Leaves the schedule of the walk's best order in the workspace."""
    graph = work.trial
    open_machines(problem, work.gaps)
    for place in range(len(problem.jobs)):
        _tally(problem, searcher, work.gaps, graph, walk.best, place, prices)
    for operation in range(problem.size):
        graph.order[operation] = operation
    complete(problem, graph)
    result = score(problem, graph, searcher.scoring)
    offer(problem, searcher.archive, graph, result)
    remember(work, graph)
    return result
