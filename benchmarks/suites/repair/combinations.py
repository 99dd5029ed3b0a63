"""The memory that a run takes as the same steps come in more and more combinations of attributes."""

import math

from benchmarks.report import Bench
from benchmarks.suites.links.growth import peak_megabytes
from benchmarks.suites.repair.plants import generate_painted_plant

VALUES = [{"colour": 2, "size": 2}, {"colour": 25, "size": 20}, {"colour": 100, "size": 50}]


def memory_of_attributes(bench: Bench) -> None:
    orders = bench.pick(500, 5000)
    rows = []
    for values in bench.track(VALUES):
        shop = generate_painted_plant(orders, 1, values)
        for job in shop["jobs"]:
            del job["operations"][2:]
        rows.append([min(math.prod(values.values()), orders), sum(values.values()), peak_megabytes(shop)])
    bench.table(f"{orders:,} orders of two steps.", ["combinations", "values", "peak MB allocated"], rows)
