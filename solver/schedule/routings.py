"""Puts a job on one of its routings, by the options of its operations."""

from solver.kernel.jit import Array, inlined, jitted, view
from solver.problem.tables import NONE, Problem


@view
def steps_of(problem: Problem, routing: int) -> Array:
    return problem.numbers[problem.routings[routing].first : problem.routings[routing].end]


@inlined
def routing_of(problem: Problem, operation: int) -> int:
    """Its job must have several."""
    routing = int(problem.jobs[problem.operations[operation].job].first_routing)
    while problem.routings[routing].end <= operation:
        routing += 1
    return routing


@jitted
def choose_routing(problem: Problem, options: Array, job: int, chosen: int) -> None:
    """Those of its operations that were not left out keep their options."""
    for routing in range(problem.jobs[job].first_routing, problem.jobs[job].end_of_routings):
        for operation in steps_of(problem, routing):
            row = problem.operations[operation]
            if routing != chosen:
                options[operation] = row.left_out
            elif options[operation] == row.left_out:
                options[operation] = row.first_option


@inlined
def choose_first_routings(problem: Problem, options: Array) -> None:
    for operation in range(problem.size):
        options[operation] = problem.operations[operation].first_option
    for job in range(len(problem.jobs)):
        choose_routing(problem, options, job, problem.jobs[job].first_routing)


@jitted
def make_routings_sound(problem: Problem, order: Array, options: Array, chosen: Array) -> None:
    """Some operators mix the options of several routings. A job then gets that of its first operation in the order.

    `chosen` is room for one number a job.
    """
    for job in range(len(problem.jobs)):
        chosen[job] = problem.jobs[job].first_routing
    for position in range(problem.size - 1, -1, -1):
        operation = order[position]
        row = problem.operations[operation]
        if row.left_out != NONE and options[operation] != row.left_out:
            chosen[row.job] = routing_of(problem, operation)
    for job in range(len(problem.jobs)):
        choose_routing(problem, options, job, chosen[job])
