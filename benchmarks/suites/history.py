"""Thousands of insertions and commits on one shop with steady open work: does history slow it, or bloat it?"""

import random
import tempfile
import time
from pathlib import Path
from statistics import mean

from benchmarks.report import Bench
from tests.support.api import Api
from tests.support.shops import at, insertion, job, shop

MACHINES = "ABCDE"
MINUTES_APART, MINUTES_AHEAD = 30, 600  # about twenty jobs are open at any time


def run(bench: Bench) -> None:
    rounds, draw, seconds, sizes = bench.pick(400, 5000), random.Random(0), [], []
    with tempfile.TemporaryDirectory() as folder, Api(str(Path(folder) / "history.db")) as api:
        api.create(shop(machines=MACHINES, schedule={}))
        for number in bench.track(range(1, rounds + 1)):
            steps = [{name: draw.randint(10, 30) for name in draw.sample(MACHINES, 2)} for _ in range(4)]
            order = job(number, *steps, release=at(number * MINUTES_APART + MINUTES_AHEAD))
            began = time.perf_counter()
            started = api.tell(
                insertion(number, number * MINUTES_APART, order, solve={"iterations": None, "time_limit": 1e-6})
            )
            api.work()
            api.commit(started["id"], "recommended")
            seconds.append(time.perf_counter() - began)
            api.service.queue.forget([started["id"]])  # as a worker's housekeeping would
            if number % (rounds // 4) == 0:
                with api.service.database.engine.connect() as connection:
                    pages, size = (
                        connection.exec_driver_sql(f"PRAGMA {name}").scalar() for name in ("page_count", "page_size")
                    )
                sizes.append(pages * size / (1 << 20))
    first, last = 1000 * mean(seconds[:100]), 1000 * mean(seconds[-100:])
    bench.table(
        f"{rounds:,} insertions and commits on SQLite, with the search cut to nothing.",
        [
            "first hundred, ms each",
            "last hundred, ms each",
            "ratio",
            *(f"MB after {rounds * part // 4:,}" for part in (1, 2, 3, 4)),
        ],
        [[first, last, last / first, *sizes]],
    )
