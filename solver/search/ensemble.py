"""The default algorithm's iteration: the Jaya update as published, then a strong operator within a budget of moves."""

from collections.abc import Callable

import numpy as np

from solver.djaya.archive import best_within, members, solution_in
from solver.djaya.ensembles import Recipe
from solver.djaya.population import Population, member_of
from solver.djaya.searcher import Searcher
from solver.djaya.update import breed
from solver.kernel.jit import Array
from solver.problem.tables import Problem
from solver.schedule.graph import Solution, copy_solution
from solver.schedule.scoring import Score, dominates
from solver.search.strategies import strategy_for
from solver.search.toolbox import Task, Toolbox

FIRST_EFFORT, EFFORT_GROWTH, MOST_EFFORT = 300_000, 1.2, 2_000_000
EFFORT_AN_OPERATION = 2000
LEAST_STEPS = 600  # in a large shop members pool their effort, as a shorter search would get nowhere
POPULATED_SIZE = 300  # a larger shop has no time to bring a whole population on, and uses it ever less
# The shares of tasks with each special budget, and with each special start.
NO_BUDGET, ANY_BUDGET = 0.12, 0.08
FROM_CHILD, FROM_MEMBER, FROM_ABOVE = 0.6, 0.2, 0.35


class StrongEnsemble:
    def __init__(
        self, problem: Problem, searcher: Searcher, recipe: Recipe, progress: Callable[[], float], bounds: Array
    ) -> None:
        self.tools, self.progress = Toolbox(problem, searcher, recipe), progress
        self.strategy = strategy_for(self.tools, bounds)
        self.credit = 0

    def iterate(self, generation: tuple[Population, Population, Population], mine: Array, iteration: int) -> None:
        effort = _effort(iteration, self.tools.problem.size)
        for member in np.roll(mine, iteration).tolist():
            if self.tools.searcher.halt[0]:
                return
            self.credit += effort
            if self.credit >= min(LEAST_STEPS * self.tools.step_cost, effort * len(mine)):
                if not self.strategy.explore(self.credit, self.progress()):
                    self._advance(generation, member)
                self.credit = 0

    def _advance(self, generation: tuple[Population, Population, Population], member: int) -> None:
        (parents, population, trials), tools = generation, self.tools
        own = child = member_of(population, member)
        uses_population = tools.random.random() < POPULATED_SIZE / tools.problem.size
        if tools.recipe.jaya_update and uses_population:
            child = member_of(trials, 0)
            _replace_if(
                dominates, population, member, child, breed(tools.problem, tools.searcher, parents, member, child)
            )
        budget, chance = self._draw_budget(), tools.random.random()
        if uses_population and budget == tools.movable and chance < FROM_CHILD + FROM_MEMBER:
            tools.decode(child if chance < FROM_CHILD else own)
            start = tools.best
        else:
            start = self._draw_archived(budget)
        result = self.strategy.serve(Task(start, budget, self.credit), self.progress())
        _replace_if(_is_not_dominated, population, member, tools.best, result)

    def _draw_budget(self) -> int:
        """Small budgets come up most, as a gain there carries over to every larger one."""
        archive, draw = self.tools.searcher.archive, self.tools.random.random
        chance = draw()
        if chance < NO_BUDGET:
            return 0
        if chance > 1 - ANY_BUDGET:
            return self.tools.movable
        reach = 1.2 * int(archive.scores[members(archive)[-1]].moved) + 3
        return min(
            self.tools.movable, int(reach ** draw() if self.tools.problem.by_sequence else reach * draw() ** 1.5)
        )

    def _draw_archived(self, budget: int) -> Solution:
        """The best within the budget, or the next above it."""
        archive = self.tools.searcher.archive
        within = best_within(archive, budget)
        above = [slot for slot in members(archive) if slot > within]
        return solution_in(archive, above[0] if above and self.tools.random.random() < FROM_ABOVE else within)


def _effort(iteration: int, size: int) -> int:
    """A member's. Early iterations are short, so that a good front comes soon; a tiny shop needs less throughout."""
    growing = FIRST_EFFORT * EFFORT_GROWTH ** min(iteration, 50)
    return int(min(growing, MOST_EFFORT, (1 + iteration) * EFFORT_AN_OPERATION * size))


def _is_not_dominated(one: Score, other: Score) -> bool:
    return not dominates(other, one)


def _replace_if(
    rule: Callable[[Score, Score], bool], population: Population, member: int, solution: Solution, score: Score
) -> None:
    if rule(score, Score(*population.scores[member].tolist())):
        copy_solution(solution, member_of(population, member))
        population.scores[member] = tuple(score)
