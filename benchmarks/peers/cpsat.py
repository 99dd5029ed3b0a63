"""OR-Tools CP-SAT as a planner would use it: one warm-started solve for each budget of moves."""

import time

from ortools.sat.python import cp_model

import solver
from benchmarks.fronts import Front, front_of, joint
from benchmarks.peers.cpsat_model import Model, new_solver
from benchmarks.peers.retiming import by_our_rules
from benchmarks.peers.starts import cheap_starts
from solver.djaya.archive import best_within, members, solution_in
from solver.problem.tables import NEVER
from solver.schedule.graph import Solution, new_graph
from solver.schedule.scoring import new_scoring, score
from solver.schedule.timing import load

BUDGET_SHARES = [0, 0.01, 0.02, 0.04, 0.08, 0.16, 0.32, 1]
LEAST_SOLVE_SECONDS = 0.25


def cpsat_front(
    problem: solver.Problem, objective: solver.Objective, seconds: float, kind: type[Model] = Model
) -> Front:
    """Each solve starts from its own last result or from Reshop's cheap start, whichever is better.

    Building the model and completing a hint are not counted as its time.
    """
    starts = cheap_starts(problem, objective)
    points = front_of(starts)
    model = kind(problem, objective, int(starts.scores["makespan"][members(starts)].max()) * 3 // 2)
    budgets = sorted({round(share * problem.size) for share in BUDGET_SHARES})
    budgets = budgets[:: max(1, round(len(budgets) * LEAST_SOLVE_SECONDS / seconds))]
    moves = model.model.new_int_var(0, 0, "")
    model.model.add(moves == model.moved)
    domain = model.model.proto.variables[moves.index].domain  # Its upper end is the budget.
    hint, held = [], NEVER
    for number, budget in enumerate(budgets):
        domain[1], slot = budget, best_within(starts, budget)
        if starts.scores[slot].value < held:
            hint, held = _complete_hint(model, solution_in(starts, slot)), starts.scores[slot].value
        model.hint(hint)
        search, began = new_solver(max(0.0, seconds) / (len(budgets) - number)), time.monotonic()
        if search.solve(model.model) in {cp_model.OPTIMAL, cp_model.FEASIBLE}:
            points.append(_point(model, objective, search))
            hint, held = list(search.response_proto.solution), points[-1][1]
            if points[-1][0] > budget:
                raise RuntimeError("the CP-SAT model counts fewer moves than Reshop does")
        seconds -= time.monotonic() - began
    return joint([points])


def _complete_hint(model: Model, start: Solution) -> list[int]:
    graph = new_graph(model.problem)
    load(model.problem, graph, start)
    return model.complete_hint(graph)


def _point(model: Model, objective: solver.Objective, search: cp_model.CpSolver) -> tuple[int, int]:
    scoring = new_scoring(model.problem, objective)
    results = [score(model.problem, graph, scoring) for graph in by_our_rules(model, search)]
    best = min(results, key=lambda result: result.value)
    return int(best.moved), int(best.value)
