import pytest

from solver import (
    Job,
    Links,
    Machine,
    MaxIterations,
    Need,
    Objective,
    Operation,
    Options,
    Resource,
    Skill,
    build_linked_problem,
    solve,
)
from tests.solver.search.test_exhaustive import pareto
from tests.support.tiny.floors import places_of
from tests.support.tiny.skilled_floors import random_skilled_floor

CHECKED = Options(threads=1, checks_moves=True)


def makespan(resources, *needs):
    jobs = [Job([Operation({number: 10}, links=Links(own))]) for number, own in enumerate(needs)]
    problem = build_linked_problem(jobs, [Machine()] * len(jobs), 1000, resources=resources)
    return solve(problem, Objective.MAKESPAN, MaxIterations(1), options=CHECKED).plans[-1].value


def test_two_skills_that_only_one_person_has_are_not_used_at_once_though_others_are_free():
    people = [Resource([(0, 1)])] * 3
    resources = [*people, Skill([0]), Skill([0]), Skill([0, 1, 2])]
    assert makespan(resources, [Need(3)], [Need(4)], [Need(5)]) == 20
    assert makespan(resources, [Need(3)], [Need(5)], [Need(5)]) == 10


def test_a_step_that_needs_two_people_pauses_while_one_who_has_both_skills_is_alone():
    resources = [Resource([(0, 1)]), Resource([(0, 1), (4, 0), (50, 1)]), Skill([0, 1]), Skill([0])]
    assert makespan(resources, [Need(2), Need(3)]) == 56


def test_work_that_is_not_open_and_overbooks_one_skill_leaves_the_others_alone():
    resources = [Resource([(0, 1)]), Resource([(0, 1)]), Skill([0], taken=[(0, 3), (99, 0)]), Skill([0, 1])]
    assert makespan(resources, [Need(3)], [Need(3)]) == 20


@pytest.mark.parametrize("seed", range(8))
def test_on_tiny_shops_the_fronts_equal_those_of_exhaustive_search(seed):
    floor = random_skilled_floor(seed, *((3, 2) if seed % 2 else (2, 3)), by_sequence=seed % 4 < 2)
    schedules, problem = list(floor.every_schedule()), floor.problem
    for objective in Objective:
        found = solve(problem, objective, MaxIterations(5), seed, CHECKED)
        exact = pareto(floor.measure(objective, places) for places in schedules)
        assert [floor.measure(objective, places_of(plan)) for plan in found.plans] == exact, objective


@pytest.mark.parametrize("seed", range(7))
def test_every_move_is_priced_right(seed):
    problem = random_skilled_floor(seed, 8, 5, by_sequence=seed % 2 == 0, machines=5).problem
    found = solve(problem, Objective(seed), MaxIterations(1), seed, CHECKED)
    assert found.plans[-1].value <= found.keep.value
