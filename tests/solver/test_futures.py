"""Playing a plan on floors that stray from it."""

import numpy as np
import pytest

from solver import Futures, Instructions, Job, Machine, MaxIterations, Objective, Operation, build_problem, solve
from tests.support.tiny.floors import random_floor

NOBODY = -1
NO_MORE_JOBS = np.zeros((1, 0), bool)


def play(jobs, machines, priorities, stretches, *, helps=False, comes=NO_MORE_JOBS):
    """No machine waits for its turn."""
    count = len(machines)
    futures = Futures(build_problem(jobs, [Machine(), Machine()]), np.array(stretches, float), comes)
    delays = np.full(count, 0 if helps else NOBODY)
    nobody = np.full(count, NOBODY)
    instructions = Instructions(
        np.array(machines), np.array(priorities), np.zeros(count), nobody, delays, nobody, nobody
    )
    return futures.ends(instructions).tolist()


@pytest.mark.parametrize("seed", range(10))
def test_a_floor_that_keeps_its_times_and_turns_ends_as_planned(seed):
    floor = random_floor(seed)
    plan = solve(floor.problem, Objective.WEIGHTED_TARDINESS, MaxIterations(0), seed).plans[-1]
    next_on_list = np.full(len(plan.start), NOBODY)
    for machine in range(len(floor.machines)):
        listed = [
            one for one in np.argsort(plan.start) if plan.machine[one] == machine and plan.end[one] > plan.start[one]
        ]
        next_on_list[listed[:-1]] = listed[1:]
    futures = Futures(floor.problem, np.ones((1, len(plan.start))), NO_MORE_JOBS)
    nobody = np.full(len(plan.start), NOBODY)
    ends = futures.ends(Instructions(plan.machine, plan.start, plan.start, next_on_list, nobody, nobody, plan.start))
    assert ends[0].tolist() == plan.end.reshape(len(floor.jobs), -1).max(axis=1).tolist()


def test_a_machine_takes_what_is_there_though_more_urgent_work_is_on_its_way():
    jobs = [Job([Operation({1: 5}), Operation({0: 5})]), Job([Operation({0: 20})])]
    assert play(jobs, [1, 0, 0], [0, 1, 2], [[1, 1, 1]]) == [[25, 20]]


@pytest.mark.parametrize(("helps", "ends"), [(False, [30, 40]), (True, [30, 10])])
def test_an_idle_machine_helps_only_if_it_may(helps, ends):
    jobs = [Job([Operation({0: 10})]), Job([Operation({0: 10, 1: 10})])]
    assert play(jobs, [0, 0], [0, 1], [[3, 1]], helps=helps) == [ends]


def test_an_order_is_in_the_way_only_on_the_floors_that_it_comes_to():
    jobs = [Job([Operation({0: 10})]), Job([Operation({0: 7})])]
    assert play(jobs, [0, 0], [1, 0], [[1, 1]] * 2, comes=np.array([[True], [False]])) == [[17], [10]]
