"""What a step needs, and what else its machine means for it."""

from collections import defaultdict
from functools import lru_cache
from typing import Literal, NamedTuple

Phase = Literal["setup", "run"]
PHASES: tuple[Phase, ...] = ("setup", "run")


class Skill(NamedTuple):
    name: str


Pool = str | Skill  # What a need draws on: a resource, by its id, or all who have a skill.


class Need(NamedTuple):
    resource: str  # With `is_skill`, the name of the skill.
    amount: float = 1.0
    during: Literal["all", "setup", "run"] = "all"
    is_skill: bool = False

    @property
    def pool(self) -> Pool:
        return Skill(self.resource) if self.is_skill else self.resource

    @property
    def kind(self) -> str:
        """Returns the field by which a request names it."""
        return "skill" if self.is_skill else "resource"

    def is_for(self, phase: Phase) -> bool:
        return self.during in {"all", phase}

    def overlaps(self, other: "Need") -> bool:
        """Returns whether both draw on the same pool in some phase."""
        return self.pool == other.pool and {self.during, other.during} != {"setup", "run"}


class Conditions(NamedTuple):
    """Those of one step on one machine. Each step has its own, so that begun work keeps them if the machine changes."""

    setup: int = 0  # The first part of its duration, which comes before the pieces.
    needs: tuple[Need, ...] = ()  # The machine's.
    is_outside: bool = False
    efficiency: float = 1.0
    batch_capacity: float | None = None  # If the machine is an oven.
    lead_days: float = 0  # The step's own, or else the machine's.
    attributes_of_a_load: tuple[str, ...] = ()  # Those for which the oven has changeovers.


USUAL = Conditions()


@lru_cache(maxsize=4096)
def joined(first: tuple[Need, ...], second: tuple[Need, ...]) -> tuple[Need, ...]:
    """Returns both lists as one. Amounts of the same resource add up, in the phases that they share."""
    if {need.pool for need in first}.isdisjoint(need.pool for need in second):
        return first + second
    amounts: dict[Need, dict[Phase, float]] = defaultdict(lambda: dict.fromkeys(PHASES, 0.0))
    for need in first + second:
        for phase in filter(need.is_for, PHASES):
            amounts[Need(need.resource, is_skill=need.is_skill)][phase] += need.amount
    needs = []
    for need, by_phase in amounts.items():
        if by_phase["setup"] == by_phase["run"]:
            needs.append(need._replace(amount=by_phase["run"]))
        else:
            needs += [need._replace(amount=amount, during=phase) for phase, amount in by_phase.items() if amount]
    return tuple(needs)
