"""OR-Tools CP-SAT as a planner would use it: one warm-started solve for each budget of moves."""

import time

import numpy as np
from ortools.sat.python import cp_model

import solver
from benchmarks.fronts import Front, joint
from benchmarks.peers.cpsat_model import MINUTE, Model
from solver.problem.tables import NODE
from solver.schedule.graph import Solution, load, new_graph
from solver.schedule.objectives import score

BUDGET_SHARES = [0, 0.01, 0.02, 0.04, 0.08, 0.16, 0.32, 1]
LEAST_SOLVE_SECONDS = 0.25


def cpsat_front(problem: solver.Problem, objective: solver.Objective, seconds: float) -> Front:
    """Starts from Reshop's `keep`. Building the model and completing that hint are not counted as its time."""
    keep = solver.solve(problem, objective, solver.MaxRuntime(0)).keep
    model = Model(problem, objective, int(keep.end.max()) * 3 // 2)
    hint = _complete_hint(model, keep)
    budgets = sorted({round(share * problem.size) for share in BUDGET_SHARES})
    budgets = budgets[:: max(1, round(len(budgets) * LEAST_SOLVE_SECONDS / seconds))]
    limit = model.model.add_linear_constraint(model.moved, 0, 0)
    points, deadline = [(0, keep.value)], time.monotonic() + seconds
    for number, budget in enumerate(budgets):
        domain = model.model.proto.constraints[limit.index].linear.domain
        domain[1] = domain[0] + budget
        model.model.clear_hints()
        model.model.proto.solution_hint.vars.extend(range(len(hint)))
        model.model.proto.solution_hint.values.extend(hint)
        search = _solver(max(0.0, deadline - time.monotonic()) / (len(budgets) - number))
        if search.solve(model.model) in {cp_model.OPTIMAL, cp_model.FEASIBLE}:
            hint = list(search.response_proto.solution)
            points.append(_point(problem, objective, model, search))
    return joint([points])


def _solver(seconds: float) -> cp_model.CpSolver:
    search = cp_model.CpSolver()
    search.parameters.max_time_in_seconds, search.parameters.num_workers = seconds, solver.available_cores()
    return search


def _complete_hint(model: Model, keep: solver.Plan) -> list[int]:
    """Also proves that the model accepts a schedule of Reshop's."""
    for task, machine, start in zip(model.tasks, keep.machine, keep.start, strict=False):
        model.model.add_hint(task.start, int(start) // MINUTE)
        for option, literal in task.chosen.items():
            model.model.add_hint(literal, bool(model.problem.options[option].shop_machine == machine))
    search = _solver(120)
    search.parameters.fix_variables_to_their_hinted_value = True
    if search.solve(model.model) not in {cp_model.OPTIMAL, cp_model.FEASIBLE}:
        raise RuntimeError("the CP-SAT model refuses Reshop's schedule")
    return list(search.response_proto.solution)


def _point(
    problem: solver.Problem, objective: solver.Objective, model: Model, search: cp_model.CpSolver
) -> tuple[int, int]:
    """Times CP-SAT's sequences by Reshop's rules, which may only ever move its work earlier."""
    starts = np.array([search.value(task.start) * MINUTE for task in model.tasks])
    option = [next(option for option, literal in task.chosen.items() if search.value(literal)) for task in model.tasks]
    graph = new_graph(problem)
    load(problem, graph, Solution(np.argsort(starts, kind="stable").astype(NODE), np.array(option, NODE)))
    if (graph.heads[: problem.size] > starts).any():
        raise RuntimeError("the CP-SAT model allows a schedule that Reshop's rules forbid")
    result = score(problem, graph, objective)
    return int(result.moved), int(result.value)
