from collections import defaultdict

import pytest

from solver import Algorithm, Job, Machine, MaxIterations, Objective, Operation, Options, Slot, build_problem, solve
from solver.schedule.graph import new_graph
from solver.schedule.regrouping import time_by_starts
from tests.solver.search.test_exhaustive import pareto
from tests.support.tiny.floors import places_of
from tests.support.tiny.oven_floors import random_oven_floor

CHECKED = Options(threads=1, checks_moves=True)
OVEN = Machine(batch_capacity=10)


def test_a_load_waits_for_its_last_part_and_takes_its_longest_time():
    jobs = [Job([Operation({0: 20}, size=5)]), Job([Operation({0: 15}, size=5)], release=4)]
    found = solve(build_problem(jobs, [OVEN]), Objective.MAKESPAN, MaxIterations(2), options=CHECKED)
    assert places_of(found.plans[-1]) == [(0, 4, 24)] * 2


def test_keep_holds_a_load_together_and_lets_new_work_into_one_that_has_room():
    planned = [Job([Operation({0: time}, current=Slot(0, 5), size=3)]) for time in (10, 20)]
    new = [Job([Operation({0: 20}, size=4)]), Job([Operation({0: 20}, size=4)])]
    found = solve(build_problem(planned + new, [OVEN]), Objective.MAKESPAN, MaxIterations(0))
    assert places_of(found.keep) == [(0, 5, 25)] * 3 + [(0, 25, 45)]


def test_changing_a_load_is_an_edit_though_the_order_stays():
    jobs = [Job([Operation({0: 10}, current=Slot(0, start), size=5)]) for start in (0, 10)]
    found = solve(build_problem(jobs, [OVEN], by_sequence=True), Objective.MAKESPAN, MaxIterations(1), options=CHECKED)
    assert [(plan.moved, plan.value) for plan in found.plans] == [(0, 20), (1, 10)]


def test_a_part_that_is_larger_than_its_oven_is_refused():
    with pytest.raises(ValueError, match="size: 11 is more than machine 0 holds"):
        build_problem([Job([Operation({0: 10}, size=11)])], [OVEN])


def test_timing_in_plain_python_heeds_the_capacity_too():
    """The benchmarks' peers are timed so."""
    problem = build_problem([Job([Operation({0: 10}, size=6)])] * 2, [OVEN])
    graph = new_graph(problem)
    graph.option[:] = problem.operations["first_option"][:2]
    time_by_starts(problem, graph)
    assert graph.starts[:2].tolist() == [0, 10]


@pytest.mark.parametrize("seed", range(16))
def test_on_tiny_shops_the_fronts_equal_those_of_exhaustive_search(seed):
    floor = random_oven_floor(seed, *((3, 2) if seed % 2 else (5, 1)), by_sequence=seed % 4 < 2)
    schedules, problem = list(floor.every_schedule()), floor.problem
    for objective in Objective:
        found = solve(problem, objective, MaxIterations(5), seed, CHECKED)
        exact = pareto(floor.measure(objective, places) for places in schedules)
        assert [floor.measure(objective, places_of(plan)) for plan in found.plans] == exact, objective
        assert [(plan.moved, plan.value) for plan in found.plans] == exact, objective


@pytest.mark.parametrize("algorithm", Algorithm)
@pytest.mark.parametrize("seed", range(7))
def test_every_move_is_priced_right_and_every_load_is_sound(seed, algorithm):
    floor = random_oven_floor(seed, 9, 4, by_sequence=seed % 2 == 0, machines=4)
    options = Options(algorithm, threads=1, checks_moves=True)
    found = solve(floor.problem, Objective(seed), MaxIterations(1), seed, options)
    assert found.plans[-1].value <= found.keep.value
    for plan in (found.keep, *found.plans):
        loads = defaultdict(list)
        for (step, _, before), place in zip(floor.operations, places_of(plan), strict=True):
            assert all(plan.end[other] <= place[1] for other in before)
            loads[place].append(step)
        assert all(floor.may_share(steps, machine) for (machine, start, end), steps in loads.items() if start < end)
