"""Plants with crews, setters, moulds, waits and links."""

from benchmarks.report import Bench
from benchmarks.suites.links.against_cpsat import against_cpsat
from benchmarks.suites.links.growth import growth


def run(bench: Bench) -> None:
    growth(bench)
    against_cpsat(bench)
