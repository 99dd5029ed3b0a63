"""The paper's f1 to f4 and weighted tardiness, each against f5, the operations moved (section II-C)."""

from enum import IntEnum
from typing import NamedTuple

from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NEVER, NONE, Problem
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
    return bool(row.home != NONE and abs(graph.heads[operation] - row.old_start) > problem.tolerance)


@inlined
def changed_machines(problem: Problem, graph: Graph) -> int:
    moved = 0
    for option in graph.option:
        moved += problem.options[option].moved
    return moved


@jitted
def score_with(problem: Problem, graph: Graph, objective: int, moved: int) -> Score:
    """Scores a timed graph of which `moved` operations are known to have changed machine."""
    makespan = value = 0
    for job in range(len(problem.jobs)):
        end = graph.ends[problem.jobs[job].last]
        makespan = max(makespan, end)
        value += job_cost(problem, objective, job, end)
    breach = max(0, makespan - problem.horizon)
    if objective != TOTAL_FLOW_TIME and objective != WEIGHTED_TARDINESS:  # noqa: PLR1714
        largest = total = 0
        for machine in range(len(problem.machines)):
            makespan = max(makespan, problem.machines[machine].ready)
            largest, total = max(largest, graph.loads[machine]), total + graph.loads[machine]
        value = makespan if objective == MAKESPAN else largest if objective == MAX_WORKLOAD else total
    if problem.has_fixed_starts or problem.tolerance != NEVER:
        for operation in range(problem.size):
            if problem.operations[operation].fixed_start:
                breach += graph.heads[operation] - problem.operations[operation].old_start
            elif is_shifted(problem, graph, operation):
                moved += 1 - problem.options[graph.option[operation]].moved
    return Score(NEVER + breach if breach else value, moved, makespan)


@inlined
def score(problem: Problem, graph: Graph, objective: int) -> Score:
    return score_with(problem, graph, objective, changed_machines(problem, graph))


@inlined
def dominates(one: Score, other: Score) -> bool:
    no_worse = one.value <= other.value and one.moved <= other.moved
    return no_worse and (one.value < other.value or one.moved < other.moved)
