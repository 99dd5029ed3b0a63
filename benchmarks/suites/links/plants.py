"""Staffed plants, as first plans for the solver."""

from benchmarks.cases import unplanned
from benchmarks.generator import generate_staffed_plant
from solver.linked.tables import LinkedProblem


def problem_of(orders: int, seed: int) -> LinkedProblem:
    problem = unplanned(generate_staffed_plant(orders, seed)).problem
    assert isinstance(problem, LinkedProblem)
    return problem
