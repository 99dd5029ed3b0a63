"""How the cost of a step and the memory grow with the plant."""

import time
import tracemalloc
from collections.abc import Callable
from statistics import median

import numpy as np

import solver
from benchmarks.report import Bench
from benchmarks.suites.links.plants import problem_of
from solver import MaxRuntime, Objective
from solver.linked.anneal import anneal, new_walker, reorder_jobs
from solver.linked.decode import decode_from
from solver.linked.job_orders import job_orders
from solver.linked.plans import LinkedPlanner
from solver.linked.tables import LinkedProblem

MEGABYTE = 1 << 20
STEPS, TIMINGS, REPEATS = 2_000, 50, 7


def _microseconds(work: Callable[[], object], times: int) -> float:
    began = time.perf_counter()
    work()
    return 1e6 * (time.perf_counter() - began) / times


def _costs(problem: LinkedProblem, seed: int) -> dict[str, float]:
    objective = Objective.WEIGHTED_TARDINESS
    walker, schedule = new_walker(problem, objective, seed, 0), LinkedPlanner.of(problem, objective).current
    ranks, floors = job_orders(problem, objective)[0], np.zeros(problem.size, np.int64)
    return {
        "a step, µs": _microseconds(lambda: anneal(problem, walker, schedule, problem.size, 0.0, STEPS), STEPS),
        "timing the whole shop, µs": _microseconds(
            lambda: [decode_from(problem, walker.decoder, schedule, floors) for _ in range(TIMINGS)], TIMINGS
        ),
        "placing every job anew, µs": _microseconds(lambda: reorder_jobs(problem, walker, ranks, 0.0, 4), 5),
    }


def _peak_megabytes(orders: int) -> float:
    tracemalloc.start()
    solver.solve(problem_of(orders, 1), Objective.WEIGHTED_TARDINESS, MaxRuntime(1))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / MEGABYTE


def growth(bench: Bench) -> None:
    sizes = 60, 600
    problems = [problem_of(orders, 1) for orders in sizes]
    rounds = [[_costs(problem, seed) for problem in problems] for seed in range(REPEATS)]
    figures = {
        "operations": [problem.size for problem in problems],
        **{name: [median(one[name] for one in size) for size in zip(*rounds, strict=True)] for name in rounds[0][0]},
        "peak MB allocated": [_peak_megabytes(orders) for orders in sizes],
    }
    rows = [[name, small, large, large / small] for name, (small, large) in figures.items()]
    bench.table("Ten times the orders.", ["", *(f"{orders} orders" for orders in sizes), "growth"], rows)
