"""Reshop against CP-SAT when moves are edits to the machines' lists."""

from app.formats.case import read_case
from benchmarks.cases import promised, request_of
from benchmarks.generator import PAPER_SIZES, generate_plant, generate_shop
from benchmarks.report import Bench
from benchmarks.suites.cpsat import compare
from solver import Objective


def run(bench: Bench) -> None:
    bodies = [generate_shop(*size) for size in bench.pick(PAPER_SIZES[2:3], PAPER_SIZES[2::4])]
    cases = [promised(path.stem, read_case(path).shop) for path in bench.instances]
    cases = cases or [promised(body["id"], request_of(body)) for body in bodies]
    pairs = [(case, objective) for case in cases for objective in (Objective.MAKESPAN, Objective.WEIGHTED_TARDINESS)]
    if not bench.quick and not bench.instances:
        plant = generate_plant(60, seed=1)
        pairs.append((promised(plant["id"], request_of(plant)), Objective.WEIGHTED_TARDINESS))
    compare(bench, pairs, bench.pick(0.3, 2.0), [])
