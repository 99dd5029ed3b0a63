"""Remedies for late orders: whether they hold, how little overtime they take, and how long the search takes."""

from benchmarks.report import Bench
from benchmarks.suites.remedies.plants import on_plants
from benchmarks.suites.remedies.served import while_serving
from benchmarks.suites.remedies.tiny import against_exhaustive_search


def run(bench: Bench) -> None:
    against_exhaustive_search(bench)
    on_plants(bench)
    while_serving(bench)
