"""What will happen in a pump repair shop: what comes in, what it needs, and how late approvals and kits are.

Times are working minutes, as in `benchmarks.month`.
"""

import math
import random
from typing import Any, NamedTuple

from benchmarks.generator import CALENDARS, START
from benchmarks.month.story import DAY

DAYS = 30
ORDERS_A_DAY = 2.5
VARIATION = 0.3
APPROVAL = "approval"
INSPECTION = "inspect"
ASSEMBLY = "assemble"  # It takes a kit of spare parts, which is ordered when the pump comes in.
PLANNED_APPROVAL_HOURS = 48
MEAN_APPROVAL = 2 * DAY  # With weekends, that is a third more than is planned.
APPROVAL_VARIATION = 0.8
KIT_LEAD = 4 * DAY
SHARE_OF_LATE_KITS = 0.35
MEAN_SLIP = 2 * DAY

MACHINES = {"strip": 1, INSPECTION: 1, "weld": 1, "turn": 2, "balance": 1, ASSEMBLY: 2, "test": 1}
MINUTES = {"strip": 240, INSPECTION: 120, "weld": 720, "turn": 780, "balance": 420, ASSEMBLY: 540, "test": 180}
TOLD_CHANCES = {"weld": 0.3, "turn": 0.6, "balance": 0.3}  # The true ones are up to `CHANCE_ERROR` away.
CHANCE_ERROR = 0.2
SIZES = {"small pump": 0.7, "pump": 1.0, "large pump": 1.4}
ROUTING = ["strip", INSPECTION, APPROVAL, "weld", "turn", "balance", ASSEMBLY, "test"]


class Repair(NamedTuple):
    id: str
    product: str
    arrival: int
    minutes: dict[str, int]  # What each step that it needs really takes, in order.
    kit_comes: int

    @property
    def expected_work(self) -> float:
        return SIZES[self.product] * sum(time * TOLD_CHANCES.get(name, 1) for name, time in MINUTES.items())


def kit_for(product: str) -> str:
    return f"kit for {product}"


def plant() -> dict[str, Any]:
    machines = [(f"{group} {number}", group) for group, count in MACHINES.items() for number in range(count)]
    return {
        "id": "pumps",
        "start": START.isoformat(),
        "progress": "reported",
        "calendars": CALENDARS,
        "machines": [{"id": name, "groups": [group], "calendar": "two shifts"} for name, group in machines],
        "materials": [{"id": kit_for(product)} for product in SIZES],
        "products": [{"id": product, "operations": [_step(product, name) for name in ROUTING]} for product in SIZES],
    }


def _step(product: str, name: str) -> dict[str, Any]:
    if name == APPROVAL:
        return {"id": name, "awaits": APPROVAL, "duration": 60 * PLANNED_APPROVAL_HOURS}
    uses = [{"material": kit_for(product), "quantity": 1}] if name == ASSEMBLY else []
    duration = round(SIZES[product] * MINUTES[name])
    return {"id": name, "group": name, "duration": duration, "chance": TOLD_CHANCES.get(name), "uses": uses}


def repairs_of(seed: int) -> list[Repair]:
    draw = random.Random(seed)
    chances = {name: told + draw.uniform(-CHANCE_ERROR, CHANCE_ERROR) for name, told in TOLD_CHANCES.items()}
    arrivals = sorted(draw.randrange(DAYS * DAY) for _ in range(round(DAYS * ORDERS_A_DAY)))
    return [_repair(draw, f"R{number}", arrival, chances) for number, arrival in enumerate(arrivals)]


def _repair(draw: random.Random, name: str, arrival: int, chances: dict[str, float]) -> Repair:
    product = draw.choice(list(SIZES))
    minutes = {}
    for step in (step for step in ROUTING if draw.random() < chances.get(step, 1)):
        if step == APPROVAL:
            minutes[step] = _around(draw, MEAN_APPROVAL, APPROVAL_VARIATION)
        else:
            minutes[step] = _around(draw, SIZES[product] * MINUTES[step], VARIATION)
    slip = round(draw.expovariate(1 / MEAN_SLIP)) if draw.random() < SHARE_OF_LATE_KITS else 0
    return Repair(name, product, arrival, minutes, arrival + KIT_LEAD + slip)


def _around(draw: random.Random, mean: float, variation: float) -> int:
    deviation = math.sqrt(math.log1p(variation**2))
    return max(round(mean * draw.lognormvariate(-(deviation**2) / 2, deviation)), 1)
