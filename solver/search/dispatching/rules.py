"""A foreman's plan: whichever machine is free takes the most urgent of the operations that wait for it."""

import math
from typing import NamedTuple

from solver.djaya.archive import offer
from solver.djaya.searcher import Searcher
from solver.kernel.arrays import copy, fill
from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.problem.tables import NEVER, Problem, predecessors, successors
from solver.schedule.graph import Graph, Solution, clear, last_on, put_after, span_after
from solver.schedule.scoring import Score, score
from solver.schedule.timing import job_ready
from solver.search.workspace import Workspace, remember

MOST_COMPARED = 1024  # of the operations that wait for one machine
IDLING_PRICE = 30  # a machine waits one minute for a job that is this many minutes more urgent
FAR_AHEAD = 1 << 40  # the due date of a job that has none


class Rule(NamedTuple):
    """What makes an operation urgent."""

    lead: float  # the work that follows it in its job
    haste: float  # being short
    by_due_date: bool  # with this it also takes whichever machine ends it first, and otherwise keeps its own


@inlined
def _find_work_after(problem: Problem, graph: Graph, work_after: Array) -> None:
    for operation in range(problem.size - 1, -1, -1):
        work_after[operation] = 0
        for successor in successors(problem, operation):
            length = work_after[successor] + problem.options[graph.option[successor]].duration
            work_after[operation] = max(work_after[operation], length)


@inlined
def _choices(problem: Problem, graph: Graph, operation: int, rule: Rule) -> tuple[int, int]:
    """The range of options that it may take."""
    row, own = problem.operations[operation], int(graph.option[operation])
    return (int(row.first_option), int(row.end_of_options)) if rule.by_due_date else (own, own + 1)


@jitted
def _enqueue(problem: Problem, graph: Graph, work: Workspace, operation: int, rule: Rule) -> None:
    """`work.latest` holds when an operation is ready, and at a machine's node when its turn comes."""
    first, end = _choices(problem, graph, operation, rule)
    work.latest[operation] = max(job_ready(problem, graph.ends, operation), problem.options[first].not_before)
    work.marks[operation] = True
    for way in problem.options[first:end]:
        shelf, node = work.shelves[way.machine], problem.size + way.machine
        work.shelved[shelf.first + shelf.count] = operation
        shelf.count += 1
        free = graph.ends[last_on(problem, graph, way.machine)]
        work.latest[node] = min(work.latest[node], max(work.latest[operation], free))


@inlined
def _tidy_queue(problem: Problem, graph: Graph, work: Workspace, machine: int) -> None:
    """Drops what no longer waits, and finds the machine's next turn."""
    shelf, row, ready = work.shelves[machine], 0, NEVER
    while row < min(shelf.count, MOST_COMPARED):
        operation = work.shelved[shelf.first + row]
        if work.marks[operation]:
            row, ready = row + 1, min(ready, work.latest[operation])
        else:
            shelf.count -= 1
            work.shelved[shelf.first + row] = work.shelved[shelf.first + shelf.count]
    work.latest[problem.size + machine] = max(ready, graph.ends[last_on(problem, graph, machine)])


@inlined
def _most_urgent(problem: Problem, searcher: Searcher, work: Workspace, machine: int, rule: Rule) -> int:
    shelf, chosen, highest = work.shelves[machine], 0, -math.inf
    for operation in work.shelved[shelf.first : shelf.first + min(shelf.count, MOST_COMPARED)]:
        urgency = (
            rule.lead * searcher.keys[operation]
            - rule.haste * problem.options[searcher.graph.option[operation]].duration
        )
        urgency -= IDLING_PRICE * max(0, work.latest[operation] - work.latest[problem.size + machine])
        if rule.by_due_date:
            urgency -= min(problem.jobs[problem.operations[operation].job].due, FAR_AHEAD)
        if urgency > highest:
            chosen, highest = int(operation), urgency
    return chosen


@inlined
def _place(problem: Problem, graph: Graph, work: Workspace, operation: int, rule: Rule) -> None:
    first, end = _choices(problem, graph, operation, rule)
    chosen, soonest = first, (0, 2 * NEVER)
    for option in range(first, end):
        span = span_after(problem, graph, operation, option, last_on(problem, graph, problem.options[option].machine))
        if span[1] < soonest[1]:
            chosen, soonest = option, span
    graph.starts[operation], graph.ends[operation] = soonest
    put_after(problem, graph, operation, chosen, last_on(problem, graph, problem.options[chosen].machine))
    work.marks[operation] = False
    for way in problem.options[first:end]:
        _tidy_queue(problem, graph, work, way.machine)


@kernel
def dispatch_by_rule(problem: Problem, searcher: Searcher, work: Workspace, start: Solution, rule: Rule) -> Score:
    """Takes only the machines from `start`. Leaves its result in the workspace."""
    graph, turns, waiting_for = searcher.graph, work.latest[problem.size : -1], work.tabu_until
    copy(start.option, graph.option)
    clear(problem, graph)
    _find_work_after(problem, graph, searcher.keys)
    fill(turns, NEVER)
    for shelf in work.shelves:
        shelf.count = 0
    for operation in range(problem.size):
        waiting_for[operation] = len(predecessors(problem, operation))
        if waiting_for[operation] == 0:
            _enqueue(problem, graph, work, operation, rule)
    for position in range(problem.size):
        machine = 0
        for other in range(len(turns)):
            machine = other if turns[other] < turns[machine] else machine
        operation = graph.order[position] = _most_urgent(problem, searcher, work, machine, rule)
        _place(problem, graph, work, operation, rule)
        for successor in successors(problem, operation):
            waiting_for[successor] -= 1
            if waiting_for[successor] == 0:
                _enqueue(problem, graph, work, successor, rule)
    result = score(problem, graph, searcher.scoring)
    offer(problem, searcher.archive, graph, result)
    remember(work, graph)
    return result
