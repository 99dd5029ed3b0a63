"""What a report and a receipt cost through a real server, as the plant grows and with a large list of materials."""

from collections.abc import Callable
from datetime import datetime, timedelta
from itertools import count
from statistics import median
from typing import Any

from app.client import Client
from benchmarks.generator import START
from benchmarks.report import Bench
from benchmarks.suites.events.server import PATIENCE, seconds_for, serving
from benchmarks.suites.materials.plants import generate_stocked_plant

ROUNDS = 15
SETTINGS = {"progress": "reported", "defaults": {"objective": "weighted_tardiness", "time_limit": 1}}


def _uses(client: Client, body: dict[str, Any]) -> dict[str, Callable[[], object]]:
    rows = iter(sorted(client.schedule()["gantt"]["operations"], key=lambda row: row["start"]))
    purchases = iter(body["purchases"])
    numbers = count()
    clock = START

    def stamps(minutes_later: int = 1) -> tuple[str, datetime]:
        """As the clock moves on, all work that should have started slides. That can cost more than the event."""
        nonlocal clock
        clock += timedelta(minutes=minutes_later)
        return str(next(numbers)), clock

    def report() -> None:
        row = next(rows)
        client.started(*stamps(), row["job"], row["operation"])

    return {
        "A report": report,
        "A receipt, with the clock standing": lambda: client.received(*stamps(0), next(purchases)["id"]),
        "A receipt, a minute later": lambda: client.received(*stamps(), next(purchases)["id"]),
        "The shortages": client.shortages,
        "A dispatch list": lambda: client.dispatch_list(body["machines"][0]["id"]),
    }


def _milliseconds(body: dict[str, Any]) -> dict[str, float]:
    with serving() as client:
        client.wait(str(client.create_shop(body | SETTINGS)["run"]), PATIENCE)
        uses = _uses(client, body)
        return {name: 1000 * median(seconds_for(use) for _ in range(ROUNDS)) for name, use in uses.items()}


def costs_of_events(bench: Bench) -> None:
    orders = bench.pick(80, 120)
    unused = [{"id": f"unused {number}", "stock": number % 7} for number in range(bench.pick(2000, 50_000))]
    small = generate_stocked_plant(orders, 1)
    plants = [small, generate_stocked_plant(10 * orders, 1), small | {"materials": [*small["materials"], *unused]}]
    first, larger, listed = map(_milliseconds, bench.track(plants))
    headings = ["use", f"{orders} orders", "ten times that", "growth", f"{len(unused):,} more materials", "ratio"]
    rows = [
        [name, own, larger[name], larger[name] / own, listed[name], listed[name] / own] for name, own in first.items()
    ]
    bench.table(f"Milliseconds, as the median of {ROUNDS}.", headings, rows)
