"""Generated plants with materials."""

import random
from collections import Counter
from datetime import timedelta
from typing import Any

from benchmarks.generator import START, generate_plant

ORDERS_A_MATERIAL = 4
ORDERS_A_MAKER = 10
IN_STOCK = 0.4  # Of what the orders use.
DELIVERY_DAYS = [2, 3, 4, 7, 8, 9, 10]  # After the start, which is a Monday.


def generate_stocked_plant(orders: int, seed: int = 0) -> dict[str, Any]:
    """Each order uses one or two bought materials. Two purchases of each bring what the stock lacks.

    A few early orders make a part for two later ones.
    """
    shop = generate_plant(orders, seed)
    draw = random.Random(seed)
    jobs = shop["jobs"]
    bought = [f"bought {number}" for number in range(orders // ORDERS_A_MATERIAL)]
    wanted = Counter[str]()
    for job in jobs:
        for name in draw.sample(bought, draw.randint(1, 2)):
            quantity = draw.randint(1, 3)
            _let_use(draw.choice(job["operations"]), name, quantity)
            wanted[name] += quantity
    shop["id"] = f"stocked-{orders}-{seed}"
    shop["materials"] = [{"id": name, "stock": int(IN_STOCK * wanted[name])} for name in bought]
    shop["purchases"] = [purchase for one in shop["materials"] for purchase in _purchases(draw, one, wanted[one["id"]])]
    for maker in draw.sample(jobs[: orders // 2], orders // ORDERS_A_MAKER):
        maker |= {"makes": f"made by {maker['id']}", "quantity": 2}
        shop["materials"].append({"id": maker["makes"]})
        for taker in draw.sample(jobs[orders // 2 :], 2):
            _let_use(taker["operations"][-1], maker["makes"], 1)
    return shop


def _let_use(step: dict[str, Any], material: str, quantity: int) -> None:
    step.setdefault("uses", []).append({"material": material, "quantity": quantity})


def _purchases(draw: random.Random, material: dict[str, Any], wanted: int) -> list[dict[str, Any]]:
    lacking = wanted - material["stock"]
    return [
        {
            "id": f"{material['id']}/{number}",
            "material": material["id"],
            "quantity": quantity,
            "expected": (START + timedelta(days=draw.choice(DELIVERY_DAYS), hours=4)).isoformat(),
        }
        for number, quantity in enumerate([lacking // 2, lacking - lacking // 2])
        if quantity
    ]
