"""The dispatching rule that stands for all later decisions, once today's lists are stale.

It is a form of the apparent tardiness cost of Vepsalainen and Morton (1987), as a logarithm. A step's *rank* is in
open time, and the least goes first.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.kernel.jit import Array, inlined
from solver.problem.tables import NEVER, Problem, record, shortest_durations, typical_duration

# These were chosen on simulated months of two kinds of plant: see docs/benchmarks.md.
USUAL_WAIT = 0.6  # In typical steps: what an order is expected to wait before each later step.
# What it adds to the rank, in typical steps, if one of these is e times as large.
FOR_WEIGHT = -1.1
FOR_LENGTH = 1.6
FOR_WORK_LEFT = 0.4
FOR_WASTE = 12  # For each tick of changeover, or by which the machine is slower than the fastest.

ALWAYS_OPEN = ((0, NEVER),)
OPENING = record(opens=np.int64, closes=np.int64, worked_before=np.int64)


class Takeover(NamedTuple):
    """From which time on the rule runs the floor, and when it takes each job to be due."""

    time: int
    dues: Array


def openings_of(hours: Sequence[tuple[int, int]]) -> Array:
    """The last of the `hours` must never close."""
    openings = np.zeros(len(hours), OPENING)
    openings["opens"], openings["closes"] = np.array(hours, np.int64).T
    openings["worked_before"][1:] = (openings["closes"] - openings["opens"])[:-1].cumsum()
    return openings


class Rule:
    """What is settled of each operation's rank before any future is played."""

    def __init__(self, problem: Problem, openings: Array) -> None:
        self._openings = openings
        self._jobs = problem.operations["job"][: problem.size].astype(np.int64)
        self.shortest = shortest_durations(problem)
        typical = typical_duration(problem)
        waits = problem.hand_overs["wait"][: problem.size] if problem.has_lags else 0
        work_left = self._sums_to_the_end(self.shortest + waits)
        later_steps = self._sums_to_the_end(self.shortest > 0) - 1
        self._lead = work_left + USUAL_WAIT * typical * np.maximum(later_steps, 0)
        factors = [problem.jobs["weight"][self._jobs], self.shortest, work_left]
        self.base_ranks = typical * np.dot([FOR_WEIGHT, FOR_LENGTH, FOR_WORK_LEFT], np.log(np.maximum(factors, 1)))

    def _sums_to_the_end(self, values: Array) -> Array:
        """Returns for each operation the sum over itself and the later ones of its job."""
        by_job = np.argsort(self._jobs, kind="stable")
        so_far = values[by_job].cumsum()
        last_of_its_job = np.searchsorted(self._jobs[by_job], self._jobs[by_job], side="right") - 1
        sums = np.empty(len(values))
        sums[by_job] = so_far[last_of_its_job] - so_far + values[by_job]
        return sums

    def calm_until(self, dues: Array) -> Array:
        """Returns for each operation the open time after which it gets no more urgent."""
        opening = self._openings[np.searchsorted(self._openings["closes"][:-1], dues)]
        allowed = opening["worked_before"] + np.maximum(dues - opening["opens"], 0) + np.minimum(dues, 0)
        return np.asarray(allowed[self._jobs] - self._lead)


@inlined
def rank_by_rule(base_rank: int, calm_for: int, waste: int) -> int:
    return base_rank + max(calm_for, 0) + FOR_WASTE * waste
