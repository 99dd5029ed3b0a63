"""The paper's decoding (section IV-A): each operation in turn takes the earliest gap that fits."""

from solver.kernel.arrays import copy, sort_by
from solver.kernel.jit import Array, inlined, jitted
from solver.problem.tables import NEVER, NONE, Problem, has_a_bill, opening
from solver.schedule.edits import rank_of
from solver.schedule.graph import Graph, Solution, clear, last_on, solution_of, sort_by_start
from solver.schedule.loads import first_load_with_room, join_load
from solver.schedule.placement.longest_waits import keep_chains_together, let_all_go, next_to_place, rest_of_chain
from solver.schedule.placement.materials import allot, book, restock
from solver.schedule.placement.precedence import job_ready
from solver.schedule.placement.spans import earliest_span_by, leaves_room, place
from solver.schedule.regrouping import time_by_starts
from solver.schedule.routings import make_routings_sound
from solver.schedule.timing import load


@inlined
def earliest_gap(
    problem: Problem, graph: Graph, operation: int, option: int, keeps_lists: bool
) -> tuple[int, int, int]:
    """Returns the node to follow, the start and the end. With `keeps_lists` it overtakes none that it follows today."""
    ready = job_ready(problem, graph, operation, option)
    way = problem.options[option]
    previous = last_on(problem, graph, way.machine)
    while previous < problem.size and graph.starts[previous] >= ready + way.duration:
        if keeps_lists and NONE < rank_of(problem, graph, previous) < way.rank:
            break
        previous = graph.places[previous].machine_predecessor
    while True:
        following = graph.places[previous].machine_successor
        gap_ends = graph.starts[following] if following < problem.size else NEVER
        if following >= problem.size or gap_ends - graph.ends[previous] >= way.duration:
            start, end = earliest_span_by(problem, graph, operation, option, (ready, gap_ends), previous)
            if leaves_room(problem, graph, previous, operation, end, following):
                return previous, start, end
        previous = following


@inlined
def _try_gap(problem: Problem, graph: Graph, operation: int, option: int) -> None:
    """Gives it the times that it would have there, but no place."""
    _, start, end = earliest_gap(problem, graph, operation, option, problem.by_sequence)
    graph.option[operation] = option
    graph.starts[operation] = start
    graph.ends[operation] = end


@jitted
def _look_ahead(problem: Problem, graph: Graph, chain: Array) -> None:
    """Holds back the steps of a chain until there are gaps for all of them."""
    position = 0
    while NONE < position < len(chain):
        operation = chain[position]
        if has_a_bill(problem, operation):
            allot(problem, graph, graph.stock, operation)
        _try_gap(problem, graph, operation, opening(problem, graph.option[operation]))
        position = next_to_place(problem, graph, chain, position)


@inlined
def _gather_chains(problem: Problem, graph: Graph) -> None:
    for position in range(problem.size):
        graph.turns[graph.order[position]] = position
    keep_chains_together(problem, graph.order, graph.turns)
    sort_by(graph.order, graph.turns, graph.spare)
    let_all_go(problem, graph)


@jitted
def decode(problem: Problem, graph: Graph, solution: Solution) -> None:
    """In a plain problem it leaves the graph's order that of the solution: call `fit_order` before storing that."""
    clear(problem, graph)
    copy(solution.order, graph.order)
    copy(solution.option, graph.option)
    if problem.has_routings:
        make_routings_sound(problem, graph.order, graph.option, graph.counts)
    restock(problem, graph.stock)
    if problem.has_longest_waits:
        _gather_chains(problem, graph)
    end_of_chain = 0
    for position in range(problem.size):
        operation = graph.order[position]
        if position >= end_of_chain and rest_of_chain(problem, operation):
            end_of_chain = position + rest_of_chain(problem, operation)
            _look_ahead(problem, graph, graph.order[position:end_of_chain])
        if has_a_bill(problem, operation):
            allot(problem, graph, graph.stock, operation)
        option = opening(problem, graph.option[operation])
        previous, start, end = earliest_gap(problem, graph, operation, option, problem.by_sequence)
        leader = first_load_with_room(problem, graph, operation, option) if problem.has_ovens else NONE
        if leader != NONE and graph.starts[leader] <= start:
            join_load(problem, graph, operation, option, leader)
        else:
            place(problem, graph, operation, option, previous, (start, end))
        if has_a_bill(problem, operation):
            book(problem, graph, graph.stock, operation, operation)
    if problem.has_ovens:
        time_by_starts(problem, graph)
    elif not problem.plain:
        # Filling a gap can shorten the changeover that follows it, and changes who gets a resource first.
        sort_by_start(graph)
        load(problem, graph, solution_of(graph))


@inlined
def fit_order(problem: Problem, graph: Graph) -> None:
    """Gives a decoded graph an order from which `load` makes it again."""
    if problem.plain:
        sort_by_start(graph)
