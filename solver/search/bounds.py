"""Lower bounds, which let a search stop once its front is proven optimal."""

import numpy as np

from solver.kernel.jit import Array
from solver.problem.tables import NEVER, NODE, NONE, Problem, least_of_options, most_moves, owners_of_options
from solver.schedule.scoring import ALL_LOADS, LARGEST_LOAD, LAST_END, VALUE, Scoring, job_cost


def _fastest(problem: Problem, durations: Array) -> Array:
    firsts = problem.operations["first_option"][: problem.size]
    return np.asarray(np.lexsort((durations, owners_of_options(problem)))[firsts], NODE)


def workload_savers(problem: Problem) -> tuple[Array, Array, Array]:
    """The fastest options that move nothing, the fastest of all, and the operations by what their move saves."""
    durations = problem.options["duration"]
    staying = _fastest(problem, np.where(problem.options["moved"], NEVER, durations))
    fastest = _fastest(problem, durations)
    savings = durations[staying] - durations[fastest]
    return staying, fastest, np.argsort(-savings, kind="stable")[: np.count_nonzero(savings)]


def _unhindered_ends(problem: Problem) -> list[int]:
    """When each job would end if it had the shop to itself."""
    ways, rows = problem.options, problem.operations[: problem.size]
    shortest = least_of_options(problem, ways["duration"]).tolist()
    alone = np.maximum(ways["not_before"], problem.machines["ready"][ways["machine"]]) + ways["duration"]
    ends, links = least_of_options(problem, alone).tolist(), problem.links.tolist()
    ranges = rows[["first_predecessor", "first_successor"]].tolist()
    hand_overs = problem.hand_overs.tolist()
    is_sure = (rows["left_out"] == NONE).tolist()  # To be in the plan.
    for operation in problem.working_order.tolist():
        first, end = ranges[operation]
        for other in links[first:end]:
            wait, pass_on = hand_overs[other]
            after_it = shortest[operation] if pass_on >= 1 else 0
            waits = operation < problem.given_size and is_sure[operation] and is_sure[other]
            ends[operation] = max(ends[operation], ends[other] + after_it + wait * waits)
    return [ends[last] for last in problem.jobs["last"].tolist()]


def _least_work(problem: Problem) -> Array:
    """Returns what each operation adds to a machine's workload at least. In an oven, that may be nothing."""
    is_alone = problem.parts["kind"] == NONE if problem.has_ovens else True
    return least_of_options(problem, problem.options["duration"] * is_alone)


def _busiest(problem: Problem, base: Array) -> int:
    """The most that some machine must carry on top of `base`, counting work that has no other machine."""
    machines = problem.options["machine"].astype(np.int64)
    shortest, first = _least_work(problem), least_of_options(problem, machines)
    bound_to_one = first == -least_of_options(problem, -machines)
    loads = base + np.bincount(first[bound_to_one], shortest[bound_to_one], len(base)).astype(np.int64)
    return int(max(loads.max(), shortest.max(), -(-(base.sum() + shortest.sum()) // len(base))))


def lower_bounds(problem: Problem, scoring: Scoring) -> Array:
    """By the number of operations that may move. For the total workload it is exact: the largest savings first."""
    bounds = np.zeros(most_moves(problem, problem.size) + 1, np.int64)
    total = scoring.totals[VALUE]
    if total == ALL_LOADS:
        durations, (staying, fastest, savers) = problem.options["duration"], workload_savers(problem)
        if problem.has_ovens or problem.has_routings:  # Any number of the moves may be free.
            return bounds + int(problem.machines["workload"].sum() + _least_work(problem).sum())
        bounds[1 : len(savers) + 1] = durations[fastest[savers]] - durations[staying[savers]]
        return np.asarray(problem.machines["workload"].sum() + durations[staying].sum() + bounds.cumsum())
    if total == LARGEST_LOAD:
        return bounds + _busiest(problem, problem.machines["workload"])
    ends = _unhindered_ends(problem)
    if total == LAST_END:
        return bounds + max(*ends, _busiest(problem, problem.machines["ready"]))
    return bounds + sum(job_cost(problem, scoring, VALUE, job, end) for job, end in enumerate(ends))
