"""Nothing is shuffled for nothing: with its score held, work returns to its old order, and to an old start nearby."""

from dataclasses import dataclass

import numpy as np

from solver.kernel.arrays import copy, fill, sort_by
from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.kernel.structs import Struct
from solver.problem.tables import NEVER, NODE, NONE, Problem, predecessors, successors
from solver.schedule.edits import count_edits, is_shifted, rank_of
from solver.schedule.graph import Graph, Solution, clear, last_on, new_graph, sort_by_start, take_off
from solver.schedule.placement.longest_waits import latest_start_for
from solver.schedule.placement.machines import setup_time, span_on_machine
from solver.schedule.placement.materials import recount
from solver.schedule.placement.ovens import is_led, last_in_load, leader_of, next_in_load, share_times, timed_option
from solver.schedule.placement.own_setups import last_start
from solver.schedule.placement.precedence import job_deadline, job_ready, lag
from solver.schedule.placement.spans import earliest_span, leaves_room, place, release, set_times, span_after
from solver.schedule.pulling import mark_held_work
from solver.schedule.scoring import SECOND_TIE, Score, Scoring, compare, latest_free_end, score
from solver.schedule.timing import load
from solver.search.critical import end_before

ROUNDS = 8
LEAST_GAIN = 0.02


@dataclass(frozen=True, eq=False)
class Settling(Struct):
    graph: Graph
    rebuilt: Graph
    deadlines: Array  # the latest end of each operation that costs nothing
    latest: Array
    wishes: Array
    queue: Array
    placed: Array
    is_held: Array  # It may wait for its old start.
    longest_hold: int


def new_settling(problem: Problem, longest_hold: int) -> Settling:
    deadlines, latest, wishes, placed = np.zeros((4, len(problem.operations)), np.int64)
    latest[problem.size :] = NEVER
    queue = np.zeros(problem.size, NODE)
    is_held = np.zeros(problem.size, np.bool_)
    graphs = new_graph(problem), new_graph(problem)
    return Settling(*graphs, deadlines, latest, wishes, queue, placed, is_held, longest_hold)


@inlined
def _set_deadlines(problem: Problem, work: Settling, scoring: Scoring, held: Score) -> None:
    graph = work.graph
    fill(work.deadlines, problem.horizon)
    for job in range(len(problem.jobs)):
        last = problem.jobs[job].last
        free_until = latest_free_end(problem, scoring, SECOND_TIE, job, graph.ends[last], held.makespan)
        work.deadlines[last] = min(free_until, problem.horizon)
    for operation in range(problem.size):
        row = problem.operations[operation]
        if problem.has_materials and problem.bills[operation].maker != NONE:  # Others count on what its job makes.
            work.deadlines[operation] = min(work.deadlines[operation], graph.ends[problem.jobs[row.job].last])
        steady = problem.tolerance != NEVER and row.home != NONE and not is_shifted(problem, graph, operation)
        if row.fixed_start or steady:
            work.deadlines[operation] = min(work.deadlines[operation], _end_if_held(problem, graph, operation))
        latest_start = latest_start_for(problem, graph, operation) if problem.has_longest_waits else NEVER
        if latest_start < problem.horizon:
            work.deadlines[operation] = min(work.deadlines[operation], _end_by(problem, graph, operation, latest_start))


@inlined
def _end_by(problem: Problem, graph: Graph, operation: int, latest_start: int) -> int:
    """Returns an end that it keeps only if it starts by then, or as it does."""
    option = timed_option(problem, graph, leader_of(problem, graph, operation))
    return max(int(graph.ends[operation]), latest_start + int(problem.options[option].duration))


@inlined
def _end_if_held(problem: Problem, graph: Graph, operation: int) -> int:
    start = max(graph.starts[operation], problem.operations[operation].old_start)
    leader = leader_of(problem, graph, operation)
    previous = graph.places[leader].machine_predecessor
    option = timed_option(problem, graph, leader)
    return span_on_machine(problem, leader, option, start, previous, graph.ends[previous])[1]


@inlined
def _latest_start(problem: Problem, work: Settling, operation: int, hold: bool) -> int:
    """Returns the latest start that meets its deadline, and those of what follows.

    With `hold`, it is no later than needed to be back at its old start. A leader answers for its whole load.
    """
    graph = work.graph
    last = last_in_load(problem, graph, operation)
    end = end_before(problem, graph, last, work.latest[graph.places[last].machine_successor])
    step = int(operation)
    while step != NONE:
        end = min(end, work.deadlines[step], job_deadline(problem, graph, work.latest, step, graph.option[step]))
        if hold and work.is_held[step]:
            end = min(end, _end_if_held(problem, graph, step))
        step = next_in_load(problem, graph, step)
    start = last_start(problem, timed_option(problem, graph, operation), end, problem.operations[operation].pausable)
    return int(max(graph.starts[operation], start))


