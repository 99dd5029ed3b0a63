import numpy as np
import pytest

from solver import Job, Machine, MaxIterations, Objective, Operation, Options, build_problem, solve
from solver.djaya.ensembles import Recipe
from solver.problem.tables import NEVER
from solver.result.plans import plan_keep
from solver.search.dispatching.gaps import MOST_GAPS
from solver.search.dispatching.job_order import new_job_order
from solver.search.toolbox import Toolbox
from tests.support.problems import searcher_for
from tests.support.tiny.floors import random_floor


def walked(problem, objective, effort, seed=0):
    searcher = searcher_for(problem, objective, seed)
    plan_keep(problem, searcher)
    tools = Toolbox(problem, searcher, Recipe())
    result = tools.reorder_jobs(effort, 0.5)
    order = tools.job_walk.order
    assert sorted(order.current["bundle"][1:]) == list(range(len(problem.jobs)))
    return order.best["energy"][-1], result.value, tools


@pytest.mark.parametrize("objective", [Objective.TOTAL_FLOW_TIME, Objective.WEIGHTED_TARDINESS])
@pytest.mark.parametrize("rich", [False, True])
def test_the_schedule_is_at_least_as_good_as_the_walk_reckons(objective, rich):
    """With 40 jobs the walk cannot see them all at once. Only a fixed start can spoil an order."""
    for seed in range(12):
        problem = random_floor(seed, jobs=40 if seed % 2 else 5, steps=3, rich=rich).problem
        promised, value, _ = walked(problem, objective, 200_000, seed)
        assert value <= promised or (problem.has_fixed_starts and value >= NEVER)


def test_a_long_job_gives_way_to_short_ones_that_are_due_later():
    jobs = [Job([Operation({0: 50})], due=10), *(Job([Operation({0: 5})], due=25) for _ in range(4))]
    problem = build_problem(jobs, [Machine()])
    tools = walked(problem, Objective.WEIGHTED_TARDINESS, 0)[2]
    tools.job_walk.order = new_job_order(problem, np.arange(5))
    assert tools.reorder_jobs(0, 0.5).value == 40 + 30 + 35 + 40 + 45
    assert tools.reorder_jobs(20_000, 0.5).value == 60


def test_a_machine_with_more_gaps_than_are_remembered_still_fills_the_longest():
    starts = np.cumsum([3 if number != 7 else 12 for number in range(3 * MOST_GAPS)]).tolist()
    jobs = [Job([Operation({0: 1}, release=start)], due=start + 1) for start in starts]
    jobs.append(Job([Operation({0: 10})], due=10_000))
    _, value, tools = walked(build_problem(jobs, [Machine()]), Objective.WEIGHTED_TARDINESS, 0)
    assert (value, tools.work.trial.starts[len(starts)]) == (0, starts[6] + 1)


def test_a_first_plan_needs_no_search_to_follow_the_due_dates():
    jobs = [Job([Operation({0: 5, 1: 5}), Operation({2: 2})], due=5 + 3 * (60 - number)) for number in range(60)]
    problem = build_problem(jobs, [Machine()] * 3)
    found = solve(problem, Objective.WEIGHTED_TARDINESS, MaxIterations(1), 0, Options(threads=1))
    assert found.plans[0].value == 0 < found.keep.value
