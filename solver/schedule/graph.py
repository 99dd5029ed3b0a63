"""A schedule under search: a sequence on every machine, and the times that follow from it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.kernel.arrays import copy, sort_by
from solver.kernel.jit import Array, inlined, jitted
from solver.kernel.structs import Struct
from solver.problem.tables import NODE, NONE, Problem, record
from solver.schedule.timing import earliest_span, job_ready

PLACE = record(
    machine_predecessor=NODE, machine_successor=NODE, machine=NODE, position=np.int32,
    duration=np.int64, not_before=np.int64,
)  # fmt: skip

MEMO = record(ready=np.int64, free=np.int64, previous=NODE, option=NODE, start=np.int64, end=np.int64)


class Solution(NamedTuple):
    """The paper's list of (job, operation, machine): operations in `order`, each with its chosen `option`."""

    order: Array
    option: Array


@dataclass(frozen=True, eq=False)
class Graph(Struct):
    order: Array  # any order in which every operation follows those that it waits for
    option: Array
    places: Array
    starts: Array
    ends: Array
    loads: Array
    spare: Array  # room for sorting and reordering
    memo: Array  # each operation's last timing and what it followed from; most moves leave most of them true
    run_lengths: Array  # room for counting


def new_solution(problem: Problem) -> Solution:
    return Solution(
        np.arange(problem.size, dtype=NODE), problem.operations["first_option"][: problem.size].astype(NODE)
    )


def new_graph(problem: Problem) -> Graph:
    nodes = len(problem.operations)
    starts, ends = np.zeros((2, nodes), np.int64)
    loads = np.zeros(len(problem.machines), np.int64)
    memo = np.zeros(0 if problem.plain else problem.size, MEMO)
    memo["ready"] = NONE
    spare, run_lengths = np.zeros((2, nodes), NODE)
    return Graph(*new_solution(problem), np.zeros(nodes, PLACE), starts, ends, loads, spare, memo, run_lengths)


@inlined
def copy_solution(source: Solution, target: Solution) -> None:
    copy(source.order, target.order)
    copy(source.option, target.option)


@inlined
def solution_of(graph: Graph) -> Solution:
    return Solution(graph.order, graph.option)


@inlined
def clear(problem: Problem, graph: Graph) -> None:
    for machine in range(len(problem.machines)):
        node = problem.size + machine
        graph.places[node].machine_predecessor = graph.places[node].machine_successor = node
        graph.ends[node] = problem.machines[machine].ready
        graph.loads[machine] = problem.machines[machine].workload


@inlined
def put_after(problem: Problem, graph: Graph, operation: int, option: int, previous: int) -> None:
    """Puts an operation on its option's machine, right after node `previous`."""
    place, way = graph.places[operation], problem.options[option]
    following = graph.places[previous].machine_successor
    place.machine_predecessor, place.machine_successor = previous, following
    graph.places[previous].machine_successor = graph.places[following].machine_predecessor = operation
    place.machine, place.duration, place.not_before = way.machine, way.duration, way.not_before
    graph.option[operation] = option
    graph.loads[way.machine] += way.duration


@inlined
def take_off(graph: Graph, operation: int) -> None:
    place = graph.places[operation]
    graph.places[place.machine_predecessor].machine_successor = place.machine_successor
    graph.places[place.machine_successor].machine_predecessor = place.machine_predecessor
    graph.loads[place.machine] -= place.duration


@inlined
def last_on(problem: Problem, graph: Graph, machine: int) -> int:
    return int(graph.places[problem.size + machine].machine_predecessor)


@inlined
def span_after(problem: Problem, graph: Graph, operation: int, option: int, previous: int) -> tuple[int, int]:
    ready = job_ready(problem, graph.ends, operation)
    return earliest_span(problem, operation, option, ready, previous, graph.ends[previous])


@jitted
def retime_these(problem: Problem, graph: Graph, operations: Array) -> None:
    places, starts, ends = graph.places, graph.starts, graph.ends
    if problem.plain:
        for operation in operations:
            place = places[operation]
            job_end = ends[problem.operations[operation].job_predecessor]
            starts[operation] = start = max(job_end, ends[place.machine_predecessor], place.not_before)
            ends[operation] = start + place.duration
    else:
        for operation in operations:
            memo, previous, option = (
                graph.memo[operation],
                places[operation].machine_predecessor,
                graph.option[operation],
            )
            ready, free = job_ready(problem, ends, operation), ends[previous]
            if (memo.ready != ready) | (memo.free != free) | (memo.previous != previous) | (memo.option != option):
                memo.ready, memo.free, memo.previous, memo.option = ready, free, previous, option
                memo.start, memo.end = earliest_span(problem, operation, option, ready, previous, free)
            starts[operation], ends[operation] = memo.start, memo.end


@inlined
def retime(problem: Problem, graph: Graph, first: int) -> None:
    """Starts every operation from position `first` on as early as its sequence allows."""
    retime_these(problem, graph, graph.order[first:])


@jitted
def load(problem: Problem, graph: Graph, solution: Solution) -> None:
    """Runs the operations on each machine in exactly the solution's order."""
    clear(problem, graph)
    for position in range(problem.size):
        operation = graph.order[position] = solution.order[position]
        option = solution.option[operation]
        put_after(problem, graph, operation, option, last_on(problem, graph, problem.options[option].machine))
        graph.places[operation].position = position
    retime(problem, graph, 0)


@jitted
def sort_by_start(graph: Graph) -> None:
    sort_by(graph.order, graph.starts, graph.spare)
    for position in range(len(graph.order)):
        graph.places[graph.order[position]].position = position
