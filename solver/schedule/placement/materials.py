"""An operation starts only when its materials are there. It gets what the work before it in the order has left.

What a job makes counts once all its steps are timed. So an order that puts a taker before the maker that it needs
*starves* it, and its schedule is not feasible.
"""

from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NEVER, NONE, Problem, Stock, has_a_bill, is_left_out, uses_of
from solver.schedule.graph import Graph
from solver.schedule.placement.ovens import is_led, next_in_load
from solver.schedule.stock import add_lot, copy_stock, first_enough, take_latest

STARVED = -1  # As a time it holds nothing up, so such a schedule can still be timed and priced.
SET_ASIDE, PUT_BACK = 1, -1


@inlined
def restock(problem: Problem, stock: Stock) -> None:
    if problem.has_materials:
        copy_stock(problem.stock, stock)


@inlined
def takes_any(problem: Problem, graph: Graph, operation: int) -> bool:
    return has_a_bill(problem, operation) and not is_left_out(problem, operation, graph.option[operation])


@inlined
def stocked_from(problem: Problem, stock: Stock, operation: int) -> int:
    """Returns the time from which all that it uses is there, or NEVER."""
    time = 0
    for use in uses_of(problem, operation):
        if use.quantity:
            time = max(time, first_enough(stock, use.material, use.quantity))
    return time


@inlined
def set_aside(problem: Problem, stock: Stock, operation: int, sign: int) -> None:
    """The steps of a load start together, so each must leave enough for the others. `sign` is SET_ASIDE or PUT_BACK."""
    for use in uses_of(problem, operation):
        stock.bins[use.material].set_aside += sign * use.quantity


@inlined
def note_end(problem: Problem, stock: Stock, operation: int, end: int) -> int:
    """Adds the lot that its job makes, if no other step of that is left to time. Returns its material, or else NONE."""
    if problem.bills[operation].maker == NONE:
        return NONE
    maker = stock.makers[problem.bills[operation].maker]
    maker.end = max(maker.end, end)
    maker.untimed_steps -= 1
    if maker.untimed_steps:
        return NONE
    add_lot(stock, maker.material, maker.quantity, maker.end)
    return int(maker.material)


@jitted
def allot(problem: Problem, graph: Graph, stock: Stock, operation: int) -> bool:
    """Call it before the operation is timed. Returns whether its materials are there at another time than before."""
    time = stocked_from(problem, stock, operation) if takes_any(problem, graph, operation) else 0
    time = STARVED if time == NEVER else time
    has_changed = graph.stocked[operation] != time
    graph.stocked[operation] = time
    return bool(has_changed)


@inlined
def _take(problem: Problem, stock: Stock, operation: int, start: int) -> None:
    for use in uses_of(problem, operation):
        take_latest(stock, use.material, use.quantity, start)


@jitted
def book(problem: Problem, graph: Graph, stock: Stock, operation: int, timed: int) -> None:
    """Call it once `timed` has its times. That is the operation itself, or the leader of its load."""
    if takes_any(problem, graph, operation):
        _take(problem, stock, operation, graph.starts[timed])
    note_end(problem, stock, operation, graph.ends[timed])


@inlined
def allot_in_turn(problem: Problem, graph: Graph, operation: int) -> bool:
    """As `allot`, for work that is on its machine's list. A load is served in its leader's turn."""
    if problem.has_ovens:
        return _allot_to_load(problem, graph, operation)
    return has_a_bill(problem, operation) and allot(problem, graph, graph.stock, operation)


@jitted
def _allot_to_load(problem: Problem, graph: Graph, leader: int) -> bool:
    if is_led(problem, graph, leader):
        return False
    has_changed = False
    for sign in (SET_ASIDE, PUT_BACK):
        step = leader
        while step != NONE:
            if sign == SET_ASIDE:
                has_changed |= allot(problem, graph, graph.stock, step)
            set_aside(problem, graph.stock, step, sign)
            step = next_in_load(problem, graph, step)
    return has_changed


@inlined
def book_in_turn(problem: Problem, graph: Graph, operation: int) -> None:
    """As `book`, after `allot_in_turn`."""
    step = NONE if is_led(problem, graph, operation) else int(operation)
    while step != NONE:
        if has_a_bill(problem, step):
            book(problem, graph, graph.stock, step, operation)
        step = next_in_load(problem, graph, step)


@jitted
def recount(problem: Problem, graph: Graph, operations: Array) -> bool:
    """Leaves in the graph's stock what these leave at the times that they have. Returns whether that covers them."""
    restock(problem, graph.stock)
    for operation in operations:
        note_end(problem, graph.stock, operation, graph.ends[operation])
    is_covered = True
    for operation in operations:
        if takes_any(problem, graph, operation):
            is_covered &= stocked_from(problem, graph.stock, operation) <= graph.starts[operation]
            _take(problem, graph.stock, operation, graph.starts[operation])
    return is_covered


@inlined
def count_starved(problem: Problem, graph: Graph) -> int:
    count = 0
    for operation in problem.takers:
        count += graph.stocked[operation] == STARVED
    return count
