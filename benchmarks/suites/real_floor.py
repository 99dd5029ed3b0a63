"""Reshop against CP-SAT on shops with shifts, changeovers and due dates."""

from benchmarks.cases import from_body
from benchmarks.generator import generate_real_floor
from benchmarks.report import Bench
from benchmarks.suites.cpsat import compare
from solver import Objective

SIZES = [(12, 8, 100), (20, 12, 240), (32, 15, 400)]


def run(bench: Bench) -> None:
    cases = [from_body(generate_real_floor(*size)) for size in bench.pick(SIZES[:1], SIZES)]
    pairs = [(case, Objective.WEIGHTED_TARDINESS) for case in cases]
    pairs += [(cases[0], Objective.TOTAL_FLOW_TIME), (cases[len(cases) // 2], Objective.MAKESPAN)]
    compare(bench, pairs, bench.pick(0.3, 2.0), [])
