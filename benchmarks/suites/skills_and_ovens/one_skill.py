"""People who all have the same one skill must be planned as well as a pool of that size."""

from copy import deepcopy
from statistics import mean
from typing import Any

import solver
from benchmarks.cases import unplanned
from benchmarks.generator import generate_staffed_plant
from benchmarks.report import Bench
from benchmarks.suites.links.against_cpsat import HOUR, PLANTS, SCALES
from solver import MaxRuntime, Objective

POOL = "operators"
LATENESS = Objective.WEIGHTED_TARDINESS


def one_by_one(pooled: dict[str, Any]) -> dict[str, Any]:
    """Returns the same plant with a resource for each of its operators."""
    shop = deepcopy(pooled)
    [pool] = [resource for resource in shop["resources"] if resource["id"] == POOL]
    shop["resources"].remove(pool)
    for crew in pool["capacity"]:
        names = [f"{crew['calendar']} {number}" for number in range(crew["amount"])]
        shop["resources"] += [{"id": name, "calendar": crew["calendar"], "skills": [POOL]} for name in names]
    for need in (need for job in shop["jobs"] for step in job["operations"] for need in step["needs"]):
        if need["resource"] == POOL:
            need["skill"] = need.pop("resource")
    return shop


def one_skill_against_a_pool(bench: Bench) -> None:
    stop, seeds, rows = MaxRuntime(bench.pick(0.3, 2.0)), range(bench.pick(1, 3)), []
    for plant in bench.track(bench.pick(PLANTS[:1], PLANTS)):
        pooled = generate_staffed_plant(*plant)
        problems = [unplanned(body).problem for body in (pooled, one_by_one(pooled))]
        values = [[solver.solve(one, LATENESS, stop, seed).plans[-1].value for one in problems] for seed in seeds]
        pool, people = (mean(column) / (HOUR * SCALES[LATENESS]) for column in zip(*values, strict=True))
        rows.append([plant[0], pool, people, people / pool])
    bench.table("Lateness in weighted hours.", ["orders", "a pool", "people with one skill", "ratio"], rows)
