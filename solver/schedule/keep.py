"""The answer that always exists: the current schedule untouched, with new work in its gaps."""

from typing import NamedTuple

from solver.kernel.arrays import copy, fill, sort_by
from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.problem.tables import NEVER, NONE, Problem, has_a_bill, is_in_an_oven, options_beside, predecessors
from solver.schedule.decode import earliest_gap
from solver.schedule.graph import Graph, clear, last_on, number_positions, sort_by_start
from solver.schedule.loads import first_load_with_room, form_loads, join_load
from solver.schedule.placement.longest_waits import hold_back, last_follower, let_all_go, next_to_place, rest_of_chain
from solver.schedule.placement.materials import STARVED, allot, book, recount, restock, stocked_from
from solver.schedule.placement.ovens import leader_of, load_ready, room_for, share_times, timed_option
from solver.schedule.placement.precedence import job_ready, lag
from solver.schedule.placement.spans import earliest_span, place, release, set_times
from solver.schedule.regrouping import turn_at
from solver.schedule.routings import choose_first_routings

MOST_TRIES = 12  # To keep one longest wait.
MOST_GIVEN_UP_SINGLY = 20  # Each takes all the passes again, so any further ones are given up together.


class Gap(NamedTuple):
    option: int
    previous: int
    leader: int  # Of the load that it joins, or NONE.
    start: int
    end: int


@inlined
def _gap(option: int, previous: int, leader: int, start: int, end: int) -> Gap:
    """Passing through a helper gives every field one type."""
    return Gap(option, previous, leader, start, end)


@inlined
def _is_too_far(problem: Problem, graph: Graph, operation: int, option: int) -> bool:
    """Returns whether the transport to that machine alone would break a longest wait."""
    is_too_far = False
    for earlier in predecessors(problem, operation):
        time = lag(problem, earlier, graph.option[earlier], operation, option)
        is_too_far |= problem.has_longest_waits and time > problem.wait_limits[earlier].longest
    return is_too_far


@jitted
def _first_gap(problem: Problem, graph: Graph, operation: int) -> Gap:
    """Of the options that are no move, it is the one that ends first. That may be in a load which has room."""
    first, end_of_options = options_beside(problem, operation, graph.option[operation])
    chosen = _gap(0, 0, NONE, 0, 0)
    soonest = 4 * NEVER
    for option in range(first, end_of_options):
        if not problem.options[option].moved:
            previous, start, end = earliest_gap(problem, graph, operation, option, False)
            found = _gap(option, previous, NONE, start, end)
            leader = first_load_with_room(problem, graph, operation, option)
            if leader != NONE and graph.ends[leader] <= end:
                found = _gap(option, previous, leader, graph.starts[leader], graph.ends[leader])
            lateness = found.end + NEVER * _is_too_far(problem, graph, operation, option)
            if lateness < soonest:
                chosen = found
                soonest = lateness
    return chosen


@inlined
def _put_in_first_gap(problem: Problem, graph: Graph, operation: int) -> None:
    gap = _first_gap(problem, graph, operation)
    if gap.leader == NONE:
        place(problem, graph, operation, gap.option, gap.previous, (gap.start, gap.end))
    else:
        join_load(problem, graph, operation, gap.option, gap.leader)


@jitted
def _look_ahead(problem: Problem, graph: Graph, chain: Array) -> None:
    """Holds back the steps of a new chain until there are gaps for all of them."""
    position = 0
    while NONE < position < len(chain):
        operation = chain[position]
        if has_a_bill(problem, operation):
            allot(problem, graph, graph.stock, operation)
        gap = _first_gap(problem, graph, operation)
        graph.option[operation] = gap.option
        graph.starts[operation] = gap.start
        graph.ends[operation] = gap.end
        position = next_to_place(problem, graph, chain, position)


@inlined
def _old_leader(problem: Problem, graph: Graph, operation: int, previous: int) -> int:
    """Returns the leader of node `previous` if the operation is in one load with that today, or else NONE."""
    row = problem.operations[operation]
    if not is_in_an_oven(problem, row.home) or previous >= problem.size:
        return NONE
    leader = leader_of(problem, graph, previous)
    is_same_load = problem.operations[leader].old_start == row.old_start
    return leader if is_same_load and room_for(problem, graph, row.home, leader) >= 0 else NONE


@jitted
def _return_to_load(problem: Problem, graph: Graph, operation: int, leader: int, placed: Array) -> None:
    """The load may get longer or later by it. Nothing that waits for the load has been placed yet."""
    old_end = graph.ends[leader]
    release(problem, graph, leader)
    join_load(problem, graph, operation, problem.operations[operation].home, leader)
    ready = max(graph.starts[leader], load_ready(problem, graph, leader))
    previous = graph.places[leader].machine_predecessor
    start, end = earliest_span(problem, graph, leader, timed_option(problem, graph, leader), ready, previous)
    set_times(problem, graph, leader, start, end)
    share_times(problem, graph, leader)
    if len(problem.stock.makers) and end != old_end:  # What its other steps make now comes later.
        is_covered = recount(problem, graph, placed) and stocked_from(problem, graph.stock, operation) <= start
        if not is_covered:  # It waits for what its own load makes.
            graph.stocked[operation] = STARVED


