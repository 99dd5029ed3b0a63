"""No plan lets work wait for longer than it may."""

import numpy as np
import pytest

from solver import (
    Algorithm,
    Futures,
    Instructions,
    Job,
    Links,
    Machine,
    MaxIterations,
    Objective,
    Operation,
    Options,
    Slot,
    build_problem,
    keep,
    pulled_forward,
    solve,
)
from tests.solver.search.test_exhaustive import pareto
from tests.support.tiny.floors import places_of
from tests.support.tiny.waiting_floors import FLOORS, every_schedule, overstays, random_waiting_floor

AT_ONCE = Links(longest_wait=0)
DAYS = [(opens, opens + 8) for opens in range(0, 240, 24)]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("by_sequence", [False, True])
def test_on_tiny_shops_the_fronts_equal_those_of_exhaustive_search(seed, by_sequence):
    floor = random_waiting_floor("plain", seed, *((3, 2) if seed % 3 else (2, 3)), by_sequence)
    schedules, problem = list(every_schedule(floor)), floor.problem
    for objective in Objective:
        found = solve(problem, objective, MaxIterations(5), seed, Options(threads=1, checks_moves=True))
        exact = pareto(floor.measure(objective, places) for places in schedules)
        assert [floor.measure(objective, places_of(plan)) for plan in found.plans] == exact, objective


@pytest.mark.parametrize("algorithm", Algorithm)
@pytest.mark.parametrize("kind", FLOORS)
@pytest.mark.parametrize("seed", range(7))
def test_every_move_is_priced_right_and_no_plan_breaks_a_wait_that_keep_does_not(kind, seed, algorithm):
    floor = random_waiting_floor(kind, seed, 8, 3, by_sequence=seed % 2 == 0, machines=4)
    options = Options(algorithm, threads=1, checks_moves=True, longest_hold=3)
    found = solve(floor.problem, Objective(seed % len(Objective)), MaxIterations(1), seed, options)
    lost = set(overstays(floor, places_of(found.keep)))
    for plan in [found.prompt_keep, pulled_forward(floor.problem), *found.plans]:
        assert set(overstays(floor, places_of(plan))) <= lost


def test_new_work_waits_for_gaps_that_lie_close_enough():
    planned = Job([Operation({1: 30}, current=Slot(1, 0))])
    problem = build_problem([planned, Job([Operation({0: 5}, links=AT_ONCE), Operation({1: 5})])], [Machine()] * 2)
    assert keep(problem).start.tolist() == [0, 25, 30]


def test_a_step_is_not_begun_in_the_evening_just_to_end_in_the_morning():
    steps = [Operation({0: 3}, links=Links(longest_wait=2)), Operation({1: 3}, pausable=False)]
    problem = build_problem([Job(steps, release=4)], [Machine(windows=DAYS)] * 2, 240)
    assert keep(problem).start.tolist() == [24, 27]


def test_the_search_gives_up_anything_for_the_follower_of_begun_work():
    urgent = Job([Operation({0: 30}, current=Slot(0, 0))], due=30, weight=100)
    coat = Job([Operation({0: 5}, current=Slot(0, 30), links=Links(latest_start=10))], due=99)
    problem = build_problem([urgent, coat], [Machine()], by_sequence=True)
    assert solve(problem, Objective.WEIGHTED_TARDINESS, MaxIterations(2)).plans[-1].start.tolist() == [5, 0]


def test_a_wait_that_nothing_can_keep_delays_nothing():
    steps = [Operation({0: 5}, links=AT_ONCE), Operation({1: 5}, after=[0]), Operation({1: 5}, after=[0])]
    found = solve(build_problem([Job(steps)], [Machine()] * 2), Objective.MAKESPAN, MaxIterations(1))
    assert [plan.end.max() for plan in (found.keep, *found.plans)] == [15, 15]


def test_in_a_future_the_floor_holds_a_step_back_too():
    jobs = [Job([Operation({0: 5}, links=AT_ONCE), Operation({1: 5})]), Job([Operation({0: 5})])]
    problem = build_problem(jobs, [Machine(), Machine(ready=30)])
    turns, nobody = np.array([0, 1, 2]), np.full(3, -1)
    plan = Instructions(np.array([0, 1, 0]), turns, 0 * turns, nobody, nobody, nobody, turns)
    assert Futures(problem, np.ones((1, 3)), np.ones((1, 0), bool)).ends(plan).tolist() == [[35, 35]]
