"""The default algorithm's iteration. Each member in turn gives a strong operator one task, within a budget of moves.

A task either improves on the archive, or lets the member learn from the others: see `learning.py`.
"""

from collections.abc import Callable

import numpy as np

from solver.djaya.archive import best_within, members, solution_in
from solver.djaya.ensembles import Recipe
from solver.djaya.population import Population, member_of
from solver.djaya.searcher import Searcher
from solver.kernel.jit import Array
from solver.problem.tables import Problem
from solver.schedule.graph import Solution, copy_solution
from solver.search.learning import Lesson, distance, learn, list_neighbours
from solver.search.strategies import strategy_for
from solver.search.toolbox import Task, Toolbox

POPULATION_SIZE = 16  # Each member needs a deep search, so there are fewer than the paper's.
# The effort of all the members in one iteration. Early ones are short, so that a good front comes soon.
FIRST_EFFORT, EFFORT_GROWTH, MOST_EFFORT = 15_000_000, 1.2, 100_000_000
GROWING_ITERATIONS = 50
EFFORT_AN_OPERATION = 100_000  # A tiny shop needs no more than this, times the number of the iteration.
LEAST_STEPS = 600  # In a large shop members pool their effort, as a shorter search would get nowhere.
TASKS_A_MEMBER = 3

POPULATED_SIZE = 300  # A larger shop has no time to bring a whole population on, and uses it ever less.
LEAST_PULL, MOST_PULL, MOST_PUSH = 0.3, 0.7, 0.1
FIRST_DISTANCE = 0.3  # Members must differ by this at first, and by nothing at the end.

NO_BUDGET, ANY_BUDGET = 0.12, 0.08  # The shares of the tasks with no move allowed, and with no limit.
BUDGET_REACH, BUDGET_MARGIN = 1.2, 3  # Other budgets go a little beyond the front's far end.
FROM_ABOVE = 0.35


class StrongEnsemble:
    def __init__(
        self, problem: Problem, searcher: Searcher, recipe: Recipe, progress: Callable[[], float], bounds: Array
    ) -> None:
        self.tools = Toolbox(problem, searcher, recipe)
        self.progress = progress
        self.strategy = strategy_for(self.tools, bounds)
        self.credit = 0

    def iterate(self, generation: tuple[Population, Population, Population], mine: Array, iteration: int) -> None:
        turns = np.tile(np.roll(mine, iteration), TASKS_A_MEMBER).tolist()
        effort = _effort(iteration, self.tools.problem.size) // (POPULATION_SIZE * TASKS_A_MEMBER)
        for member in turns:
            if self.tools.searcher.halt[0]:
                return
            self.credit += effort
            if self.credit >= min(LEAST_STEPS * self.tools.step_cost, effort * len(turns)):
                if not self.strategy.explore(self.credit, self.progress()):
                    self._advance(generation, member)
                self.credit = 0

    def _advance(self, generation: tuple[Population, Population, Population], member: int) -> None:
        tools = self.tools
        budget = self._draw_budget()
        learning_share = self.strategy.learning_share * min(POPULATED_SIZE / tools.problem.size, 1)
        if budget == tools.movable and tools.random.random() < learning_share:
            self._learn(generation, member)
        else:
            self.strategy.serve(Task(self._draw_archived(budget), budget, self.credit), self.progress())

    def _learn(self, generation: tuple[Population, Population, Population], member: int) -> None:
        """The child replaces the member if it is no worse, and no near copy of a better member."""
        parents, population, trials = generation
        tools = self.tools
        start = member_of(population, member)
        if tools.recipe.jaya_update:
            copy_solution(start, member_of(trials, 0))
            start = member_of(trials, 0)
            learn(tools.problem, tools.searcher, parents, self._draw_lesson(parents, member), start)
        self.strategy.deepen(Task(start, tools.movable, self.credit))
        score, child = tools.load(tools.best)
        if score.value <= population.scores[member]["value"] and self._is_new(parents, member, child, score.value):
            copy_solution(child, member_of(population, member))
            population.scores[member] = tuple(score)

    def _draw_lesson(self, parents: Population, member: int) -> Lesson:
        """The best is the better of two other members, and the worst the worse of two more."""
        draw = self.tools.random
        values = parents.scores["value"]
        others = draw.sample([other for other in range(len(values)) if other != member], 4)
        best = min(others[:2], key=values.__getitem__)
        worst = max(others[2:], key=values.__getitem__)
        return Lesson(member, best, worst, draw.uniform(LEAST_PULL, MOST_PULL), draw.uniform(0, MOST_PUSH))

    def _is_new(self, parents: Population, member: int, child: Solution, value: int) -> bool:
        problem = self.tools.problem
        least_distance = FIRST_DISTANCE * (1 - self.progress())
        ours = list_neighbours(problem, child)
        as_good = [other for other in np.flatnonzero(parents.scores["value"] <= value).tolist() if other != member]
        distances = (distance(ours, list_neighbours(problem, member_of(parents, other))) for other in as_good)
        return all(one > least_distance for one in distances)

    def _draw_budget(self) -> int:
        """Small budgets come up most, as a gain there carries over to every larger one."""
        tools = self.tools
        archive = tools.searcher.archive
        chance = tools.random.random()
        if chance < NO_BUDGET:
            return 0
        if chance > 1 - ANY_BUDGET:
            return tools.movable
        reach = BUDGET_REACH * int(archive.scores[members(archive)[-1]].moved) + BUDGET_MARGIN
        share = tools.random.random()
        return min(tools.movable, int(reach**share if tools.problem.by_sequence else reach * share**1.5))

    def _draw_archived(self, budget: int) -> Solution:
        """Returns the best within the budget, or the next above it."""
        archive = self.tools.searcher.archive
        within = best_within(archive, budget)
        above = [slot for slot in members(archive) if slot > within]
        return solution_in(archive, above[0] if above and self.tools.random.random() < FROM_ABOVE else within)


def _effort(iteration: int, size: int) -> int:
    growing = FIRST_EFFORT * EFFORT_GROWTH ** min(iteration, GROWING_ITERATIONS)
    return int(min(growing, MOST_EFFORT, (1 + iteration) * EFFORT_AN_OPERATION * size))
