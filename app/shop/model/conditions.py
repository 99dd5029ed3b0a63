"""What a step needs, and what else its machine means for it."""

from collections import defaultdict
from functools import lru_cache
from typing import Literal, NamedTuple

Phase = Literal["setup", "run"]
PHASES: tuple[Phase, ...] = ("setup", "run")


class Need(NamedTuple):
    resource: str
    amount: float = 1.0
    during: Literal["all", "setup", "run"] = "all"

    def is_for(self, phase: Phase) -> bool:
        return self.during in {"all", phase}


class Conditions(NamedTuple):
    """Those of one step on one machine. Each step has its own, so that begun work keeps them if the machine changes."""

    setup: int = 0  # The first part of its duration, which comes before the pieces.
    needs: tuple[Need, ...] = ()  # The machine's.
    is_outside: bool = False
    efficiency: float = 1.0


USUAL = Conditions()


@lru_cache(maxsize=4096)
def joined(first: tuple[Need, ...], second: tuple[Need, ...]) -> tuple[Need, ...]:
    """Returns both lists as one. Amounts of the same resource add up, in the phases that they share."""
    if {need.resource for need in first}.isdisjoint(need.resource for need in second):
        return first + second
    amounts: dict[str, dict[Phase, float]] = defaultdict(lambda: dict.fromkeys(PHASES, 0.0))
    for need in first + second:
        for phase in filter(need.is_for, PHASES):
            amounts[need.resource][phase] += need.amount
    needs = []
    for resource, by_phase in amounts.items():
        if by_phase["setup"] == by_phase["run"]:
            needs.append(Need(resource, by_phase["run"]))
        else:
            needs += [Need(resource, amount, phase) for phase, amount in by_phase.items() if amount]
    return tuple(needs)
