"""Tabu search on the makespan: each step reinserts one critical operation, on any of its machines."""

import math
from typing import NamedTuple

from solver.djaya.searcher import Searcher, take_note
from solver.kernel.arrays import fill
from solver.kernel.chance import below, uniform
from solver.kernel.jit import inlined, jitted, kernel
from solver.problem.tables import NEVER, NONE, Problem, is_left_out, no_operation, options_beside, order_serves
from solver.schedule.graph import Solution
from solver.schedule.moves import relocate
from solver.schedule.scoring import Score, score_with
from solver.schedule.timing import load, retime
from solver.search.critical import find_latest, trace_path
from solver.search.lists import anchor, is_edited, list_touched, moves_to_reassign, survey
from solver.search.tabu.estimates import best_earlier, best_in_old_gap, best_later, best_on_other_machine
from solver.search.workspace import Workspace, is_better, remember, shelve

# How often a step returns an operation to its old machine: below the budget of moves, at it, and above it.
RETURN_SHARES = (0.01, 0.05, 0.3)
RETURN_SAMPLE = 6
TABU_COST = 2.0**50


def supports(problem: Problem) -> bool:
    """Its estimates follow paths through jobs and machines. They cannot see what else may hold work up."""
    has_other_ties = problem.has_overlap or problem.has_ovens or problem.has_longest_waits
    return not (order_serves(problem) or has_other_ties)


class TabuTerms(NamedTuple):
    steps: int
    budget: int
    move_price: float
    workload_price: float  # of equally good moves, those to a faster machine leave more room for the next
    returns: bool


class Move(NamedTuple):
    cost: float
    operation: int
    option: int
    previous: int


class Step(NamedTuple):
    number: int
    record: int  # a tabu move is allowed if it promises less than this
    spare_moves: int
    move_price: float
    workload_price: float


@inlined
def _move(cost: float, operation: int, option: int, previous: int) -> Move:
    """Passing through a helper gives every field one type, which a kernel needs to compare two moves."""
    return Move(cost, operation, option, previous)


@inlined
def _cheaper(best: Move, work: Workspace, step: Step, estimate: int, move: Move) -> Move:
    """`move.cost` holds what is to be added to the estimate. A tabu move is taken only if there is no other."""
    cost = estimate + move.cost
    if work.tabu_until[move.operation] > step.number and estimate >= step.record:
        cost = TABU_COST + work.tabu_until[move.operation]
    return _move(cost, move.operation, move.option, move.previous) if cost < best.cost and estimate < NEVER else best


@inlined
def _best_reassignment(
    problem: Problem, searcher: Searcher, work: Workspace, step: Step, operation: int, best: Move
) -> Move:
    graph = searcher.graph
    current = problem.options[graph.option[operation]]
    first, end = options_beside(problem, operation, graph.option[operation])
    for option in range(first, end):
        way = problem.options[option]
        longer, moves = way.duration - current.duration, moves_to_reassign(problem, graph, work, operation, option)
        if way.machine == current.machine or moves > step.spare_moves:
            continue
        if searcher.scoring.is_workload and (longer or way.moved != current.moved):
            continue
        estimate, previous = best_on_other_machine(problem, graph, work, operation, option)
        extra = step.workload_price * longer + step.move_price * moves + uniform(searcher.generator)
        best = _cheaper(best, work, step, estimate, _move(extra, operation, option, previous))
    return best


@jitted
def _best_move(problem: Problem, searcher: Searcher, work: Workspace, step: Step, length: int) -> Move:
    """Within a block of the path, only moves that change the block's first or last operation can help."""
    graph, best = searcher.graph, _move(math.inf, NONE, 0, 0)
    begin = 0
    while begin < length:
        end = begin
        while end + 1 < length and graph.places[work.path[end]].machine_predecessor == work.path[end + 1]:
            end += 1
        last_rank, first_rank = work.rank[work.path[begin]], work.rank[work.path[end]]
        for index in range(begin, end + 1):
            operation = work.path[index]
            best = _best_reassignment(problem, searcher, work, step, operation, best)
            option = graph.option[operation]
            anywhere = index == begin or index == end or not problem.plain  # noqa: PLR1714
            price = 0 if not work.anchored[operation] else int(step.move_price) if step.spare_moves else NEVER
            if index > begin:
                estimate, previous = best_later(problem, graph, work, operation, 0 if anywhere else last_rank, price)
                best = _cheaper(
                    best, work, step, estimate, _move(uniform(searcher.generator), operation, option, previous)
                )
            if index < end:
                estimate, previous = best_earlier(
                    problem, graph, work, operation, NEVER if anywhere else first_rank, price
                )
                best = _cheaper(
                    best, work, step, estimate, _move(uniform(searcher.generator), operation, option, previous)
                )
        begin = end + 1
    return best


