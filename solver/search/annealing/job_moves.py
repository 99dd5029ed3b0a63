"""Ruin and recreate: a job, or the rest of it, is taken out and put back where it delays the others least.

Work in other jobs that waits for it goes with it. So may a rival that has taken its materials, which is put back last.
"""

import math
from typing import NamedTuple

from solver.djaya.searcher import Searcher
from solver.kernel.arrays import copy, fill, sort_by
from solver.kernel.chance import below, uniform
from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import (
    NEVER,
    NONE,
    Problem,
    has_a_bill,
    has_needs,
    is_in_an_oven,
    is_left_out,
    joining,
    joins_a_load,
    options_beside,
    predecessors,
    uses_of,
)
from solver.schedule.edits import rank_of
from solver.schedule.graph import Graph, copy_graph, put_after, solution_of, take_off
from solver.schedule.loads import hand_over_the_lead
from solver.schedule.placement.longest_waits import let_go, next_to_place
from solver.schedule.placement.machines import setup_time, span_on_machine
from solver.schedule.placement.materials import allot, book, recount
from solver.schedule.placement.ovens import is_led, last_in_load, room_for
from solver.schedule.placement.precedence import job_deadline, job_ready
from solver.schedule.placement.spans import first_staffed, release
from solver.schedule.profile import copy_profile
from solver.schedule.routings import choose_routing, routing_of
from solver.schedule.scoring import Scoring, latest_free_end
from solver.schedule.timing import load, retime
from solver.search.annealing.exchanges import rival_for_materials
from solver.search.critical import machine_deadline, start_to_end_by
from solver.search.lists import is_edited, old_gap
from solver.search.workspace import Workspace

WHOLE_JOB_SHARE = 0.3
# A worse machine for one step may be the way to a better one for the next, as where transport is long. So now and
# then the first step is given a random machine, and the others make the best of that.
RANDOM_MACHINE_SHARE = 0.1
YIELDING_SHARE = 0.5  # Of the moves, in which the job waits for free resources. In the others it takes them first.
EXCHANGE_SHARE = 0.7  # Of the moves of a job that waits for a material, in which a rival gives way.
DURATION_NOISE = 0.25
FORBIDDING = 2.0**44  # The price of a move when none is to spare.


class JobMoveTerms(NamedTuple):
    aim: int
    spare_moves: int
    move_price: float
    makespan: int


class PlacePrices(NamedTuple):
    """What a place costs beside its end time. They are drawn afresh for each job, which is what varies the result."""

    delay: float
    duration: float
    move: float


class Place(NamedTuple):
    cost: float
    option: int
    previous: int
    moves: int


@inlined
def _place(cost: float, option: int, previous: int, moves: int) -> Place:
    """Passing through a helper gives every field one type, which a kernel needs to compare two places."""
    return Place(cost, option, previous, moves)


@jitted
def _take_out(problem: Problem, graph: Graph, marks: Array, job: int, since: int, count: int) -> int:
    """Takes the job's work from time `since` on off its machines, and puts it last of the first `count` in the order.

    Returns how many of those are left.
    """
    has_linked_jobs = len(problem.bundles) - 1 < len(problem.jobs)
    kept = taken = 0
    for operation in graph.order[:count]:
        goes = problem.operations[operation].job == job and graph.starts[operation] >= since
        if has_linked_jobs:
            for predecessor in predecessors(problem, operation):
                goes |= marks[predecessor]
        if goes:
            release(problem, graph, operation)
            hand_over_the_lead(problem, graph, operation)
            take_off(graph, operation)
            marks[operation] = True
            graph.spare[taken] = operation
            taken += 1
        else:
            graph.order[kept] = operation
            kept += 1
    copy(graph.spare[:taken], graph.order[kept:])
    for operation in graph.order[kept:count]:
        marks[operation] = False
    return kept


