"""A foreman's plan: whichever machine is free takes the most urgent of the operations that wait for it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.djaya.searcher import Searcher, assess
from solver.kernel.arrays import copy, fill
from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.kernel.structs import Struct
from solver.problem.tables import (
    NEVER,
    NODE,
    NONE,
    Problem,
    has_a_bill,
    opening,
    options_beside,
    predecessors,
    record,
    successors,
)
from solver.schedule.graph import Graph, Solution, clear, last_on, solution_of
from solver.schedule.loads import first_load_with_room, join_load
from solver.schedule.placement.longest_waits import let_all_go
from solver.schedule.placement.materials import allot, book, restock, stocked_from, takes_any
from solver.schedule.placement.precedence import job_ready
from solver.schedule.placement.spans import place, span_after
from solver.schedule.regrouping import time_by_starts
from solver.schedule.routings import make_routings_sound
from solver.schedule.scoring import VALUE, Score
from solver.schedule.timing import load
from solver.search.workspace import Workspace, remember

MOST_COMPARED = 1024  # Of the operations that wait for one machine.
IDLING_PRICE = 30  # A machine waits one minute for a job that is this many minutes more urgent.
FAR_AHEAD = 1 << 40  # The due date of a job that has none.
QUEUE = record(first=np.int64, count=np.int64, next_turn=np.int64)
STEP = record(waiting_for=np.int64, ready=np.int64, work_after=np.int64, is_queued=np.bool_)


class Rule(NamedTuple):
    """What makes an operation urgent."""

    lead: float  # The work that follows it in its job.
    haste: float  # Being short.
    by_due_date: bool  # With this it also takes whichever machine ends it first, and otherwise keeps its own.


@dataclass(frozen=True, eq=False)
class Queues(Struct):
    """What waits for a machine is queued[first:first + count]. An operation waits for all that it may take."""

    by_machine: Array
    queued: Array
    steps: Array  # By operation.


def new_queues(problem: Problem) -> Queues:
    """They serve one dispatch."""
    room = np.bincount(problem.options["machine"], minlength=len(problem.machines))
    by_machine = np.zeros(len(room), QUEUE)
    by_machine["first"] = room.cumsum() - room
    by_machine["next_turn"] = NEVER
    return Queues(by_machine, np.zeros(len(problem.options), NODE), np.zeros(problem.size, STEP))


@inlined
def _find_work_after(problem: Problem, graph: Graph, steps: Array) -> None:
    for position in range(problem.size - 1, -1, -1):
        operation = problem.working_order[position]
        step = steps[operation]
        step.work_after = problem.jobs[problem.operations[operation].job].tail
        for successor in successors(problem, operation):
            length = steps[successor].work_after + problem.options[graph.option[successor]].duration
            step.work_after = max(step.work_after, length)


@inlined
def _choices(problem: Problem, graph: Graph, operation: int, rule: Rule) -> tuple[int, int]:
    """Returns the range of options that it may take."""
    own = opening(problem, graph.option[operation])
    return options_beside(problem, operation, own) if rule.by_due_date else (own, own + 1)


@inlined
def _parts_there(problem: Problem, graph: Graph, operation: int, rule: Rule) -> int:
    first, _ = _choices(problem, graph, operation, rule)
    return max(job_ready(problem, graph, operation, first), int(problem.options[first].not_before))


@jitted
def _enqueue(problem: Problem, graph: Graph, queues: Queues, operation: int, rule: Rule) -> None:
    first, end = _choices(problem, graph, operation, rule)
    step = queues.steps[operation]
    step.ready = _parts_there(problem, graph, operation, rule)
    step.is_queued = True
    for way in problem.options[first:end]:
        queue = queues.by_machine[way.machine]
        queues.queued[queue.first + queue.count] = operation
        queue.count += 1
        free = graph.ends[last_on(problem, graph, way.machine)]
        queue.next_turn = min(queue.next_turn, max(step.ready, free))


@inlined
def _tidy_queue(problem: Problem, graph: Graph, queues: Queues, machine: int) -> None:
    """Drops what no longer waits, and finds the machine's next turn."""
    queue = queues.by_machine[machine]
    row = 0
    ready = NEVER
    while row < min(queue.count, MOST_COMPARED):
        step = queues.steps[queues.queued[queue.first + row]]
        if step.is_queued:
            row += 1
            ready = min(ready, step.ready)
        else:
            queue.count -= 1
            queues.queued[queue.first + row] = queues.queued[queue.first + queue.count]
    queue.next_turn = max(ready, graph.ends[last_on(problem, graph, machine)])


