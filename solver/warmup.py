"""Compiles or loads every kernel ahead of the first real run."""

from collections.abc import Callable
from threading import Timer

from solver.model import Job, Machine, Operation, Slot
from solver.objectives import Objective
from solver.problem import build_problem
from solver.solve import Options, solve
from solver.stop import MaxIterations

LOADING_SECONDS = 2.5


def warm_up(on_compiling: Callable[[], None] = lambda: None) -> None:
    """Calls `on_compiling` if this takes longer than loading from the cache does."""
    notice = Timer(LOADING_SECONDS, on_compiling)
    notice.start()
    jobs = [
        Job([Operation({0: 3, 1: 2}, current=Slot(0, 0)), Operation({0: 2, 1: 4}, current=Slot(1, 3))], due=1),
        Job([Operation({0: 4, 1: 5}), Operation({0: 3, 1: 3})]),
    ]
    try:
        for objective in Objective:
            solve(build_problem(jobs, [Machine(), Machine()]), objective, MaxIterations(1), options=Options(threads=1))
    finally:
        notice.cancel()
