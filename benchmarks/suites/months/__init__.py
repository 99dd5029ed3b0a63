"""Weeks on a simulated floor: what was really late, and how long a machine waits for its answer."""

from benchmarks.report import Bench
from benchmarks.suites.months import answer_time, lateness


def run(bench: Bench) -> None:
    answer_time.run(bench)
    lateness.run(bench)
