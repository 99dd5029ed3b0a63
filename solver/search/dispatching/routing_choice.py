"""Gives a job that is about to be dispatched the routing that ends it first, for the least work."""

import math

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import Problem
from solver.schedule.graph import Graph
from solver.schedule.placement.materials import STARVED
from solver.schedule.routings import choose_routing, steps_of
from solver.search.dispatching.choice import FORBIDDING, Prices, try_out
from solver.search.dispatching.gaps import Gaps


@jitted
def choose_best_routing(problem: Problem, gaps: Gaps, graph: Graph, job: int, prices: Prices) -> None:
    best = 0
    least = math.inf
    for routing in range(problem.jobs[job].first_routing, problem.jobs[job].end_of_routings):
        choose_routing(problem, graph.option, job, routing)
        try_out(problem, gaps, graph, steps_of(problem, routing), prices)
        cost = _cost_of(problem, graph, routing, prices)
        if cost < least:
            best = routing
            least = cost
    choose_routing(problem, graph.option, job, best)


@inlined
def _cost_of(problem: Problem, graph: Graph, routing: int, prices: Prices) -> float:
    """Work outside leaves no less room for other jobs, however long it is."""
    end = work = 0
    for operation in steps_of(problem, routing):
        way = problem.options[graph.option[operation]]
        if problem.has_materials and graph.stocked[operation] == STARVED:
            return FORBIDDING
        end = max(end, graph.ends[operation])
        work += way.duration * (way.machine == way.shop_machine)
    return float(end + prices.duration * work)
