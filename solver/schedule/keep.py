"""The answer that always exists: the current schedule untouched, with new work in its gaps."""

from solver.kernel.arrays import copy, sort_by
from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.problem.tables import NEVER, NONE, Problem, has_a_bill, is_in_an_oven
from solver.schedule.decode import earliest_gap
from solver.schedule.graph import Graph, clear, last_on, number_positions, sort_by_start
from solver.schedule.loads import first_load_with_room, form_loads, join_load
from solver.schedule.placement.materials import STARVED, allot, book, recount, restock, stocked_from
from solver.schedule.placement.ovens import leader_of, load_ready, room_for, share_times, timed_option
from solver.schedule.placement.precedence import job_ready
from solver.schedule.placement.spans import earliest_span, place, release, set_times
from solver.schedule.regrouping import turn_at


@inlined
def _put_in_first_gap(problem: Problem, graph: Graph, operation: int) -> None:
    """Of the options that are no move, it takes the one that ends first. That may be in a load which has room."""
    row = problem.operations[operation]
    chosen = chosen_previous = chosen_start = 0
    chosen_leader = NONE
    soonest = 2 * NEVER
    for option in range(row.first_option, row.end_of_options):
        if not problem.options[option].moved:
            previous, start, end = earliest_gap(problem, graph, operation, option, False)
            leader = first_load_with_room(problem, graph, operation, option)
            if leader != NONE and graph.ends[leader] <= end:
                end = graph.ends[leader]
            else:
                leader = NONE
            if end < soonest:
                chosen = option
                chosen_previous = previous
                chosen_leader = leader
                chosen_start = start
                soonest = end
    if chosen_leader == NONE:
        place(problem, graph, operation, chosen, chosen_previous, (chosen_start, soonest))
    else:
        join_load(problem, graph, operation, chosen, chosen_leader)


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


@kernel
def keep_current(problem: Problem, graph: Graph, keys: Array) -> None:
    """`keys` is room for one number a node."""
    clear(problem, graph)
    for operation in range(problem.size):
        row = problem.operations[operation]
        keys[operation] = NEVER if row.home == NONE else turn_at(problem, row.home, row.old_start)
    copy(problem.order_of_ties, graph.order)
    sort_by(graph.order, keys, graph.spare)
    restock(problem, graph.stock)
    for position in range(problem.size):
        operation = graph.order[position]
        if has_a_bill(problem, operation):
            allot(problem, graph, graph.stock, operation)
        if problem.operations[operation].home == NONE:
            _put_in_first_gap(problem, graph, operation)
        else:
            _return_to_its_slot(problem, graph, operation, graph.order[:position])
        if has_a_bill(problem, operation):
            book(problem, graph.stock, operation, graph.starts[operation], graph.ends[operation])
    _order_by_start(problem, graph)
