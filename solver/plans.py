"""Turns the archive into the plans that the caller gets."""

import numpy as np

from solver.archive import Archive, members, offer, solution_in
from solver.front import Plan, thin
from solver.graph import Graph, load, new_graph, solution_of
from solver.jit import Array, kernel
from solver.keep import keep_current
from solver.lane import Lane
from solver.objectives import Score, is_workload, score
from solver.settle import new_settling, settle
from solver.tables import NEVER, Problem
from solver.timing import latest_start, setup_time


class HorizonTooShortError(ValueError):
    """The work does not fit the working windows that were given."""


@kernel
def _find_setup_starts(problem: Problem, graph: Graph, setup_starts: Array) -> None:
    for operation in range(problem.size):
        place = graph.places[operation]
        setup = setup_time(problem, place.machine, place.machine_predecessor, operation)
        setup_starts[operation] = latest_start(problem, place.machine, graph.heads[operation], setup, True)


@kernel
def _score_and_archive(problem: Problem, lane: Lane, spare: Graph) -> Score:
    load(problem, spare, solution_of(lane.graph))
    offer(lane.archive, spare, score(problem, spare, lane.objective))
    return score(problem, lane.graph, lane.objective)


def _plan(problem: Problem, graph: Graph, result: Score) -> Plan:
    setup_starts = np.zeros(problem.size, np.int64)
    _find_setup_starts(problem, graph, setup_starts)
    columns = problem.options["shop_machine"][graph.option], setup_starts, graph.heads, graph.ends
    return Plan(result.value, result.moved, *(column[: problem.given_size].copy() for column in columns))


def plan_keep(problem: Problem, lane: Lane) -> tuple[Plan, Score]:
    """Also seeds the lane's archive, so that it holds a feasible answer from the first moment."""
    keep_current(problem, lane)
    result = _score_and_archive(problem, lane, new_graph(problem))
    if result.value >= NEVER:
        raise HorizonTooShortError("horizon: the current schedule and the new work do not fit before it")
    return _plan(problem, lane.graph, result), result


def plan_front(
    problem: Problem, objective: int, archive: Archive, keep: tuple[Plan, Score], limit: int, rounds: int
) -> list[Plan]:
    slots = members(archive)
    points = [(archive.scores[slot].moved, archive.scores[slot].value) for slot in slots]
    work, graph = new_settling(problem), new_graph(problem)
    plans = []
    for position in thin(points, limit):
        result = settle(problem, work, objective, solution_in(archive, slots[position]), graph, rounds)
        keep_is_as_good = keep[1].value <= result.value and (
            not is_workload(objective) or keep[1].makespan <= result.makespan
        )
        plans.append(keep[0] if keep_is_as_good else _plan(problem, graph, result))
    # Settling can improve a plan by chance, and so outdo its neighbour.
    front: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: (plan.moved, plan.value)):
        if not front or plan.value < front[-1].value:
            front.append(plan)
    return front
