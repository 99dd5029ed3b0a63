"""What an event costs as a plant grows, through a real server on SQLite. Times are in health checks too."""

import sqlite3
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from statistics import median
from threading import Thread
from typing import Any

from app.client import Client
from benchmarks.generator import generate_plant, generate_shop
from benchmarks.report import Bench
from benchmarks.suites.events.server import seconds_for
from tests.support.processes import Processes, eventually

REPORTS = 1000
FIRST_PLAN = {"objective": "weighted_tardiness", "time_limit": 1}


@contextmanager
def _serving(body: dict[str, Any]) -> Iterator[tuple[Client, Path]]:
    with tempfile.TemporaryDirectory() as folder, Processes(Path(folder)) as processes:
        database = Path(folder) / "events.db"
        with Client("s", http=processes.serve(database, requests_per_second=10**6).http()) as client:
            eventually(lambda: client.http.get("/readyz").is_success)
            client.wait(str(client.create_shop({**body, "solve": FIRST_PLAN})["run"]))
            yield client, database


def _bytes_in(database: Path) -> int:
    with closing(sqlite3.connect(database)) as connection:
        pages, free, size = (
            connection.execute(f"PRAGMA {name}").fetchone()[0] for name in ("page_count", "freelist_count", "page_size")
        )
    return int((pages - free) * size)


def _reports(body: dict[str, Any], most: int) -> list[Any]:
    """Each operation is reported to start and to finish three minutes after it was planned to."""
    with _serving(body) as (client, database):
        rows = client.schedule()["gantt"]["operations"]
        facts = sorted(
            (row[field], field == "start", row["job"], row["operation"]) for row in rows for field in ("start", "end")
        )[:most]
        before, seconds = _bytes_in(database), []
        for number, (planned, is_start, job, step) in enumerate(facts):
            at = datetime.fromisoformat(planned) + timedelta(minutes=3)
            seconds.append(
                seconds_for(partial(client.started if is_start else client.finished, str(number), at, job, step))
            )
        size = (_bytes_in(database) - before) / len(facts)
        health = median(seconds_for(partial(client.http.get, "/healthz")) for _ in range(200))
        early, late = (
            median(seconds_for(partial(client.schedule, number + back)) for back in range(-40, 0, 8))
            for number in (50, len(facts))
        )
        undoing = seconds_for(partial(client.retract, "undo", at, event="0"))
    report, slow = median(seconds), sorted(seconds)[len(seconds) * 95 // 100]
    return [f"{len(rows):,}", 1000 * report, report / health, 1000 * slow, f"{size:,.0f}", late / early, undoing]


def _rush_order(body: dict[str, Any]) -> list[Any]:
    *jobs, rush = body["jobs"]
    with _serving({**body, "jobs": jobs}) as (client, _):
        began = time.perf_counter()
        run = client.wait(client.insert("rush", body["start"], [rush], solve={"time_limit": 2})["id"])["id"]
        client.alternatives(run)
        answered = time.perf_counter() - began
        commit = seconds_for(
            lambda: client.http.post(f"/v1/shops/s/runs/{run}/alternatives/recommended/commit").raise_for_status()
        )
        whole = seconds_for(lambda: client.http.get("/v1/shops/s/schedule"))
        part = seconds_for(partial(client.schedule, machines=[machine["id"] for machine in body["machines"][:20]]))
    return [f"{sum(len(job['operations']) for job in body['jobs']):,}", answered, commit, whole, part]


def _long_list(body: dict[str, Any]) -> list[Any]:
    """Meanwhile another shop takes a report every 20 ms."""
    with _serving(generate_plant(20, 1)) as (small, _), Client("large", http=small.http) as large:
        large.create_shop({**body, "jobs": [], "schedule": []})
        row, figures, waits = small.schedule()["gantt"]["operations"][0], [], []
        for name in ("new", "unchanged"):
            sync = Thread(target=large.sync_jobs, args=[name, body["start"], body["jobs"]])
            began = time.perf_counter()
            sync.start()
            while sync.is_alive():
                waits.append(
                    seconds_for(
                        partial(
                            small.progress, str(len(waits)), row["start"], row["job"], row["operation"], remaining=9
                        )
                    )
                )
                sync.join(0.02)
            figures.append(time.perf_counter() - began)
    return [f"{len(body['jobs']):,}", *figures, 1000 * median(waits), 1000 * max(waits)]


def run(bench: Bench) -> None:
    most = bench.pick(100, REPORTS)
    rows = [_reports(generate_plant(orders, 1), most) for orders in bench.track(bench.pick([120], [120, 1200]))]
    headings = [
        "median, ms",
        "in health checks",
        "p95, ms",
        "bytes",
        "reading a late version / an early one",
        "retracting the first, s",
    ]
    bench.table(f"{most:,} reports on a plant.", ["operations", *headings], rows)
    headings = [
        "event to checked alternatives, s",
        "commit with its Gantt data, s",
        "all Gantt data, s",
        "20 machines', s",
    ]
    row = _rush_order(generate_shop(*bench.pick((250, 50, 2500), (5000, 1000, 50_000))))
    bench.table("A rush order, with a time limit of 2 s.", ["operations", *headings], [row])
    headings = ["all new, s", "unchanged, s", "another shop's report: median, ms", "slowest, ms"]
    plant = generate_plant(120, 1)
    jobs = [{**plant["jobs"][number % 120], "id": str(number)} for number in range(bench.pick(500, 10_000))]
    bench.table("An ERP's list.", ["orders", *headings], [_long_list({**plant, "jobs": jobs})])
