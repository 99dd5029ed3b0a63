"""The schedules that Reshop builds before it searches, so that a peer can start from the same."""

import numpy as np

import solver
from solver.djaya.archive import Archive, solution_in
from solver.djaya.ensembles import Recipe
from solver.djaya.lane import new_lane
from solver.djaya.population import POPULATION_SIZE, new_population, populate
from solver.result.plans import plan_keep
from solver.search.annealing.anneal import Terms, anneal
from solver.search.dispatching.rules import Rule
from solver.search.strategies.makespan import HASTES
from solver.search.toolbox import Errand, Toolbox

INSERTIONS = 200


def cheap_starts(problem: solver.Problem, objective: solver.Objective) -> Archive:
    """`keep`, the first population, every dispatching rule, and greedy insertions of jobs that move nothing."""
    lane = new_lane(problem, objective, 0)
    plan_keep(problem, lane)
    populate(problem, lane, new_population(problem), np.arange(POPULATION_SIZE))
    tools = Toolbox(problem, lane, Recipe())
    for haste in HASTES:
        tools.dispatch(solution_in(lane.archive, 0), Rule(1.0, haste, by_due_date=False))
    tools.reorder_jobs(0, 0)
    tools.redispatch(Errand(solution_in(lane.archive, 0), 0, 0))
    greedy = Terms(int(objective), 0, 1e-9, 1e-9, 0.0, 1e15, 0.0, 0.0, 0.0, job_move_share=1.0)
    anneal(problem, lane, tools.work, solution_in(lane.archive, 0), INSERTIONS, greedy)
    return lane.archive
