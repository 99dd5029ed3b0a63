"""Plants with crews, setters, moulds, waits and links."""

from benchmarks.generator import generate_staffed_plant
from benchmarks.report import Bench
from benchmarks.suites.links.against_cpsat import against_cpsat
from benchmarks.suites.links.growth import growth


def run(bench: Bench) -> None:
    growth(bench, generate_staffed_plant, "Ten times the orders.")
    against_cpsat(bench)
