"""Rebuilds a graph with ovens from a *turn* for each operation. Those with the same turn in one oven are a load.

A turn is a start on a finer scale. That puts a load after all else that starts with it, as a step that takes no time
may bring one of its parts. It also leaves a turn free just before and just after each load.
"""

from solver.kernel.arrays import sort_scattered
from solver.kernel.jit import inlined, jitted
from solver.problem.tables import Problem, is_in_an_oven, joining, opening
from solver.schedule.graph import Graph, solution_of
from solver.schedule.loads import form_loads
from solver.schedule.timing import fill_lists, retime

TURNS_A_TICK = 4
TURN_OF_A_LOAD = 2  # Within its tick.


@inlined
def turn_at(problem: Problem, option: int, start: int) -> int:
    return TURNS_A_TICK * start + TURN_OF_A_LOAD * is_in_an_oven(problem, option)


@jitted
def time_by_turns(problem: Problem, graph: Graph) -> None:
    """No operation's turn may be before that of one which it waits for, and the order must follow the jobs'."""
    sort_scattered(graph.order, graph.turns, graph.spare, graph.counts)
    fill_lists(problem, graph, solution_of(graph))
    for oven in problem.ovens:
        previous = problem.size + oven
        operation = int(graph.places[previous].machine_successor)
        while operation < problem.size:
            option = graph.option[operation]
            shares_the_turn = previous < problem.size and graph.turns[previous] == graph.turns[operation]
            graph.option[operation] = joining(problem, option) if shares_the_turn else opening(problem, option)
            previous = operation
            operation = int(graph.places[operation].machine_successor)
    form_loads(problem, graph)
    retime(problem, graph, graph.order)


@jitted
def time_by_starts(problem: Problem, graph: Graph) -> None:
    """For a graph whose options and starts are all that is known."""
    for operation in range(problem.size):
        graph.turns[operation] = turn_at(problem, graph.option[operation], graph.starts[operation])
    time_by_turns(problem, graph)
