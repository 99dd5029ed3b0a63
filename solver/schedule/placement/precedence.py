"""What an operation waits for. A *lag* is the wait after an earlier step, and the transport from its machine."""

import math

from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import Problem, is_in_an_oven, is_left_out, own_setup, predecessors, successors
from solver.schedule.graph import Graph
from solver.schedule.placement.own_setups import last_start, when_done

ROUNDING_ERROR = 1e-9


@inlined
def lag(problem: Problem, earlier: int, earlier_option: int, later: int, later_option: int) -> int:
    """There is none before the step that only joins a job's ends, and none beside one that is left out."""
    if not problem.has_lags or later >= problem.given_size:
        return 0
    if is_left_out(problem, earlier, earlier_option) or is_left_out(problem, later, later_option):
        return 0
    time: int = problem.hand_overs[earlier].wait
    if len(problem.transport):
        source = problem.options[earlier_option].shop_machine
        time += problem.transport[source, problem.options[later_option].shop_machine]
    return time


@inlined
def passed_on(problem: Problem, graph: Graph, operation: int) -> int:
    """Returns when enough of it is done for what follows."""
    if not problem.has_overlap or problem.hand_overs[operation].pass_on >= 1:
        return int(graph.ends[operation])
    if len(graph.passed_on):
        return int(graph.passed_on[operation])
    option = graph.option[operation]
    pieces = problem.options[option].duration - own_setup(problem, option)
    return first_pieces_done(problem, operation, option, graph.starts[operation], pieces, 0)


@jitted
def first_pieces_done(problem: Problem, operation: int, option: int, start: int, pieces: int, done_before: int) -> int:
    """`pieces` is their working time from that start on, and `done_before` that before a pause."""
    enough = math.ceil(problem.hand_overs[operation].pass_on * (done_before + pieces) - ROUNDING_ERROR)
    return when_done(problem, option, start, own_setup(problem, option) + max(enough - done_before, 0))


@inlined
def job_ready(problem: Problem, graph: Graph, operation: int, option: int) -> int:
    """Returns the earliest start with that option that its predecessors, its materials and its hold-back allow."""
    ready: int = graph.ends[problem.operations[operation].job_predecessor]
    if problem.plain:
        return ready
    if problem.has_lags:
        ready = _ready_with_lags(problem, graph, operation, option)
    else:
        for predecessor in predecessors(problem, operation):
            ready = max(ready, graph.ends[predecessor])
    return max(ready, int(graph.stocked[operation])) if problem.has_materials else ready


@jitted
def _ready_with_lags(problem: Problem, graph: Graph, operation: int, option: int) -> int:
    first_piece = 0
    last_piece: int = problem.earliest_ends[option]
    for predecessor in predecessors(problem, operation):
        first, last = arrivals(problem, graph, predecessor, operation, option)
        first_piece = max(first_piece, first)
        last_piece = max(last_piece, last)
    ready = start_with_pieces(problem, operation, option, first_piece, last_piece)
    return max(ready, int(graph.hold_backs[operation].until)) if problem.has_longest_waits else ready


@inlined
def arrivals(problem: Problem, graph: Graph, earlier: int, later: int, option: int) -> tuple[int, int]:
    """Returns when the first and the last piece of one step reach a later one that has this option."""
    time = lag(problem, earlier, graph.option[earlier], later, option)
    return passed_on(problem, graph, earlier) + time, graph.ends[earlier] + time


@inlined
def start_with_pieces(problem: Problem, operation: int, option: int, first_piece: int, last_piece: int) -> int:
    """With overlap, it starts late enough not to end before the last piece has reached it. An oven waits for that."""
    if last_piece <= first_piece or is_in_an_oven(problem, option):
        return max(first_piece, last_piece)
    last_start_too_soon = last_start(problem, option, last_piece - 1, problem.operations[operation].pausable)
    return max(first_piece, last_start_too_soon + 1)


@inlined
def job_deadline(problem: Problem, graph: Graph, latest: Array, operation: int, option: int) -> int:
    """Returns an end that lets its successors start by their `latest` times. It takes no advantage of overlap."""
    deadline: int = latest[problem.operations[operation].job_successor]
    if not problem.plain:
        for successor in successors(problem, operation):
            time = lag(problem, operation, option, successor, graph.option[successor])
            deadline = min(deadline, latest[successor] - time)
    return deadline
