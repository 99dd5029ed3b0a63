"""Who gets a material is the search's choice, and no stock falls below zero."""

import numpy as np
import pytest

from solver import (
    Algorithm,
    Futures,
    Instructions,
    Item,
    Job,
    Lot,
    Machine,
    MaxIterations,
    Objective,
    Operation,
    Options,
    Slot,
    build_problem,
    pulled_forward,
    solve,
)
from tests.solver.search.test_exhaustive import pareto
from tests.support.tiny.floors import places_of
from tests.support.tiny.stocked_floors import KINDS, random_stocked_floor

ONE = [Item(0, 1)]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("by_sequence", [False, True])
def test_on_tiny_shops_the_fronts_equal_those_of_exhaustive_search(kind, seed, by_sequence):
    floor = random_stocked_floor(kind, seed, *((3, 2) if seed % 3 else (2, 3)), by_sequence)
    schedules, problem = list(floor.every_schedule()), floor.problem
    for objective in Objective:
        found = solve(problem, objective, MaxIterations(5), seed, Options(threads=1, checks_moves=True))
        exact = pareto(floor.measure(objective, places) for places in schedules)
        assert [floor.measure(objective, places_of(plan)) for plan in found.plans] == exact, objective


@pytest.mark.parametrize("algorithm", Algorithm)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(7))
def test_every_move_is_priced_right_and_no_plan_is_ever_short(kind, seed, algorithm):
    floor = random_stocked_floor(kind, seed, 8, 4, by_sequence=seed % 2 == 0, machines=4)
    options = Options(algorithm, threads=1, checks_moves=True, longest_hold=3)
    found = solve(floor.problem, Objective(seed % len(Objective)), MaxIterations(1), seed, options)
    for plan in [found.keep, found.prompt_keep, pulled_forward(floor.problem), *found.plans]:
        assert not floor.is_ever_short(places_of(plan))


def test_new_work_takes_what_planned_work_does_not_need_before_the_next_lot():
    jobs = [Job([Operation({0: 5}, current=Slot(0, 40), uses=ONE)]), Job([Operation({1: 5}, uses=ONE)])]
    problem = build_problem(jobs, [Machine(), Machine()], materials=[[Lot(0, 1), Lot(30, 1)]])
    assert solve(problem, Objective.MAKESPAN, MaxIterations(0)).keep.start.tolist() == [40, 0]


def test_a_material_that_cannot_run_short_leaves_the_problem_plain():
    jobs = [Job([Operation({0: 5}, uses=ONE)])] * 2
    assert build_problem(jobs, [Machine()], materials=[[Lot(0, 2)]]).plain
    assert not build_problem(jobs, [Machine()], materials=[[Lot(0, 1), Lot(1, 1)]]).plain


def test_in_a_future_the_stock_waits_for_the_work_that_it_was_planned_for():
    jobs = [
        Job([Operation({0: 10}), Operation({0: 5}, uses=ONE)]),
        Job([Operation({1: 5}, uses=ONE)]),
        Job([Operation({2: 5}, uses=ONE)]),
        Job([Operation({3: 50})], makes=Item(0, 1)),
    ]
    problem = build_problem(jobs, [Machine()] * 4, materials=[[Lot(0, 1), Lot(30, 1)]], takes_facts=True)
    starts, nobody = np.array([0, 10, 30, 50, 0]), np.full(5, -1)
    plan = Instructions(np.array([0, 0, 1, 2, 3]), starts, 0 * starts, nobody, nobody, nobody, starts)
    futures = Futures(problem, np.ones((2, 5)), np.ones((2, 0), bool), delays=[np.array([[0, 0], [0, 70]])])
    assert futures.ends(plan).tolist() == [[15, 35, 55, 50], [15, 55, 105, 50]]
