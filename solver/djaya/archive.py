"""The paper's archive set AS: the non-dominated solutions found so far, one for each number of moves."""

from dataclasses import dataclass

import numpy as np

from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.kernel.structs import Struct
from solver.problem.tables import NEVER, NODE, Problem, most_moves, record
from solver.schedule.decode import fit_order
from solver.schedule.edits import unrest
from solver.schedule.graph import Graph, Solution, copy_solution, solution_of
from solver.schedule.scoring import Score, compare

SLOTS = 256
EXACT_SLOTS = 64
SCORE = record(value=np.int64, moved=np.int64, makespan=np.int64, first_tie=np.int64, second_tie=np.int64)


@dataclass(frozen=True, eq=False)
class Archive(Struct):
    slot_of: Array  # by operations moved; in large shops, large numbers share a slot to bound the memory
    scores: Array  # value NEVER marks an empty slot
    unrest: Array
    best_up_to: Array  # the least value in this slot or an earlier one
    orders: Array
    options: Array


def new_archive(problem: Problem) -> Archive:
    slot_of = np.arange(most_moves(problem, problem.size) + 1)
    if len(slot_of) > SLOTS:
        spread = np.sqrt(np.linspace(0, 1, len(slot_of) - EXACT_SLOTS)) * (SLOTS - 1 - EXACT_SLOTS)
        slot_of[EXACT_SLOTS:] = np.minimum(slot_of[EXACT_SLOTS:], EXACT_SLOTS + spread.astype(int))
    slots = int(slot_of[-1]) + 1
    orders, options = np.zeros((2, slots, problem.size), NODE)
    scores = np.array([(NEVER, 0, 0, 0, 0)] * slots, SCORE)
    return Archive(slot_of, scores, np.zeros(slots, np.int64), np.full(slots, NEVER), orders, options)


def members(archive: Archive) -> list[int]:
    """The slots in use, by rising instability."""
    return [int(slot) for slot in np.flatnonzero(archive.scores["value"] < NEVER)]


def best_within(archive: Archive, budget: int) -> int:
    """The slot of the best solution that moves at most `budget` operations."""
    return int(np.flatnonzero((archive.scores["value"] < NEVER) & (archive.scores["moved"] <= budget))[-1])


@inlined
def solution_in(archive: Archive, slot: int) -> Solution:
    return Solution(archive.orders[slot], archive.options[slot])


@inlined
def score_in(scores: Array, row: int) -> Score:
    held = scores[row]
    return Score(held.value, held.moved, held.makespan, held.first_tie, held.second_tie)


@inlined
def write_score(scores: Array, row: int, score: Score) -> None:
    held = scores[row]
    held.value, held.moved, held.makespan, held.first_tie, held.second_tie = score


@inlined
def admits(archive: Archive, score: Score, its_unrest: int) -> bool:
    slot = archive.slot_of[score.moved]
    if score.value >= NEVER or score.value != archive.scores[slot].value:
        return bool(score.value < archive.best_up_to[slot])
    lead = compare(score, score_in(archive.scores, slot))
    return bool(lead < 0 or (lead == 0 and its_unrest < archive.unrest[slot]))


@jitted
def store(archive: Archive, solution: Solution, score: Score, its_unrest: int) -> None:
    """Stores an admitted solution, whose order must be that of its machines, and drops those that it dominates."""
    slot = archive.slot_of[score.moved]
    for later in range(slot, len(archive.scores)):
        archive.best_up_to[later] = min(archive.best_up_to[later], score.value)
        if archive.scores[later].value >= score.value:
            archive.scores[later].value = NEVER
    write_score(archive.scores, slot, score)
    archive.unrest[slot] = its_unrest
    copy_solution(solution, solution_in(archive, slot))


@jitted
def _store_if_steadier(problem: Problem, archive: Archive, graph: Graph, score: Score) -> None:
    its_unrest = unrest(problem, graph)
    if admits(archive, score, its_unrest):
        store(archive, solution_of(graph), score, its_unrest)


@inlined
def offer(problem: Problem, archive: Archive, graph: Graph, score: Score) -> None:
    if admits(archive, score, 0):  # unrest takes a pass to work out, and seldom decides
        _store_if_steadier(problem, archive, graph, score)


@inlined
def offer_decoded(problem: Problem, archive: Archive, graph: Graph, score: Score) -> None:
    if admits(archive, score, 0):
        fit_order(problem, graph)
        _store_if_steadier(problem, archive, graph, score)


@kernel
def merge(source: Archive, target: Archive) -> None:
    for slot in range(len(source.scores)):
        if admits(target, score_in(source.scores, slot), source.unrest[slot]):
            store(target, solution_in(source, slot), score_in(source.scores, slot), source.unrest[slot])