@inlined
def _take_out_a_rival(problem: Problem, searcher: Searcher, work: Workspace, job: int, since: int) -> int:
    """Returns how many operations are left."""
    graph = work.trial
    if not problem.has_materials or uniform(searcher.generator) > EXCHANGE_SHARE:
        return problem.size
    rival = rival_for_materials(problem, graph, job, since, searcher.generator)
    if rival == NONE:
        return problem.size
    return _take_out(problem, graph, work.marks, problem.operations[rival].job, graph.starts[rival], problem.size)


@inlined
def _find_slack(problem: Problem, work: Workspace, scoring: Scoring, kept: int, terms: JobMoveTerms) -> None:
    """Finds the latest starts at which no job that is still in the schedule costs more."""
    graph = work.trial
    latest = work.latest
    fill(latest[problem.size :], NEVER)
    for operation in graph.order[kept:]:
        latest[operation] = job_ready(problem, graph, operation, graph.option[operation])
    for position in range(kept - 1, -1, -1):
        operation = graph.order[position]
        place = graph.places[operation]
        row = problem.operations[operation]
        end = graph.ends[operation]
        deadline = job_deadline(problem, graph, latest, operation, graph.option[operation])
        if row.job_successor >= problem.size:
            free_until = latest_free_end(problem, scoring, terms.aim, row.job, end, terms.makespan)
            deadline = min(deadline, free_until, 2 * terms.makespan)
        if row.may_use_an_oven and is_in_an_oven(problem, graph.option[operation]):
            latest[operation] = _latest_in_oven(problem, graph, latest, operation, deadline)
            continue
        deadline = min(deadline, machine_deadline(problem, latest, place.machine, operation, place.machine_successor))
        latest[operation] = start_to_end_by(problem, graph, operation, end if row.fixed_start else max(end, deadline))


@inlined
def _latest_in_oven(problem: Problem, graph: Graph, latest: Array, operation: int, deadline: int) -> int:
    """It takes its load's time, and not its own. So its start may be put off just as far as its end."""
    place = graph.places[operation]
    following = place.machine_successor
    end = graph.ends[operation]
    if is_led(problem, graph, following):
        deadline = min(deadline, end + latest[following] - graph.starts[following])
    else:
        deadline = min(deadline, machine_deadline(problem, latest, place.machine, operation, following))
    slack = 0 if problem.operations[operation].fixed_start else max(deadline - end, 0)
    return int(graph.starts[operation] + slack)


@inlined
def _cheapest_on_machine(
    problem: Problem, searcher: Searcher, work: Workspace, operation: int, option: int, ready: int, prices: PlacePrices
) -> Place:
    graph = work.trial
    way = problem.options[option]
    best = _place(math.inf, option, 0, 0)
    previous = problem.size + way.machine
    moves = int(way.moved)
    gap_first = gap_last = NONE
    if problem.by_sequence and way.rank != NONE:
        moves = 1
        gap_first, gap_last = old_gap(problem, graph, work, option)
    while True:
        following = graph.places[previous].machine_successor
        if previous == gap_first:
            moves = 0
            gap_first = NONE
        elif previous == gap_last:
            moves = 1
        is_last = following >= problem.size
        key = max(searcher.keys[operation], searcher.keys[previous])
        is_in_reach = is_last or (searcher.keys[following] > key and graph.ends[following] > ready)
        if is_in_reach and not is_led(problem, graph, following):
            end = span_on_machine(problem, operation, option, ready, previous, graph.ends[previous])[1]
            delay = max(0, end - machine_deadline(problem, work.latest, way.machine, operation, following))
            setup = setup_time(problem, way.machine, previous, operation)
            cost = end + prices.delay * delay + prices.duration * setup + prices.move * moves
            if cost < best.cost:
                best = _place(cost, option, previous, moves)
            if (delay == 0 and gap_first == NONE) or end >= best.cost or is_last:
                return best
        previous = following


