"""The default algorithm's Jaya update: a schedule moves towards a good one and away from a poor one.

The paper mixes three encoded strings position by position, which keeps little of any parent. Here Jaya's own formula,
x + pull (best - x) - push (worst - x), is applied to each operation's place in time. So where the parents agree on who
goes first, the child does too, and it lies on a path between their machines' lists.
"""

from typing import NamedTuple

import numpy as np

from solver.djaya.population import Population
from solver.djaya.searcher import Searcher
from solver.kernel.arrays import copy, fill, sort_by
from solver.kernel.chance import uniform
from solver.kernel.jit import Array, kernel
from solver.problem.tables import NONE, Problem, predecessors
from solver.schedule.graph import Solution

KEY_STEPS = 1024  # Places are mixed as whole numbers, in this many steps each.


class Lesson(NamedTuple):
    member: int
    best: int
    worst: int
    pull: float
    push: float


@kernel
def learn(problem: Problem, searcher: Searcher, parents: Population, lesson: Lesson, child: Solution) -> None:
    """The parents' orders must be by start."""
    keys = searcher.keys
    fill(keys, 0)
    own_share = 1 - lesson.pull + lesson.push
    for position in range(problem.size):
        keys[parents.orders[lesson.member, position]] += int(KEY_STEPS * own_share * position)
        keys[parents.orders[lesson.best, position]] += int(KEY_STEPS * lesson.pull * position)
        keys[parents.orders[lesson.worst, position]] -= int(KEY_STEPS * lesson.push * position)
    copy(parents.orders[lesson.member], child.order)
    for operation in child.order:
        for predecessor in predecessors(problem, operation):
            keys[operation] = max(keys[operation], keys[predecessor])
        own = parents.options[lesson.member, operation]
        chance = lesson.pull + lesson.push * (own == parents.options[lesson.worst, operation])
        follows_the_best = uniform(searcher.generator) < chance
        child.option[operation] = parents.options[lesson.best, operation] if follows_the_best else own
    sort_by(child.order, keys, searcher.graph.spare)


def list_neighbours(problem: Problem, solution: Solution) -> Array:
    """Returns for each operation the one before it on its machine, or for the first a number for that machine."""
    machines = problem.options["machine"][solution.option[solution.order]].astype(np.int64)
    by_machine = np.argsort(machines, kind="stable")
    operations = solution.order[by_machine].astype(np.int64)
    opens_its_list = np.diff(machines[by_machine], prepend=NONE) != 0
    neighbours = np.empty(problem.size, np.int64)
    neighbours[operations] = np.where(opens_its_list, problem.size + machines[by_machine], np.roll(operations, 1))
    return neighbours


def distance(ours: Array, theirs: Array) -> float:
    """Returns the share of operations that follow another in one schedule than in the other. Both are neighbours."""
    return float(np.mean(ours != theirs))
