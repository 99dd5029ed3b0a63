"""Those who quote a date for each pump, and then see to it: Reshop, or a plain rule."""

from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

from benchmarks.month.planner import Planner
from benchmarks.month.story import moment
from benchmarks.suites.repair import story
from benchmarks.suites.repair.floor import Office
from benchmarks.suites.repair.story import Repair

DEFAULTS = {"replan": "auto", "time_limit": 0.1}

# Each gives the working minutes to quote, from a number to tune, the pump, and the expected work of all open orders.
RULES: dict[str, Callable[[float, Repair, float], float]] = {
    "a fixed lead time": lambda factor, repair, load: factor * story.KIT_LEAD,
    "a multiple of its work": lambda factor, repair, load: factor * repair.expected_work,
    "the kit's lead, and a multiple of its work": lambda factor, repair, load: (
        story.KIT_LEAD + factor * repair.expected_work
    ),
    "the kit's lead, its work, and a multiple of the load": lambda factor, repair, load: (
        story.KIT_LEAD + repair.expected_work + factor * load / sum(story.MACHINES.values())
    ),
}


class RuleOffice(Office):
    """The floor goes by the earliest date that was quoted."""

    def __init__(self, rule: str, factor: float) -> None:
        self._rule = RULES[rule]
        self._factor = factor
        self._open: dict[str, Repair] = {}
        self.quotes: dict[str, datetime] = {}

    def quote(self, repair: Repair, now: int) -> None:
        load = sum(one.expected_work for one in self._open.values())
        self.quotes[repair.id] = moment(now + round(self._rule(self._factor, repair, load)))
        self._open[repair.id] = repair

    def rank(self, repair: Repair, step: str) -> float:
        return self.quotes[repair.id].timestamp()

    def hear_of_an_end(self, repair: Repair, step: str, now: int) -> None:
        if step == story.ROUTING[-1]:
            del self._open[repair.id]


class ReshopOffice(Office):
    """It quotes the safe date, which becomes the due date. The floor reports everything, and goes by the lists."""

    def __init__(self) -> None:
        self._planner = Planner(story.plant() | {"defaults": DEFAULTS})
        self.quotes: dict[str, datetime] = {}

    def _tell(self, kind: str, now: int, **fields: Any) -> bool:
        return self._planner.hear({"type": kind, "at": moment(now).isoformat(), **fields})

    def _tell_and_replan(self, kind: str, now: int, **fields: Any) -> None:
        if self._tell(kind, now, **fields):
            self._planner.run()

    def quote(self, repair: Repair, now: int) -> None:
        expected = moment(now + story.KIT_LEAD).isoformat()
        kit = {"id": repair.id, "material": story.kit_for(repair.product), "quantity": 1, "expected": expected}
        self._tell("purchase_change", now, purchase=kit)
        order = {"id": repair.id, "product": repair.product}
        date = self.quotes[repair.id] = datetime.fromtimestamp(self._planner.quote(order), UTC)
        self._tell_and_replan("job_insertion", now, jobs=[order | {"due": date.isoformat()}])

    def rank(self, repair: Repair, step: str) -> float:
        [place] = [one.placement for one in self._planner.shop.jobs[repair.id].operations if one.id == step]
        return place.start if place else self.quotes[repair.id].timestamp()

    def hear_of_a_start(self, repair: Repair, step: str, machine: str, now: int) -> None:
        self._tell_and_replan("operation_started", now, job=repair.id, operation=step, machine=machine)

    def hear_of_an_end(self, repair: Repair, step: str, now: int) -> None:
        self._tell_and_replan("operation_finished", now, job=repair.id, operation=step)
        if step == story.INSPECTION:
            findings = {name: int(name in repair.minutes) for name in story.TOLD_CHANCES}
            self._tell_and_replan("job_change", now, job=repair.id, chances=findings)

    def hear_of_a_kit(self, repair: Repair, now: int) -> None:
        self._tell_and_replan("purchase_received", now, purchase=repair.id)
