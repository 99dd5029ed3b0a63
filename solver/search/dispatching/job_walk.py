"""One searcher's walk over job orders: where it starts, how it cools, and how much effort it deserves."""

import numpy as np

from solver.djaya.searcher import Searcher
from solver.kernel.jit import Array
from solver.problem.tables import Problem, least_of_options
from solver.schedule.scoring import VALUE, Scoring
from solver.search.dispatching.choice import Prices
from solver.search.dispatching.job_order import OrderTerms, new_job_order, reorder_jobs, schedule_best_order
from solver.search.workspace import Workspace

FIRST_HEAT, LAST_HEAT = 1.0, 0.08  # in typical durations
END_PRICE = 0.008
LEADS = (0, 0.2, 0.4, 0.7)  # the share of its own work by which a job goes ahead of its due date
DURATION_PRICE = 1.5  # a faster machine leaves more room for the jobs that follow


def first_orders(problem: Problem, scoring: Scoring) -> list[Array]:
    """By due date, long jobs a little sooner; for flow time, the shortest first."""
    shortest = least_of_options(problem, problem.options["duration"])
    work = np.bincount(problem.operations["job"][: problem.size], shortest)
    if not scoring.has_due_dates:
        return [np.argsort(work + np.maximum(problem.jobs["release"], 0), kind="stable")]
    due = _open_time_until(problem, scoring.costs["free_until"][:, VALUE])
    return [np.lexsort((-problem.jobs["weight"], due - lead * work)) for lead in LEADS]


def _open_time_until(problem: Problem, times: Array) -> Array:
    """By the calendar that most machines follow."""
    calendar = np.bincount(problem.machines["calendar"] + 1).argmax() - 1
    if calendar < 0:
        return times
    windows = problem.windows[problem.window_index[calendar, 0] :]
    windows = windows[: np.argmax(windows["opens"] > problem.horizon) + 1]
    reached = windows[np.searchsorted(windows["closes"], times)]
    return np.asarray(reached["worked"] - (reached["closes"] - np.maximum(times, reached["opens"])))


class JobWalk:
    def __init__(
        self, problem: Problem, searcher: Searcher, work: Workspace, typical_duration: float, weight: float
    ) -> None:
        self.tools, self.unit, self.weight = (problem, searcher, work), typical_duration * weight, weight
        self.prices = Prices(DURATION_PRICE, 0.0, 0.0)
        starts = [new_job_order(problem, order) for order in first_orders(problem, searcher.scoring)]
        self.order = min(starts, key=lambda start: schedule_best_order(*self.tools, start, self.prices).value)

    @property
    def best_value(self) -> int:
        return int(self.order.best["value"][-1])

    def go_on(self, effort: int, progress: float) -> None:
        before, heat = self.best_value, self.unit * FIRST_HEAT * (LAST_HEAT / FIRST_HEAT) ** progress
        reorder_jobs(*self.tools, self.order, effort, OrderTerms(heat, END_PRICE * self.weight, self.prices))
        if self.best_value < before:
            schedule_best_order(*self.tools, self.order, self.prices)
