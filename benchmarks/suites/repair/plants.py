"""Generated plants, each with one feature of a repair shop."""

import random
from typing import Any

from benchmarks.generator import generate_plant

LONGEST_WAITS = [30, 120, 240]
LONGEST_UNPAUSED = 720  # It leaves time in the same day for what follows.
ATTRIBUTES = {"colour": 6, "size": 3}


def generate_waiting_plant(orders: int, seed: int = 0) -> dict[str, Any]:
    """In each order, one or two steps cannot pause and must be followed within four hours at most."""
    shop = generate_plant(orders, seed)
    draw = random.Random(seed)
    shop["id"] = f"waits-{orders}-{seed}"
    for job in shop["jobs"]:
        steps = [step for step in job["operations"][:-1:2] if step["duration"] <= LONGEST_UNPAUSED]
        for step in draw.sample(steps, min(draw.randint(1, 2), len(steps))):
            step |= {"max_wait": draw.choice(LONGEST_WAITS), "pausable": False}
    return shop


def generate_routed_plant(orders: int, seed: int = 0) -> dict[str, Any]:
    """Each order has a second routing, in which one longer step on another group stands for two."""
    shop = generate_plant(orders, seed)
    draw = random.Random(seed)
    shop["id"] = f"routings-{orders}-{seed}"
    groups = sorted({machine["groups"][0] for machine in shop["machines"]})
    for job in shop["jobs"]:
        usual = job.pop("operations")
        place = draw.randrange(len(usual) - 1)
        pair = usual[place : place + 2]
        group = draw.choice([name for name in groups if all(step["group"] != name for step in pair)])
        duration = round(sum(step["duration"] for step in pair) * draw.uniform(0.9, 1.3))
        other = [*usual[:place], pair[0] | {"id": "in one", "group": group, "duration": duration}, *usual[place + 2 :]]
        job["routings"] = [{"id": "usual", "operations": usual}, {"id": "other", "operations": other}]
    return shop


def generate_gated_plant(orders: int, seed: int = 0) -> dict[str, Any]:
    """After its first step each order awaits an approval, and its third step may not be needed."""
    shop = generate_plant(orders, seed)
    draw = random.Random(seed)
    shop["id"] = f"gates-{orders}-{seed}"
    for job in shop["jobs"]:
        job["operations"][2]["chance"] = draw.choice([0.3, 0.7])
        job["operations"].insert(1, {"id": "approval", "awaits": "approval", "duration": 1440})
    return shop


def generate_painted_plant(orders: int, seed: int = 0, values: dict[str, int] = ATTRIBUTES) -> dict[str, Any]:
    """Its changeovers are by attribute. As long as there are enough `values`, no two orders are alike."""
    shop = generate_plant(orders, seed)
    shop["id"] = f"attributes-{orders}-{seed}"
    rules = [{"attribute": name, "from": "*", "to": "*", "duration": 10} for name in values]
    for machine in (machine for machine in shop["machines"] if machine["setups"]):
        machine["setups"] = rules
    for number, job in enumerate(shop["jobs"]):
        attributes = {}
        rest = number
        for name, count in values.items():
            rest, value = divmod(rest, count)
            attributes[name] = str(value)
        for step in job["operations"]:
            step |= {"family": None, "attributes": attributes}
    return shop


BY_FEATURE = {
    "longest waits": generate_waiting_plant,
    "routings": generate_routed_plant,
    "gates and chances": generate_gated_plant,
    "attributes": generate_painted_plant,
}
