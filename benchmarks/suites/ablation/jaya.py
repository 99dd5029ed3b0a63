"""What learning from the best and the worst schedule earns. Without it, each member searches on from where it is."""

from itertools import product
from typing import NamedTuple

from benchmarks.cases import unplanned
from benchmarks.generator import generate_job_shop, generate_shop
from benchmarks.intervals import interval
from benchmarks.report import Bench
from solver import MaxRuntime, Objective
from solver.djaya.ensembles import Recipe

# These are small enough for a population to matter, and too hard to be solved outright.
CASES = {
    "job shop of 20 jobs and 20 machines, makespan": (generate_job_shop(20, 20), Objective.MAKESPAN),
    "shop-220, makespan": (generate_shop(16, 12, 220), Objective.MAKESPAN),
    "shop-130, total_flow_time": (generate_shop(12, 10, 130), Objective.TOTAL_FLOW_TIME),
}


class Trial(NamedTuple):
    seconds: float
    case: str
    seed: int
    learns: bool


def _best_value(trial: Trial) -> int:
    body, objective = CASES[trial.case]
    recipe = Recipe(jaya_update=trial.learns)
    return unplanned(body).front(objective, MaxRuntime(trial.seconds), trial.seed, threads=1, recipe=recipe)[-1][1]


def _gains(bench: Bench, seconds: float, seeds: range) -> list[str]:
    """Returns the gain in % on each case, and then over all of them."""
    trials = [Trial(seconds, *rest) for rest in product(CASES, seeds, (True, False))]
    values = list(bench.on_every_core(_best_value, trials))
    gains = [100 * (1 - with_it / without) for with_it, without in zip(values[::2], values[1::2], strict=True)]
    by_case = [gains[first : first + len(seeds)] for first in range(0, len(gains), len(seeds))]
    return [*map(interval, by_case), interval(gains)]


def jaya(bench: Bench) -> None:
    seeds_by_limit = bench.pick({0.5: 2}, {2: 10, 30: 4})
    rows = [[seconds, seeds, *_gains(bench, seconds, range(seeds))] for seconds, seeds in seeds_by_limit.items()]
    title = "First plans on one thread: by how many % the Jaya update lessens the value, with 95% intervals."
    bench.table(title, ["seconds", "seeds", *CASES, "all"], rows)
