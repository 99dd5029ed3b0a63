"""The two workloads, which depend on the choice of machines alone, and in an oven on its loads."""

import numpy as np

from solver.djaya.archive import best_within, solution_in
from solver.schedule.graph import Solution
from solver.schedule.scoring import Score
from solver.search.bounds import workload_savers
from solver.search.strategies.base import Strategy
from solver.search.toolbox import Task


class MaxWorkload(Strategy):
    learning_share = 0.0

    def improve(self, task: Task, progress: float) -> Score:
        if self.anneals():
            return self.anneal_briefly(task)
        if self.chance() < progress**2:
            return self.break_a_tie(task)
        result = self.tools.balance(task, int(self.archive.scores[best_within(self.archive, task.budget)].value))
        return self.tools.resequence(Task(self.tools.best, result.moved, task.effort // 4))


class TotalWorkload(Strategy):
    learning_share = 0.0
    has_front = False

    def explore(self, effort: int, progress: float) -> bool:
        if self.has_front or self.tools.problem.has_ovens or self.tools.problem.has_routings:
            return False
        self.has_front = True
        self._build_front(effort)
        return True

    def improve(self, task: Task, progress: float) -> Score:
        return self.anneal_briefly(task) if self.anneals() else self.break_a_tie(task)

    def _build_front(self, effort: int) -> None:
        """The exact front: the largest savings first, each point sequenced on from the one before."""
        tools, order = self.tools, solution_in(self.archive, 0).order
        option, fastest, savers = workload_savers(tools.problem)
        last_of_slot = np.flatnonzero(np.diff(self.archive.slot_of[: len(savers) + 1], append=-1))
        for moves in last_of_slot.tolist():
            if tools.searcher.halt[0]:
                return
            option[savers[:moves]] = fastest[savers[:moves]]
            tools.resequence(Task(Solution(order, option), moves, effort // 50 if moves else effort))
            order = tools.best.order