@jitted
def _cheapest_in_a_load(
    problem: Problem, searcher: Searcher, work: Workspace, operation: int, option: int, prices: PlacePrices
) -> Place:
    """The load may have to wait for it, or get longer."""
    graph = work.trial
    way = problem.options[option]
    ready = max(job_ready(problem, graph, operation, option), way.not_before)
    best = _place(math.inf, option, 0, 0)
    leader = int(graph.places[problem.size + way.machine].machine_successor)
    while leader < problem.size and graph.starts[leader] < best.cost:
        last = last_in_load(problem, graph, leader)
        is_in_reach = searcher.keys[leader] > searcher.keys[operation] and graph.ends[leader] > ready
        if is_in_reach and room_for(problem, graph, option, leader) >= 0:
            length = graph.ends[leader] - graph.starts[leader]
            end = max(ready, graph.starts[leader]) + max(length, way.duration)
            delay = max(0, end - work.latest[leader] - length)
            has_changed_load = problem.by_sequence and NONE != way.rank != rank_of(problem, graph, leader)
            moves = int(way.moved or has_changed_load)
            cost = end + prices.delay * delay + prices.duration * max(0, way.duration - length) + prices.move * moves
            if cost < best.cost:
                best = _place(cost, joining(problem, option), last, moves)
        leader = int(graph.places[last].machine_successor)
    return best


@inlined
def _ready(problem: Problem, graph: Graph, operation: int, option: int, is_yielding: bool) -> int:
    ready = job_ready(problem, graph, operation, option)
    if is_yielding and has_needs(problem, operation):
        return first_staffed(problem, graph.profile, operation, option, ready)
    return ready


@inlined
def _cheapest_place(
    problem: Problem,
    searcher: Searcher,
    work: Workspace,
    operation: int,
    options: tuple[int, int],
    prices: PlacePrices,
    is_yielding: bool,
) -> Place:
    """`options` is the range of those that it may take."""
    best = _place(math.inf, 0, 0, 0)
    for option in range(options[0], options[1]):
        way = problem.options[option]
        slowness = (prices.duration + DURATION_NOISE * uniform(searcher.generator)) * way.duration
        least_end = job_ready(problem, work.trial, operation, option) + way.duration
        if least_end + slowness + prices.move * way.moved < best.cost:
            ready = _ready(problem, work.trial, operation, option, is_yielding)
            found = _cheapest_on_machine(problem, searcher, work, operation, option, ready, prices)
            if found.cost + slowness < best.cost:
                best = _place(found.cost + slowness, option, found.previous, found.moves)
        if is_in_an_oven(problem, option):
            found = _cheapest_in_a_load(problem, searcher, work, operation, option, prices)
            if found.cost < best.cost:
                best = found
    return best


@inlined
def _draw_options(
    problem: Problem, graph: Graph, generator: Array, operation: int, may_be_random: bool
) -> tuple[int, int]:
    first, end = options_beside(problem, operation, graph.option[operation])
    count = end - first
    if may_be_random and uniform(generator) < RANDOM_MACHINE_SHARE:
        first += below(generator, count)
        count = 1
    return first, first + count


@inlined
def _put(problem: Problem, graph: Graph, keys: Array, operation: int, chosen: Place, is_yielding: bool) -> None:
    ready = _ready(problem, graph, operation, chosen.option, is_yielding)
    joins = joins_a_load(problem, chosen.option)
    free = graph.starts[chosen.previous] if joins else graph.ends[chosen.previous]
    start, end = span_on_machine(problem, operation, chosen.option, ready, chosen.previous, free)
    graph.starts[operation] = start
    graph.ends[operation] = max(end, graph.ends[chosen.previous]) if joins else end
    put_after(problem, graph, operation, chosen.option, chosen.previous)
    keys[operation] = max(keys[operation], keys[chosen.previous])
    is_a_taker = problem.has_materials and len(uses_of(problem, operation)) > 0
    if (is_yielding or is_a_taker) and not joins:  # It is served after the work that starts before it.
        following = graph.places[operation].machine_successor
        keys[operation] = max(keys[operation], min(start, keys[following] - 1) if following < problem.size else start)


@inlined
def _take_back(graph: Graph, last: int, first: int) -> int:
    """Takes the work between these positions of the order off its machines again. Returns the first."""
    for position in range(last, first - 1, -1):
        take_off(graph, graph.order[position])
    return first


