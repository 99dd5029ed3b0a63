"""Reshop against CP-SAT at 30 times the time. CP-SAT starts from the best of Reshop's own starts."""

from collections.abc import Callable, Mapping
from statistics import mean
from typing import Any

import solver
from benchmarks.cases import promised, request_of, rush_order, unplanned
from benchmarks.fronts import gap, joint
from benchmarks.peers.cpsat import cpsat_front
from benchmarks.peers.cpsat_links import cheap_start, cpsat_value
from benchmarks.peers.cpsat_model import Model
from benchmarks.report import Bench
from benchmarks.suites.links.against_cpsat import HOUR, PEER_FACTOR, SCALES
from solver import MaxRuntime, Objective

PLANTS = [(20, 4), (30, 1), (60, 2)]  # Orders, and the seed.

Kinds = Mapping[Callable[[int, int], dict[str, Any]], type[Model]]  # Each generator of plants, with its model.


def _trials(bench: Bench, kinds: Kinds) -> list[tuple[dict[str, Any], type[Model], Objective]]:
    plants = [(generate(*plant), kind) for generate, kind in kinds.items() for plant in bench.pick(PLANTS[:1], PLANTS)]
    return [(body, kind, objective) for body, kind in plants for objective in SCALES]


def _peers(seconds: float) -> list[str]:
    return [f"Reshop, {seconds:g} s", "its worst seed", f"CP-SAT, {PEER_FACTOR * seconds:g} s"]


def first_plans(bench: Bench, kinds: Kinds) -> None:
    seconds, seeds, rows = bench.pick(0.3, 2.0), range(bench.pick(1, 3)), []
    for body, kind, objective in bench.track(_trials(bench, kinds)):
        problem, unit = unplanned(body).problem, HOUR * SCALES[objective]
        ours = [solver.solve(problem, objective, MaxRuntime(seconds), seed).plans[-1].value for seed in seeds]
        start, its_value = cheap_start(problem, objective)
        values = [mean(ours), max(ours), cpsat_value(problem, objective, start, PEER_FACTOR * seconds, kind), its_value]
        rows.append([body["id"], problem.size, objective.name.lower(), *(value / unit for value in values)])
    headings = ["plant", "operations", "objective", *_peers(seconds), "CP-SAT's start"]
    bench.table("First plans, in hours or weighted hours.", headings, rows)


def rush_orders(bench: Bench, kinds: Kinds) -> None:
    """For lateness every edit to a list is a move, and for the makespan every change of machine."""
    seconds, seeds, rows = bench.pick(0.3, 2.0), range(bench.pick(1, 3)), []
    for body, kind, objective in bench.track(_trials(bench, kinds)):
        case = (rush_order if objective == Objective.MAKESPAN else promised)(body["id"], request_of(body))
        ours = [case.front(objective, MaxRuntime(seconds), seed) for seed in seeds]
        theirs = cpsat_front(case.problem, objective, PEER_FACTOR * seconds, kind)
        best = joint([*ours, theirs])
        gaps = [gap(front, best) for front in ours]
        rows.append([case.name, case.problem.size, objective.name.lower(), mean(gaps), max(gaps), gap(theirs, best)])
    title = "Rush orders: the gap in % to the joint front of all runs."
    bench.table(title, ["plant", "operations", "objective", *_peers(seconds)], rows)
