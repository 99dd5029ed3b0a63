"""Annealing on the order in which whole jobs are dispatched. It supports every problem.

Where machines come in groups of equals, moving one operation changes little, and what decides is which job goes first.
Jobs that are linked go together, as one *bundle*. Most bundles are one job.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.djaya.searcher import Searcher, assess
from solver.kernel.arrays import copy
from solver.kernel.chance import below, uniform
from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.kernel.structs import Struct
from solver.problem.tables import NODE, NONE, Problem, record
from solver.schedule.graph import Graph
from solver.schedule.placement.longest_waits import latest_start_for
from solver.schedule.placement.materials import STARVED
from solver.schedule.scoring import VALUE, Score, job_energy
from solver.search.dispatching.choice import Prices, complete, dispatch, look_ahead
from solver.search.dispatching.gaps import Gaps, copy_gaps, new_gaps, open_machines
from solver.search.dispatching.routing_choice import choose_best_routing
from solver.search.workspace import Workspace, remember

TALLY = record(bundle=NODE, energy=np.float64, ends=np.int64, fingerprint=np.int64)
TRIES_A_PLACE = 4
AIMED_SHARE = 0.5  # Of the moves, which take the place of a bundle that costs.
IDLE_SHARE = 0.5  # Of the moves, which are tried although no bundle within reach costs anything.
MISSED_START_PRICE = 100  # For each tick, in costs of an ordinary job.
STARVING_PRICE = 1e8  # In the same costs.
LEAST_REACH, MOST_REACH = 6, 50
REACH_SHARE = 5  # Between those, a bundle moves by up to a fifth of the places.
MACHINES_AN_EFFORT = 8  # Copying this many machines' gaps costs as much as dispatching one operation.
HASH_FACTOR, HASH_MODULUS = 2_654_435_761, 1_000_003


@dataclass(frozen=True, eq=False)
class JobOrder(Struct):
    """A walk that sweeps along the order. Row n + 1 of a table holds the bundle at place n, and the sums up to it."""

    current: Array
    tried: Array
    best: Array
    place: Array  # Where the next move begins.
    before: Gaps  # With the bundles ahead of that place dispatched.
    in_sight: Gaps  # With those within sight of it too.
    count: int
    reach: int  # The most places that a bundle moves.
    sight: int  # A move is judged by this many places. Farther on it acts as mere noise, at a price.


class OrderTerms(NamedTuple):
    heat: float
    end_price: float  # It gives jobs that are on time a reason to end sooner.
    prices: Prices


def new_job_order(problem: Problem, bundles: Array) -> JobOrder:
    count = len(bundles)
    current, tried, best = np.zeros((3, count + 1), TALLY)
    current["bundle"][1:] = best["bundle"][1:] = bundles
    reach = min(max(count // REACH_SHARE, LEAST_REACH), MOST_REACH)
    place = np.full(1, count)
    return JobOrder(current, tried, best, place, new_gaps(problem), new_gaps(problem), count, reach, 2 * reach)


@jitted
def _tally(problem: Problem, searcher: Searcher, gaps: Gaps, graph: Graph, rows: Array, prices: Prices) -> int:
    """Dispatches the bundle of the second of these rows, and adds it to the first one's sums. Returns its size."""
    row = rows[1]
    energy = rows[0].energy
    ends = rows[0].ends
    fingerprint = rows[0].fingerprint
    operations = problem.working_order[problem.bundles[row.bundle] : problem.bundles[row.bundle + 1]]
    end_of_chain = 0
    for position in range(len(operations)):
        operation = operations[position]
        own = problem.operations[operation]
        if problem.has_routings and operation == problem.jobs[own.job].first_to_work:
            choose_best_routing(problem, gaps, graph, own.job, prices)
        end_of_chain = look_ahead(problem, gaps, graph, operations, (position, end_of_chain), prices)
        dispatch(problem, gaps, graph, operation, prices)
        end = graph.ends[operation]
        fingerprint += (end + 1) * (graph.option[operation] * HASH_FACTOR % HASH_MODULUS + 1)
        if own.fixed_start:
            energy += MISSED_START_PRICE * searcher.scoring.weights[VALUE] * (graph.starts[operation] - own.old_start)
        if problem.has_materials and graph.stocked[operation] == STARVED:
            energy += STARVING_PRICE * searcher.scoring.weights[VALUE]
        if problem.has_longest_waits:
            overstay = max(graph.starts[operation] - latest_start_for(problem, graph, operation), 0)
            energy += MISSED_START_PRICE * searcher.scoring.weights[VALUE] * overstay
        if own.job_successor >= problem.size:
            energy += job_energy(problem, searcher.scoring, own.job, end)
            ends += end
    row.energy = energy
    row.ends = ends
    row.fingerprint = fingerprint
    return len(operations)