@jitted
def _best_return(problem: Problem, searcher: Searcher, work: Workspace, step: Step) -> Move:
    """The moved operation that is least missed if it goes back to its old machine, among a sample."""
    graph, best, tried = searcher.graph, _move(math.inf, NONE, 0, 0), 0
    first = below(searcher.generator, problem.size)
    for offset in range(problem.size):
        operation = first + offset - problem.size * (first + offset >= problem.size)
        if is_edited(problem, graph, work, operation) and not is_left_out(problem, operation, graph.option[operation]):
            home = problem.operations[operation].first_option
            if problem.by_sequence and problem.options[home].duration:
                estimate, previous = best_in_old_gap(problem, graph, work, operation)
            else:
                estimate, previous = best_on_other_machine(problem, graph, work, operation, home)
            longer = problem.options[home].duration - graph.places[operation].duration
            best = _cheaper(best, work, step, estimate, _move(step.workload_price * longer, operation, home, previous))
            tried += 1
            if tried >= RETURN_SAMPLE:
                break
    return best


@jitted
def _make(problem: Problem, searcher: Searcher, work: Workspace, move: Move) -> tuple[Move, int]:
    """Returns the move that undoes it, and the change in moves."""
    graph, place = searcher.graph, searcher.graph.places[move.operation]
    undo = _move(0.0, move.operation, graph.option[move.operation], place.machine_predecessor)
    origin = place.machine
    first, last = relocate(problem, graph, work.marks, move.operation, move.option, move.previous)
    retime(problem, graph, graph.order[first:])
    find_latest(problem, graph, work.latest, last)
    shelve(problem, graph, work, origin)
    if place.machine != origin:
        shelve(problem, graph, work, place.machine)
    moves = problem.options[move.option].moved - problem.options[undo.option].moved
    touched = list_touched(problem, undo.option, move.option)
    return undo, moves if touched == NONE else moves + anchor(problem, graph, work, touched)


@kernel
def tabu_search(problem: Problem, searcher: Searcher, work: Workspace, start: Solution, terms: TabuTerms) -> Score:
    """Leaves its best within the budget of moves in the workspace. For a workload objective, it keeps that fixed."""
    graph, budget = searcher.graph, terms.budget
    load(problem, graph, start)
    fill(work.latest, 0)
    for job in problem.jobs:
        work.latest[no_operation(problem) + 1 + problem.operations[job.last].job] = -job.tail
    find_latest(problem, graph, work.latest, problem.size - 1)
    for machine in range(len(problem.machines)):
        shelve(problem, graph, work, machine)
    fill(work.tabu_until, 0)
    moved = survey(problem, graph, work)
    best = now = score_with(problem, graph, searcher.scoring, moved)
    take_note(problem, searcher, graph, now)
    remember(work, graph)
    for number in range(terms.steps):
        step = Step(number, best.makespan, max(budget - moved, 0), terms.move_price, terms.workload_price)
        length = trace_path(problem, graph, work.path, searcher.generator)
        may_return = terms.returns and moved > 0 and not searcher.scoring.is_workload
        move = _move(math.inf, NONE, 0, 0)
        if may_return and uniform(searcher.generator) < RETURN_SHARES[int(moved >= budget) + int(moved > budget)]:
            move = _best_return(problem, searcher, work, step)
        if move.operation == NONE:
            move = _best_move(problem, searcher, work, step, length)
        if move.operation == NONE or searcher.halt[0]:
            break
        undo, change = _make(problem, searcher, work, move)
        work.tabu_until[move.operation] = number + 3 + below(searcher.generator, 6 + length)
        result = score_with(problem, graph, searcher.scoring, moved + change)
        take_note(problem, searcher, graph, result)
        if result.value >= NEVER > now.value or result.moved > max(budget, now.moved):
            _make(problem, searcher, work, undo)  # estimates cannot see fixed starts, nor shifts that count as moves
            continue
        now, moved = result, moved + change
        if is_better(now, best, budget):
            best = now
            remember(work, graph)
    return best
