"""What an event costs, in a shop without people and in one with them."""

from benchmarks.report import Bench
from benchmarks.suites.events import plain, staffed


def run(bench: Bench) -> None:
    plain.run(bench)
    staffed.run(bench)
