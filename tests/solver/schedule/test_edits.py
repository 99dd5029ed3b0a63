import pytest

from solver import Algorithm, MaxIterations, Objective, Operation, Options, Slot, solve
from solver.schedule.edits import count_edits
from solver.schedule.graph import new_graph
from solver.schedule.timing import load
from tests.support.problems import problem_of, solution
from tests.support.tiny.floors import places_of, random_floor

LISTED = [[Operation({0: 1, 1: 1}, current=Slot(0, start))] for start in range(4)]


@pytest.mark.parametrize(
    ("first", "second", "edits"),
    [
        ([0, 1, 2, 3], [4], 0),
        ([4, 0, 1, 2, 3], [], 0),
        ([3, 0, 1, 2], [4], 1),
        ([1, 0, 3, 2], [4], 2),
        ([3, 2, 1, 0], [4], 3),
        ([0, 2, 3], [1, 4], 1),
        ([3, 0], [1, 2, 4], 3),
    ],
)
def test_an_edit_takes_one_operation_out_of_its_list(first, second, edits):
    problem = problem_of(*LISTED, [{0: 1, 1: 1}], by_sequence=True)
    graph = new_graph(problem)
    load(problem, graph, solution(problem, *((one, 0) for one in first), *((one, 1) for one in second)))
    assert count_edits(problem, graph) == edits


@pytest.mark.parametrize("algorithm", Algorithm)
@pytest.mark.parametrize("objective", Objective)
def test_every_plan_has_the_edits_that_it_claims_and_the_first_has_none(algorithm, objective):
    for seed in range(6):
        floor = random_floor(seed, jobs=7, rich=seed > 0, by_sequence=True)
        plans = solve(floor.problem, objective, MaxIterations(1), seed, Options(algorithm, threads=1)).plans
        assert plans[0].moved == 0
        for plan in plans:
            assert floor.is_feasible(places_of(plan))
            assert floor.measure(objective, places_of(plan)) == (plan.moved, plan.value)


@pytest.mark.parametrize("algorithm", Algorithm)
def test_with_no_edits_new_work_is_slotted_in_and_the_rest_slides(algorithm):
    problem = problem_of(*LISTED, [{0: 1}, {1: 9}], by_sequence=True)
    found = solve(problem, Objective.MAKESPAN, MaxIterations(2), 0, Options(algorithm))
    assert (found.keep.value, [plan.start.tolist() for plan in found.plans]) == (14, [[1, 2, 3, 4, 0, 1]])
