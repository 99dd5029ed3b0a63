"""A first plan for the makespan: whichever machine is free takes the job with the most work left."""

import math

from solver.djaya.archive import offer
from solver.djaya.lane import Lane
from solver.kernel.arrays import copy, fill
from solver.kernel.jit import Array, inlined, kernel
from solver.problem.tables import NEVER, Problem, predecessors, successors
from solver.schedule.graph import Graph, Solution, clear, last_on, link, span_after
from solver.schedule.objectives import Score, score
from solver.schedule.timing import job_ready
from solver.search.workspace import Workspace, remember

MOST_COMPARED = 1024  # of the operations that wait for one machine
IDLING_PRICE = 30  # a machine waits one minute for a job with this many minutes more to do


@inlined
def _find_work_after(problem: Problem, graph: Graph, work_after: Array) -> None:
    for operation in range(problem.size - 1, -1, -1):
        work_after[operation] = 0
        for successor in successors(problem, operation):
            length = work_after[successor] + problem.options[graph.option[successor]].duration
            work_after[operation] = max(work_after[operation], length)


@inlined
def _enqueue(problem: Problem, graph: Graph, work: Workspace, operation: int) -> None:
    """A machine's node holds the first moment at which it can take work."""
    way = problem.options[graph.option[operation]]
    shelf, node = work.shelves[way.machine], problem.size + way.machine
    work.shelved[shelf.first + shelf.count] = operation
    shelf.count += 1
    work.latest[operation] = max(job_ready(problem, graph.ends, operation), way.not_before)
    free = graph.ends[last_on(problem, graph, way.machine)]
    work.latest[node] = min(work.latest[node], max(work.latest[operation], free))


@inlined
def _take_next(problem: Problem, lane: Lane, work: Workspace, machine: int, haste: float) -> int:
    graph, shelf, node = lane.graph, work.shelves[machine], problem.size + machine
    chosen, highest = 0, -math.inf
    for row in range(shelf.first, shelf.first + min(shelf.count, MOST_COMPARED)):
        operation = work.shelved[row]
        priority = lane.keys[operation] - haste * problem.options[graph.option[operation]].duration
        priority -= IDLING_PRICE * max(0, work.latest[operation] - work.latest[node])
        if priority > highest:
            chosen, highest = row, priority
    operation, previous = work.shelved[chosen], last_on(problem, graph, machine)
    shelf.count -= 1
    work.shelved[chosen] = work.shelved[shelf.first + shelf.count]
    graph.heads[operation], graph.ends[operation] = span_after(
        problem, graph, operation, graph.option[operation], previous
    )
    link(problem, graph, operation, graph.option[operation], previous)
    work.latest[node] = NEVER
    for waiting in work.shelved[shelf.first : shelf.first + min(shelf.count, MOST_COMPARED)]:
        work.latest[node] = min(work.latest[node], max(work.latest[waiting], graph.ends[operation]))
    return int(operation)


@kernel
def dispatch_longest_tail(problem: Problem, lane: Lane, work: Workspace, start: Solution, haste: float) -> Score:
    """Keeps the machines of `start`. `haste` favours short operations. Leaves its result in the workspace."""
    graph, turns, waiting_for = lane.graph, work.latest[problem.size : -1], work.tabu_until
    copy(start.option, graph.option)
    clear(problem, graph)
    _find_work_after(problem, graph, lane.keys)
    fill(turns, NEVER)
    for shelf in work.shelves:
        shelf.count = 0
    for operation in range(problem.size):
        waiting_for[operation] = len(predecessors(problem, operation))
        if waiting_for[operation] == 0:
            _enqueue(problem, graph, work, operation)
    for position in range(problem.size):
        machine = 0
        for other in range(len(turns)):
            machine = other if turns[other] < turns[machine] else machine
        operation = graph.order[position] = _take_next(problem, lane, work, machine, haste)
        for successor in successors(problem, operation):
            waiting_for[successor] -= 1
            if waiting_for[successor] == 0:
                _enqueue(problem, graph, work, successor)
    result = score(problem, graph, lane.objective)
    offer(problem, lane.archive, graph, result)
    remember(work, graph)
    return result
