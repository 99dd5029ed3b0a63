"""Playing a plan on floors that stray from it."""

import numpy as np
import pytest

from solver import (
    NEVER,
    Futures,
    Instructions,
    Job,
    Links,
    Machine,
    MaxIterations,
    Need,
    Objective,
    Operation,
    Resource,
    Takeover,
    build_problem,
    solve,
)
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


def by_the_rule(jobs, *, machines=None, takeover=0, hours=((0, NEVER),), **more):
    """Each job has one step, and the lists have them in the order of the jobs."""
    count = len(jobs)
    problem = build_problem(jobs, machines or [Machine()], **more)
    nobody = np.full(count, NOBODY)
    homes = np.array([min(job.operations[0].durations) for job in jobs])
    rule = Takeover(takeover, np.array([job.due for job in jobs]))
    instructions = Instructions(homes, np.arange(count), np.zeros(count), nobody, nobody, nobody, nobody, rule)
    return Futures(problem, np.ones((1, count)), NO_MORE_JOBS, hours=hours).ends(instructions)[0].tolist()


def due(time, duration=10, weight=1, machine=0, **fields):
    return Job([Operation({machine: duration}, **fields)], due=time, weight=weight)


@pytest.mark.parametrize(("takeover", "ends"), [(0, [30, 20, 10]), (1, [10, 30, 20]), (11, [10, 20, 30])])
def test_the_lists_hold_until_the_rule_takes_over(takeover, ends):
    assert by_the_rule([due(900), due(500), due(10)], takeover=takeover) == ends


def test_of_late_work_the_rule_takes_the_weighty_and_the_short_first():
    assert by_the_rule([due(0, 20), due(0, 10), due(0, 20, weight=10)]) == [50, 30, 20]


@pytest.mark.parametrize(("hours", "ends"), [(((0, NEVER),), [20, 10]), (((0, 10), (900, NEVER)), [10, 20])])
def test_the_rule_counts_no_closed_hours_as_slack(hours, ends):
    assert by_the_rule([due(900, weight=2), due(10)], hours=hours) == ends


def test_the_rule_spares_a_changeover():
    machine = Machine(last_family=1, setups={(1, 2): 5})
    assert by_the_rule([due(20, family=2), due(30, family=1)], machines=[machine]) == [25, 10]


def test_people_go_to_the_most_urgent_work_and_not_to_the_machine_that_has_asked_first():
    tended = {"links": Links([Need(0, 1)])}
    jobs = [due(0, **tended), due(900, machine=1, **tended), due(20, machine=2, release=5, **tended)]
    one_person = {"horizon": 1000, "resources": [Resource([(0, 1)])]}
    assert by_the_rule(jobs, machines=[Machine()] * 3, **one_person) == [10, 30, 20]
