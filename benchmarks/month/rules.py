"""Dispatching rules. They see what Reshop sees, and decide anew whenever a machine is free."""

import math
from collections.abc import Callable
from statistics import mean
from typing import NamedTuple

from benchmarks.month.floor import Machine, Manager
from benchmarks.month.story import Order, Step, Story


class Case(NamedTuple):
    """A step that a machine could take."""

    order: Order
    step: Step
    length: int  # With its changeover.
    usual_length: float  # Of the work in its queue.
    now: int

    def slack(self, lead: float) -> float:
        """Each later step is expected to take `lead` times its planned time."""
        return self.order.due - self.now - self.length - lead * (self.step.work_left - self.step.planned)


def _apparent_cost(lookahead: float, lead: float) -> Callable[[Case], float]:
    """The apparent tardiness cost of Vepsalainen and Morton (1987), as a logarithm."""
    return lambda case: (
        math.log(case.length / case.order.weight) + max(case.slack(lead), 0) / (lookahead * case.usual_length)
    )


RULES: dict[str, Callable[[Case], float]] = {
    "due date": lambda case: case.order.due,
    "least slack": lambda case: case.slack(1),
    "weighted modified due date": lambda case: (case.length + max(case.slack(1.5), 0)) / case.order.weight,
    **{
        f"apparent cost {lookahead}, {lead}": _apparent_cost(lookahead, lead)
        for lookahead in (1, 2, 3)
        for lead in (1.5, 2)
    },
}


class RuleManager(Manager):
    def __init__(self, story: Story, rule: str) -> None:
        self._orders = story.orders
        self._rule = RULES[rule]

    def rank(self, machine: Machine, step: Step, queue: list[Step], now: int) -> tuple[float, ...]:
        length = step.planned + machine.changeover_for(step)
        usual_length = mean(other.planned for other in queue)
        return self._rule(Case(self._orders[step.order], step, length, usual_length, now)), length
