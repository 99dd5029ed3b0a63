"""What each part of the default algorithm earns, what a second thread earns, and what settling does."""

from itertools import product
from statistics import mean, stdev
from typing import Any

import numpy as np

from benchmarks.cases import Case, promised, request_of, unplanned
from benchmarks.fronts import gap, joint
from benchmarks.generator import PAPER_SIZES, generate_job_shop, generate_plant, generate_shop
from benchmarks.report import Bench
from solver import MaxIterations, MaxRuntime, Objective, Options, solve
from solver.djaya.ensembles import Recipe

COMMON = {"nothing": {}, "the second thread": {"threads": 1}}
LEFT_OUT: dict[Objective, dict[str, dict[str, Any]]] = {
    Objective.MAKESPAN: {
        **COMMON,
        "tabu search (annealing instead)": {"recipe": Recipe(own_operator=False)},
        "returns to the old machine": {"recipe": Recipe(ls5=False)},
    },
    Objective.TOTAL_FLOW_TIME: {
        **COMMON,
        "moves of whole jobs": {"recipe": Recipe(job_moves=False)},
        "redispatching": {"recipe": Recipe(redispatch=False)},
        "the job order": {"recipe": Recipe(job_order=False)},
        "the long walk": {"recipe": Recipe(long_walk=False)},
    },
    Objective.MAX_WORKLOAD: {"nothing": {}, "balancing (annealing instead)": {"recipe": Recipe(own_operator=False)}},
}


Variants = dict[str, dict[str, Any]]


def _without(**parts: str) -> Variants:
    return {"nothing": {}, **{name: {"recipe": Recipe(**{part: False})} for part, name in parts.items()}}


def _gaps(bench: Bench, cases: list[Case], objective: Objective, variants: Variants) -> list[list[Any]]:
    seconds, seeds, rows = bench.pick(0.3, 1.0), range(bench.pick(2, 3)), []
    fronts = {
        (name, case.name, seed): case.front(objective, MaxRuntime(seconds), seed, **{"threads": 2, **variants[name]})
        for seed, case, name in bench.track(list(product(seeds, cases, variants)))
    }
    best = {case.name: joint(front for key, front in fronts.items() if key[1] == case.name) for case in cases}
    for name in variants:
        gaps = np.array([[gap(fronts[name, case.name, seed], best[case.name]) for seed in seeds] for case in cases])
        error = stdev(gaps.mean(axis=0).tolist()) / len(seeds) ** 0.5
        rows.append([objective.name.lower(), name, *gaps.mean(axis=1).tolist(), f"{gaps.mean():.2f} ± {error:.2f}"])
    return rows


def _table(bench: Bench, title: str, cases: list[Case], left_out: dict[Objective, Variants]) -> None:
    rows = [row for objective, variants in left_out.items() for row in _gaps(bench, cases, objective, variants)]
    bench.table(title, ["objective", "left out", *(case.name for case in cases), "mean"], rows)


def parts(bench: Bench) -> None:
    cases = bench.cases(bench.pick(PAPER_SIZES[3:4], [PAPER_SIZES[3], PAPER_SIZES[6], (100, 25, 1500)]))
    _table(bench, "Rush orders: gap in % to the joint front, with its standard error over the seeds.", cases, LEFT_OUT)
    bodies = [generate_shop(*PAPER_SIZES[6]), generate_plant(120, 1)]
    left_out = _without(long_walk="the long walks", job_moves="moves of whole jobs", job_order="the job order")
    by_sequence = [promised(body["id"], request_of(body)) for body in bodies]
    _table(bench, "Rush orders, by sequence.", by_sequence, {Objective.WEIGHTED_TARDINESS: left_out})
    plants = [unplanned(generate_plant(120, 1)), unplanned(generate_plant(480, 5))]
    _table(bench, "First plans of plants.", plants, {Objective.WEIGHTED_TARDINESS: _without(job_order="the job order")})
    job_shops = [unplanned(generate_job_shop(30, 20)), unplanned(generate_job_shop(70, 70))]
    left_out = _without(sweeps="the sweeps", dispatched_start="the dispatched start")
    _table(bench, "First plans of job shops.", job_shops, {Objective.MAKESPAN: left_out})
    rows = [
        [
            objective.name.lower(),
            *(" → ".join(f"{figure:,.0f}" for figure in pair) for pair in _settling(cases, objective)),
        ]
        for objective in list(Objective)[:4]
    ]
    bench.table(
        "An alternative's mean figures, without → with settling.",
        ["objective", "shifted operations", "total start shift, minutes"],
        rows,
    )


def _settling(cases: list[Case], objective: Objective) -> list[tuple[float, ...]]:
    figures = []
    for settle in (False, True):
        shifts = []
        for case in cases:
            rows = case.problem.operations[: case.problem.given_size]
            found = solve(case.problem, objective, MaxIterations(1), 0, Options(settle=settle, max_plans=12))
            shifts += [np.abs(plan.start - rows["old_start"])[rows["home"] >= 0] for plan in found.plans]
        figures.append(
            (mean(int(np.count_nonzero(one)) for one in shifts), mean(float(one.sum()) / 60 for one in shifts))
        )
    return list(zip(*figures, strict=True))
