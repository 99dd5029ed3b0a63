"""Small stopping rules that compose."""

from dataclasses import dataclass
from threading import Event
from typing import Protocol


class Stop(Protocol):
    @property
    def counts_iterations(self) -> bool:
        """Whether the rule can end a search at a point that does not depend on the clock."""

    def progress(self, iterations: int, seconds: float) -> float:
        """How far the search has come; it stops at 1."""


@dataclass(frozen=True)
class MaxRuntime:
    seconds: float
    counts_iterations = False

    def progress(self, iterations: int, seconds: float) -> float:
        return seconds / self.seconds if self.seconds else 1.0


@dataclass(frozen=True)
class MaxIterations:
    iterations: int
    counts_iterations = True

    def progress(self, iterations: int, seconds: float) -> float:
        # The first population is made before iteration 0 begins.
        return (iterations + 1) / (self.iterations + 1)


@dataclass(frozen=True)
class Cancelled:
    event: Event
    counts_iterations = False

    def progress(self, iterations: int, seconds: float) -> float:
        return float(self.event.is_set())


class FirstOf:
    def __init__(self, *rules: Stop) -> None:
        self.rules = rules
        self.counts_iterations = any(rule.counts_iterations for rule in rules)

    def progress(self, iterations: int, seconds: float) -> float:
        return max(rule.progress(iterations, seconds) for rule in self.rules)
