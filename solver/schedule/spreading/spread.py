"""Call `make_move`, then `spread_change`, and then either `keep_move` or `take_back_move`."""

from typing import NamedTuple

from solver.kernel.arrays import copy, fill
from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NONE, Problem, has_needs, order_serves, successors
from solver.schedule.graph import Graph, number_positions, put_after, take_off
from solver.schedule.moves import drag, position_to_pass
from solver.schedule.placement.materials import allot_in_turn, book_in_turn, restock
from solver.schedule.placement.ovens import leader_of
from solver.schedule.spreading.resources import (
    is_reached,
    look_ahead,
    note_change_of_use,
    release_changed,
    release_noted,
    restore_holds,
    retime_with_resources,
)
from solver.schedule.spreading.state import Spread, make_due, note_old_times
from solver.schedule.timing import wished_span

# Where resources are short, a change runs on to the end of the schedule, and nearly always for the worse. So it may be
# given up once it has changed some operations, by the sum of the delays so far. Ever less delay is put up with.
CHANGES_BEFORE_GIVING_UP = 30
CHANGES_TO_PAY_OFF = 400


class Move(NamedTuple):
    operation: int
    option: int
    previous: int  # The node that it is to follow on its machine.
    past: int  # A position in the order that it is to pass, to get a resource sooner or later. Mostly NONE.


@inlined
def new_move(operation: int, option: int, previous: int, past: int) -> Move:
    """Passing through a helper gives every field one type, which a kernel needs to treat two moves alike."""
    return Move(operation, option, previous, past)


@inlined
def prepare(problem: Problem, graph: Graph, spread: Spread) -> None:
    """Call it whenever the graph has been timed by other means."""
    if problem.has_resources:
        look_ahead(problem, graph, spread, 0, problem.size - 1)


@inlined
def _tell_followers(problem: Problem, graph: Graph, spread: Spread, operation: int) -> None:
    make_due(problem, graph, spread, graph.places[operation].machine_successor)
    if problem.plain:
        make_due(problem, graph, spread, problem.operations[operation].job_successor)
        return
    for successor in successors(problem, operation):
        make_due(problem, graph, spread, leader_of(problem, graph, successor))


@jitted
def make_move(problem: Problem, graph: Graph, spread: Spread, move: Move) -> Move:
    """Changes the lists and the order, but no times. Returns the move back. It must leave every oven's list alone."""
    operation = move.operation
    place = graph.places[operation]
    back = new_move(operation, graph.option[operation], place.machine_predecessor, NONE)
    left_behind = place.machine_successor
    extent = spread.extent[0]
    extent.noted = extent.released_until = extent.changed_until = 0
    fill(spread.changed_until, 0)
    if problem.has_materials:
        copy(graph.stocked, spread.old_stocked)
    if has_needs(problem, operation):
        release_noted(problem, graph, spread, operation)
        note_change_of_use(problem, spread, operation, graph.ends[operation])
    take_off(graph, operation)
    put_after(problem, graph, operation, move.option, move.previous)
    past = position_to_pass(problem, graph, operation) if move.past == NONE else move.past
    extent.first = min(place.position, past)
    extent.last = extent.last_due = max(place.position, past)
    copy(graph.order[extent.first : extent.last + 1], spread.old_order)
    drag(problem, graph, spread.marks, operation, past)
    make_due(problem, graph, spread, operation)
    make_due(problem, graph, spread, left_behind)
    _tell_followers(problem, graph, spread, operation)
    return back


@inlined
def _retime(problem: Problem, graph: Graph, spread: Spread, position: int) -> int:
    """Times the operation at that position again. Returns how much later it now ends."""
    operation = graph.order[position]
    old_start = graph.starts[operation]
    old_end = graph.ends[operation]
    start, end = wished_span(problem, graph, operation)
    if has_needs(problem, operation):
        retime_with_resources(problem, graph, spread, position, start, end)
    elif start != old_start or end != old_end:
        note_old_times(problem, graph, spread, operation)
        graph.starts[operation] = start
        graph.ends[operation] = end
    if graph.starts[operation] != old_start or graph.ends[operation] != old_end:
        _tell_followers(problem, graph, spread, operation)
    spread.is_due[position] = False
    return int(graph.ends[operation] - old_end)


@jitted
def _stock_up_to_the_move(problem: Problem, graph: Graph, spread: Spread) -> None:
    """Any later operation may find its materials at another time, so the change is spread to the end."""
    restock(problem, graph.stock)
    for operation in graph.order[: spread.extent[0].first]:
        book_in_turn(problem, graph, operation)
    spread.extent[0].last_due = problem.size - 1


@jitted
def spread_change(problem: Problem, graph: Graph, spread: Spread, delay_prices: Array, most_delay: float) -> bool:
    """Times all that the move reaches. Returns False if it gave up, and the move must then be taken back.

    `delay_prices` tells for each job what a delay of one of its operations counts towards `most_delay`.
    """
    extent = spread.extent[0]
    position = extent.first
    if not order_serves(problem):  # This loop is the next without its tests for those.
        while position <= extent.last_due:
            if spread.is_due[position]:
                _retime(problem, graph, spread, position)
            position += 1
        return True
    if problem.has_materials:
        _stock_up_to_the_move(problem, graph, spread)
    delay = 0.0
    changes = 0
    while position <= extent.last_due or spread.ahead[position].first_wish < extent.changed_until:
        operation = graph.order[position]
        if problem.has_materials and allot_in_turn(problem, graph, operation):
            spread.is_due[position] = True
        if spread.is_due[position] or (
            has_needs(problem, operation) and is_reached(problem, graph, spread, operation, position)
        ):
            later = _retime(problem, graph, spread, position)
            extent.last_due = max(extent.last_due, position)
            delay += delay_prices[problem.operations[operation].job] * later
            changes += later != 0
            if changes >= CHANGES_BEFORE_GIVING_UP and delay > most_delay * max(1 - changes / CHANGES_TO_PAY_OFF, 0):
                return False
        if problem.has_materials:
            book_in_turn(problem, graph, operation)
        position += 1
    return True


@inlined
def keep_move(problem: Problem, graph: Graph, spread: Spread) -> None:
    if problem.has_resources:
        look_ahead(problem, graph, spread, spread.extent[0].first, spread.extent[0].last_due)


@jitted
def take_back_move(problem: Problem, graph: Graph, spread: Spread, back: Move) -> None:
    """`back` is what `make_move` returned. The change need not have been spread."""
    extent = spread.extent[0]
    fill(spread.is_due[extent.first : extent.last_due + 1], False)
    if problem.has_resources:
        release_changed(problem, graph, spread)
    take_off(graph, back.operation)
    put_after(problem, graph, back.operation, back.option, back.previous)
    copy(spread.old_order[: extent.last + 1 - extent.first], graph.order[extent.first :])
    number_positions(graph, extent.first, extent.last + 1)
    for row in spread.journal[: extent.noted]:
        graph.starts[row.operation] = row.start
        graph.ends[row.operation] = row.end
    if problem.has_materials:
        copy(spread.old_stocked, graph.stocked)
    if problem.has_resources:
        restore_holds(problem, graph, spread)