@inlined
def _first_of_its_chain(problem: Problem, operation: int) -> int:
    earlier = int(problem.operations[operation].job_predecessor)
    while problem.has_longest_waits and earlier < problem.size and problem.wait_limits[earlier].longest < NEVER:
        operation = earlier
        earlier = int(problem.operations[operation].job_predecessor)
    return operation


@inlined
def _put_back(
    problem: Problem,
    searcher: Searcher,
    work: Workspace,
    firsts: tuple[int, int],
    spare_moves: int,
    prices: PlacePrices,
) -> None:
    """`firsts` are the positions at which the job's work and its rival's begin.

    The keys rise along each of them, and stay below each machine successor's. So they sort it in.
    """
    kept, first_of_rival = firsts
    graph = work.trial
    keys = searcher.keys
    copy(graph.starts, keys)
    is_yielding = problem.has_resources and uniform(searcher.generator) < YIELDING_SHARE
    may_hold_back = problem.has_longest_waits
    if may_hold_back:
        let_go(graph, graph.order[kept:])
    position = first_untried = kept
    while position < problem.size:
        operation = graph.order[position]
        is_first_try = position == first_untried
        first_untried += is_first_try
        if has_a_bill(problem, operation) and is_first_try:
            allot(problem, graph, graph.stock, operation)
        keys[operation] = 0 if position in (kept, first_of_rival) else keys[graph.order[position - 1]]
        for predecessor in predecessors(problem, operation):
            keys[operation] = max(keys[operation], keys[predecessor])
        spare_moves += is_first_try and is_edited(problem, graph, work, operation)
        own_prices = PlacePrices(prices.delay, prices.duration, prices.move if spare_moves > 0 else FORBIDDING)
        may_be_random = spare_moves > 0 and position == kept
        options = _draw_options(problem, graph, searcher.generator, operation, may_be_random)
        best = _cheapest_place(problem, searcher, work, operation, options, own_prices, is_yielding)
        _put(problem, graph, keys, operation, best, is_yielding)
        if has_a_bill(problem, operation) and is_first_try:
            book(problem, graph, graph.stock, operation, operation)
        spare_moves -= best.moves * is_first_try
        following = next_to_place(problem, graph, graph.order[kept:], position - kept) if may_hold_back else NONE
        may_hold_back = following != NONE
        position = _take_back(graph, position, kept + following) if may_hold_back else position + 1
    sort_by(graph.order, keys, graph.spare)


@jitted
def rebuild_job(problem: Problem, searcher: Searcher, work: Workspace, drawn: int, terms: JobMoveTerms) -> None:
    """Leaves in the workspace's trial graph the searcher's schedule, with the `drawn` operation's job placed anew.

    If that operation is left out, the job changes to its routing.
    """
    graph = work.trial
    generator = searcher.generator
    copy_graph(problem, searcher.graph, graph)
    changes_routing = is_left_out(problem, drawn, graph.option[drawn])
    since = (
        0
        if changes_routing or uniform(generator) < WHOLE_JOB_SHARE
        else graph.starts[_first_of_its_chain(problem, drawn)]
    )
    job = problem.operations[drawn].job
    first_of_rival = _take_out_a_rival(problem, searcher, work, job, since)
    kept = _take_out(problem, graph, work.marks, job, since, first_of_rival)
    if changes_routing:
        choose_routing(problem, graph.option, job, routing_of(problem, drawn))
    if problem.has_materials:  # Closing the gaps would let others take what has just been freed.
        recount(problem, graph, graph.order[:kept])
    elif not (problem.has_resources or problem.has_ovens):  # With them, it would cost more than it tells.
        retime(problem, graph, graph.order[:kept])
    _find_slack(problem, work, searcher.scoring, kept, terms)
    prices = PlacePrices(delay=2 * 20 ** uniform(generator), duration=2 * uniform(generator), move=4 * terms.move_price)
    _put_back(problem, searcher, work, (kept, first_of_rival), terms.spare_moves, prices)
    if problem.has_ovens:
        load(problem, graph, solution_of(graph))
        return
    if problem.has_resources:
        copy_profile(problem.profile, graph.profile)
    retime(problem, graph, graph.order)
