"""One searcher's walk over job orders: where it starts, and how it cools."""

import numpy as np

from solver.djaya.searcher import Searcher
from solver.kernel.jit import Array
from solver.problem.tables import NEVER, NONE, Problem, shortest_durations, uses_of
from solver.schedule.scoring import VALUE, Score, Scoring
from solver.search.dispatching.choice import Prices
from solver.search.dispatching.job_order import JobOrder, OrderTerms, new_job_order, reorder_jobs
from solver.search.workspace import Workspace

FIRST_HEAT, LAST_HEAT = 1.0, 0.08  # In typical durations.
END_PRICE = 0.008
PRICES = Prices(duration=1.5, move=0.0, switch=0.0)  # A faster machine leaves more room for the jobs that follow.
LEADS = (0, 0.2, 0.4, 0.7)  # The share of its own work by which a job goes ahead of its due date.
# In an overloaded shop it pays to put short, weighty jobs first. A job with ordinary work for its weight goes back by
# this share of the range of the due dates.
HASTES = (0.15, 0.3, 0.6, 1.5, 10.0)


def first_orders(problem: Problem, scoring: Scoring) -> list[Array]:
    """Returns orders of the bundles to begin with: by due date in several ways, or else the shortest first."""
    work = np.bincount(problem.operations["job"][: problem.size], shortest_durations(problem))
    work = work / np.maximum(problem.jobs["end_of_routings"] - problem.jobs["first_routing"], 1)
    if not scoring.has_due_dates:
        return [_by_most_urgent_job(problem, work + np.maximum(problem.jobs["release"], 0))]
    costs = scoring.costs[:, VALUE]
    weights = costs["once"] + costs["per_tick"]
    has_date = costs["free_until"] < NEVER
    due = _open_time_until(problem, np.where(has_date, costs["free_until"], 0)).astype(float)
    span = max(float(np.ptp(due[has_date])), float(work.mean())) if has_date.any() else 1.0
    due[~has_date] = 2 * abs(due).max() + work.sum()
    slowness = work / np.maximum(weights, 1e-3)
    slowness /= max(float(np.median(slowness)), 1e-9)
    keys = [due - lead * work for lead in LEADS] + [due + haste * span * slowness for haste in HASTES]
    return [_by_most_urgent_job(problem, np.lexsort((-weights, key)).argsort()) for key in keys]


def _by_most_urgent_job(problem: Problem, keys: Array) -> Array:
    jobs_in_order = problem.operations["job"][problem.working_order]
    keys = _with_makers_first(problem, keys)
    return np.argsort(np.minimum.reduceat(keys[jobs_in_order], problem.bundles[:-1]), kind="stable")


def _with_makers_first(problem: Problem, keys: Array) -> Array:
    """Returns the jobs' keys, with that of each maker below those of all the jobs that use its material."""
    if not problem.has_materials or not len(problem.stock.makers):
        return keys
    keys = keys.astype(float)
    first_wanted = np.full(len(problem.stock.bins), np.inf)
    for operation in problem.supply_order[::-1].tolist():
        job = problem.operations[operation].job
        if (maker := problem.bills[operation].maker) != NONE:
            keys[job] = min(keys[job], np.nextafter(first_wanted[problem.stock.makers[maker].material], -np.inf))
        for use in uses_of(problem, operation):
            first_wanted[use.material] = min(first_wanted[use.material], keys[job])
    return keys


def _open_time_until(problem: Problem, times: Array) -> Array:
    """Goes by the calendar that most machines follow."""
    calendar = np.bincount(problem.machines["calendar"] + 1).argmax() - 1
    if calendar < 0:
        return times
    windows = problem.windows[problem.window_index[calendar, 0] :]
    windows = windows[: np.argmax(windows["opens"] > problem.horizon) + 1]
    reached = windows[np.searchsorted(windows["closes"], times)]
    return np.asarray(reached["worked"] - (reached["closes"] - np.maximum(times, reached["opens"])))


class JobWalk:
    """Making one tries each of the first orders."""

    def __init__(self, problem: Problem, searcher: Searcher, work: Workspace, typical_duration: float) -> None:
        self._tools = problem, searcher, work
        self._weight = float(searcher.scoring.weights[VALUE])
        self._unit = typical_duration * self._weight
        starts = (new_job_order(problem, order) for order in first_orders(problem, searcher.scoring))
        tried = ((self._walk(start, 0, 0).value, start) for start in starts)
        self.best_value, self.order = min(tried, key=lambda pair: pair[0])

    def go_on(self, effort: int, progress: float) -> Score:
        """Returns the score of its best order. One bundle alone has no other order."""
        result = self._walk(self.order, effort if self.order.count > 1 else 0, progress)
        self.best_value = result.value
        return result

    def _walk(self, order: JobOrder, effort: int, progress: float) -> Score:
        heat = self._unit * FIRST_HEAT * (LAST_HEAT / FIRST_HEAT) ** progress
        return reorder_jobs(*self._tools, order, effort, OrderTerms(heat, END_PRICE * self._weight, PRICES))
