"""Flow time and tardiness. Heats are in typical durations."""

from functools import cached_property

from solver.djaya.archive import best_within
from solver.kernel.jit import Array
from solver.schedule.graph import Solution, copy_solution, new_solution, solution_of
from solver.schedule.scoring import VALUE, Score
from solver.search.dispatching.rules import Rule
from solver.search.strategies.base import WALK_ENDS, Strategy
from solver.search.strategies.on_time import OnTimeAttempt
from solver.search.toolbox import Task, Toolbox

FIRST_HEAT, LAST_HEAT = 1.2, 0.3
COOLABLE_SIZE = 300  # a larger shop cannot be cooled from full heat in seconds
SMOOTH_LATENESS, MOST_RUGGED = 50, 6  # beyond 50 typical durations of lateness, heat grows up to sixfold
WORTHWHILE_GAIN = 0.002
JOB_WALK_ENDS = 0.88
JOB_ORDER_SHARES = (0.95, 0.25)  # for a first plan, and with a current schedule
HOPELESSLY_BEHIND = 0.3  # of the best value's distance from the lower bound
LEAST_MERIT = 0.02
TIME_TO_CATCH_UP = 0.4  # of the run; with resources the job order starts behind the rules, and gains slowly
ROAMING_SHARE = 0.35
DUE_DATE_RULES = [Rule(lead, haste, by_due_date=True) for lead, haste in [(0.0, 0.0), (1.0, 0.0), (1.5, 3.0)]]


class SumOverJobs(Strategy):
    """Which jobs finish first is settled only by slow cooling, so the walks span the run."""

    def __init__(self, tools: Toolbox, bounds: Array) -> None:
        super().__init__(tools, bounds)
        self.redispatch_share = float(tools.recipe.redispatch)
        self.roamer: Solution | None = None
        is_first_plan = tools.scoring.has_due_dates and not tools.problem.scheduled
        self.rules = list(DUE_DATE_RULES) if is_first_plan and tools.recipe.dispatched_start else []
        self.coolable = min(1, COOLABLE_SIZE / tools.problem.size)

    def explore(self, effort: int, progress: float) -> bool:
        while self.rules:
            self.tools.dispatch(self.best_of_all, self.rules.pop())
        if self._tries_for_nobody_late(progress):
            self.on_time_attempt.work(Task(self.best_of_all, self.tools.movable, effort), progress)
            return True
        tools, merit = self.tools, self._job_order_merit(progress)
        roaming_share = ROAMING_SHARE * self.coolable * (1 - merit)  # both serve the front's far end
        if self.chance() < JOB_ORDER_SHARES[tools.movable > 0] * merit:
            tools.reorder_jobs(effort, progress / JOB_WALK_ENDS)
        elif tools.problem.by_sequence and self.may_walk(progress, roaming_share):
            self._roam(effort, progress)
        else:
            return False
        return True

    def improve(self, task: Task, progress: float) -> Score:
        tools = self.tools
        may_reshuffle = not tools.problem.by_sequence or task.budget == tools.movable
        if may_reshuffle and self.chance() < self.redispatch_share:
            return self._redispatch(task)
        if self.walks(task, progress, 0.85):
            heat = self._heat(progress) * self._ruggedness(task.budget)
            return self.rest_walker(tools.anneal(task._replace(start=self.walker), heat, heat))
        heat = tools.between(0.15, 0.8 * max(1, self._ruggedness(task.budget) * self.coolable))
        return tools.anneal(task, heat, 0.4 * heat)

    @cached_property
    def on_time_attempt(self) -> OnTimeAttempt:
        return OnTimeAttempt(self.tools, 2 * int(self.archive.scores[0].makespan))

    def _tries_for_nobody_late(self, progress: float) -> bool:
        tools = self.tools
        is_possible = tools.scoring.has_due_dates and self.bounds[-1] == 0 < self.archive.best_up_to[-1]
        if not (is_possible and tools.recipe.relaxation) or tools.has_time_rules or tools.problem.scheduled:
            return False
        return self.on_time_attempt.wants_effort(progress)

    def _heat(self, progress: float) -> float:
        heat: float = FIRST_HEAT * (LAST_HEAT / FIRST_HEAT) ** (progress / WALK_ENDS)
        return heat * self.coolable

    def _ruggedness(self, budget: int) -> float:
        """Where much is late, every move changes the value by much, and only more heat gets anywhere."""
        tools = self.tools
        if not tools.scoring.has_due_dates:
            return 1
        avoidable = float(self.archive.scores[best_within(self.archive, budget)].value - self.bounds[budget])
        avoidable *= tools.scoring.prices[VALUE]
        return min(max(avoidable / (SMOOTH_LATENESS * tools.typical_duration * tools.weight), 1), MOST_RUGGED)

    def _roam(self, effort: int, progress: float) -> None:
        """The least value lies beyond many edits that gain nothing by themselves, so this walk pays for them late."""
        tools, heat = self.tools, self._heat(progress) / 2
        if self.roamer is None:
            self.roamer = new_solution(tools.problem)
            copy_solution(self.best_of_all, self.roamer)
        tools.anneal(Task(self.roamer, tools.movable, effort), heat, heat, (progress / WALK_ENDS) ** 3)
        copy_solution(solution_of(tools.searcher.graph), self.roamer)

    def _job_order_merit(self, progress: float) -> float:
        """From 1 down, as the other operators outdo it."""
        tools, bound = self.tools, int(self.bounds[-1])
        if not tools.recipe.job_order or len(tools.problem.bundles) <= 2 or progress > JOB_WALK_ENDS:
            return 0
        behind = (tools.job_walk.best_value - bound) / max(1, int(self.archive.best_up_to[-1]) - bound) - 1
        least = 1 - progress / TIME_TO_CATCH_UP if tools.problem.has_resources else 0
        return max(LEAST_MERIT, least, 1 - max(0, behind) / HOPELESSLY_BEHIND)

    def _redispatch(self, task: Task) -> Score:
        """Goes on while it pays, which in a large shop is long, and then fades out."""
        before = self.archive.best_up_to.copy()
        result = self.tools.redispatch(task)
        if (self.archive.best_up_to < before * (1 - WORTHWHILE_GAIN)).any():
            self.redispatch_share, self.is_walking = 1.0, False
        else:
            self.redispatch_share *= 0.6
        return result