@inlined
def _draw_move(searcher: Searcher, walk: JobOrder, place: int, other: int) -> None:
    """Swaps the bundles at two places, or carries one of them to the other's."""
    current = walk.current[place + 1 : other + 2]
    tried = walk.tried[place + 1 : other + 2]
    kind = below(searcher.generator, 3)
    if kind == 0:
        copy(current, tried)
        tried[0].bundle = current[-1].bundle
        tried[-1].bundle = current[0].bundle
    elif kind == 1:
        copy(current[:-1], tried[1:])
        tried[0].bundle = current[-1].bundle
    else:
        copy(current[1:], tried)
        tried[-1].bundle = current[0].bundle


@jitted
def _try_move(
    problem: Problem, searcher: Searcher, work: Workspace, walk: JobOrder, other: int, terms: OrderTerms
) -> int:
    """Gives up as soon as the trial falls behind. Returns the number of operations that it dispatched."""
    current = walk.current
    tried = walk.tried
    first = walk.place[0]
    last = min(first + walk.sight, walk.count) - 1
    copy(current[first : first + 1], tried[first:])
    _draw_move(searcher, walk, first, other)
    copy_gaps(problem, walk.before, work.gaps)
    allowed = -terms.heat * math.log(uniform(searcher.generator))
    spent = 0
    for place in range(first, last + 1):
        new = tried[place + 1]
        old = current[place + 1]
        if place > other:
            new.bundle = old.bundle
        spent += _tally(problem, searcher, work.gaps, work.trial, tried[place:], terms.prices)
        if place < other:
            continue
        if new.energy - old.energy + terms.end_price * (new.ends - old.ends) > allowed:
            break
        if place == last:
            copy_gaps(problem, work.gaps, walk.in_sight)
        if place == last or new.fingerprint == old.fingerprint:  # The same schedule so far gives the same rest.
            copy(tried[first : place + 2], current[first:])
            break
    return spent


@inlined
def _draw_other(searcher: Searcher, walk: JobOrder) -> int:
    """Returns a later place, most often a near one or that of a bundle that costs. NONE if there is little to gain."""
    table = walk.current
    place = walk.place[0]
    last = min(place + walk.reach, walk.count - 1)
    if table[last + 1].energy == table[place].energy and uniform(searcher.generator) > IDLE_SHARE:
        return NONE
    other = min(place + int(walk.reach ** uniform(searcher.generator) + 0.5), last)
    if uniform(searcher.generator) < AIMED_SHARE:
        for later in range(other, last + 1):
            if table[later + 1].energy > table[later].energy:
                return later
    return int(other)


@inlined
def _advance(problem: Problem, searcher: Searcher, graph: Graph, walk: JobOrder, prices: Prices) -> None:
    """Goes one place on, or from the end back to the beginning."""
    place = walk.place[0]
    first_unseen = place + walk.sight
    if place < walk.count - 2:
        _tally(problem, searcher, walk.before, graph, walk.current[place:], prices)
        walk.place[0] = place + 1
    else:
        walk.place[0] = first_unseen = 0
        open_machines(problem, walk.before)
        open_machines(problem, walk.in_sight)
    for unseen in range(first_unseen, min(walk.place[0] + walk.sight, walk.count)):
        _tally(problem, searcher, walk.in_sight, graph, walk.current[unseen:], prices)


@kernel
def reorder_jobs(
    problem: Problem, searcher: Searcher, work: Workspace, walk: JobOrder, effort: int, terms: OrderTerms
) -> Score:
    """Walks on until it has dispatched about `effort` operations, which takes two bundles or more.

    Then it leaves the schedule of its best order in the workspace.
    """
    while effort > 0 and not searcher.halt[0]:
        _advance(problem, searcher, work.trial, walk, terms.prices)
        for _ in range(TRIES_A_PLACE):
            other = _draw_other(searcher, walk)
            effort -= 1 + len(work.gaps.with_work) // MACHINES_AN_EFFORT
            if other != NONE:
                effort -= _try_move(problem, searcher, work, walk, other, terms)
                searcher.evaluations[0] += 1
            sees_all = walk.place[0] + walk.sight >= walk.count
            if sees_all and walk.current[walk.count].energy < walk.best[walk.count].energy:
                copy(walk.current, walk.best)
    open_machines(problem, work.gaps)
    for place in range(walk.count):
        _tally(problem, searcher, work.gaps, work.trial, walk.best[place:], terms.prices)
    copy(problem.supply_order, work.trial.order)
    complete(problem, work.trial)
    remember(work, work.trial)
    return assess(problem, searcher, work.trial)
