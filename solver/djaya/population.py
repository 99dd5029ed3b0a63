"""The population, and its ranking into non-dominated fronts."""

from dataclasses import dataclass

import numpy as np

from solver.djaya.archive import SCORE, score_in, write_score
from solver.djaya.initial import initialise
from solver.djaya.searcher import Searcher, evaluate
from solver.kernel.arrays import copy, fill
from solver.kernel.chance import below
from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.kernel.structs import Struct
from solver.problem.tables import NODE, Problem
from solver.schedule.graph import Solution
from solver.schedule.scoring import dominates

POPULATION_SIZE = 50


@dataclass(frozen=True, eq=False)
class Population(Struct):
    orders: Array
    options: Array
    scores: Array
    fronts: Array  # 0 for the first non-dominated front


def new_population(problem: Problem, size: int = POPULATION_SIZE) -> Population:
    orders, options = np.zeros((2, size, problem.size), NODE)
    return Population(orders, options, np.zeros(size, SCORE), np.zeros(size, np.int64))


@inlined
def member_of(population: Population, member: int) -> Solution:
    return Solution(population.orders[member], population.options[member])


@kernel
def populate(problem: Problem, searcher: Searcher, population: Population, members: Array) -> None:
    for member in members:
        if searcher.halt[0]:
            return
        initialise(problem, searcher, member_of(population, member), member)
        write_score(population.scores, member, evaluate(problem, searcher, member_of(population, member)))


@kernel
def rank_into(population: Population, parents: Population) -> None:
    """Copies the population to `parents`, which all searchers read during an iteration, and ranks them in fronts."""
    size = len(population.scores)
    for member in range(size):
        copy(population.orders[member], parents.orders[member])
        copy(population.options[member], parents.options[member])
        write_score(parents.scores, member, score_in(population.scores, member))
    fill(parents.fronts, 0)
    changed = True
    while changed:
        changed = False
        for one in range(size):
            for other in range(size):
                behind = parents.fronts[one] + 1
                if parents.fronts[other] < behind and dominates(
                    score_in(parents.scores, one), score_in(parents.scores, other)
                ):
                    parents.fronts[other], changed = behind, True


@jitted
def draw_best_and_worst(parents: Population, generator: Array) -> tuple[int, int]:
    """One member of the first front and one of the last."""
    last = 0
    for front in parents.fronts:
        last = max(last, front)
    best = worst = firsts = lasts = 0
    for member in range(len(parents.fronts)):
        if parents.fronts[member] == 0:
            firsts += 1
            best = member if below(generator, firsts) == 0 else best
        if parents.fronts[member] == last:
            lasts += 1
            worst = member if below(generator, lasts) == 0 else worst
    return best, worst
