"""What each use costs in a plant with skills and ovens, at one size and at ten times that."""

from collections.abc import Callable
from datetime import timedelta
from itertools import count
from statistics import median
from typing import Any

from app.client import Client
from benchmarks.generator import START, generate_oven_plant, generate_skilled_plant
from benchmarks.report import Bench
from benchmarks.suites.events.server import PATIENCE, seconds_for, serving

DEFAULTS = {"objective": "delivery", "time_limit": 1}
ROUNDS = 3


def _plant(orders: int) -> dict[str, Any]:
    """Each need is for one whole person."""
    shop, heated = generate_skilled_plant(orders, 1), generate_oven_plant(orders, 1)
    for job, heated_job in zip(shop["jobs"], heated["jobs"], strict=True):
        for step in job["operations"]:
            step["needs"] = [need | {"amount": 1} for need in step["needs"]]
        own_steps = {step["id"]: step for step in job["operations"]}
        job["operations"] = [own_steps.get(step["id"], step) for step in heated_job["operations"]]
    return shop | {"machines": heated["machines"], "progress": "reported", "defaults": DEFAULTS}


def _uses(client: Client, body: dict[str, Any]) -> dict[str, Callable[[], object]]:
    rows = iter(sorted(client.schedule()["gantt"]["operations"], key=lambda row: row["start"]))
    minutes = count(1)

    def report() -> None:
        row, minute = next(rows), next(minutes)
        client.started(str(minute), START + timedelta(minutes=minute), row["job"], row["operation"])

    def rush() -> None:
        minute = next(minutes)
        order = body["jobs"][0] | {"id": f"rush {minute}"}
        client.wait(client.insert(str(minute), START + timedelta(minutes=minute), [order])["id"], PATIENCE)

    return {
        "A report": report,
        "A dispatch list": lambda: client.dispatch_list(body["machines"][0]["id"]),
        "The outlook": client.outlook,
        "A rush order, with a limit of 1 s": rush,
        "Remedies for all late orders, with a limit of 1 s": lambda: client.remedies(time_limit=1),
    }


def _costs(body: dict[str, Any]) -> dict[str, float]:
    with serving() as client:
        client.wait(str(client.create_shop(body)["run"]), PATIENCE)
        return {name: median(seconds_for(use) for _ in range(ROUNDS)) for name, use in _uses(client, body).items()}


def run(bench: Bench) -> None:
    plants = [_plant(orders) for orders in bench.pick((10, 30), (100, 1000))]
    small, large = map(_costs, bench.track(plants))
    sizes = [f"{sum(len(job['operations']) for job in body['jobs']):,} operations" for body in plants]
    rows = [[name, f"{small[name]:.3f}", f"{large[name]:.3f}", large[name] / small[name]] for name in small]
    bench.table(f"Skills and ovens: seconds, as the median of {ROUNDS}.", ["use", *sizes, "ratio"], rows)
