"""Small solver problems."""

import random

import numpy as np

from solver import Job, Machine, Objective, Operation, Slot, build_problem
from solver.djaya.searcher import new_searcher
from solver.problem.tables import NODE
from solver.schedule.graph import Solution
from solver.schedule.keep import keep_current


def problem_of(*jobs, machines=2, **options):
    """Each job is a list of operations, or of just their durations."""
    built = [Job([one if isinstance(one, Operation) else Operation(one) for one in job]) for job in jobs]
    return build_problem(built, [Machine()] * machines if isinstance(machines, int) else machines, **options)


def solution(problem, *elements):
    """From (operation, machine) pairs, in order."""
    option = np.zeros(problem.size, NODE)
    for operation, machine in elements:
        row = problem.operations[operation]
        ways = range(row.first_option, row.end_of_options)
        option[operation] = next(way for way in ways if problem.options[way].shop_machine == machine)
    return Solution(np.array([operation for operation, _ in elements], NODE), option)


def machines_of(problem, solution):
    return problem.options["shop_machine"][solution.option].tolist()


def searcher_for(problem, objective=Objective.MAKESPAN, seed=0):
    return new_searcher(problem, objective, seed)


def random_problem(seed, jobs=5, steps=4, machines=3):
    """All jobs but the last have a current schedule."""
    draw = random.Random(seed)

    def durations():
        return {machine: draw.randint(1, 9) for machine in draw.sample(range(machines), draw.randint(1, machines))}

    routes = [[durations() for _ in range(steps)] for _ in range(jobs)]
    old = problem_of(*routes[:-1], machines=machines)
    searcher = searcher_for(old)
    keep_current(old, searcher.graph, searcher.keys)
    slots = map(Slot, machines_of(old, searcher.graph), searcher.graph.starts.tolist())
    planned = [[Operation(times, current=next(slots)) for times in route] for route in routes[:-1]]
    return problem_of(*planned, routes[-1], machines=machines)
