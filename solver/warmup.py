"""Compiles or loads every kernel ahead of the first real run."""

import gc
from collections.abc import Callable

import numpy as np

from solver.djaya.ensembles import Recipe
from solver.djaya.population import member_of, new_population
from solver.djaya.searcher import new_searcher
from solver.futures.play import Futures
from solver.futures.state import Instructions
from solver.kernel.side_by_side import compile_only_unclaimed, compile_side_by_side, uncompiled
from solver.objectives import Objective
from solver.polish import pulled_forward
from solver.problem.build import build_problem
from solver.problem.model import Job, Machine, Operation, Slot
from solver.problem.tables import NONE, Problem
from solver.schedule.graph import copy_solution, new_solution
from solver.search.annealing.sweep import new_sweeper
from solver.search.dispatching.rules import Rule
from solver.search.learning import Lesson, learn
from solver.search.toolbox import Task, Toolbox
from solver.search.urgency import order_by_urgency
from solver.solve import Algorithm, Options, available_cores, solve
from solver.stop import MaxIterations
from solver.timer.rehearsal import ask_what_events_do, ask_what_runs_do

MOST_COMPILERS = 4  # Each has to work through the rules of timing for itself, so more would gain little.
_IN_A_PROCESS_OF_ITS_OWN = "import solver.warmup; solver.warmup.compile_a_share()"
_JOBS = [
    Job([Operation({0: 3, 1: 2}, current=Slot(0, 0)), Operation({0: 2, 1: 4}, current=Slot(1, 3))], due=1),
    Job([Operation({0: 4, 1: 5}), Operation({0: 3, 1: 3})]),
]


def warm_up(on_compiling: Callable[[], None] = lambda: None) -> None:
    """Calls `on_compiling` if any kernel is not in the cache."""
    if missing := uncompiled():
        on_compiling()
        compile_side_by_side(_IN_A_PROCESS_OF_ITS_OWN, min(available_cores(), MOST_COMPILERS, len(missing)))
    _call_each_kernel()


def compile_a_share() -> None:
    gc.disable()  # The compiler makes millions of objects, and collecting among them takes a fifth of its time.
    compile_only_unclaimed()
    _call_each_kernel()


def _call_each_kernel() -> None:
    """The slowest to compile come first, so that all processes end together."""
    ask_what_events_do()
    problem = build_problem(_JOBS, [Machine(), Machine()])
    _use_strong_operators(problem)
    _play_a_future(problem)
    options = Options(Algorithm.PAPER, threads=1, longest_hold=0)
    solve(problem, Objective.MAKESPAN, MaxIterations(1), options=options)
    pulled_forward(problem)
    ask_what_runs_do()


def _use_strong_operators(problem: Problem) -> None:
    """One by one, as a search might prove this small problem optimal before it needs them."""
    searcher, parents = new_searcher(problem, Objective.MAKESPAN, 0), new_population(problem, 1)
    tools, task = Toolbox(problem, searcher, Recipe()), Task(new_solution(problem), budget=1, effort=1)
    tools.anneal(task, 1, 1)
    tools.tabu(task)
    tools.load(task.start)
    tools.redispatch(task)
    tools.reorder_jobs(1, 0)
    tools.dispatch(task.start, Rule(1.0, 0.0, by_due_date=False))
    tools.sweep(new_sweeper(problem, task.start), 1, 1)
    tools.balance(task, 1)
    order_by_urgency(problem, searcher, 0.5, tools.best)
    copy_solution(task.start, member_of(parents, 0))
    learn(problem, searcher, parents, Lesson(0, 0, 0, 0.5, 0.0), tools.best)


def _play_a_future(problem: Problem) -> None:
    zeros = np.zeros(problem.given_size, np.int64)
    instructions = Instructions(zeros, zeros, zeros, next_on_list=zeros + NONE, help_delay=zeros, leader=zeros + NONE)
    Futures(problem, np.ones((1, problem.given_size)), np.ones((1, 0), bool)).ends(instructions)
