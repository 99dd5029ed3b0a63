"""Ruin and recreate: a job, or the rest of it, is taken out and put back where it delays the others least."""

import math
from typing import NamedTuple

from solver.djaya.searcher import Searcher
from solver.kernel.arrays import copy, fill, sort_by
from solver.kernel.chance import uniform
from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NEVER, NONE, Problem, no_operation, predecessors
from solver.schedule.graph import Graph, put_after, retime_these, take_off
from solver.schedule.scoring import Scoring, latest_free_end
from solver.schedule.timing import earliest_span, job_ready, latest_start, setup_time
from solver.search.critical import job_deadline, machine_deadline
from solver.search.lists import is_edited, old_gap
from solver.search.workspace import Workspace

WHOLE_JOB_SHARE = 0.3
FORBIDDING = 2.0**44  # the price of a move when none is to spare


class JobMoveTerms(NamedTuple):
    aim: int
    spare_moves: int
    move_price: float
    makespan: int


class PlacePrices(NamedTuple):
    """What a place costs beside its end time. Drawn afresh for each job, which is what varies the result."""

    delay: float
    duration: float
    move: float


@inlined
def _take_out(problem: Problem, graph: Graph, job: int, since: int) -> int:
    """Unlinks the job's operations from time `since` on, and puts them last in the order. Returns how many stay."""
    kept = taken = 0
    for operation in graph.order:
        if problem.operations[operation].job == job and graph.starts[operation] >= since:
            take_off(graph, operation)
            graph.spare[taken] = operation
            taken += 1
        else:
            graph.order[kept] = operation
            kept += 1
    copy(graph.spare[:taken], graph.order[kept:])
    return kept


@inlined
def _find_slack(problem: Problem, work: Workspace, scoring: Scoring, aim: int, kept: int, makespan: int) -> None:
    """The latest starts at which no job that is still in the schedule costs more."""
    graph, latest = work.trial, work.latest
    fill(latest[problem.size :], NEVER)
    for operation in graph.order[kept:]:
        latest[operation] = job_ready(problem, graph.ends, operation)
    for position in range(kept - 1, -1, -1):
        operation = graph.order[position]
        place, row = graph.places[operation], problem.operations[operation]
        deadline = job_deadline(problem, latest, operation)
        if row.job_successor == no_operation(problem):
            free_until = latest_free_end(problem, scoring, aim, row.job, graph.ends[operation], makespan)
            deadline = min(free_until, 2 * makespan)
        deadline = min(deadline, machine_deadline(problem, latest, place.machine, operation, place.machine_successor))
        deadline = max(graph.ends[operation], 0 if row.fixed_start else deadline)
        latest[operation] = latest_start(problem, place.machine, deadline, place.duration, row.pausable)


@inlined
def _cheapest_place(
    problem: Problem, searcher: Searcher, work: Workspace, operation: int, option: int, prices: PlacePrices
) -> tuple[float, int, int]:
    """Its cost, the node to follow, and whether that is a move."""
    graph, way = work.trial, problem.options[option]
    ready, least, chosen, chosen_moves = job_ready(problem, graph.ends, operation), math.inf, 0, 0
    previous, moves, gap_first, gap_last = problem.size + way.machine, int(way.moved), NONE, NONE
    if problem.by_sequence and way.rank != NONE:
        moves, (gap_first, gap_last) = 1, old_gap(problem, graph, work, option)
    while True:
        following = graph.places[previous].machine_successor
        if previous == gap_first:
            moves, gap_first = 0, NONE
        elif previous == gap_last:
            moves = 1
        if following >= problem.size or (
            searcher.keys[following] > searcher.keys[operation] and graph.ends[following] > ready
        ):
            end = earliest_span(problem, operation, option, ready, previous, graph.ends[previous])[1]
            delay = max(0, end - machine_deadline(problem, work.latest, way.machine, operation, following))
            cost = end + prices.delay * delay + prices.duration * setup_time(problem, way.machine, previous, operation)
            if cost + prices.move * moves < least:
                least, chosen, chosen_moves = cost + prices.move * moves, previous, moves
            if (delay == 0 and gap_first == NONE) or end >= least or following >= problem.size:
                return least, chosen, chosen_moves
        previous = following


@inlined
def _put_back(
    problem: Problem, searcher: Searcher, work: Workspace, kept: int, spare_moves: int, prices: PlacePrices
) -> None:
    graph, keys = work.trial, searcher.keys
    copy(graph.starts, keys)
    key = 0  # rises along the job and stays below each machine successor's, so sorting by it gives a valid order
    for operation in graph.order[kept:]:
        row, ready = problem.operations[operation], job_ready(problem, graph.ends, operation)
        for predecessor in predecessors(problem, operation):
            key = max(key, keys[predecessor])
        keys[operation] = key
        spare_moves += is_edited(problem, graph, work, operation)
        own_prices = PlacePrices(prices.delay, prices.duration, prices.move if spare_moves > 0 else FORBIDDING)
        least, chosen, after, moves = math.inf, 0, 0, 0
        for option in range(row.first_option, row.end_of_options):
            way = problem.options[option]
            extra = (prices.duration + uniform(searcher.generator) / 4) * way.duration
            if ready + way.duration + extra + own_prices.move * way.moved < least:
                cost, previous, its_moves = _cheapest_place(problem, searcher, work, operation, option, own_prices)
                if cost + extra < least:
                    least, chosen, after, moves = cost + extra, option, previous, its_moves
        span = earliest_span(problem, operation, chosen, ready, after, graph.ends[after])
        graph.starts[operation], graph.ends[operation] = span
        put_after(problem, graph, operation, chosen, after)
        keys[operation] = key = max(key, keys[after])
        spare_moves -= moves
    sort_by(graph.order, keys, graph.spare)


@jitted
def rebuild_job(problem: Problem, searcher: Searcher, work: Workspace, drawn: int, job_terms: JobMoveTerms) -> None:
    """Leaves in the workspace's trial graph the searcher's schedule with the `drawn` operation's job placed anew."""
    graph, generator = work.trial, searcher.generator
    copy(searcher.graph.order, graph.order)
    copy(searcher.graph.option, graph.option)
    copy(searcher.graph.places, graph.places)
    copy(searcher.graph.starts, graph.starts)
    copy(searcher.graph.ends, graph.ends)
    copy(searcher.graph.loads, graph.loads)
    since = 0 if uniform(generator) < WHOLE_JOB_SHARE else graph.starts[drawn]
    kept = _take_out(problem, graph, problem.operations[drawn].job, since)
    retime_these(problem, graph, graph.order[:kept])
    _find_slack(problem, work, searcher.scoring, job_terms.aim, kept, job_terms.makespan)
    prices = PlacePrices(
        delay=2 * 20 ** uniform(generator), duration=2 * uniform(generator), move=4 * job_terms.move_price
    )
    _put_back(problem, searcher, work, kept, job_terms.spare_moves, prices)
    retime_these(problem, graph, graph.order)
