"""What an event costs, in a shop without people, in one with a crew, and in one with skills and ovens."""

from benchmarks.report import Bench
from benchmarks.suites.events import plain, skilled, staffed


def run(bench: Bench) -> None:
    plain.run(bench)
    staffed.run(bench)
    skilled.run(bench)