@inlined
def _order_by_start(problem: Problem, graph: Graph) -> None:
    if not problem.has_ovens:
        copy(problem.supply_order, graph.order)
        sort_by_start(graph)
        return
    for operation in range(problem.size):  # The order in which they were placed has each leader first in its load.
        graph.turns[operation] = turn_at(problem, graph.option[operation], graph.starts[operation])
    sort_by(graph.order, graph.turns, graph.spare)
    number_positions(graph, 0, problem.size)
    form_loads(problem, graph)


@inlined
def _return_to_its_slot(problem: Problem, graph: Graph, operation: int, placed: Array) -> None:
    """`placed` are the operations before it."""
    row = problem.operations[operation]
    previous = last_on(problem, graph, problem.options[row.home].machine)
    leader = _old_leader(problem, graph, operation, previous)
    if leader != NONE:
        _return_to_load(problem, graph, operation, leader, placed)
        return
    ready = max(row.old_start, job_ready(problem, graph, operation, row.home))
    span = earliest_span(problem, graph, operation, row.home, ready, previous)
    place(problem, graph, operation, row.home, previous, span)


@jitted
def _place_all(problem: Problem, graph: Graph) -> None:
    clear(problem, graph)
    restock(problem, graph.stock)
    end_of_chain = 0
    for position in range(problem.size):
        operation = graph.order[position]
        is_new = problem.operations[operation].home == NONE
        if is_new and position >= end_of_chain and rest_of_chain(problem, operation):
            end_of_chain = position + rest_of_chain(problem, operation)
            _look_ahead(problem, graph, graph.order[position:end_of_chain])
        if has_a_bill(problem, operation):
            allot(problem, graph, graph.stock, operation)
        if is_new:
            _put_in_first_gap(problem, graph, operation)
        else:
            _return_to_its_slot(problem, graph, operation, graph.order[:position])
        if has_a_bill(problem, operation):
            book(problem, graph, graph.stock, operation, operation)


@inlined
def _is_to_hold_back(problem: Problem, graph: Graph, operation: int) -> bool:
    """Where a start is pinned or counts as a move, planned work must stay just as it is."""
    starts_count = problem.has_fixed_starts or problem.tolerance != NEVER
    must_stay = starts_count and problem.operations[operation].home != NONE
    may_hold_back = problem.wait_limits[operation].may_hold_back and not must_stay
    return bool(may_hold_back and last_follower(problem, graph, operation) != NONE)


@inlined
def _hold_back_all(problem: Problem, graph: Graph) -> int:
    """Returns the first operation that it has held back, or NONE."""
    first = NONE
    for operation in graph.order:
        if _is_to_hold_back(problem, graph, operation):
            option = timed_option(problem, graph, leader_of(problem, graph, operation))
            hold_back(problem, graph, operation, option, last_follower(problem, graph, operation))
            first = int(operation) if first == NONE else first
    return first


@inlined
def _keep_the_waits(problem: Problem, graph: Graph, tries: Array) -> None:
    """Marks in the problem those that these lists cannot keep. Only the first of a pass is sure to be at fault."""
    fill(tries, 0)
    given_up = 0
    first = _hold_back_all(problem, graph)
    while first != NONE:
        tries[first] += 1
        if tries[first] > MOST_TRIES or graph.hold_backs[first].until > problem.horizon:
            given_up += 1
            for operation in problem.limited:
                is_given_up = given_up > MOST_GIVEN_UP_SINGLY and _is_to_hold_back(problem, graph, operation)
                problem.wait_limits[operation].may_hold_back &= operation != first and not is_given_up
            fill(tries, 0)
            let_all_go(problem, graph)
        _place_all(problem, graph)
        first = _hold_back_all(problem, graph)
    for operation in problem.limited:
        problem.wait_limits[operation].is_required = last_follower(problem, graph, operation) == NONE


@kernel
def keep_current(problem: Problem, graph: Graph, keys: Array) -> None:
    """`keys` is room for one number a node."""
    for operation in range(problem.size):
        row = problem.operations[operation]
        keys[operation] = NEVER if row.home == NONE else turn_at(problem, row.home, row.old_start)
    copy(problem.order_of_ties, graph.order)
    sort_by(graph.order, keys, graph.spare)
    choose_first_routings(problem, graph.option)
    let_all_go(problem, graph)
    _place_all(problem, graph)
    if problem.has_longest_waits:
        _keep_the_waits(problem, graph, keys)
    _order_by_start(problem, graph)