@inlined
def _has_a_held_step(problem: Problem, work: Settling, leader: int) -> bool:
    step = int(leader)
    while step != NONE and not work.is_held[step]:
        step = next_in_load(problem, work.graph, step)
    return step != NONE


@jitted
def _find_latest(problem: Problem, work: Settling, hold: bool) -> None:
    for position in range(problem.size - 1, -1, -1):
        operation = work.graph.order[position]
        work.latest[operation] = _latest_start(problem, work, operation, hold)


@inlined
def _may_overtake(problem: Problem, work: Settling, operation: int, first: int) -> bool:
    """Whether the operation can run now, ahead of `first`, the next in line on its machine."""
    graph, rebuilt = work.graph, work.rebuilt
    previous = last_on(problem, rebuilt, graph.places[operation].machine)
    start, end = span_after(problem, rebuilt, operation, graph.option[operation], previous)
    delayed = span_on_machine(problem, first, graph.option[first], end, operation, end)[0]
    own = graph.places[operation]
    shortcut = setup_time(problem, own.machine, own.machine_predecessor, own.machine_successor)
    detour = setup_time(problem, own.machine, own.machine_predecessor, operation) + own.duration
    detour += setup_time(problem, own.machine, operation, own.machine_successor)
    return bool(start <= work.latest[operation] and delayed <= work.latest[first] and shortcut <= detour)


@jitted
def _restore_order(problem: Problem, work: Settling) -> None:
    """Rebuilds the sequences by wished start, letting an operation overtake only where no deadline suffers."""
    graph, rebuilt, stack = work.graph, work.rebuilt, work.graph.spare
    copy(graph.order, work.queue)
    sort_by(work.queue, work.wishes, graph.spare)
    clear(problem, rebuilt)
    copy(graph.stocked, rebuilt.stocked)
    copy(graph.hold_backs, rebuilt.hold_backs)
    fill(work.placed, 0)
    count = 0
    for wanted in work.queue:
        stack[0], depth = wanted, 1 - work.placed[wanted]
        while depth:
            operation = blocker = int(stack[depth - 1])
            machine = graph.places[operation].machine
            for predecessor in predecessors(problem, operation):
                blocker = blocker if work.placed[predecessor] else predecessor
            first = graph.places[problem.size + machine].machine_successor
            if blocker == operation and first != operation and not _may_overtake(problem, work, operation, first):
                blocker = first
            if blocker != operation:
                stack[depth] = blocker
                depth += 1
                continue
            previous, option = last_on(problem, rebuilt, machine), graph.option[operation]
            span = span_after(problem, rebuilt, operation, option, previous)
            place(problem, rebuilt, operation, option, previous, span)
            take_off(graph, operation)
            rebuilt.order[count], work.placed[operation] = operation, 1
            count, depth = count + 1, depth - 1


@jitted
def _restore_starts(problem: Problem, work: Settling) -> None:
    """Delays held operations towards their old starts. Other work starts as soon as it then can."""
    graph = work.graph
    _find_latest(problem, work, True)
    for operation in graph.order:
        option = graph.option[operation]
        ready = job_ready(problem, graph, operation, option)
        if work.is_held[operation]:
            ready = max(ready, work.latest[operation])
        previous = graph.places[operation].machine_predecessor
        span = span_on_machine(problem, operation, option, ready, previous, graph.ends[previous])
        graph.starts[operation], graph.ends[operation] = span


@jitted
def _restore_starts_one_by_one(problem: Problem, work: Settling) -> None:
    """Delays each early operation or load only if its resources are free then. It goes from the last to the first."""
    graph = work.graph
    for position in range(problem.size - 1, -1, -1):
        operation = graph.order[position]
        if is_led(problem, graph, operation):
            continue
        wanted = _latest_start(problem, work, operation, True)
        if _has_a_held_step(problem, work, operation) and wanted > graph.starts[operation]:
            release(problem, graph, operation)
            previous = graph.places[operation].machine_predecessor
            start, end = earliest_span(
                problem, graph, operation, timed_option(problem, graph, operation), wanted, previous
            )
            if start != wanted:
                start = graph.starts[operation]
                end = graph.ends[operation]
            set_times(problem, graph, operation, start, end)
            share_times(problem, graph, operation)
        step = int(operation)
        while step != NONE:
            work.latest[step] = graph.starts[step]
            step = next_in_load(problem, graph, step)


