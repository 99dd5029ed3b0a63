"""Staffed plants, as first plans for the solver."""

from benchmarks.cases import unplanned
from benchmarks.generator import generate_staffed_plant
from solver import Problem


def problem_of(orders: int, seed: int) -> Problem:
    return unplanned(generate_staffed_plant(orders, seed)).problem
