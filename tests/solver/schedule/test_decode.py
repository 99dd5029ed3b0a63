import pytest

from solver import Machine, Objective, Operation, Slot
from solver.djaya.searcher import decode_in_order, evaluate
from solver.schedule.graph import new_solution
from tests.support.problems import problem_of, searcher_for, solution


def compiled(problem, searcher, given):
    return decode_in_order(problem, searcher, given, new_solution(problem))


@pytest.fixture(params=[evaluate, compiled], ids=["python", "compiled"])
def run(request):
    return request.param


@pytest.mark.parametrize(("length", "start"), [(4, 0), (5, 7)])
def test_an_operation_takes_the_earliest_gap_that_fits(run, length, start):
    problem = problem_of([{0: 4}, {1: 3}], [{1: length}])
    searcher = searcher_for(problem)
    run(problem, searcher, solution(problem, (0, 0), (1, 1), (2, 1)))
    assert searcher.graph.starts[:3].tolist() == [0, 4, start]


def test_decoding_waits_for_job_and_machine_ready_times(run):
    problem = problem_of([Operation({0: 2}, release=5)], [{1: 2}], machines=[Machine(ready=2), Machine(ready=4)])
    searcher = searcher_for(problem)
    run(problem, searcher, solution(problem, (0, 0), (1, 1)))
    assert searcher.graph.starts[:2].tolist() == [5, 4]


@pytest.mark.parametrize(
    ("objective", "value"),
    [
        (Objective.MAKESPAN, 8),
        (Objective.TOTAL_FLOW_TIME, 8 + 2),
        (Objective.MAX_WORKLOAD, 6),
        (Objective.TOTAL_WORKLOAD, 11),
    ],
)
def test_the_four_objectives_and_instability(run, objective, value):
    first = [Operation({0: 4, 1: 9}, current=Slot(1, 0)), Operation({1: 3}, current=Slot(1, 9))]
    problem = problem_of(first, [{1: 2}], machines=[Machine(ready=1, workload=2), Machine()])
    score = run(problem, searcher_for(problem, objective), solution(problem, (0, 0), (1, 1), (2, 1)))
    assert (score.value, score.moved) == (value, 1)
