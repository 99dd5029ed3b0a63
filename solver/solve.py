"""The solver's door."""

import os
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from enum import StrEnum

from solver.front import ParetoSet
from solver.objectives import Objective
from solver.operators.ensembles import Recipe
from solver.plans import plan_front, plan_keep
from solver.search.loop import Search
from solver.settle import ROUNDS
from solver.stop import Stop
from solver.tables import Problem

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
    search = Search(problem, objective, seed, lanes, options.recipe)
    keep = plan_keep(problem, search.lanes[0])
    search.share_archives()

    def goes_on() -> bool:
        monitor.progress = min(stop.progress(search.iterations, time.monotonic() - began), 1.0)
        return monitor.progress < 1

    def best_so_far(limit: int) -> ParetoSet:
        plans = plan_front(problem, int(objective), search.copy_archive(), keep, limit, ROUNDS * options.settle)
        return ParetoSet(plans, keep[0], max(search.iterations, 0), search.evaluations, search.proven_optimal)

    monitor = options.monitor
    monitor.best_so_far = best_so_far
    with ThreadPoolExecutor(options.threads, "solver", options.on_thread_start) as pool:
        try:
            while not search.proven_optimal and goes_on():
                steps = [pool.submit(step) for step in search.next_steps()]
                while wait(steps, POLL_SECONDS).not_done:
                    if not goes_on():
                        search.halt()
                for step in steps:
                    step.result()
                search.finish_steps()
        finally:
            search.halt()
    return best_so_far(options.max_plans)
