"""The compiled decoder against one in plain Python, and the time of the paper's full setting."""

import time
from bisect import bisect_right

import numba
import numpy as np

from benchmarks.cases import generated
from benchmarks.generator import PAPER_SIZES
from benchmarks.report import Bench
from solver import Algorithm, MaxIterations, Objective, Problem
from solver.djaya.population import member_of, new_population, populate
from solver.djaya.searcher import new_searcher
from solver.schedule.decode import decode
from solver.schedule.graph import Graph, Solution, new_graph

Element = tuple[int, int, int, int, int]


def decode_in_python(elements: list[Element], ready: list[int], nodes: int) -> list[int]:
    """Written for Python's strengths: lists, tuples and bisection. Returns the ends."""
    ends = [0] * nodes
    lists = [([0], [free]) for free in ready]
    for operation, predecessor, machine, duration, release in elements:
        starts, finishes = lists[machine]
        start = max(ends[predecessor], release, finishes[0])
        index = bisect_right(finishes, start)
        while index < len(starts) and start + duration > starts[index]:
            start = finishes[index]
            index += 1
        ends[operation] = start + duration
        starts.insert(index, start)
        finishes.insert(index, start + duration)
    return ends


@numba.njit(_nrt=False)
def _decode_often(problem: Problem, graph: Graph, solution: Solution, times: int) -> None:
    for _ in range(times):
        decode(problem, graph, solution)


def run(bench: Bench) -> None:
    case = generated(PAPER_SIZES[-1])
    problem, graph, times = case.problem, new_graph(case.problem), bench.pick(50, 500)
    population = new_population(problem, 9)
    populate(problem, new_searcher(problem, 0, 0), population, np.arange(9))
    seconds = {"compiled": 0.0, "the same code run by Python": 0.0, "rewritten for Python's lists": 0.0}
    for member in bench.track(range(9)):
        solution = member_of(population, member)
        ways = problem.options[solution.option[solution.order]]
        columns = (
            solution.order,
            problem.operations["job_predecessor"][solution.order],
            ways["machine"],
            ways["duration"],
            ways["not_before"],
        )
        elements, ready = (
            list(zip(*(column.tolist() for column in columns), strict=True)),
            problem.machines["ready"].tolist(),
        )
        _decode_often(problem, graph, solution, 1)
        marks = [time.perf_counter()]
        _decode_often(problem, graph, solution, times)
        marks.append(time.perf_counter())
        decode(problem, new_graph(problem), solution)
        marks.append(time.perf_counter())
        ends = [decode_in_python(elements, ready, len(problem.operations)) for _ in range(times)][-1]
        marks.append(time.perf_counter())
        if ends[: problem.size] != graph.ends[: problem.size].tolist():
            raise RuntimeError("the decoders disagree")
        for name, taken in zip(seconds, np.diff(marks) / [times, 1, times], strict=True):
            seconds[name] += float(taken) / 9
    rows = [[name, 1e6 * taken, taken / seconds["compiled"]] for name, taken in seconds.items()]
    bench.table(f"One decoding of {problem.size} open operations.", ["decoder", "µs", "times the compiled one"], rows)
    iterations, rows = bench.pick(50, 1000), []
    for objective in bench.track(list(Objective)[:4]):
        began = time.perf_counter()
        case.front(objective, MaxIterations(iterations), algorithm=Algorithm.PAPER)
        rows.append([objective.name.lower(), time.perf_counter() - began])
    bench.table(f"`djaya-paper`, 50 x {iterations:,}, on {case.name}.", ["objective", "seconds"], rows)
