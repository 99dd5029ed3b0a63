import pytest

from solver import MaxIterations, Objective, Options, solve
from solver.schedule.scoring import new_scoring
from solver.search.bounds import lower_bounds
from tests.support.tiny.floors import places_of, random_floor
from tests.support.tiny.linked_floors import random_linked_floor


def pareto(points):
    front = []
    for point in sorted(points):
        if not front or point[1] < front[-1][1]:
            front.append(point)
    return front


@pytest.mark.parametrize(
    ("seed", "rich"), [*((seed, False) for seed in range(4)), *((seed, True) for seed in range(24))]
)
@pytest.mark.parametrize("by_sequence", [False, True])
def test_on_tiny_shops_the_fronts_and_their_ties_equal_those_of_exhaustive_search(seed, rich, by_sequence):
    jobs, steps = (3, 2) if seed % 2 else (2, 3)
    floor = random_floor(seed, jobs, steps, machines=2, rich=rich, by_sequence=by_sequence)
    schedules, problem = list(floor.every_schedule()), floor.problem
    for objective in Objective:
        found = solve(problem, objective, MaxIterations(5), seed, Options(threads=1, checks_moves=True))
        exact = pareto(floor.standing(objective, places) for places in schedules)
        assert [floor.standing(objective, places_of(plan)) for plan in found.plans] == exact, objective
        assert all(floor.is_feasible(places_of(plan)) for plan in [found.keep, *found.plans])
        assert all(lower_bounds(problem, new_scoring(problem, objective))[moved] <= value for moved, value, *_ in exact)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("by_sequence", [False, True])
def test_so_do_those_of_tiny_shops_with_resources_and_links(seed, by_sequence):
    floor = random_linked_floor(seed, *((3, 2) if seed % 2 else (2, 3)), by_sequence)
    schedules, problem = list(floor.every_schedule()), floor.problem
    for objective in Objective:
        found = solve(problem, objective, MaxIterations(5), seed, Options(threads=1, checks_moves=True))
        exact = pareto(floor.standing(objective, places) for places in schedules)
        assert [floor.standing(objective, places_of(plan)) for plan in found.plans] == exact, objective


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("by_sequence", [False, True])
def test_the_fronts_are_exact_with_own_setups_needs_by_machine_and_outside_work(seed, by_sequence):
    floor = random_linked_floor(seed, *((3, 2) if seed % 2 else (2, 3)), by_sequence, described=True)
    schedules, problem = list(floor.every_schedule()), floor.problem
    for objective in Objective:
        found = solve(problem, objective, MaxIterations(5), seed, Options(threads=1, checks_moves=True))
        exact = pareto(floor.measure(objective, places) for places in schedules)
        assert [floor.measure(objective, places_of(plan)) for plan in found.plans] == exact, objective


def test_a_proven_front_ends_the_search():
    problem = random_floor(0, rich=False).problem
    found = solve(problem, Objective.TOTAL_WORKLOAD, MaxIterations(1000))
    assert found.proven_optimal
    assert found.iterations < 20
