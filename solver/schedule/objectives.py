"""The paper's f1 to f4 and weighted tardiness, each against f5, the operations moved (section II-C)."""

from enum import IntEnum
from typing import NamedTuple

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NEVER, NONE, Problem
from solver.schedule.edits import count_moves
from solver.schedule.graph import Graph


class Objective(IntEnum):
    MAKESPAN = 0
    TOTAL_FLOW_TIME = 1
    MAX_WORKLOAD = 2
    TOTAL_WORKLOAD = 3
    WEIGHTED_TARDINESS = 4


# Kernels take the objective as a plain number, so that one compiled version serves all.
MAKESPAN, TOTAL_FLOW_TIME, MAX_WORKLOAD, TOTAL_WORKLOAD, WEIGHTED_TARDINESS = map(int, Objective)


class Score(NamedTuple):
    value: int  # NEVER or more for a schedule that misses a fixed start or overruns the horizon
    moved: int
    makespan: int
    lateness: int  # the first tie: weighted tardiness
    finish: int  # the second: the makespan for a workload, and the new jobs' ends for weighted tardiness


@inlined
def is_workload(objective: int) -> bool:
    return objective == MAX_WORKLOAD or objective == TOTAL_WORKLOAD  # noqa: PLR1714 (kernels cannot build a set)


@inlined
def job_cost(problem: Problem, objective: int, job: int, end: int) -> int:
    row = problem.jobs[job]
    completion = max(end, row.busy_until)
    if objective == WEIGHTED_TARDINESS:
        return int(row.weight * max(0, completion - row.due))
    return int(completion - row.release)


@inlined
def is_shifted(problem: Problem, graph: Graph, operation: int) -> bool:
    row = problem.operations[operation]
    return bool(row.home != NONE and abs(graph.starts[operation] - row.old_start) > problem.tolerance)


@jitted
def score_with(problem: Problem, graph: Graph, objective: int, moved: int) -> Score:
    """Scores a timed graph whose `count_moves` is known."""
    makespan = flow_time = lateness = new_ends = 0
    for job in problem.jobs:
        end = graph.ends[job.last]
        completion, makespan = max(end, job.busy_until), max(makespan, end)
        flow_time += completion - job.release
        lateness += job.weight * max(0, completion - job.due)
        new_ends += job.is_new * completion
    breach, value, finish = max(0, makespan - problem.horizon), flow_time, 0
    if objective == WEIGHTED_TARDINESS:
        value, finish = lateness, new_ends
    elif objective != TOTAL_FLOW_TIME:
        largest = total = 0
        for machine in range(len(problem.machines)):
            makespan = max(makespan, problem.machines[machine].ready)
            largest, total = max(largest, graph.loads[machine]), total + graph.loads[machine]
        value = makespan if objective == MAKESPAN else largest if objective == MAX_WORKLOAD else total
        finish = 0 if objective == MAKESPAN else makespan
    if problem.has_fixed_starts or problem.tolerance != NEVER:
        for operation in range(problem.size):
            if problem.operations[operation].fixed_start:
                breach += graph.starts[operation] - problem.operations[operation].old_start
            elif is_shifted(problem, graph, operation):
                moved += 1 - problem.options[graph.option[operation]].moved
    return Score(NEVER + breach if breach else value, moved, makespan, lateness, finish)


@inlined
def score(problem: Problem, graph: Graph, objective: int) -> Score:
    return score_with(problem, graph, objective, count_moves(problem, graph))


@inlined
def dominates(one: Score, other: Score) -> bool:
    no_worse = one.value <= other.value and one.moved <= other.moved
    return no_worse and (one.value < other.value or one.moved < other.moved)


@inlined
def compare(one: Score, other: Score) -> int:
    """Negative if `one` is better: by value, then by moves, then by the ties."""
    if one.value != other.value:
        return one.value - other.value
    if one.moved != other.moved:
        return one.moved - other.moved
    return one.lateness - other.lateness if one.lateness != other.lateness else one.finish - other.finish
