"""What events and first plans cost in a shop with people, through real servers on SQLite."""

import time
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from statistics import median
from typing import Any, NamedTuple

from app.client import Client
from benchmarks.generator import START, generate_plant
from benchmarks.report import Bench
from benchmarks.suites.events.server import PATIENCE, seconds_for, serving

CREW_SHARE = 0.7  # people for each machine
LATE_BY = timedelta(minutes=3)
FIRST_PLAN = {"objective": "weighted_tardiness", "time_limit": 1}
Body = dict[str, Any]


class Figure(NamedTuple):
    name: str
    body: Body
    measure: Callable[[Client, Body], float]


def _with_crews(orders: int, crews: int = 1) -> Body:
    """Returns a plant in which every operation needs one person of each crew."""
    shop = generate_plant(orders, 1)
    names = [f"crew {number}" for number in range(crews)]
    shop["resources"] = [{"id": name, "capacity": round(CREW_SHARE * len(shop["machines"]))} for name in names]
    for job in shop["jobs"]:
        for step in job["operations"]:
            step["needs"] = [{"resource": name} for name in names]
    return shop


def _with_absences(orders: int, count: int) -> Body:
    """Somebody is away for a quarter of an hour in every twenty minutes."""
    starts = [START + timedelta(minutes=20 * number) for number in range(count)]
    away = {"type": "closure", "resources": ["crew 0"], "amount": 1}
    absences = [
        {**away, "start": start.isoformat(), "end": (start + timedelta(minutes=15)).isoformat()} for start in starts
    ]
    return {**_with_crews(orders), "standing": {"hours_changes": absences}}


def _first_plan(client: Client, body: Body) -> float:
    began = time.perf_counter()
    run = client.wait(str(client.create_shop({**body, "solve": FIRST_PLAN})["run"]), PATIENCE)
    if not run["committed"]:
        raise RuntimeError(f"there is no first plan: {run['error']}")
    return time.perf_counter() - began


def _report_finishes(client: Client, body: Body, count: int) -> list[float]:
    _first_plan(client, body)
    rows = sorted(client.schedule()["gantt"]["operations"], key=lambda row: row["end"])
    seconds = []
    for number, row in enumerate(rows[:count]):
        at = datetime.fromisoformat(row["end"]) + LATE_BY
        seconds.append(seconds_for(partial(client.finished, str(number), at, row["job"], row["operation"])))
    return seconds


def _a_report(client: Client, body: Body, count: int) -> float:
    return median(_report_finishes(client, body, count))


def _a_retractions_preview(client: Client, body: Body, count: int) -> float:
    _report_finishes(client, body, count + 1)
    retraction = {"id": "undo", "type": "retraction", "at": body["start"], "event": "0"}
    return seconds_for(lambda: client.http.post("/v1/shops/s/events/preview", json=retraction).raise_for_status())


def _measured(figure: Figure) -> float:
    """Returns its seconds. Each has a new server, so that none slows the next."""
    with serving() as client:
        return figure.measure(client, figure.body)


def _a_health_check(client: Client, _: Body) -> float:
    return median(seconds_for(partial(client.http.get, "/healthz")) for _ in range(200))


def run(bench: Bench) -> None:
    small, middle, large = bench.pick((20, 40, 110), (110, 330, 1100))
    reports = partial(_a_report, count=bench.pick(5, 15))
    later = bench.pick(20, 200)
    figures = [
        Figure("A report, with a crew", _with_crews(small), reports),
        Figure("A report, with a crew", _with_crews(large), reports),
        Figure("A report, with 20 needs each", _with_crews(small, 20), reports),
        Figure(
            f"Preview of a retraction, {later} reports later",
            _with_crews(middle),
            partial(_a_retractions_preview, count=later),
        ),
        Figure("A first plan with a limit of 1 s, with 20 needs each", _with_crews(small, 20), _first_plan),
        Figure("The same with 3,000 absences", _with_absences(small, 3000), _first_plan),
    ]
    health_check = _measured(Figure("A health check", {}, _a_health_check))
    rows = []
    for figure in bench.track(figures):
        seconds = _measured(figure)
        operations = sum(len(job["operations"]) for job in figure.body["jobs"])
        rows.append([figure.name, f"{operations:,}", f"{seconds:.3f}", f"{seconds / health_check:,.0f}"])
    headings = ["case", "operations", "seconds", "in health checks"]
    bench.table("Seven people for every ten machines. Each report is three minutes late.", headings, rows)