@inlined
def _precedes_today(problem: Problem, graph: Graph, one: int, other: int) -> bool:
    return NONE < rank_of(problem, graph, one) < rank_of(problem, graph, other)


@inlined
def _return_if_free(problem: Problem, work: Settling, operation: int) -> bool:
    """Puts one operation back at its old start if nothing else has to give way, and no list suffers."""
    graph = work.graph
    old_start = problem.operations[operation].old_start
    option = graph.option[operation]
    shares_a_load = is_led(problem, graph, operation) or next_in_load(problem, graph, operation) != NONE
    if shares_a_load or job_ready(problem, graph, operation, option) > old_start:
        return False
    origin = graph.places[operation].machine_predecessor
    behind = graph.places[operation].machine_successor
    release(problem, graph, operation)
    take_off(graph, operation)
    previous, in_order = int(origin), True
    while previous < problem.size and graph.starts[previous] > old_start:
        in_order &= not _precedes_today(problem, graph, previous, operation)
        previous = graph.places[previous].machine_predecessor
    following = graph.places[previous].machine_successor
    while following < problem.size and graph.starts[following] < old_start:
        in_order &= not _precedes_today(problem, graph, operation, following)
        previous, following = following, graph.places[following].machine_successor
    start, end = earliest_span(problem, graph, operation, option, old_start, previous)
    free = in_order and start == old_start and end <= work.deadlines[operation]
    for successor in successors(problem, operation):
        free = (
            free
            and end + lag(problem, operation, option, successor, graph.option[successor]) <= graph.starts[successor]
        )
    if previous == origin:
        free = free and leaves_room(problem, graph, operation, operation, end, following)
    else:
        free = free and leaves_room(problem, graph, previous, operation, end, following)
        free = free and leaves_room(problem, graph, operation, origin, graph.ends[origin], behind)
    if not free:
        previous = origin
        start = graph.starts[operation]
        end = graph.ends[operation]
    place(problem, graph, operation, option, previous, (start, end))
    return bool(free)


@jitted
def _fill_old_slots(problem: Problem, work: Settling) -> int:
    """Returns the total start shift that is left."""
    while True:
        shift, returned = 0, False
        for operation in work.graph.order:
            row = problem.operations[operation]
            if work.is_held[operation] and work.graph.starts[operation] != row.old_start:
                returned |= _return_if_free(problem, work, operation)
                shift += abs(work.graph.starts[operation] - row.old_start)
        if not returned:
            return shift


@inlined
def _copy_timed(problem: Problem, source: Graph, target: Graph) -> None:
    sort_by_start(source)
    load(problem, target, Solution(source.order, source.option))
    copy(source.starts, target.starts)
    copy(source.ends, target.ends)


@kernel
def settle(problem: Problem, work: Settling, scoring: Scoring, solution: Solution, result: Graph, rounds: int) -> Score:
    """Leaves the steadiest timing found of `solution` in `result`; with no rounds, its earliest timing."""
    graph = work.graph
    load(problem, result, solution)
    load(problem, graph, solution)
    held, fewest_edits, least_shift = score(problem, graph, scoring), NEVER, NEVER
    _set_deadlines(problem, work, scoring, held)
    mark_held_work(problem, graph, work.longest_hold, work.is_held)
    for number in range(rounds):
        if problem.has_resources or problem.has_ovens:
            _restore_starts_one_by_one(problem, work)
        else:
            _restore_starts(problem, work)
        shift, now = _fill_old_slots(problem, work), score(problem, graph, scoring)
        is_short = problem.has_materials and not recount(problem, graph, graph.order)
        if is_short or now.moved > held.moved or compare(now, held) > 0:
            break
        edits = count_edits(problem, graph)
        is_worth_more = number < 2 or edits < fewest_edits or shift < (1 - LEAST_GAIN) * least_shift
        if edits < fewest_edits or (edits == fewest_edits and shift < least_shift):
            fewest_edits, least_shift = edits, shift
            _copy_timed(problem, graph, result)
        if shift == 0 or not is_worth_more:
            break
        sort_by_start(graph)
        load(problem, graph, Solution(graph.order, graph.option))
        _find_latest(problem, work, False)
        for operation in range(problem.size):
            row = problem.operations[operation]
            work.wishes[operation] = work.latest[operation] if row.home == NONE else row.old_start
        _restore_order(problem, work)
        load(problem, graph, Solution(work.rebuilt.order, work.rebuilt.option))
    return score(problem, result, scoring)
