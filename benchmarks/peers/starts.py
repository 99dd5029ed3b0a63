"""The schedules that Reshop builds before it searches, so that a peer can start from the same."""

import math

import numpy as np

import solver
from solver.djaya.archive import Archive, solution_in
from solver.djaya.ensembles import Recipe
from solver.djaya.population import POPULATION_SIZE, new_population, populate
from solver.djaya.searcher import new_searcher
from solver.result.plans import plan_keep
from solver.schedule.scoring import VALUE
from solver.search.annealing.anneal import AnnealTerms, anneal
from solver.search.dispatching.rules import Rule
from solver.search.strategies.makespan import HASTES
from solver.search.toolbox import Task, Toolbox

INSERTIONS = 200


def cheap_starts(problem: solver.Problem, objective: solver.Objective) -> Archive:
    """`keep`, the first population, every dispatching rule, and greedy insertions of jobs that move nothing."""
    searcher = new_searcher(problem, objective, 0)
    plan_keep(problem, searcher)
    populate(problem, searcher, new_population(problem), np.arange(POPULATION_SIZE))
    tools = Toolbox(problem, searcher, Recipe())
    for haste in HASTES:
        tools.dispatch(solution_in(searcher.archive, 0), Rule(1.0, haste, by_due_date=False))
    tools.reorder_jobs(0, 0)
    tools.redispatch(Task(solution_in(searcher.archive, 0), 0, 0))
    greedy = AnnealTerms(
        aim=VALUE,
        budget=0,
        first_heat=1e-9,
        last_heat=1e-9,
        move_price=0.0,
        overrun_price=1e15,
        workload_price=0.0,
        late_end_price=0.0,
        first_tie_price=0.0,
        second_tie_price=0.0,
        job_move_share=1.0,
        most_delay=math.inf,
    )
    anneal(problem, searcher, tools.work, solution_in(searcher.archive, 0), INSERTIONS, greedy)
    return searcher.archive
