"""Lets the fast operators for the makespan work on an easier problem, and brings what they find back."""

from dataclasses import replace

import numpy as np

from solver.djaya.archive import best_within, members, solution_in
from solver.djaya.searcher import new_searcher
from solver.objectives import Objective
from solver.problem.tables import Problem, order_serves
from solver.schedule.scoring import Score
from solver.search.strategies.makespan import Makespan
from solver.search.toolbox import Task, Toolbox
from solver.search.urgency import order_by_urgency


class Relaxation:
    def __init__(self, tools: Toolbox, easier: Problem) -> None:
        """`easier` comes from `relaxed`. What is found there has an archive of its own, as its scores differ."""
        real = tools.searcher
        searcher = new_searcher(
            easier, Objective.MAKESPAN, tools.random.getrandbits(32), halt=real.halt, checks_moves=real.checks_moves
        )
        searcher = replace(searcher, evaluations=real.evaluations, mispriced_moves=real.mispriced_moves)
        self._real_tools = tools
        self._tools = Toolbox(easier, searcher, tools.recipe)
        self._archive = searcher.archive
        self._tools.load(solution_in(real.archive, 0))
        fits_the_horizon = 0 in members(self._archive)  # With no overlap, the work may overrun it.
        self.is_usable = fits_the_horizon and self._tools.has_tabu
        self.begin_anew()

    def begin_anew(self) -> None:
        """It keeps its archive, but cools down again."""
        self._strategy = Makespan(self._tools, np.zeros(self._tools.problem.size + 1, np.int64))

    @property
    def least_makespan(self) -> int:
        return int(self._archive.best_up_to[-1])

    def work(self, task: Task, progress: float) -> Score:
        """Returns the real score of its result, which it leaves in the real toolbox."""
        tools = self._tools
        tools.load(task.start)
        if not self._strategy.explore(task.effort, progress):
            start = solution_in(self._archive, best_within(self._archive, task.budget))
            self._strategy.improve(task._replace(start=start), progress)
        _, by_start = tools.load(tools.best)
        real = self._real_tools.problem
        if not (order_serves(real) or real.has_longest_waits):
            return self._real_tools.load(by_start)[0]
        order_by_urgency(tools.problem, tools.searcher, tools.random.random(), by_start)
        self._real_tools.load(by_start)
        return self._real_tools.decode(by_start)  # Work that waits for those leaves gaps that other work can fill.
