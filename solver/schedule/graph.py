"""A schedule under search: a list on every machine, and room for the times that follow from them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.kernel.arrays import copy, sort_by
from solver.kernel.jit import Array, inlined, jitted
from solver.kernel.structs import Struct
from solver.problem.tables import (
    NODE,
    NONE,
    Problem,
    Profile,
    Stock,
    first_options,
    profile_to_fill,
    record,
    stock_to_fill,
)
from solver.schedule.profile import copy_profile

PLACE = record(
    machine_predecessor=NODE,
    machine_successor=NODE,
    machine=NODE,
    position=np.int32,  # In the order.
    duration=np.int64,
    not_before=np.int64,
)
HOLD = record(
    setup_start=np.int64,  # It holds its resources from then on.
    wished_start=np.int64,  # Its setup would have begun then, had they been free.
    has_waited=np.bool_,
)
HOLD_BACK = record(until=np.int64, tries=np.int64)
MEMO = record(ready=np.int64, free=np.int64, previous=NODE, option=NODE, start=np.int64, end=np.int64)


class Solution(NamedTuple):
    """The paper's list of (job, operation, machine): operations in `order`, each with its chosen `option`."""

    order: Array
    option: Array


@dataclass(frozen=True, eq=False)
class Graph(Struct):
    order: Array  # Every operation follows those that it waits for. They get resources and materials in this order.
    option: Array
    places: Array
    starts: Array
    ends: Array
    loads: Array
    holds: Array  # By operation, if there are resources.
    profile: Profile
    stocked: Array  # By operation, if there are materials: from when those were there for it, or STARVED.
    stock: Stock  # It is right only while the operations are timed in turn.
    hold_backs: Array  # By operation, if there are longest waits: before when it must not start, for their sake.
    memo: Array  # Each operation's last timing on its machine, and what that followed from.
    spare: Array  # Room for sorting and reordering.
    counts: Array  # Room for counting.
    turns: Array  # With ovens or longest waits, room for a key to sort each operation by: see `regrouping.py`.
    passed_on: Array  # By operation, where work may have paused: when enough of it is done for what follows.


def new_solution(problem: Problem) -> Solution:
    return Solution(problem.supply_order.copy(), first_options(problem))


def new_graph(problem: Problem) -> Graph:
    nodes = len(problem.operations)
    memo = np.zeros(0 if problem.plain else problem.size, MEMO)
    memo["ready"] = NONE
    return Graph(
        *new_solution(problem),
        places=np.zeros(nodes, PLACE),
        starts=np.zeros(nodes, np.int64),
        ends=np.zeros(nodes, np.int64),
        loads=np.zeros(len(problem.machines), np.int64),
        holds=np.zeros(problem.size if problem.has_resources else 0, HOLD),
        profile=profile_to_fill(problem),
        stocked=np.zeros(problem.size if problem.has_materials else 0, np.int64),
        stock=stock_to_fill(problem),
        hold_backs=np.zeros(problem.size if problem.has_longest_waits else 0, HOLD_BACK),
        memo=memo,
        spare=np.zeros(nodes, NODE),
        counts=np.zeros(nodes, NODE),
        turns=np.zeros(problem.size if problem.has_ovens or problem.has_longest_waits else 0, np.int64),
        passed_on=np.zeros(0, np.int64),
    )


@inlined
def copy_solution(source: Solution, target: Solution) -> None:
    copy(source.order, target.order)
    copy(source.option, target.option)


@inlined
def solution_of(graph: Graph) -> Solution:
    return Solution(graph.order, graph.option)


@jitted
def copy_graph(problem: Problem, source: Graph, target: Graph) -> None:
    copy_solution(solution_of(source), solution_of(target))
    copy(source.places, target.places)
    copy(source.starts, target.starts)
    copy(source.ends, target.ends)
    copy(source.loads, target.loads)
    copy(source.stocked, target.stocked)
    if problem.has_longest_waits:
        copy(source.hold_backs, target.hold_backs)
    if problem.has_resources:
        copy(source.holds, target.holds)
        copy_profile(source.profile, target.profile)


@jitted
def clear(problem: Problem, graph: Graph) -> None:
    """Empties the machines' lists, and frees the resources."""
    for machine in range(len(problem.machines)):
        node = problem.size + machine
        graph.places[node].machine_predecessor = node
        graph.places[node].machine_successor = node
        graph.ends[node] = problem.machines[machine].ready
        graph.loads[machine] = problem.machines[machine].workload
    if problem.has_resources:
        copy_profile(problem.profile, graph.profile)


@inlined
def put_after(problem: Problem, graph: Graph, operation: int, option: int, previous: int) -> None:
    """Puts an operation on its option's machine, right after node `previous`."""
    place = graph.places[operation]
    way = problem.options[option]
    following = graph.places[previous].machine_successor
    place.machine_predecessor = previous
    place.machine_successor = following
    place.machine = way.machine
    place.duration = way.duration
    place.not_before = way.not_before
    graph.places[previous].machine_successor = operation
    graph.places[following].machine_predecessor = operation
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
def number_positions(graph: Graph, first: int, end: int) -> None:
    for position in range(first, end):
        graph.places[graph.order[position]].position = position


@jitted
def sort_by_start(graph: Graph) -> None:
    """With resources or materials, timing the new order may give other times."""
    sort_by(graph.order, graph.starts, graph.spare)
    number_positions(graph, 0, len(graph.order))
