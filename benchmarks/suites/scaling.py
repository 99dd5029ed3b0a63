"""How the cost of a step, the memory and the time past the limit grow with the shop."""

import resource
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import solver
from app.shop.planning.alternatives import Rescheduling
from app.shop.requests.bodies import SolveRequest
from benchmarks.cases import Case, generated
from benchmarks.report import Bench
from solver.djaya.archive import solution_in
from solver.djaya.ensembles import Recipe
from solver.djaya.lane import new_lane
from solver.result.plans import plan_keep
from solver.search.toolbox import Errand, Toolbox

SIZES = [(20, 15, 355), (200, 40, 3550), (1000, 100, 20_000)]
TIME_LIMIT = 2
EFFORT = 20_000_000
MEGABYTE = 1 << 20
STEPS: dict[str, tuple[solver.Objective, Callable[[Toolbox, Errand], object]]] = {
    "tabu step": (solver.Objective.MAKESPAN, Toolbox.tabu),
    "annealing step": (solver.Objective.TOTAL_FLOW_TIME, lambda tools, errand: tools.anneal(errand, 0.3, 0.3)),
    "redispatch": (solver.Objective.TOTAL_FLOW_TIME, Toolbox.redispatch),
}


def microseconds_a_step(problem: solver.Problem, name: str) -> float:
    objective, operator = STEPS[name]
    lane = new_lane(problem, objective, 0)
    plan_keep(problem, lane)
    tools, began = Toolbox(problem, lane, Recipe()), time.perf_counter()
    operator(tools, Errand(solution_in(lane.archive, 0), problem.size // 10, EFFORT))
    return 1e6 * (time.perf_counter() - began) / int(lane.evaluations[0])


def measure(case: Case) -> dict[str, float]:
    solver.warm_up()
    figures = {f"{name}, µs": microseconds_a_step(case.problem, name) for name in STEPS}
    requests = [
        SolveRequest(objective=name, time_limit=TIME_LIMIT)
        for name in ("makespan", "total_flow_time", "total_workload")
    ]
    for request in requests:
        began = time.perf_counter()
        Rescheduling(case.shop, request).solve(solver.Options())
        figures[f"{request.objective}: seconds to checked alternatives"] = time.perf_counter() - began
    figures["peak MB, whole process"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    tracemalloc.start()
    Rescheduling(case.shop, requests[0]).solve(solver.Options())
    return {**figures, "peak MB allocated above idle": tracemalloc.get_traced_memory()[1] / MEGABYTE}


def run(bench: Bench) -> None:
    cases, results = [generated(size) for size in bench.pick(SIZES[:2], SIZES)], []
    for case in bench.track(cases):
        with ProcessPoolExecutor(1, get_context("forkserver")) as fresh:
            results.append(fresh.submit(measure, case).result())
    rows = [[name, *(one[name] for one in results), results[1][name] / results[0][name]] for name in results[0]]
    bench.table(
        f"With a time limit of {TIME_LIMIT} s.", ["", *(case.name for case in cases), "growth, 355 to 3,550"], rows
    )
