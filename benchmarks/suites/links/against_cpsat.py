"""Reshop against CP-SAT at 30 times the time."""

from statistics import mean

import solver
from app.shop.planning.translate import WEIGHT_STEPS
from benchmarks.peers.cpsat_links import cheap_start, cpsat_value
from benchmarks.report import Bench
from benchmarks.suites.links.plants import problem_of
from solver import MaxRuntime, Objective

PLANTS = [(20, 1), (60, 2), (120, 3)]
PEER_FACTOR, HOUR = 30, 3600
SCALES = {Objective.MAKESPAN: 1, Objective.WEIGHTED_TARDINESS: WEIGHT_STEPS}


def against_cpsat(bench: Bench) -> None:
    seconds, seeds, rows = bench.pick(0.3, 2.0), range(bench.pick(1, 3)), []
    for plant, objective in bench.track([(one, aim) for one in bench.pick(PLANTS[:1], PLANTS) for aim in SCALES]):
        problem, unit = problem_of(*plant), HOUR * SCALES[objective]
        ours = [solver.solve(problem, objective, MaxRuntime(seconds), seed).plans[-1].value for seed in seeds]
        start, its_value = cheap_start(problem, objective)
        values = [mean(ours), max(ours), cpsat_value(problem, objective, start, PEER_FACTOR * seconds), its_value]
        rows.append([plant[0], problem.size, objective.name.lower(), *(value / unit for value in values)])
    peers = [f"Reshop, {seconds:g} s", "its worst seed", f"CP-SAT, {PEER_FACTOR * seconds:g} s", "CP-SAT's start"]
    bench.table("First plans, in hours or weighted hours.", ["orders", "operations", "objective", *peers], rows)
