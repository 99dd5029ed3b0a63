"""What the strategies share: ties, the long walk, and annealing where estimates fail."""

from abc import ABC, abstractmethod

from solver.djaya.archive import best_within, members, solution_in
from solver.kernel.jit import Array
from solver.schedule.graph import Solution, copy_solution, new_solution, solution_of
from solver.schedule.scoring import Score
from solver.search.toolbox import Task, Toolbox

WALK_ENDS = 0.75  # of the run; the rest polishes the archive
TIE_SHARE = 0.25  # at the end of a run
DEEPENING_HEAT, DEEPENING_COOLING = 0.5, 4  # in typical durations


class Strategy(ABC):
    """Restarts from the archive polish what is there. A walk that goes on from task to task finds what is not."""

    # Of the tasks with no limit on moves, those in which a member learns from the others and `deepen` follows.
    learning_share = 0.7

    def __init__(self, tools: Toolbox, bounds: Array) -> None:
        self.bounds = bounds
        self.tools, self.archive, self.chance = tools, tools.searcher.archive, tools.random.random
        self.walker, self.is_walking = new_solution(tools.problem), False

    @property
    def best_of_all(self) -> Solution:
        return solution_in(self.archive, members(self.archive)[-1])

    def explore(self, effort: int, progress: float) -> bool:
        """Whether it spent the effort on a search that needs neither a start nor a budget."""
        return False

    def serve(self, task: Task, progress: float) -> Score:
        """Ties get a growing share of the effort, and all of it where the budget's best is proven."""
        is_proven = self.archive.scores[best_within(self.archive, task.budget)].value <= self.bounds[task.budget]
        if self._has_ties() and (is_proven or self.chance() < TIE_SHARE * progress**2):
            return self.break_a_tie(task)
        return self.improve(task, progress)

    def _has_ties(self) -> bool:
        scores = self.archive.scores[members(self.archive)]
        return bool(scores["first_tie"].any())

    @abstractmethod
    def improve(self, task: Task, progress: float) -> Score:
        """Leaves its result in the toolbox's `best`."""

    def deepen(self, task: Task) -> Score:
        """Searches from exactly the task's start, which may be poor. Leaves its result in the toolbox's `best`."""
        return self.tools.anneal(task, DEEPENING_HEAT, DEEPENING_HEAT / DEEPENING_COOLING)

    def may_walk(self, progress: float, share: float) -> bool:
        return self.tools.recipe.long_walk and progress <= WALK_ENDS and self.chance() < share

    def walks(self, task: Task, progress: float, share: float) -> bool:
        if not self.may_walk(progress, share):
            return False
        if not self.is_walking:
            copy_solution(task.start, self.walker)
        self.is_walking = True
        return True

    def rest_walker(self, result: Score) -> Score:
        copy_solution(solution_of(self.tools.searcher.graph), self.walker)
        return result

    def anneals(self) -> bool:
        """Annealing shares the work where the tabu search's estimates are blind, or blurred by closed hours."""
        tools = self.tools
        is_blurred = not tools.problem.plain and not tools.scoring.is_workload
        share = 0.6 if tools.has_time_rules or tools.problem.has_routings else 0.3 if is_blurred else 0
        has_no_other = not tools.recipe.own_operator or tools.problem.has_ovens
        return has_no_other or (share > 0 and self.chance() < share)

    def anneal_briefly(self, task: Task) -> Score:
        heat = self.tools.between(0.03, 0.8)
        return self.tools.anneal(task, heat, heat / 3)

    def break_a_tie(self, task: Task) -> Score:
        """Improves an archived solution's ties, with its value and moves held."""
        tools = self.tools
        slot = tools.random.choice(members(self.archive))
        score = self.archive.scores[slot]
        held = Task(solution_in(self.archive, slot), int(score.moved), task.effort)
        if tools.searcher.scoring.is_workload and self.chance() > (0.8 if score.first_tie else 0):
            return tools.resequence(held)
        return tools.anneal_ties(held, tools.between(0.03, 0.8))
