"""What the evolutionary peers share: Reshop's decoder, archive and initial rules, and compiled variation."""

import time

import numba
import numpy as np

import solver
from benchmarks.fronts import Front, front_of
from solver.djaya.population import new_population, populate
from solver.djaya.searcher import decode_in_order, new_searcher
from solver.kernel.jit import Array
from solver.problem.tables import NODE
from solver.result.plans import plan_keep
from solver.schedule.graph import Solution, new_solution


@numba.njit
def _cross(one: Array, other: Array, job_of: Array, draw: np.random.Generator) -> Array:
    """Precedence-preserving crossover of the order, and uniform crossover of the machines."""
    size, child, cursor = len(job_of), one.copy(), 0
    from_one = draw.random(job_of.max() + 1) < 0.5
    for position in range(size):
        if not from_one[job_of[one[position]]]:
            while from_one[job_of[other[cursor]]]:
                cursor += 1
            child[position] = other[cursor]
            cursor += 1
        if draw.random() < 0.5:
            child[size + position] = other[size + position]
    return child


@numba.njit
def _mutate(
    parent: Array, job_of: Array, first_option: Array, end_of_options: Array, draw: np.random.Generator
) -> Array:
    """Gives one operation another machine (half the time its old one), and slides one within its job's bounds."""
    size, child = len(job_of), parent.copy()
    operation = draw.integers(0, size)
    first = first_option[operation]
    child[size + operation] = first if draw.random() < 0.5 else draw.integers(first, end_of_options[operation])
    position, step = draw.integers(0, size), 1 if draw.random() < 0.5 else -1
    for _ in range(draw.integers(1, size + 1)):
        if not 0 <= position + step < size or job_of[child[position + step]] == job_of[child[position]]:
            break
        child[position], child[position + step] = child[position + step], child[position]
        position += step
    return child


class Genomes:
    """A genome is a solution's order followed by its options."""

    def __init__(
        self, problem: solver.Problem, objective: solver.Objective, seed: int, seconds: float, evaluations: float
    ) -> None:
        self.problem, self.searcher, self.draw = (
            problem,
            new_searcher(problem, objective, seed),
            np.random.default_rng(seed),
        )
        self._columns = [
            problem.operations[name][: problem.size].astype(np.int64)
            for name in ("job", "first_option", "end_of_options")
        ]
        self._spare = new_solution(problem)
        sample = np.concatenate(self._spare)
        self.mutate(self.cross(sample, sample))  # compiles before the clock starts
        self._deadline, self._evaluations = time.monotonic() + seconds, evaluations
        plan_keep(problem, self.searcher)

    @property
    def spent(self) -> bool:
        return bool(time.monotonic() >= self._deadline or self.searcher.evaluations[0] >= self._evaluations)

    def first(self, count: int) -> Array:
        population = new_population(self.problem, count)
        populate(self.problem, self.searcher, population, np.arange(count))
        self.searcher.evaluations[0] -= count  # the caller evaluates them again
        return np.hstack([population.orders, population.options])

    def evaluate(self, genome: Array) -> tuple[int, int]:
        order, option = genome.astype(NODE).reshape(2, -1)
        result = decode_in_order(self.problem, self.searcher, Solution(order, option), self._spare)
        return result.moved, result.value

    def cross(self, one: Array, other: Array) -> Array:
        return np.asarray(_cross(one.astype(NODE), other.astype(NODE), self._columns[0], self.draw))

    def mutate(self, genome: Array) -> Array:
        return np.asarray(_mutate(genome.astype(NODE), *self._columns, self.draw))

    def front(self) -> Front:
        return front_of(self.searcher.archive)
