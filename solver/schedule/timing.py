"""Times a whole graph: each operation in its order, as early as the rules allow."""

from solver.kernel.arrays import copy, fill
from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NONE, Problem, has_needs, is_in_an_oven, successors
from solver.schedule.graph import Graph, Solution, clear, last_on, put_after
from solver.schedule.loads import form_loads
from solver.schedule.placement.longest_waits import hold_back, let_all_go, too_early_for
from solver.schedule.placement.machines import span_on_machine
from solver.schedule.placement.materials import allot_in_turn, book_in_turn, restock
from solver.schedule.placement.ovens import leader_of, span_in_oven, timed_option
from solver.schedule.placement.precedence import job_ready
from solver.schedule.placement.resources import first_free_span, with_setup
from solver.schedule.placement.spans import hold, release, setup_of
from solver.schedule.routings import make_routings_sound

MOST_HOLD_BACKS = 6  # Of one operation. Lists that ask for more nearly always do so for ever.


@inlined
def wished_span(problem: Problem, graph: Graph, operation: int) -> tuple[int, int]:
    """Returns the start and the end that it has in its place, unless it must wait for a resource."""
    place = graph.places[operation]
    previous = place.machine_predecessor
    free = graph.ends[previous]
    if problem.plain:
        start = max(graph.ends[problem.operations[operation].job_predecessor], free, place.not_before)
        return start, start + place.duration
    option = graph.option[operation]
    if is_in_an_oven(problem, option):
        return span_in_oven(problem, graph, operation)
    ready = job_ready(problem, graph, operation, option)
    memo = graph.memo[operation]
    if (memo.ready != ready) | (memo.free != free) | (memo.previous != previous) | (memo.option != option):
        memo.ready = ready
        memo.free = free
        memo.previous = previous
        memo.option = option
        memo.start, memo.end = span_on_machine(problem, operation, option, ready, previous, free)
    return memo.start, memo.end


@jitted
def _wait_for_resources(problem: Problem, graph: Graph, operation: int) -> None:
    option = timed_option(problem, graph, operation)
    setup = setup_of(problem, graph, operation)
    wished = with_setup(problem, option, graph.starts[operation], graph.ends[operation], setup)
    hold(problem, graph, operation, first_free_span(problem, graph.profile, operation, option, setup, wished), wished)


@inlined
def _time(problem: Problem, graph: Graph, operation: int, takes_materials: bool) -> None:
    if takes_materials:
        allot_in_turn(problem, graph, operation)
    graph.starts[operation], graph.ends[operation] = wished_span(problem, graph, operation)
    if has_needs(problem, operation):
        _wait_for_resources(problem, graph, operation)
    if takes_materials:
        book_in_turn(problem, graph, operation)


@inlined
def _go_back(problem: Problem, graph: Graph, operations: Array, position: int, earlier: int) -> int:
    """Holds that predecessor of the operation at this position back. Returns the position to time again from."""
    leader = leader_of(problem, graph, earlier)
    hold_back(problem, graph, earlier, timed_option(problem, graph, leader), operations[position])
    release(problem, graph, operations[position])
    while operations[position] != leader:
        position -= 1
        release(problem, graph, operations[position])
    return position


@jitted
def _retime_holding_back(problem: Problem, graph: Graph, operations: Array) -> None:
    """Work that is timed again keeps the materials that it was given, unless what jobs make may come later by it."""
    let_all_go(problem, graph)
    position = first_unserved = 0
    has_given_up = False
    while position < len(operations):
        _time(problem, graph, operations[position], problem.has_materials and position == first_unserved)
        first_unserved = max(first_unserved, position + 1)
        earlier = NONE if has_given_up else too_early_for(problem, graph, operations[position])
        has_given_up |= earlier != NONE and graph.hold_backs[earlier].tries == MOST_HOLD_BACKS
        if earlier == NONE or has_given_up:
            position += 1
            continue
        position = _go_back(problem, graph, operations, position, earlier)
        if problem.has_materials and len(problem.stock.makers):
            restock(problem, graph.stock)
            for operation in operations[:position]:
                book_in_turn(problem, graph, operation)
            first_unserved = position


@inlined
def _enqueue(problem: Problem, graph: Graph, first: int, operation: int) -> int:
    """Adds it to those that are to be timed again, if it has been timed. Returns the first of them in the order.

    The problem's size stands for the end of that queue.
    """
    positions = graph.turns
    following = graph.spare
    if operation >= problem.size or positions[operation] == NONE:
        return first
    if first == problem.size or positions[operation] < positions[first]:
        following[operation] = first
        return int(operation)
    before = first
    while following[before] != problem.size and positions[following[before]] <= positions[operation]:
        before = int(following[before])
    if before != operation:
        following[operation] = following[before]
        following[before] = operation
    return first


@jitted
def _retime_passing_on(problem: Problem, graph: Graph, operations: Array) -> None:
    """The same where only jobs and lists pass a delay on, so that no other work has to be timed again."""
    let_all_go(problem, graph)
    fill(graph.turns, NONE)
    has_given_up = False
    for position in range(len(operations)):
        graph.turns[operations[position]] = position
        first = _enqueue(problem, graph, problem.size, operations[position])
        takes_materials = problem.has_materials
        while first != problem.size:
            operation = first
            first = int(graph.spare[operation])
            old_span = graph.starts[operation], graph.ends[operation]
            _time(problem, graph, operation, takes_materials)
            takes_materials = False
            if graph.turns[operation] < position and old_span != (graph.starts[operation], graph.ends[operation]):
                first = _enqueue(problem, graph, first, graph.places[operation].machine_successor)
                for later in successors(problem, operation):
                    first = _enqueue(problem, graph, first, later)
            earlier = NONE if has_given_up else too_early_for(problem, graph, operation)
            has_given_up |= earlier != NONE and graph.hold_backs[earlier].tries == MOST_HOLD_BACKS
            if earlier != NONE and not has_given_up:
                hold_back(problem, graph, earlier, graph.option[earlier], operation)
                first = _enqueue(problem, graph, first, earlier)


@jitted
def retime(problem: Problem, graph: Graph, operations: Array) -> None:
    """These are the graph's order, or all that it has so far. They must hold no resources."""
    if problem.plain:  # This loop is the same as the next, but compiles to a tenth of it.
        for operation in operations:
            graph.starts[operation], graph.ends[operation] = wished_span(problem, graph, operation)
        return
    restock(problem, graph.stock)
    if not problem.has_longest_waits:
        for operation in operations:
            _time(problem, graph, operation, problem.has_materials)
    elif problem.has_resources or problem.has_ovens or len(problem.stock.makers):
        _retime_holding_back(problem, graph, operations)
    else:
        _retime_passing_on(problem, graph, operations)


@jitted
def fill_lists(problem: Problem, graph: Graph, solution: Solution) -> None:
    clear(problem, graph)
    copy(solution.option, graph.option)
    if problem.has_routings:
        make_routings_sound(problem, solution.order, graph.option, graph.counts)
    for position in range(problem.size):
        operation = solution.order[position]
        option = graph.option[operation]
        graph.order[position] = operation
        put_after(problem, graph, operation, option, last_on(problem, graph, problem.options[option].machine))
        graph.places[operation].position = position


@jitted
def load(problem: Problem, graph: Graph, solution: Solution) -> None:
    """Runs the operations on each machine in exactly the solution's order."""
    fill_lists(problem, graph, solution)
    if problem.has_ovens:
        form_loads(problem, graph)
    retime(problem, graph, graph.order)
