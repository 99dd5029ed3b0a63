"""Where nobody need be late, a plan that makes the latest order least late finds that out sooner than any other.

That is a makespan: each job gets a tail, by which its due date lies before the last one.
"""

import numpy as np

from solver.problem.derived.relaxed import relaxed
from solver.problem.tables import NEVER
from solver.schedule.scoring import VALUE
from solver.search.strategies.relaxation import Relaxation
from solver.search.toolbox import Task, Toolbox

# The latest order's lateness is measured as a share of the time until the last due date.
WORTH_A_PROBE = 0.3  # After a dispatching rule.
WORTH_THE_RUN = 0.05  # After the probe. It must then shrink to nothing by the time that the attempt is given up.
PROBE_ENDS, ATTEMPT_ENDS = 0.05, 0.8  # Of the run.
SHARE = 0.9


class OnTimeAttempt:
    def __init__(self, tools: Toolbox, last_end: int) -> None:
        """Jobs that are never late, or due after `last_end`, are taken to be due then."""
        costs = tools.scoring.costs[:, VALUE]
        due = np.minimum(np.where(costs["once"] + costs["per_tick"], costs["free_until"], NEVER), last_end)
        self._tools = tools
        self._last_due = max(int(due.max()), 1)
        self._relaxation = Relaxation(tools, relaxed(tools.problem, self._last_due - due))
        self._is_probing = True
        self._has_dispatched = False

    @property
    def _lateness(self) -> float:
        return self._relaxation.least_makespan / self._last_due - 1

    def wants_effort(self, progress: float) -> bool:
        if not self._relaxation.is_usable or self._lateness <= 0 or progress > ATTEMPT_ENDS:
            return False
        if progress < PROBE_ENDS or not self._has_dispatched:
            return not self._has_dispatched or self._lateness < WORTH_A_PROBE
        is_promising = self._lateness < WORTH_THE_RUN * min(2 * (1 - progress / ATTEMPT_ENDS), 1)
        return is_promising and self._tools.random.random() < SHARE

    def work(self, task: Task, progress: float) -> None:
        if self._is_probing and progress >= PROBE_ENDS:
            self._is_probing = False
            self._relaxation.begin_anew()
        self._relaxation.work(task, progress / (PROBE_ENDS if self._is_probing else ATTEMPT_ENDS))
        self._has_dispatched = True
