"""The solver's door."""

import os
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from enum import StrEnum

from solver.djaya.ensembles import Recipe
from solver.problem.tables import Problem
from solver.result.front import ParetoSet
from solver.result.plans import Planner, plan_keep
from solver.result.settle import ROUNDS
from solver.schedule.objectives import Objective
from solver.search.loop import Search
from solver.stop import Stop

POLL_SECONDS = 0.005
REPEATABLE_LANES = 8


class Algorithm(StrEnum):
    DJAYA = "djaya"
    PAPER = "djaya-paper"


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass
class Monitor:
    """A window on a running search, for any other thread. `best_so_far` takes the most plans wanted."""

    progress: float = 0.0
    best_so_far: Callable[[int], ParetoSet] | None = None
    evaluations: Callable[[], int] = int


@dataclass(frozen=True)
class Options:
    algorithm: Algorithm = Algorithm.DJAYA
    threads: int = field(default_factory=available_cores)
    max_plans: int = 200
    monitor: Monitor = field(default_factory=Monitor)
    on_thread_start: Callable[[], None] | None = None
    recipe: Recipe = field(default_factory=Recipe)
    settle: bool = True


def solve(
    problem: Problem, objective: Objective, stop: Stop, seed: int = 0, options: Options | None = None
) -> ParetoSet:
    """Trades `objective` against the operations moved. With `MaxIterations`, the same seed gives the same set."""
    options = options or Options()
    began = time.monotonic()
    # A repeatable search has the same lanes on any number of cores.
    lanes = REPEATABLE_LANES if stop.counts_iterations else options.threads

    def progress() -> float:
        return stop.progress(search.iterations, 0) if stop.counts_iterations else monitor.progress

    def goes_on() -> bool:
        # Settling a long front takes time, and so does what the caller does with it.
        elapsed, plans = time.monotonic() - began, min(search.front_size, options.max_plans)
        monitor.progress = min(stop.progress(search.iterations, elapsed + min(plans * seconds_a_plan, elapsed)), 1.0)
        return monitor.progress < 1

    def best_so_far(limit: int) -> ParetoSet:
        plans = planner.front(search.copy_archive(), limit)
        return ParetoSet(plans, planner.keep[0], max(search.iterations, 0), search.evaluations, search.proven_optimal)

    monitor, strong = options.monitor, options.algorithm == Algorithm.DJAYA
    search: Search = Search(problem, int(objective), seed, lanes, options.recipe, progress if strong else None)
    planner = Planner(
        problem, int(objective), plan_keep(problem, search.lanes[0]), ROUNDS * options.settle, options.threads
    )
    search.share_archives()
    seconds_a_plan = 0.0
    monitor.best_so_far, monitor.evaluations = best_so_far, lambda: search.evaluations
    with ThreadPoolExecutor(options.threads, "solver", options.on_thread_start) as pool:
        try:
            while not search.is_done and goes_on():
                steps = [pool.submit(step) for step in search.next_steps()]
                while wait(steps, POLL_SECONDS).not_done:
                    if not goes_on():
                        search.halt()
                for step in steps:
                    step.result()
                search.finish_steps()
                if search.iterations in {0, 1}:
                    seconds_a_plan = planner.seconds_a_plan(search.archive)
        finally:
            search.halt()
    return best_so_far(options.max_plans)
