"""Turns the archive into the plans that the caller gets."""

import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np

from solver.djaya.archive import Archive, members, offer, solution_in
from solver.djaya.searcher import Searcher
from solver.kernel.jit import Array, kernel
from solver.problem.tables import NEVER, Problem
from solver.result.front import Plan, non_dominated, thin
from solver.result.settle import new_settling, settle
from solver.schedule.graph import Graph, Solution, load, new_graph, solution_of, sort_by_start
from solver.schedule.keep import keep_current
from solver.schedule.scoring import Score, Scoring, compare, score
from solver.schedule.timing import job_ready, latest_start, setup_time

TOO_SHORT = "horizon: the current schedule and the new work do not fit before it"


class HorizonTooShortError(ValueError):
    """The work does not fit the working windows that were given. `operations` are those that found no room."""

    def __init__(self, message: str = TOO_SHORT, operations: Sequence[int] = ()) -> None:
        super().__init__(message)
        self.operations = list(operations)


@kernel
def _find_setup_starts(problem: Problem, graph: Graph, setup_starts: Array) -> None:
    for operation in range(problem.size):
        place = graph.places[operation]
        setup = setup_time(problem, place.machine, place.machine_predecessor, operation)
        setup_starts[operation] = latest_start(problem, place.machine, graph.starts[operation], setup, True)


@kernel
def _score_and_archive(problem: Problem, searcher: Searcher, spare: Graph) -> Score:
    load(problem, spare, solution_of(searcher.graph))
    offer(problem, searcher.archive, spare, score(problem, spare, searcher.scoring))
    return score(problem, searcher.graph, searcher.scoring)


@kernel
def _load_by_start(problem: Problem, graph: Graph, solution: Solution) -> None:
    load(problem, graph, solution)
    sort_by_start(graph)


def order_of_starts(problem: Problem, solution: Solution) -> Array:
    graph = new_graph(problem)
    _load_by_start(problem, graph, solution)
    return graph.order


def plan_of(problem: Problem, graph: Graph, result: Score) -> Plan:
    setup_starts = np.zeros(problem.size, np.int64)
    _find_setup_starts(problem, graph, setup_starts)
    columns = problem.options["shop_machine"][graph.option], setup_starts, graph.starts, graph.ends
    return Plan(result.value, result.moved, *(column[: problem.given_size].copy() for column in columns))


def first_without_room(problem: Problem, options: Array, ends: Array, ready: Sequence[int]) -> list[int]:
    """On each machine the first, and those at least as long. A shorter one may fit once they are out of its way."""
    shortest: dict[int, int] = {}
    found = []
    for operation in np.argsort(ends[: problem.given_size], kind="stable").tolist():
        way = problem.options[options[operation]]
        is_first = ends[operation] > problem.horizon >= ready[operation]
        if is_first and way["duration"] >= shortest.setdefault(way["machine"], way["duration"]):
            found.append(operation)
    return found


def plan_keep(problem: Problem, searcher: Searcher) -> tuple[Plan, Score]:
    """Also seeds the searcher's archive, so that it holds a feasible answer from the first moment."""
    keep_current(problem, searcher.graph, searcher.keys)
    result = _score_and_archive(problem, searcher, new_graph(problem))
    if result.value >= NEVER:
        ready = [job_ready(problem, searcher.graph.ends, operation) for operation in range(problem.given_size)]
        raise HorizonTooShortError(
            operations=first_without_room(problem, searcher.graph.option, searcher.graph.ends, ready)
        )
    return plan_of(problem, searcher.graph, result), result


@dataclass(frozen=True)
class Planner:
    problem: Problem
    scoring: Scoring
    keep: tuple[Plan, Score]
    rounds: int
    threads: int

    def seconds_a_plan(self, archive: Archive) -> float:
        began = time.monotonic()
        self._settled(archive, members(archive)[-1:])
        return time.monotonic() - began

    def front(self, archive: Archive, limit: int) -> list[Plan]:
        slots = members(archive)
        points = [(archive.scores[slot].moved, archive.scores[slot].value) for slot in slots]
        chosen = [slots[position] for position in thin(points, limit)]
        shares = [chosen[number :: self.threads] for number in range(min(self.threads, len(chosen)))]
        with ThreadPoolExecutor(len(shares)) as pool:
            plans = [plan for share in pool.map(partial(self._settled, archive), shares) for plan in share]
        # Settling can improve a plan by chance, and so outdo its neighbour.
        return non_dominated(plans, lambda plan: (plan.moved, plan.value, plan.start.tobytes()))

    def _settled(self, archive: Archive, slots: list[int]) -> list[Plan]:
        problem, (keep, kept), plans = self.problem, self.keep, []
        work, graph = new_settling(problem), new_graph(problem)
        for slot in slots:
            result = settle(problem, work, self.scoring, solution_in(archive, slot), graph, self.rounds)
            plans.append(keep if compare(kept, result) <= 0 else plan_of(problem, graph, result))
        return plans
