"""The paper's archive set AS: the non-dominated solutions found so far, one for each number of moves."""

from dataclasses import dataclass

import numpy as np

from solver.kernel.jit import Array, inlined, jitted, kernel
from solver.kernel.structs import Struct
from solver.problem.tables import NEVER, NODE, Problem, record
from solver.schedule.graph import Graph, Solution, copy_solution, solution_of, sort_by_start
from solver.schedule.objectives import Score

SLOTS = 256
EXACT_SLOTS = 64
SCORE = record(value=np.int64, moved=np.int64, makespan=np.int64)


@dataclass(frozen=True, eq=False)
class Archive(Struct):
    slot_of: Array  # by operations moved; in large shops, large numbers share a slot to bound the memory
    scores: Array  # value NEVER marks an empty slot
    best_up_to: Array  # the least value in this slot or an earlier one
    orders: Array
    options: Array


def new_archive(problem: Problem) -> Archive:
    slot_of = np.arange(problem.size + 1)
    if problem.size >= SLOTS:
        spread = np.sqrt(np.linspace(0, 1, len(slot_of) - EXACT_SLOTS)) * (SLOTS - 1 - EXACT_SLOTS)
        slot_of[EXACT_SLOTS:] = np.minimum(slot_of[EXACT_SLOTS:], EXACT_SLOTS + spread.astype(int))
    slots = int(slot_of[-1]) + 1
    orders, options = np.zeros((2, slots, problem.size), NODE)
    return Archive(slot_of, np.array([(NEVER, 0, 0)] * slots, SCORE), np.full(slots, NEVER), orders, options)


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
    return Score(scores[row].value, scores[row].moved, scores[row].makespan)


@inlined
def write_score(scores: Array, row: int, score: Score) -> None:
    scores[row].value, scores[row].moved, scores[row].makespan = score.value, score.moved, score.makespan


@inlined
def admits(archive: Archive, score: Score) -> bool:
    slot = archive.slot_of[score.moved]
    if score.value >= NEVER or score.value != archive.scores[slot].value:
        return bool(score.value < archive.best_up_to[slot])
    held = archive.scores[slot]
    return bool(score.moved < held.moved or (score.moved == held.moved and score.makespan < held.makespan))


@jitted
def store(archive: Archive, solution: Solution, score: Score) -> None:
    """Stores an admitted solution, whose order must be that of its machines, and drops those that it dominates."""
    slot = archive.slot_of[score.moved]
    for later in range(slot, len(archive.scores)):
        archive.best_up_to[later] = min(archive.best_up_to[later], score.value)
        if archive.scores[later].value >= score.value:
            archive.scores[later].value = NEVER
    write_score(archive.scores, slot, score)
    copy_solution(solution, solution_in(archive, slot))


@inlined
def offer(archive: Archive, graph: Graph, score: Score) -> None:
    if admits(archive, score):
        store(archive, solution_of(graph), score)


@inlined
def offer_decoded(archive: Archive, graph: Graph, score: Score) -> None:
    if admits(archive, score):
        sort_by_start(graph)
        store(archive, solution_of(graph), score)


@kernel
def merge(source: Archive, target: Archive) -> None:
    for slot in range(len(source.scores)):
        if admits(target, score_in(source.scores, slot)):
            store(target, solution_in(source, slot), score_in(source.scores, slot))
