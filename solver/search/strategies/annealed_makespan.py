"""The makespan where the tabu search is blind: with resources, materials, overlap, ovens or longest waits.

Heats are in typical durations.
"""

from solver.kernel.jit import Array
from solver.problem.derived.relaxed import relaxed
from solver.schedule.scoring import Score
from solver.search.strategies.base import WALK_ENDS, Strategy
from solver.search.strategies.makespan import dispatch_by_work_left
from solver.search.strategies.relaxation import Relaxation
from solver.search.toolbox import Task, Toolbox

FIRST_HEAT, LAST_HEAT = 0.04, 0.008
FIRST_HEAT_FOR_LOADS = 0.2  # Where only ovens bind. Regrouping their loads takes several moves that each lose much.
HEATS_FOR_WAITS = 0.4, 0.05  # A step that is held back may lose a night, so one move changes much.
TINY_SIZE = 40  # A smaller shop has few good schedules, far apart, and needs ever more heat to get between them.
RELAXED_UNTIL = 0.25  # Of the run. The fast operators are quick to find good lists, so they go first.
HARDLY_LONGER = 1.005  # If the real schedules are no longer than this against the relaxed ones, they go on.
RELAXED_SHARE = 0.85
WALK_SHARE = 0.4


class AnnealedMakespan(Strategy):
    learning_share = 0.0

    def __init__(self, tools: Toolbox, bounds: Array) -> None:
        super().__init__(tools, bounds)
        self.has_begun = False
        self.ruggedness = max(TINY_SIZE / tools.problem.size, 1) ** 2
        has_only_ovens = tools.problem.has_ovens and not tools.problem.has_resources
        self.first_heat = FIRST_HEAT_FOR_LOADS if has_only_ovens else FIRST_HEAT
        self.last_heat = LAST_HEAT
        if tools.problem.has_longest_waits:
            self.first_heat, self.last_heat = HEATS_FOR_WAITS
        self.relaxation: Relaxation | None = None

    def explore(self, effort: int, progress: float) -> bool:
        tools = self.tools
        if self.has_begun or tools.has_time_rules:
            return False
        self.has_begun = True
        if tools.recipe.dispatched_start:
            dispatch_by_work_left(tools)
            tools.reorder_jobs(0, progress)
        if tools.recipe.relaxation:
            relaxation = Relaxation(tools, relaxed(tools.problem))
            self.relaxation = relaxation if relaxation.is_usable else None
        return True

    def improve(self, task: Task, progress: float) -> Score:
        tools = self.tools
        if self.relaxation and progress < RELAXED_UNTIL:
            return self.relaxation.work(task, progress / RELAXED_UNTIL)
        if self.relaxation and self._is_hardly_bound(self.relaxation) and self.chance() < RELAXED_SHARE:
            return self.relaxation.work(task, progress)
        if self.walks(task, progress, WALK_SHARE):
            heat = self.ruggedness * self.first_heat * (self.last_heat / self.first_heat) ** (progress / WALK_ENDS)
            return self.rest_walker(tools.anneal(task._replace(start=self.walker), heat, heat))
        heat = tools.between(self.last_heat, self.ruggedness * self.first_heat)
        return tools.anneal(task, heat, heat / 3)

    def _is_hardly_bound(self, relaxation: Relaxation) -> bool:
        return bool(self.archive.best_up_to[-1] <= HARDLY_LONGER * relaxation.least_makespan)
