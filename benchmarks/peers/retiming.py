"""A schedule of CP-SAT's, timed by Reshop's rules. So both are measured alike, and neither can break a rule unseen."""

from dataclasses import replace

import numpy as np
from ortools.sat.python import cp_model

from benchmarks.peers.cpsat_model import MINUTE, Model
from solver.kernel.jit import Array
from solver.problem.tables import NODE, Problem
from solver.schedule.graph import Graph, Solution, new_graph
from solver.schedule.regrouping import time_by_starts
from solver.schedule.timing import load


def by_our_rules(model: Model, search: cp_model.CpSolver) -> list[Graph]:
    """Returns it as it was found, and with all its work as early as its lists allow."""
    problem = model.problem
    starts = np.array([search.value(task.start) * MINUTE for task in model.tasks])
    options = [next(way for way, literal in task.chosen.items() if search.value(literal)) for task in model.tasks]
    no_sooner = problem.options.copy()
    no_sooner["not_before"][options] = starts
    as_found = _timed(replace(problem, options=no_sooner), options, starts)
    if (as_found.starts[: problem.size] != starts).any():
        raise RuntimeError("the CP-SAT model allows a schedule that Reshop's rules forbid")
    return [as_found, _timed(problem, options, starts)]


def _timed(problem: Problem, options: list[int], starts: Array) -> Graph:
    graph = new_graph(problem)
    if problem.has_ovens:
        graph.option[:] = options
        graph.starts[: problem.size] = starts
        time_by_starts(problem, graph)
    else:
        order = problem.working_order[np.argsort(starts[problem.working_order], kind="stable")]
        load(problem, graph, Solution(order, np.array(options, NODE)))
    return graph
