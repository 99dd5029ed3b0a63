"""What each part of the default algorithm earns."""

from benchmarks.report import Bench
from benchmarks.suites.ablation.jaya import jaya
from benchmarks.suites.ablation.parts import parts


def run(bench: Bench) -> None:
    jaya(bench)
    parts(bench)
