"""Annealing on the makespan in sweeps through the schedule, forward and backward in turn.

Where a sweep stands, the path lengths behind it are new and those ahead of it still hold. So a move there is judged
exactly, by the longest path through what it touches, and needs no retiming: a sweep tries a move of every operation
for the cost of a few passes. It is blind to what counts as moved.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.djaya.local_search import other_option
from solver.djaya.searcher import Searcher, assess
from solver.kernel.arrays import copy, fill, sort_by
from solver.kernel.chance import below
from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.kernel.structs import Struct
from solver.problem.tables import NEVER, NODE, Problem, no_operation, option_count, record
from solver.schedule.graph import Solution, copy_solution
from solver.schedule.scoring import Score
from solver.schedule.timing import load
from solver.search.workspace import Workspace, best_of

# An operation's neighbours on one side, and the longest path from that side's end of the schedule through it.
# No path reaches it sooner than `least`.
SIDE = record(in_job=NODE, on_machine=NODE, least=np.int64, length=np.int64)
ROUNDS_A_SORT = 8
LUCK = -np.log((np.arange(1024) + 0.5) / 1024)  # exponential draws, which a logarithm would make too slowly


@dataclass(frozen=True, eq=False)
class Sweeper(Struct):
    order: Array  # with `option`, the walk's solution; it is reversed between a round's two sweeps
    option: Array
    before: Array
    after: Array
    durations: Array
    ahead: Array  # whether the sweep has yet to pass an operation
    passed_last: Array  # by machine


class SweepTerms(NamedTuple):
    heat: float
    workload_price: float
    reassigns: bool


def supports(problem: Problem) -> bool:
    """Path lengths are sums only in a plain problem, and they know no fixed start and no tolerance."""
    return problem.plain and not (problem.has_fixed_starts or problem.has_deadlines) and problem.tolerance == NEVER


def new_sweeper(problem: Problem, start: Solution) -> Sweeper:
    nodes = len(problem.operations)
    before, after = np.zeros((2, nodes), SIDE)
    before["in_job"], after["in_job"] = problem.operations["job_predecessor"], problem.operations["job_successor"]
    before["length"][problem.size : no_operation(problem)] = problem.machines["ready"]
    after["length"][no_operation(problem) + 1 :] = problem.jobs["tail"]
    room = np.zeros(nodes, np.int64), np.zeros(nodes, np.bool_), np.zeros(len(problem.machines), NODE)
    return Sweeper(start.order.copy(), start.option.copy(), before, after, *room)


@inlined
def _job_length(side: Array, operation: int) -> int:
    return int(max(side[side[operation].in_job].length, side[operation].least))


@inlined
def _join(near: Array, far: Array, first: int, second: int) -> None:
    far[first].on_machine, near[second].on_machine = second, first


@inlined
def _is_accepted(searcher: Searcher, terms: SweepTerms, loss: float) -> bool:
    return bool(loss <= terms.heat * LUCK[below(searcher.generator, len(LUCK))])


@inlined
def _try_other_machine(
    problem: Problem, searcher: Searcher, walk: Sweeper, near: Array, far: Array, operation: int, terms: SweepTerms
) -> None:
    """Right behind the last operation that the sweep has passed there."""
    option = other_option(problem, searcher, operation, walk.option[operation])
    way, duration = problem.options[option], walk.durations[operation]
    if way.machine == problem.options[walk.option[operation]].machine:  # zero-length ways share a machine
        return
    head, tail = _job_length(near, operation), _job_length(far, operation)
    old_previous, old_next = near[operation].on_machine, far[operation].on_machine
    previous = walk.passed_last[way.machine]
    following = far[previous].on_machine
    old = max(head, near[old_previous].length) + duration + max(tail, far[old_next].length)
    new = max(head, near[previous].length) + way.duration + max(tail, far[following].length)
    loss = max(new, near[old_previous].length + far[old_next].length)
    loss -= max(old, near[previous].length + far[following].length)
    if _is_accepted(searcher, terms, loss + terms.workload_price * (way.duration - duration)):
        _join(near, far, old_previous, old_next)
        _join(near, far, previous, operation)
        _join(near, far, operation, following)
        walk.option[operation], walk.durations[operation] = option, way.duration


@inlined
def _path_through(walk: Sweeper, near: Array, far: Array, pair: tuple[int, int], around: tuple[int, int]) -> int:
    """The longest path through a pair that runs in this order between two nodes."""
    first, second = pair
    first_end = max(_job_length(near, first), near[around[0]].length) + walk.durations[first]
    second_end = max(_job_length(near, second), first_end) + walk.durations[second]
    tail = max(_job_length(far, second), far[around[1]].length)
    return int(max(first_end + _job_length(far, first), second_end + tail))


@inlined
def _try_swap(searcher: Searcher, walk: Sweeper, near: Array, far: Array, operation: int, terms: SweepTerms) -> bool:
    """Lets the next on its machine overtake it."""
    other = int(far[operation].on_machine)
    if not walk.ahead[other] or walk.ahead[near[other].in_job]:
        return False
    around = int(near[operation].on_machine), int(far[other].on_machine)
    old = _path_through(walk, near, far, (operation, other), around)
    if not _is_accepted(searcher, terms, _path_through(walk, near, far, (other, operation), around) - old):
        return False
    _join(near, far, around[0], other)
    _join(near, far, other, operation)
    _join(near, far, operation, around[1])
    return True


@inlined
def _measure(walk: Sweeper, side: Array, operation: int) -> int:
    row = side[operation]
    row.length = max(_job_length(side, operation), side[row.on_machine].length) + walk.durations[operation]
    return int(row.length)


@jitted
def _sweep(problem: Problem, searcher: Searcher, walk: Sweeper, near: Array, far: Array, terms: SweepTerms) -> int:
    """Follows the order, and leaves it reversed for the way back. Returns the makespan."""
    queue, position, longest = searcher.graph.spare[: problem.size], problem.size, 0
    copy(walk.order, queue)
    fill(walk.ahead[: problem.size], True)
    for machine in range(len(problem.machines)):
        walk.passed_last[machine] = problem.size + machine
    for operation in queue:
        may_leave = terms.reassigns and walk.ahead[operation] and option_count(problem, operation) > 1
        if may_leave and below(searcher.generator, 2):
            _try_other_machine(problem, searcher, walk, near, far, operation, terms)
        while walk.ahead[operation]:
            is_overtaken = _try_swap(searcher, walk, near, far, operation, terms)
            passed = near[operation].on_machine if is_overtaken else operation
            machine, position = problem.options[walk.option[passed]].machine, position - 1
            wait = max(far[passed].least, far[problem.size + machine].length)  # for its release, or its machine
            longest = max(longest, _measure(walk, near, passed) + wait)
            walk.order[position], walk.ahead[passed] = passed, False
            walk.passed_last[machine] = passed
    return longest


@inlined
def _lay_out(problem: Problem, searcher: Searcher, walk: Sweeper) -> None:
    """Also sorts the order by time, without which a sweep would find few operations ready to overtake."""
    graph = searcher.graph
    load(problem, graph, Solution(walk.order, walk.option))
    for node in range(no_operation(problem)):
        place = graph.places[node]
        walk.before[node].on_machine, walk.after[node].on_machine = place.machine_predecessor, place.machine_successor
    for operation in range(problem.size):
        walk.durations[operation] = graph.places[operation].duration
        walk.before[operation].least = graph.places[operation].not_before
        searcher.keys[operation] = graph.starts[operation] + graph.ends[operation]
    sort_by(walk.order, searcher.keys, graph.spare)
    for position in range(problem.size - 1, -1, -1):
        _measure(walk, walk.after, walk.order[position])


@kernel
def sweep(
    problem: Problem, searcher: Searcher, work: Workspace, walk: Sweeper, rounds: int, terms: SweepTerms
) -> Score:
    """Leaves the best of its rounds in the workspace."""
    best, shortest = best_of(work), NEVER
    copy_solution(Solution(walk.order, walk.option), best)
    for number in range(rounds):
        if searcher.halt[0]:
            break
        if number % ROUNDS_A_SORT == 0:
            _lay_out(problem, searcher, walk)
        _sweep(problem, searcher, walk, walk.before, walk.after, terms)
        makespan = _sweep(problem, searcher, walk, walk.after, walk.before, terms)
        searcher.evaluations[0] += 1
        if makespan < shortest:
            shortest = makespan
            copy_solution(Solution(walk.order, walk.option), best)
    load(problem, searcher.graph, best)
    return assess(problem, searcher, searcher.graph)
