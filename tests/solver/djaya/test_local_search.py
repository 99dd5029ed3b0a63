import pytest

from solver import Objective, Operation, Slot
from solver.djaya import local_search as ls
from solver.djaya.ensembles import FIRST, SECOND, STAY, Recipe, ensemble, successor_of
from solver.djaya.population import new_population
from solver.djaya.searcher import evaluate
from solver.schedule.scoring import Score
from tests.support.problems import machines_of, problem_of, searcher_for, solution


def machines_after(operator, objective, *jobs):
    """Starts with everything on machine 0, in the order given."""
    problem = problem_of(*jobs)
    start = solution(problem, *((operation, 0) for operation in range(problem.size)))
    operator(problem, searcher_for(problem, objective), start)
    return machines_of(problem, start)


def test_ls1_moves_the_last_operation_only_if_the_makespan_falls():
    assert machines_after(ls.ls1_makespan, Objective.MAKESPAN, [{0: 5}], [{0: 3, 1: 7}]) == [0, 1]
    assert machines_after(ls.ls1_makespan, Objective.MAKESPAN, [{0: 5}], [{0: 3, 1: 8}]) == [0, 0]


def test_ls1_walks_back_when_the_last_operation_has_no_choice():
    assert machines_after(ls.ls1_makespan, Objective.MAKESPAN, [{0: 5, 1: 6}], [{0: 1}], [{0: 3}]) == [1, 0, 0]


def test_ls2_unloads_the_busiest_machine_without_overloading_another():
    assert machines_after(ls.ls2_max_workload, Objective.MAX_WORKLOAD, [{0: 4, 1: 9}], [{0: 5, 1: 8}]) == [0, 1]


def test_ls3_tries_last_operations_first_and_stops_at_the_first_gain():
    jobs = [{0: 5, 1: 1}, {0: 1, 1: 50}], [{0: 5, 1: 2}]
    assert machines_after(ls.ls3_total_flow_time, Objective.TOTAL_FLOW_TIME, *jobs) == [0, 0, 1]


def test_ls4_moves_an_operation_that_has_a_choice_to_its_fastest_machine():
    assert machines_after(ls.ls4_total_workload, Objective.TOTAL_WORKLOAD, [{0: 5}], [{0: 5, 1: 2}]) == [0, 1]


def test_ls5_returns_an_operation_to_its_old_machine():
    away = Operation({0: 1, 1: 9}, current=Slot(1, 0))
    assert machines_after(ls.ls5_instability, Objective.MAKESPAN, [{0: 5}], [away]) == [0, 1]


@pytest.mark.parametrize(
    ("first", "second", "outcomes"),
    [
        ((4, 5), (5, 4), {FIRST, SECOND}),
        ((4, 5), (6, 6), {FIRST}),
        ((6, 6), (5, 4), {SECOND}),
        ((4, 6), (6, 4), {FIRST, SECOND}),
        ((4, 6), (4, 5), {SECOND}),
        ((4, 6), (6, 6), {STAY}),
    ],
)
def test_the_ensembles_choice_among_three_solutions(first, second, outcomes):
    assert {
        successor_of(Score(5, 5, 0, 0, 0), Score(*first, 0, 0, 0), Score(*second, 0, 0, 0), coin) for coin in (0, 1)
    } == outcomes


@pytest.mark.parametrize(("objective", "value"), list(zip(Objective, [5, 7, 5, 7], strict=False)))
def test_each_ensemble_improves_its_objective(objective, value):
    problem = problem_of([{0: 5}], [{0: 5, 1: 2}])
    searcher, start = searcher_for(problem, objective), solution(problem, (0, 0), (1, 0))
    result = ensemble(
        problem, searcher, start, evaluate(problem, searcher, start), new_population(problem, 2), Recipe()
    )
    assert (result.value, machines_of(problem, start)) == (value, [0, 1])
