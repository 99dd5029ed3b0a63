"""The solver's door."""

import os
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from enum import StrEnum

from solver.djaya.archive import members, solution_in
from solver.djaya.ensembles import Recipe
from solver.linked.build import relaxed
from solver.linked.plans import LinkedPlanner, like
from solver.linked.schedule import Schedule
from solver.linked.search import LinkedSearch
from solver.linked.tables import LinkedProblem
from solver.objectives import Objective
from solver.problem.tables import Problem
from solver.result.front import ParetoSet
from solver.result.plans import HorizonTooShortError, Planner, order_of_starts, plan_keep
from solver.result.settle import ROUNDS
from solver.search.loop import Search
from solver.stop import Stop

POLL_SECONDS = 0.005
REPEATABLE_SEARCHERS = 8
RELAXED_SHARE = 0.25
LEAST_RELAXED = 30  # operations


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
    run = _Run(stop, options)
    if not isinstance(problem, LinkedProblem):
        return run.to_the_end(*run.ordinary(problem, int(objective), seed))
    if options.algorithm == Algorithm.PAPER:
        raise ValueError("algorithm: djaya-paper knows no resources, waits, transport or links between jobs")
    planner = LinkedPlanner.of(problem, int(objective))
    starts = [planner.current, *_relaxed_starts(problem, int(objective), seed, run)]
    since = run.monitor.progress if not stop.counts_iterations else 0
    search = LinkedSearch(
        problem, int(objective), seed, run.searchers, starts, lambda: (run.progress() - since) / (1.001 - since)
    )
    return run.to_the_end(search, planner)


def _relaxed_starts(problem: LinkedProblem, objective: int, seed: int, run: "_Run") -> list[Schedule]:
    """The strong operators are quick to find good lists, so they have the first part of the time, without the links."""
    if problem.size < LEAST_RELAXED:
        return []
    loose = relaxed(problem)
    try:
        search, planner = run.ordinary(loose, objective, seed)
    except HorizonTooShortError:
        return []
    run.search_until(search, planner, RELAXED_SHARE)
    solutions = [solution_in(search.archive, slot) for slot in members(search.archive)]
    return [like(problem, order_of_starts(loose, solution), solution.option) for solution in solutions]


class _Run:
    def __init__(self, stop: Stop, options: Options) -> None:
        self.stop, self.options, self.monitor, self.began = stop, options, options.monitor, time.monotonic()
        # A repeatable search has the same searchers on any number of cores.
        self.searchers = REPEATABLE_SEARCHERS if stop.counts_iterations else options.threads
        self.search: Search | LinkedSearch
        self.share, self.seconds_a_plan = 1.0, 0.0

    def ordinary(self, problem: Problem, objective: int, seed: int) -> tuple[Search, Planner]:
        options, strong = self.options, self.options.algorithm == Algorithm.DJAYA
        search = Search(problem, objective, seed, self.searchers, options.recipe, self.progress if strong else None)
        first = search.searchers[0]
        planner = Planner(problem, first.scoring, plan_keep(problem, first), ROUNDS * options.settle, options.threads)
        search.shared.share()
        return search, planner

    def progress(self) -> float:
        """Of the search in hand."""
        whole = self.stop.progress(self.search.iterations, 0) if self.stop.counts_iterations else self.monitor.progress
        return min(whole / self.share, 1.0)

    def _goes_on(self) -> bool:
        # Settling a long front takes time, and so does what the caller does with it.
        elapsed, plans = time.monotonic() - self.began, min(self.search.front_size, self.options.max_plans)
        reserve = min(plans * self.seconds_a_plan, elapsed)
        self.monitor.progress = min(self.stop.progress(self.search.iterations, elapsed + reserve), 1.0)
        return self.monitor.progress < self.share

    def search_until(self, search: Search | LinkedSearch, planner: Planner | LinkedPlanner, share: float) -> None:
        self.search, self.share, self.seconds_a_plan = search, share, 0.0
        with ThreadPoolExecutor(self.options.threads, "solver", self.options.on_thread_start) as pool:
            try:
                while not search.is_done and self._goes_on():
                    steps = [pool.submit(step) for step in search.next_steps()]
                    while wait(steps, POLL_SECONDS).not_done:
                        if not self._goes_on():
                            search.halt()
                    for step in steps:
                        step.result()
                    search.finish_steps()
                    if search.iterations in {0, 1} and share == 1:
                        self.seconds_a_plan = planner.seconds_a_plan(search.archive)
            finally:
                search.halt()

    def to_the_end(self, search: Search | LinkedSearch, planner: Planner | LinkedPlanner) -> ParetoSet:
        def best_so_far(limit: int) -> ParetoSet:
            plans = planner.front(search.shared.copy(), limit)
            return ParetoSet(
                plans, planner.keep[0], max(search.iterations, 0), search.evaluations, search.proven_optimal
            )

        self.monitor.best_so_far, self.monitor.evaluations = best_so_far, lambda: search.evaluations
        self.search_until(search, planner, 1.0)
        return best_so_far(self.options.max_plans)
