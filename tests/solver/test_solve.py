import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from threading import Event

import pytest

from solver import (
    Algorithm,
    Cancelled,
    Job,
    Machine,
    MaxIterations,
    MaxRuntime,
    Objective,
    Operation,
    Options,
    Slot,
    knee,
    solve,
)
from solver.kernel.jit import KERNELS
from solver.result.front import thin
from tests.support.problems import problem_of, random_problem
from tests.support.processes import ROOT, eventually
from tests.support.tiny.floors import random_floor


def fingerprint(found):
    return [(plan.moved, plan.value, plan.machine.tolist(), plan.start.tolist()) for plan in found.plans]


@pytest.mark.parametrize("algorithm", Algorithm)
@pytest.mark.parametrize("objective", Objective)
def test_the_same_seed_and_iterations_give_the_same_answer_on_any_number_of_threads(algorithm, objective):
    problem = random_problem(1, jobs=9, steps=6, machines=4)
    answers = [solve(problem, objective, MaxIterations(3), 7, Options(algorithm, threads)) for threads in (1, 2, 5)]
    assert fingerprint(answers[0]) == fingerprint(answers[1]) == fingerprint(answers[2])


def test_another_seed_gives_another_search():
    problem = random_problem(1, jobs=9, steps=6, machines=4)
    one, other = (
        solve(problem, Objective.MAKESPAN, MaxIterations(2), seed, Options(Algorithm.PAPER)) for seed in (1, 2)
    )
    assert fingerprint(one) != fingerprint(other)


def test_with_no_time_at_all_there_is_still_an_answer_that_moves_nothing():
    found = solve(random_problem(2), Objective.MAKESPAN, MaxRuntime(0))
    assert (found.plans[0].moved, found.iterations) == (0, 0)


def test_a_search_shows_its_best_so_far_and_can_be_cancelled():
    cancel, options = Event(), Options(Algorithm.PAPER)
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solve, random_problem(2), Objective.MAKESPAN, Cancelled(cancel), 0, options)
        eventually(lambda: options.monitor.best_so_far and options.monitor.best_so_far(3).iterations > 2)
        assert not solving.done()
        cancel.set()
        assert solving.result(60).plans[0].moved == 0


def test_keep_leaves_the_schedule_and_fills_a_gap():
    problem = problem_of([Operation({0: 2}, current=Slot(0, 1))], [Operation({0: 2}, current=Slot(0, 7))], [{0: 3}])
    assert solve(problem, Objective.MAKESPAN, MaxIterations(0)).keep.start.tolist() == [1, 7, 3]


def test_thinning_keeps_both_ends_and_the_knee():
    points = [(0, 100), (1, 90), (2, 20), (3, 19), (4, 18), (9, 17), (10, 16)]
    assert knee(points) == 2
    assert thin(points, 3) == [0, 2, 6]
    assert thin(points, 1) == [0]


@pytest.mark.parametrize(
    ("build", "field"),
    [
        (lambda: Operation({}), "durations"),
        (lambda: Operation({0: -1}), "durations"),
        (lambda: Operation({0: 1}, current=Slot(1, 0)), "current"),
        (lambda: Job([]), "operations"),
        (lambda: Job([Operation({0: 1}, after=[0])]), "after"),
        (lambda: Machine(windows=[(5, 3)]), "windows"),
        (lambda: problem_of([{7: 1}]), "durations"),
    ],
)
def test_bad_problem_data_names_its_field(build, field):
    with pytest.raises(ValueError, match=f"^{field}:"):
        build()


def test_the_solver_imports_nothing_of_the_application():
    script = "import sys, solver; sys.exit(any(name.split('.')[0] in {'app', 'sqlalchemy'} for name in sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=False).returncode == 0


def test_warming_up_leaves_no_kernel_for_a_run_to_compile():
    """pytest has warmed up; a second signature would be compiled in the middle of a run."""
    warmed = {kernel: list(kernel.signatures) for kernel in KERNELS}
    for seed, algorithm, objective in product(range(3), Algorithm, Objective):
        solve(random_floor(seed, rich=seed > 0).problem, objective, MaxIterations(1), seed, Options(algorithm))
    assert {len(signatures) for signatures in warmed.values()} == {1}
    assert warmed == {kernel: kernel.signatures for kernel in KERNELS}
