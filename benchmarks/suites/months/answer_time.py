"""How long `take_next` takes where it must look ahead, and how that grows with the shop."""

import gc
import time
from statistics import median

from app.cli.serve import GC_THRESHOLDS
from benchmarks.generator import generate_plant, generate_staffed_plant
from benchmarks.month.planner import Planner
from benchmarks.report import Bench

PLANTS = {"plain": generate_plant, "with people and tools": generate_staffed_plant}
MACHINES_ASKED = 20
SLOWEST = 5  # Of those. The others may have had no choice.


def _milliseconds(planner: Planner, machine: str) -> float:
    began = time.perf_counter()
    planner.take_next(machine)
    return 1000 * (time.perf_counter() - began)


def _row(name: str, sizes: list[int]) -> list[object]:
    operations, times = [], []
    for orders in sizes:
        planner = Planner({**PLANTS[name](orders), "progress": "reported", "defaults": {"iterations": 0}})
        planner.run()
        machines = list(planner.shop.machines)
        asked = machines[:: max(len(machines) // MACHINES_ASKED, 1)]
        operations.append(len(planner.shop.operations()))
        times.append(median(sorted(_milliseconds(planner, machine) for machine in asked)[-SLOWEST:]))
    return [name, operations[0], round(times[0]), operations[1], round(times[1]), times[1] / times[0]]


def run(bench: Bench) -> None:
    sizes = bench.pick([13, 130], [130, 1300])
    headings = ["plant", "operations", "ms", "operations", "ms", "growth"]
    usual_thresholds = gc.get_threshold()
    gc.set_threshold(*GC_THRESHOLDS)  # As in a server.
    rows = [_row(name, sizes) for name in PLANTS]
    gc.set_threshold(*usual_thresholds)
    bench.table("`take_next` on a floor where every machine is free.", headings, rows)
