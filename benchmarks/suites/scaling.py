"""How the cost of a step, the memory and the time past the limit grow with the shop."""

import resource
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import solver
from app.shop.alternatives import Rescheduling
from app.shop.requests import SolveRequest
from benchmarks.cases import Case, generated
from benchmarks.report import Bench

SIZES = [(20, 15, 355), (200, 40, 3550), (1000, 100, 20_000)]
OBJECTIVES = ["makespan", "total_flow_time"]
MEGABYTE = 1 << 20


def measure(case: Case, objective: str, seconds: float) -> list[float]:
    """Microseconds a step, seconds in all, and peak megabytes above idle and for the whole process."""
    solver.warm_up()
    request = SolveRequest.model_validate({"objective": objective, "time_limit": seconds})
    began = time.perf_counter()
    Rescheduling(case.shop, request).solve(solver.Options())
    taken, peak = time.perf_counter() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    problem, began = case.problem, time.perf_counter()
    found = solver.solve(
        problem,
        solver.Objective[objective.upper()],
        solver.MaxRuntime(seconds),
        0,
        solver.Options(threads=1, max_plans=1, settle=False),
    )
    step = 1e6 * (time.perf_counter() - began) / found.evaluations
    tracemalloc.start()
    Rescheduling(case.shop, request).solve(solver.Options())
    return [step, taken, tracemalloc.get_traced_memory()[1] / MEGABYTE, peak]


def run(bench: Bench) -> None:
    seconds, rows = 2.0, []
    cases = [generated(size) for size in bench.pick(SIZES[:2], SIZES)]
    for objective in bench.track(OBJECTIVES):
        results = []
        for case in cases:
            with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
                step, taken, memory, peak = fresh.submit(measure, case, objective, seconds).result()
            results.append((step, memory))
            rows.append(
                [objective, case.name, step, step / results[0][0], memory, memory / results[0][1], round(peak), taken]
            )
    headings = [
        "objective",
        "shop",
        "µs a step",
        "growth",
        "MB above idle",
        "growth",
        "MB, whole process",
        "seconds to checked alternatives",
    ]
    bench.table(f"With a time limit of {seconds:g} s.", headings, rows)
