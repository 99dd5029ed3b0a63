"""The service under load: latency during a solve, and the gain from a second worker."""

import asyncio
import random
import tempfile
import time
from pathlib import Path
from statistics import quantiles

import httpx

from app.client import Client
from benchmarks.generator import PAPER_SIZES, generate_shop
from benchmarks.report import Bench
from tests.support.processes import Processes, eventually
from tests.support.shops import insertion, job, small_shop

CLIENTS, PAUSE_SECONDS = 50, 2.0


async def _clients(address: str, seconds: float) -> tuple[list[float], list[float]]:
    """Each has a shop; it posts an order, reads the run's status twice, and pauses. Any error ends the benchmark."""
    posts: list[float] = []
    reads: list[float] = []

    async def timed(times: list[float], request: httpx.Request) -> httpx.Response:
        began = time.perf_counter()
        reply = (await http.send(request)).raise_for_status()
        times.append(1000 * (time.perf_counter() - began))
        return reply

    async def one(shop: int) -> None:
        draw, number = random.Random(shop), 0
        while await asyncio.sleep(draw.uniform(0, 2 * PAUSE_SECONDS), True) and time.monotonic() < deadline:
            number += 1
            order = insertion(number, 2, job(number, {"A": 5, "B": 6}))
            reply = await timed(posts, http.build_request("POST", f"/v1/shops/{shop}/events", json=order))
            for _ in range(2):
                await timed(reads, http.build_request("GET", reply.headers["Location"]))

    async with httpx.AsyncClient(base_url=address, timeout=60, trust_env=False) as http:
        for shop in range(CLIENTS):
            (await http.post("/v1/shops", json=small_shop(id=shop))).raise_for_status()
        deadline = time.monotonic() + seconds
        await asyncio.gather(*map(one, range(CLIENTS)))
    return posts, reads


def _latency(seconds: float, *, solving: bool) -> list[float]:
    with tempfile.TemporaryDirectory() as folder, Processes(Path(folder)) as processes:
        server = processes.serve("load.db", *([] if solving else ["--no-worker"]))
        with Client("busy", http=server.http()) as client:
            run = client.create_shop(
                {**generate_shop(*PAPER_SIZES[-1]), "solve": {"time_limit": 600, "objective": "total_flow_time"}}
            )["run"]
            if solving:
                eventually(lambda: client.alternatives(str(run))["alternatives"])
            posts, reads = asyncio.run(_clients(str(client.http.base_url), seconds))
    return [len(posts) + len(reads), quantiles(posts, n=20)[-1], quantiles(reads, n=20)[-1]]


def _seconds_for_a_queue(workers: int, runs: int) -> float:
    with tempfile.TemporaryDirectory() as folder, Processes(Path(folder)) as processes:
        http = processes.serve("queue.db", "--no-worker").http()
        for worker in [processes.start("worker", database="queue.db", threads=1) for _ in range(workers)]:
            worker.says("is ready")
        body, began = {**generate_shop(*PAPER_SIZES[-1]), "solve": {"iterations": 4}}, time.perf_counter()
        clients = [Client(str(number), http=http) for number in range(runs)]
        for client, run in [(client, client.create_shop(body)["run"]) for client in clients]:
            if client.wait(str(run))["status"] != "done":
                raise RuntimeError(f"run {run} did not finish")
        return time.perf_counter() - began


def run(bench: Bench) -> None:
    seconds, runs = bench.pick(5, 20), bench.pick(4, 10)
    idle, busy = (_latency(seconds, solving=solving) for solving in bench.track([False, True]))
    rows = [["no solve", *idle], ["during a solve", *busy], ["ratio", "", busy[1] / idle[1], busy[2] / idle[2]]]
    bench.table(
        f"{CLIENTS} clients for {seconds} s, on SQLite, with no errors.",
        ["", "requests", "p95 of an event's 202, ms", "p95 of a status read, ms"],
        rows,
    )
    one, two = (_seconds_for_a_queue(workers, runs) for workers in bench.track([1, 2]))
    bench.table(
        f"{runs} runs of 4 iterations; one thread a worker.",
        ["one worker, s", "two workers, s", "ratio"],
        [[one, two, one / two]],
    )
