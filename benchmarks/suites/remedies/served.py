"""A search for remedies in a running service: how long it takes, and what an event meanwhile has to wait."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

from app.client import Client
from benchmarks.generator import generate_staffed_plant
from benchmarks.report import Bench
from tests.support.processes import Processes

ORDERS, REPEATS = 126, 3
HEAD_START = 1  # Seconds for which the search has been going when the event comes.


def _seconds(work: Callable[[], object]) -> float:
    began = time.monotonic()
    work()
    return time.monotonic() - began


def _event_and_its_run(client: Client, name: str, at: str, job: str) -> tuple[float, float]:
    began = time.monotonic()
    run = client.change_job(name, at, job, details={"note": name})
    answered = time.monotonic() - began
    client.wait(run["id"])
    return answered, time.monotonic() - began


def _one_that_needs_overtime(client: Client, jobs: list[dict[str, Any]]) -> str:
    """The search takes longest for such an order."""
    late = [job["id"] for job in reversed(jobs) if job["end"] > job["due"]]
    return next(name for name in late if any(one["kind"] == "overtime" for one in client.remedies(name)["remedies"]))


def while_serving(bench: Bench) -> None:
    body = generate_staffed_plant(ORDERS, 2) | {
        "defaults": {"objective": "weighted_tardiness", "stability": "sequence"}
    }
    with tempfile.TemporaryDirectory() as folder, Processes(Path(folder)) as processes:
        client = Client(body["id"], http=processes.serve("remedies.db").http())
        client.wait(str(client.create_shop(body)["run"]))
        schedule = client.schedule()
        job = _one_that_needs_overtime(client, schedule["gantt"]["jobs"])
        whole = [_seconds(lambda: client.remedies(job)) for _ in range(REPEATS)]
        alone, meanwhile = [], []
        for number in range(REPEATS):
            alone.append(_event_and_its_run(client, f"alone {number}", schedule["at"], job))
            client.http.post(f"/v1/shops/{body['id']}/remedies", json={"jobs": [job]}).raise_for_status()
            time.sleep(HEAD_START)
            meanwhile.append(_event_and_its_run(client, f"meanwhile {number}", schedule["at"], job))
    rows = [
        ["remedies for one order", median(whole), ""],
        *(
            [name, median(one[column] for one in alone), median(one[column] for one in meanwhile)]
            for column, name in enumerate(["an event is answered", "its run is done"])
        ),
    ]
    size = len(schedule["gantt"]["operations"])
    bench.table(f"Seconds, at {size} operations.", ["", "alone", "during a search for remedies"], rows)
