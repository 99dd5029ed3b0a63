"""DJaya's loop, cut into lanes that share nothing during an iteration, so that thread timing cannot matter."""

from collections.abc import Callable
from functools import partial

import numpy as np

from solver.djaya.archive import members
from solver.djaya.ensembles import Recipe
from solver.djaya.lane import new_lane
from solver.djaya.population import POPULATION_SIZE, new_population, populate, rank_into
from solver.djaya.update import iterate
from solver.kernel.jit import Array
from solver.problem.tables import Problem
from solver.search.bounds import lower_bounds
from solver.search.ensemble import StrongEnsemble
from solver.search.shared_archive import SharedArchive

TIE_PATIENCE = 2


class Search:
    def __init__(
        self,
        problem: Problem,
        objective: int,
        seed: int,
        lanes: int,
        recipe: Recipe,
        progress: Callable[[], float] | None,
    ) -> None:
        """With `progress`, the strong ensemble runs, paced by it. Without, the paper's."""
        self.problem, self.recipe = problem, recipe
        self.iterations = -1  # until the first population is made
        self.proven_optimal = problem.size == 0
        self._halt = np.zeros(1, np.bool_)
        lanes = min(lanes, POPULATION_SIZE)
        self.lanes = [new_lane(problem, objective, seed, number, halt=self._halt) for number in range(lanes)]
        self.shared = SharedArchive(problem, [lane.archive for lane in self.lanes])
        self.archive = self.shared.archive
        self._members = [np.arange(number, POPULATION_SIZE, lanes) for number in range(lanes)]
        self._trials = [new_population(problem, 2) for _ in range(lanes)]
        self._population, self._parents = new_population(problem), new_population(problem)
        self._bounds: Array | None = None
        self._strong: list[StrongEnsemble] = []
        if progress and problem.size:
            self._bounds = lower_bounds(problem, objective)
            self._strong = [StrongEnsemble(problem, lane, recipe, progress, self._bounds) for lane in self.lanes]
        self._unchanged_for = 0

    @property
    def evaluations(self) -> int:
        return sum(int(lane.evaluations[0]) for lane in self.lanes)

    @property
    def front_size(self) -> int:
        """Roughly: the lanes may be writing."""
        return max(len(members(lane.archive)) for lane in self.lanes)

    def next_steps(self) -> list[Callable[[], None]]:
        """The next iteration, as one piece of work a lane."""
        step = self._populate if self.iterations < 0 else self._iterate
        return [partial(step, number) for number in range(len(self.lanes))]

    def finish_steps(self) -> None:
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
        has_ties = self.problem.size > 0 and (scores["lateness"].any() or scores["finish"].any())
        return self.proven_optimal and (not has_ties or self._unchanged_for >= TIE_PATIENCE)

    def halt(self) -> None:
        self._halt[0] = True

    def _populate(self, number: int) -> None:
        populate(self.problem, self.lanes[number], self._population, self._members[number])

    def _iterate(self, number: int) -> None:
        generation = self._parents, self._population, self._trials[number]
        if self._strong:
            self._strong[number].iterate(generation, self._members[number], self.iterations)
        else:
            iterate(self.problem, self.lanes[number], generation, self._members[number], self.recipe)
