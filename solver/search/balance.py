"""Maximum workload depends on machines alone, so it is annealed without any timing."""

import math
from typing import NamedTuple

from solver.djaya.local_search import other_option
from solver.djaya.searcher import Searcher
from solver.kernel.arrays import copy
from solver.kernel.chance import below, uniform
from solver.kernel.jit import inlined, kernel
from solver.problem.tables import Problem, option_count
from solver.schedule.edits import changed_machines
from solver.schedule.graph import Graph, Solution
from solver.schedule.timing import load
from solver.search.workspace import Workspace, remember, shelve

STEPS_A_STAGE = 1024
OVERRUN_PRICE, MOVE_PRICE = 3.0, 1.0  # times the first heat


class BalanceTerms(NamedTuple):
    target: int
    budget: int
    heat: float
    workload_price: float


@inlined
def _shift_load(problem: Problem, graph: Graph, old: int, new: int, target: int) -> int:
    """Returns the change in the load above `target`, summed over machines."""
    source, sink, loads = problem.options[old], problem.options[new], graph.loads
    change = max(loads[source.machine] - source.duration, target) - max(loads[source.machine], target)
    loads[source.machine] -= source.duration
    change += max(loads[sink.machine] + sink.duration, target) - max(loads[sink.machine], target)
    loads[sink.machine] += sink.duration
    return int(change)


@inlined
def _reshelve(problem: Problem, graph: Graph, work: Workspace, operation: int, option: int) -> None:
    old, new = (
        work.shelves[problem.options[graph.option[operation]].machine],
        work.shelves[problem.options[option].machine],
    )
    old.count -= 1
    last = work.shelved[old.first + work.rank[operation]] = work.shelved[old.first + old.count]
    work.rank[last] = work.rank[operation]
    work.shelved[new.first + new.count], work.rank[operation] = operation, new.count
    new.count += 1
    graph.option[operation] = option


@inlined
def _draw_option(problem: Problem, searcher: Searcher, operation: int) -> int:
    option = searcher.graph.option[operation]
    return other_option(problem, searcher, operation, option) if option_count(problem, operation) > 1 else option


@inlined
def _excess(graph: Graph, target: int) -> tuple[int, int]:
    """The load above `target`, and the largest load."""
    excess = largest = 0
    for workload in graph.loads:
        excess, largest = excess + max(workload - target, 0), max(largest, workload)
    return excess, largest


@kernel
def balance(
    problem: Problem, searcher: Searcher, work: Workspace, start: Solution, steps: int, terms: BalanceTerms
) -> None:
    """Seeks loads of at most the target, and then ever lower. Leaves its best in the workspace."""
    graph, target, budget, heat = searcher.graph, terms.target, terms.budget, terms.heat
    load(problem, graph, start)
    for machine in range(len(problem.machines)):
        shelve(problem, graph, work, machine)
    remember(work, graph)
    moved, excess, temperature = changed_machines(problem, graph), _excess(graph, target)[0], heat
    for number in range(steps):
        if excess == 0 and moved <= budget:
            copy(graph.option, work.best_option)
            target = _excess(graph, target)[1] - work.grain
            excess = _excess(graph, target)[0]
        if number % STEPS_A_STAGE == 0:
            if searcher.halt[0]:
                break
            temperature = heat * (1.02 - number / steps)
        one = below(searcher.generator, problem.size)
        one_old, one_new = graph.option[one], _draw_option(problem, searcher, one)
        other, shelf = one, work.shelves[problem.options[one_new].machine]
        if shelf.count and below(searcher.generator, 4):  # a second operation makes room for the first
            other = work.shelved[shelf.first + below(searcher.generator, shelf.count)]
        if other == one:
            other_old = other_new = one_new
        else:
            other_old, other_new = graph.option[other], _draw_option(problem, searcher, other)
        ways = problem.options
        moves = ways[one_new].moved - ways[one_old].moved + ways[other_new].moved - ways[other_old].moved
        longer = ways[one_new].duration - ways[one_old].duration + ways[other_new].duration - ways[other_old].duration
        change = _shift_load(problem, graph, one_old, one_new, target) + _shift_load(
            problem, graph, other_old, other_new, target
        )
        overrun = max(moved + moves - budget, 0) - max(moved - budget, 0)
        cost = change + terms.workload_price * longer + heat * (OVERRUN_PRICE * overrun + MOVE_PRICE * moves)
        if cost <= 0 or (cost < 12 * temperature and cost < -temperature * math.log(uniform(searcher.generator))):
            _reshelve(problem, graph, work, one, one_new)
            _reshelve(problem, graph, work, other, other_new)
            moved, excess = moved + moves, excess + change
        else:
            _shift_load(problem, graph, other_new, other_old, target)
            _shift_load(problem, graph, one_new, one_old, target)
    searcher.evaluations[0] += steps
