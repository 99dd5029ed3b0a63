"""Compiles or loads every kernel ahead of the first real run."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Timer

import numpy as np

from solver.djaya.ensembles import Recipe
from solver.djaya.population import member_of, new_population
from solver.djaya.searcher import new_searcher
from solver.djaya.update import breed
from solver.linked.anneal import anneal, new_walker, reorder_jobs
from solver.linked.build import build_linked_problem, relaxed
from solver.linked.plans import LinkedPlanner, like
from solver.objectives import Objective
from solver.problem.build import build_problem
from solver.problem.model import Job, Machine, Operation, Slot
from solver.problem.tables import Problem
from solver.result.plans import order_of_starts
from solver.schedule.graph import copy_solution, new_solution
from solver.search.annealing.sweep import new_sweeper
from solver.search.dispatching.rules import Rule
from solver.search.toolbox import Task, Toolbox
from solver.solve import Algorithm, Options, solve
from solver.stop import MaxIterations

LOADING_SECONDS = 4
_JOBS = [
    Job([Operation({0: 3, 1: 2}, current=Slot(0, 0)), Operation({0: 2, 1: 4}, current=Slot(1, 3))], due=1),
    Job([Operation({0: 4, 1: 5}), Operation({0: 3, 1: 3})]),
]


@contextmanager
def _compiling(on_compiling: Callable[[], None]) -> Iterator[None]:
    notice, collects = Timer(LOADING_SECONDS, on_compiling), gc.isenabled()
    notice.start()
    gc.disable()  # the compiler makes millions of objects, and collecting among them takes a fifth of its time
    try:
        yield
    finally:
        notice.cancel()
        if collects:
            gc.enable()


def warm_up(on_compiling: Callable[[], None] = lambda: None) -> None:
    """Calls `on_compiling` if this takes longer than loading from the cache does."""
    with _compiling(on_compiling):
        problem = build_problem(_JOBS, [Machine(), Machine()])
        solve(problem, Objective.MAKESPAN, MaxIterations(1), options=Options(Algorithm.PAPER, threads=1))
        _use_strong_operators(problem)


def warm_up_links(on_compiling: Callable[[], None] = lambda: None) -> None:
    """The same for problems with links, which most shops never need. It is quick once it has been done."""
    with _compiling(on_compiling):
        problem = build_linked_problem(_JOBS, [Machine(), Machine()], 100)
        order_of_starts(relaxed(problem), new_solution(problem))
        schedule, walker = like(problem, *new_solution(problem)), new_walker(problem, 0, 0, 0)
        anneal(problem, walker, schedule, 0, 0.0, 0)
        reorder_jobs(problem, walker, np.zeros(len(_JOBS)), 0.0, 0)
        LinkedPlanner.of(problem, 0).seconds_a_plan(walker.archive)


def _use_strong_operators(problem: Problem) -> None:
    """One by one, as a search might prove this small problem optimal before it needs them."""
    searcher, parents = new_searcher(problem, Objective.MAKESPAN, 0), new_population(problem, 1)
    tools, task = Toolbox(problem, searcher, Recipe()), Task(new_solution(problem), budget=1, effort=1)
    tools.tabu(task)
    tools.anneal(task, 1, 1)
    tools.redispatch(task)
    tools.reorder_jobs(1, 0)
    tools.dispatch(task.start, Rule(1.0, 0.0, by_due_date=False))
    tools.sweep(new_sweeper(problem, task.start), 1, 1)
    tools.balance(task, 1)
    copy_solution(task.start, member_of(parents, 0))
    breed(problem, searcher, parents, 0, tools.best)