@inlined
def _most_urgent(problem: Problem, searcher: Searcher, queues: Queues, machine: int, rule: Rule) -> int:
    queue = queues.by_machine[machine]
    chosen = 0
    highest = -math.inf
    for operation in queues.queued[queue.first : queue.first + min(queue.count, MOST_COMPARED)]:
        step = queues.steps[operation]
        urgency = rule.lead * step.work_after - rule.haste * problem.options[searcher.graph.option[operation]].duration
        urgency -= IDLING_PRICE * max(0, step.ready - queue.next_turn)
        if rule.by_due_date:
            urgency -= min(searcher.scoring.costs[problem.operations[operation].job, VALUE].free_until, FAR_AHEAD)
        if urgency > highest:
            chosen = int(operation)
            highest = urgency
    return chosen


@inlined
def _give_a_machine(problem: Problem, graph: Graph, queues: Queues, operation: int, rule: Rule) -> None:
    first, end = _choices(problem, graph, operation, rule)
    chosen = first
    chosen_leader = NONE
    soonest = 0, 2 * NEVER
    for option in range(first, end):
        span = span_after(problem, graph, operation, option, last_on(problem, graph, problem.options[option].machine))
        leader = first_load_with_room(problem, graph, operation, option)
        if leader != NONE:  # It was waiting when that load went in.
            span = graph.starts[leader], graph.ends[leader]
        if span[1] < soonest[1]:
            chosen = option
            chosen_leader = leader
            soonest = span
    if chosen_leader == NONE:
        place(problem, graph, operation, chosen, last_on(problem, graph, problem.options[chosen].machine), soonest)
    else:
        join_load(problem, graph, operation, chosen, chosen_leader)
    queues.steps[operation].is_queued = False
    for way in problem.options[first:end]:
        _tidy_queue(problem, graph, queues, way.machine)


@jitted
def _set_ready(problem: Problem, graph: Graph, queues: Queues, operation: int, ready: int, rule: Rule) -> None:
    queues.steps[operation].ready = ready
    first, end = _choices(problem, graph, operation, rule)
    for way in problem.options[first:end]:
        _tidy_queue(problem, graph, queues, way.machine)


@inlined
def _next_to_start(problem: Problem, searcher: Searcher, queues: Queues, rule: Rule) -> int:
    """One whose materials turn out to be gone goes on waiting, and another is chosen."""
    graph = searcher.graph
    while True:
        machine = 0
        for other in range(len(problem.machines)):
            if queues.by_machine[other].next_turn < queues.by_machine[machine].next_turn:
                machine = other
        operation = _most_urgent(problem, searcher, queues, machine, rule)
        stocked = (
            min(stocked_from(problem, graph.stock, operation), FAR_AHEAD) if takes_any(problem, graph, operation) else 0
        )
        if stocked <= max(queues.steps[operation].ready, queues.by_machine[machine].next_turn):
            return operation
        _set_ready(problem, graph, queues, operation, stocked, rule)


@jitted
def _book_materials(problem: Problem, graph: Graph, queues: Queues, operation: int, rule: Rule) -> None:
    """What a job has made may end the wait of others."""
    book(problem, graph, graph.stock, operation, operation)
    maker = problem.bills[operation].maker
    if maker == NONE or graph.stock.makers[maker].untimed_steps:
        return
    for taker in problem.takers:
        if queues.steps[taker].is_queued:
            _set_ready(problem, graph, queues, taker, _parts_there(problem, graph, taker, rule), rule)


@kernel
def dispatch_by_rule(
    problem: Problem, searcher: Searcher, work: Workspace, queues: Queues, start: Solution, rule: Rule
) -> Score:
    """Takes only the machines from `start`. Leaves its result in the workspace."""
    graph = searcher.graph
    copy(start.option, graph.option)
    if problem.has_routings:
        make_routings_sound(problem, start.order, graph.option, graph.counts)
    clear(problem, graph)
    restock(problem, graph.stock)
    fill(graph.stocked, 0)
    let_all_go(problem, graph)
    _find_work_after(problem, graph, queues.steps)
    for operation in range(problem.size):
        queues.steps[operation].waiting_for = len(predecessors(problem, operation))
        if queues.steps[operation].waiting_for == 0:
            _enqueue(problem, graph, queues, operation, rule)
    for position in range(problem.size):
        operation = _next_to_start(problem, searcher, queues, rule)
        graph.order[position] = operation
        if has_a_bill(problem, operation):
            allot(problem, graph, graph.stock, operation)
        _give_a_machine(problem, graph, queues, operation, rule)
        if has_a_bill(problem, operation):
            _book_materials(problem, graph, queues, operation, rule)
        for successor in successors(problem, operation):
            queues.steps[successor].waiting_for -= 1
            if queues.steps[successor].waiting_for == 0:
                _enqueue(problem, graph, queues, successor, rule)
    if problem.has_ovens:
        time_by_starts(problem, graph)
    elif problem.has_longest_waits:
        load(problem, graph, solution_of(graph))
    remember(work, graph)
    return assess(problem, searcher, graph)
