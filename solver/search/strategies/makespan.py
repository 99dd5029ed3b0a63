"""The makespan: a dispatched start, annealing in sweeps, and then tabu search. Heats are in typical durations."""

from solver.djaya.archive import solution_in
from solver.kernel.jit import Array
from solver.schedule.graph import copy_solution
from solver.schedule.scoring import Score
from solver.search.annealing.sweep import Sweeper, new_sweeper
from solver.search.annealing.sweep import supports as sweeps_support
from solver.search.dispatching.rules import Rule
from solver.search.strategies.base import WALK_ENDS, Strategy
from solver.search.toolbox import Task, Toolbox

HASTES = (0.0, 3.0, 7.0)
FIRST_HEAT, LAST_HEAT = 0.6, 0.05  # a small shop starts cooler
LARGE_SIZE = 1500  # from here on the sweeps take their full heat and their full part of the run
RESCHEDULING_SHARE = 0.25  # with a current schedule, sweeps serve one end of the front only


def dispatch_by_work_left(tools: Toolbox) -> None:
    """A free machine takes the job with the most work left. No operation changes machine."""
    for haste in HASTES:
        rule = Rule(1.0, haste * tools.between(0.8, 1.25), by_due_date=False)
        tools.dispatch(solution_in(tools.searcher.archive, 0), rule)


class Makespan(Strategy):
    learning_share = 0.15  # More takes time from the long walk, which finds shorter schedules.

    def __init__(self, tools: Toolbox, bounds: Array) -> None:
        super().__init__(tools, bounds)
        self.has_dispatched = not tools.recipe.dispatched_start or tools.has_time_rules
        self.sweeper: Sweeper | None = None
        self.largeness = min(max(tools.problem.size / LARGE_SIZE, 0.2), 1)

    def explore(self, effort: int, progress: float) -> bool:
        cooled = progress / (WALK_ENDS * self.largeness)
        if not self.has_dispatched:
            self.has_dispatched = True
            dispatch_by_work_left(self.tools)
        elif cooled < 1 and self.chance() < self._sweep_share():
            self._sweep(effort, cooled)
        else:
            return False
        return True

    def improve(self, task: Task, progress: float) -> Score:
        if self.anneals():
            return self.anneal_briefly(task)
        if self.walks(task, progress, 0.6):
            return self.rest_walker(self.tools.tabu(task._replace(start=self.walker)))
        return self.tools.tabu(task)

    def deepen(self, task: Task) -> Score:
        return self.anneal_briefly(task) if self.anneals() else self.tools.tabu(task)

    def _sweep_share(self) -> float:
        tools = self.tools
        if not tools.recipe.sweeps or not sweeps_support(tools.problem):
            return 0
        return RESCHEDULING_SHARE * self.largeness**2 if tools.movable else 1

    def _sweep(self, effort: int, cooled: float) -> None:
        """By sequence it serves the front's far end, and by machine its near end."""
        tools, first_heat = self.tools, FIRST_HEAT * self.largeness**0.75
        if self.sweeper is None:
            start = self.best_of_all if tools.problem.by_sequence else solution_in(self.archive, 0)
            self.sweeper = new_sweeper(tools.problem, start)
        tools.sweep(self.sweeper, effort, first_heat * (LAST_HEAT / first_heat) ** cooled)
        if not tools.movable:
            copy_solution(tools.best, self.walker)
            self.is_walking = True
