"""Compiles or loads the kernels ahead of the first real run: first the timer's, then the usual, and last the rare."""

import gc
import time
from collections.abc import Callable
from enum import IntEnum
from threading import Lock
from typing import Any

import numpy as np

from solver.djaya.ensembles import Recipe
from solver.djaya.population import member_of, new_population
from solver.djaya.searcher import decode_in_order, new_searcher
from solver.djaya.update import iterate
from solver.futures.play import Futures
from solver.futures.state import Instructions
from solver.kernel.jit import IS_COMPILING
from solver.kernel.optimising import optimise_only_once
from solver.kernel.side_by_side import compile_only_unclaimed, compile_side_by_side, uncompiled
from solver.objectives import Objective, Total
from solver.polish import pulled_forward
from solver.problem.build import build_problem
from solver.problem.model import Job, Machine, Operation, Slot
from solver.problem.tables import NONE, Problem
from solver.schedule.graph import copy_solution, new_solution
from solver.search.annealing.sweep import new_sweeper, sweep
from solver.search.balance import balance
from solver.search.dispatching.rules import Rule
from solver.search.learning import Lesson, learn
from solver.search.tabu.search import tabu_search
from solver.search.toolbox import Task, Toolbox
from solver.search.urgency import order_by_urgency
from solver.solve import Algorithm, Options, available_cores, solve
from solver.stop import MaxIterations
from solver.timer.rehearsal import ask_what_events_do, ask_what_runs_do

MOST_COMPILERS = 4  # Each has to work through the rules of timing for itself, so more would gain little.
LOOK_AGAIN_SECONDS = 0.1
_AS_IN_THE_PAPER = Options(Algorithm.PAPER, threads=1, longest_hold=0)
_JOBS = [
    Job([Operation({0: 3, 1: 2}, current=Slot(0, 0)), Operation({0: 2, 1: 4}, current=Slot(1, 3))], due=1),
    Job([Operation({0: 4, 1: 5}), Operation({0: 3, 1: 3})]),
]


class Kernels(IntEnum):
    """Each includes those before it."""

    TIMER = 0
    USUAL = 1  # All that a run needs whose objective is a sum over the orders.
    ALL = 2


_RARE: tuple[Any, ...] = (tabu_search, sweep, balance, decode_in_order, iterate)
_at_hand: set[Kernels] = set()
_one_at_a_time = Lock()


def kernels_for(objective: Objective, algorithm: Algorithm) -> Kernels:
    is_usual = algorithm == Algorithm.DJAYA and objective.measures[0].total == Total.JOB_COSTS
    return Kernels.USUAL if is_usual else Kernels.ALL


def warm_up(on_compiling: Callable[[], None] = lambda: None, kernels: Kernels = Kernels.ALL) -> None:
    """Returns when the kernels are at hand. It calls `on_compiling` if they first have to be compiled."""
    if kernels not in _at_hand:
        _start_compiling(on_compiling, kernels)
        while is_still_compiling(kernels):
            time.sleep(LOOK_AGAIN_SECONDS)
        _call_each(kernels)
        _at_hand.update(one for one in Kernels if one <= kernels)


def begin_warming_up(on_compiling: Callable[[], None] = lambda: None, kernels: Kernels = Kernels.ALL) -> None:
    """As `warm_up`, but it does not wait for the compiler."""
    if _are_in_the_cache(kernels):
        warm_up(kernels=kernels)
    else:
        _start_compiling(on_compiling, kernels)


def is_still_compiling(kernels: Kernels) -> bool:
    """Returns whether a first start has yet to bring these, so that a call of one would take many seconds."""
    return IS_COMPILING.is_set() and not _are_in_the_cache(kernels)


def _start_compiling(on_compiling: Callable[[], None], kernels: Kernels) -> None:
    with _one_at_a_time:
        if not IS_COMPILING.is_set() and not _are_in_the_cache(kernels):
            on_compiling()
            processes = 1 if kernels == Kernels.TIMER else min(available_cores(), MOST_COMPILERS)
            compile_side_by_side(f"import solver.warmup; solver.warmup.compile_a_share({kernels:d})", processes)


def _are_in_the_cache(kernels: Kernels) -> bool:
    return all(_kind_of(one) > kernels for one in uncompiled())


def _kind_of(kernel: Any) -> Kernels:
    if kernel in _RARE:
        return Kernels.ALL
    return Kernels.TIMER if kernel.py_func.__module__.startswith("solver.timer.") else Kernels.USUAL


def compile_a_share(kernels: int) -> None:
    gc.disable()  # The compiler makes millions of objects, and collecting among them takes a fifth of its time.
    optimise_only_once()
    compile_only_unclaimed()
    _call_each(Kernels(kernels))


def _call_each(kernels: Kernels) -> None:
    """Of each kind the slowest to compile come first, so that all processes are done with it at about one time."""
    ask_what_events_do()
    problem = build_problem(_JOBS, [Machine(), Machine()])
    if kernels >= Kernels.USUAL:
        _use_usual_operators(problem)
        _play_a_future(problem)
        solve(problem, Objective.MAKESPAN, MaxIterations(0), options=_AS_IN_THE_PAPER)
        pulled_forward(problem)
    ask_what_runs_do()
    if kernels == Kernels.ALL:
        _use_rare_operators(problem)
        solve(problem, Objective.MAKESPAN, MaxIterations(1), options=_AS_IN_THE_PAPER)


def _tools_for(problem: Problem) -> tuple[Toolbox, Task]:
    """Operators are called one by one, as a search might prove this small problem optimal before it needs them."""
    tools = Toolbox(problem, new_searcher(problem, Objective.MAKESPAN, 0), Recipe())
    return tools, Task(new_solution(problem), budget=1, effort=1)


def _use_usual_operators(problem: Problem) -> None:
    tools, task = _tools_for(problem)
    tools.anneal(task, 1, 1)
    tools.load(task.start)
    tools.redispatch(task)
    tools.reorder_jobs(1, 0)
    tools.dispatch(task.start, Rule(1.0, 0.0, by_due_date=False))
    order_by_urgency(problem, tools.searcher, 0.5, tools.best)
    parents = new_population(problem, 1)
    copy_solution(task.start, member_of(parents, 0))
    learn(problem, tools.searcher, parents, Lesson(0, 0, 0, 0.5, 0.0), tools.best)


def _use_rare_operators(problem: Problem) -> None:
    tools, task = _tools_for(problem)
    tools.tabu(task)
    tools.sweep(new_sweeper(problem, task.start), 1, 1)
    tools.balance(task, 1)
    tools.decode(task.start)


def _play_a_future(problem: Problem) -> None:
    zeros = np.zeros(problem.given_size, np.int64)
    instructions = Instructions(zeros, zeros, zeros, zeros + NONE, zeros, zeros + NONE, zeros)
    Futures(problem, np.ones((1, problem.given_size)), np.ones((1, 0), bool)).ends(instructions)
