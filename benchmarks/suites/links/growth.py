"""How the cost of a step and the memory grow with the plant."""

import time
import tracemalloc
from statistics import median

import solver
from benchmarks.report import Bench
from benchmarks.suites.links.plants import problem_of
from solver import MaxRuntime, Objective
from solver.linked.anneal import anneal, new_walker
from solver.linked.plans import LinkedPlanner
from solver.linked.tables import LinkedProblem

MEGABYTE = 1 << 20


def _microseconds_a_step(problem: LinkedProblem, seed: int, steps: int = 300) -> float:
    objective = Objective.WEIGHTED_TARDINESS
    walker, schedule = new_walker(problem, objective, seed, 0), LinkedPlanner.of(problem, objective).current
    began = time.perf_counter()
    anneal(problem, walker, schedule, problem.size, 0.0, steps)
    return 1e6 * (time.perf_counter() - began) / steps


def _peak_megabytes(orders: int) -> float:
    tracemalloc.start()
    solver.solve(problem_of(orders, 1), Objective.WEIGHTED_TARDINESS, MaxRuntime(1))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / MEGABYTE


def growth(bench: Bench) -> None:
    sizes = 60, 600
    problems = [problem_of(orders, 1) for orders in sizes]
    figures = {
        "operations": [problem.size for problem in problems],
        "a step, µs": [median(_microseconds_a_step(problem, seed) for seed in range(5)) for problem in problems],
        "peak MB allocated": [_peak_megabytes(orders) for orders in sizes],
    }
    rows = [[name, small, large, large / small] for name, (small, large) in figures.items()]
    bench.table("Ten times the orders.", ["", *(f"{orders} orders" for orders in sizes), "growth"], rows)
