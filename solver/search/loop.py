"""DJaya's loop, cut into searchers that share nothing during an iteration, so that thread timing cannot matter."""

from collections.abc import Callable
from functools import partial

import numpy as np

from solver.djaya.archive import members
from solver.djaya.ensembles import Recipe
from solver.djaya.population import POPULATION_SIZE as PAPERS_POPULATION
from solver.djaya.population import new_population, populate, rank_into
from solver.djaya.searcher import new_searcher
from solver.djaya.update import iterate
from solver.kernel.jit import Array
from solver.problem.tables import Problem
from solver.search.bounds import lower_bounds
from solver.search.ensemble import POPULATION_SIZE, StrongEnsemble
from solver.search.shared_archive import SharedArchive

TIE_PATIENCE = 2


class MispricedMoveError(AssertionError):
    """An operator has a fault. Only a search that checks its moves raises this."""


class Search:
    def __init__(
        self,
        problem: Problem,
        objective: int,
        seed: int,
        searchers: int,
        recipe: Recipe,
        progress: Callable[[], float] | None,
        *,
        checks_moves: bool = False,
    ) -> None:
        """With `progress`, the strong ensemble runs, paced by it. Without, the paper's."""
        self.problem, self.recipe = problem, recipe
        self.iterations = -1  # until the first population is made
        self.proven_optimal = problem.size == 0
        self._halt = np.zeros(1, np.bool_)
        size = POPULATION_SIZE if progress else PAPERS_POPULATION
        searchers = min(searchers, size)
        self.searchers = [
            new_searcher(problem, objective, seed, number, halt=self._halt, checks_moves=checks_moves)
            for number in range(searchers)
        ]
        self.shared = SharedArchive(problem, [searcher.archive for searcher in self.searchers])
        self.archive = self.shared.archive
        self._members = [np.arange(number, size, searchers) for number in range(searchers)]
        self._trials = [new_population(problem, 2) for _ in range(searchers)]
        self._population, self._parents = new_population(problem, size), new_population(problem, size)
        self._bounds: Array | None = None
        self._strong: list[StrongEnsemble] = []
        if progress and problem.size:
            self._bounds = lower_bounds(problem, self.searchers[0].scoring)
            self._strong = [
                StrongEnsemble(problem, searcher, recipe, progress, self._bounds) for searcher in self.searchers
            ]
        self._unchanged_for = 0

    @property
    def evaluations(self) -> int:
        return sum(int(searcher.evaluations[0]) for searcher in self.searchers)

    @property
    def front_size(self) -> int:
        """Roughly: the searchers may be writing."""
        return max(len(members(searcher.archive)) for searcher in self.searchers)

    def next_steps(self) -> list[Callable[[], None]]:
        """The next iteration, as one piece of work a searcher."""
        step = self._populate if self.iterations < 0 else self._iterate
        return [partial(step, number) for number in range(len(self.searchers))]

    def finish_steps(self) -> None:
        if mispriced := sum(int(searcher.mispriced_moves[0]) for searcher in self.searchers):
            raise MispricedMoveError(f"{mispriced} moves were priced otherwise than a full evaluation prices them")
        before = self.archive.scores.tolist()
        self.shared.share()
        self._unchanged_for = self._unchanged_for + 1 if self.archive.scores.tolist() == before else 0
        if not self._halt[0]:
            self.iterations += 1
            rank_into(self._population, self._parents)
        if self._bounds is not None:
            self.proven_optimal = bool((self.archive.best_up_to[self.archive.slot_of] <= self._bounds).all())

    @property
    def is_done(self) -> bool:
        """A proven front ends the search, once its ties have stopped improving too."""
        scores = self.archive.scores[members(self.archive)]
        has_ties = self.problem.size > 0 and (scores["first_tie"].any() or scores["second_tie"].any())
        return self.proven_optimal and (not has_ties or self._unchanged_for >= TIE_PATIENCE)

    def halt(self) -> None:
        self._halt[0] = True

    def _populate(self, number: int) -> None:
        populate(self.problem, self.searchers[number], self._population, self._members[number])

    def _iterate(self, number: int) -> None:
        generation = self._parents, self._population, self._trials[number]
        if self._strong:
            self._strong[number].iterate(generation, self._members[number], self.iterations)
        else:
            iterate(self.problem, self.searchers[number], generation, self._members[number], self.recipe)
