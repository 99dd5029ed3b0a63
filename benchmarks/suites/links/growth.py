"""How the cost of a step and the memory grow with the plant."""

import time
import tracemalloc
from collections.abc import Callable
from statistics import median
from typing import Any

import solver
from benchmarks.cases import unplanned
from benchmarks.report import Bench
from solver import MaxRuntime, Objective, Problem
from solver.djaya.archive import solution_in
from solver.djaya.ensembles import Recipe
from solver.djaya.searcher import new_searcher
from solver.result.plans import plan_keep
from solver.search.toolbox import Task, Toolbox

MEGABYTE = 1 << 20
STEPS, TIMINGS, REPEATS = 2_000, 50, 7


def _microseconds(work: Callable[[], object], times: int) -> float:
    began = time.perf_counter()
    work()
    return 1e6 * (time.perf_counter() - began) / times


def _costs(problem: Problem, seed: int) -> dict[str, float]:
    searcher = new_searcher(problem, Objective.WEIGHTED_TARDINESS, seed)
    plan_keep(problem, searcher)
    tools = Toolbox(problem, searcher, Recipe())
    tools.reorder_jobs(0, 0)
    start = solution_in(searcher.archive, 0)
    costs = {
        "timing the whole shop, µs": _microseconds(lambda: [tools.load(start) for _ in range(TIMINGS)], TIMINGS),
        "placing every job anew, µs": _microseconds(
            lambda: [tools.reorder_jobs(0, 0) for _ in range(TIMINGS)], TIMINGS
        ),
    }
    task = Task(start, problem.size, STEPS * tools.step_cost)
    return {"a step, µs": _microseconds(lambda: tools.anneal(task, 0.05, 0.05), STEPS), **costs}


def peak_megabytes(body: dict[str, Any]) -> float:
    tracemalloc.start()
    solver.solve(unplanned(body).problem, Objective.WEIGHTED_TARDINESS, MaxRuntime(1))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / MEGABYTE


def growth(bench: Bench, generate: Callable[[int, int], dict[str, Any]], title: str) -> None:
    sizes = 60, 600
    bodies = [generate(orders, 1) for orders in sizes]
    problems = [unplanned(body).problem for body in bodies]
    rounds = [[_costs(problem, seed) for problem in problems] for seed in range(REPEATS)]
    figures = {
        "operations": [problem.size for problem in problems],
        **{name: [median(one[name] for one in size) for size in zip(*rounds, strict=True)] for name in rounds[0][0]},
        "peak MB allocated": list(map(peak_megabytes, bodies)),
    }
    rows = [[name, small, large, large / small] for name, (small, large) in figures.items()]
    bench.table(title, ["", *(f"{orders} orders" for orders in sizes), "growth"], rows)
