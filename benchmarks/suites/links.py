"""Plants with crews, setters, moulds, waits and links: against CP-SAT, and how a step's cost grows."""

import time
import tracemalloc
from statistics import mean, median

import solver
from app.shop.planning.translate import WEIGHT_STEPS
from benchmarks.cases import unplanned
from benchmarks.generator import generate_staffed_plant
from benchmarks.peers.cpsat_links import cheap_start, cpsat_value
from benchmarks.report import Bench
from solver import MaxRuntime, Objective
from solver.linked.anneal import anneal, new_walker
from solver.linked.plans import LinkedPlanner
from solver.linked.tables import LinkedProblem

PLANTS = [(20, 1), (60, 2), (120, 3)]
PEER_FACTOR, HOUR, MEGABYTE = 30, 3600, 1 << 20
SCALES = {Objective.MAKESPAN: 1, Objective.WEIGHTED_TARDINESS: WEIGHT_STEPS}


def problem_of(orders: int, seed: int) -> LinkedProblem:
    problem = unplanned(generate_staffed_plant(orders, seed)).problem
    assert isinstance(problem, LinkedProblem)
    return problem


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


def _microseconds_a_step(problem: LinkedProblem, seed: int, steps: int = 300) -> float:
    objective = Objective.WEIGHTED_TARDINESS
    walker, schedule = new_walker(problem, objective, seed, 0), LinkedPlanner.of(problem, objective).current
    began = time.perf_counter()
    anneal(problem, walker, schedule, problem.size, 0.0, steps)
    return 1e6 * (time.perf_counter() - began) / steps


def _peak_megabytes(orders: int) -> float:
    tracemalloc.start()
    solver.solve(problem_of(orders, 1), Objective.WEIGHTED_TARDINESS, MaxRuntime(1))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / MEGABYTE


def growth(bench: Bench) -> None:
    sizes = 60, 600
    problems = [problem_of(orders, 1) for orders in sizes]
    figures = {
        "operations": [problem.size for problem in problems],
        "a step, µs": [median(_microseconds_a_step(problem, seed) for seed in range(5)) for problem in problems],
        "peak MB allocated": [_peak_megabytes(orders) for orders in sizes],
    }
    rows = [[name, small, large, large / small] for name, (small, large) in figures.items()]
    bench.table("Ten times the orders.", ["", *(f"{orders} orders" for orders in sizes), "growth"], rows)


def run(bench: Bench) -> None:
    solver.warm_up_links()
    growth(bench)
    against_cpsat(bench)
