from solver.djaya.ensembles import Recipe
from solver.schedule.graph import new_solution
from solver.search.toolbox import Toolbox
from tests.support.problems import lane_for, problem_of


def starts(haste):
    problem = problem_of([{0: 1}, {1: 2}], [{0: 4}, {2: 9}], [{0: 2}, {3: 5}], machines=4)
    lane = lane_for(problem)
    Toolbox(problem, lane, Recipe()).dispatch(new_solution(problem), haste)
    return lane.graph.heads[:6:2].tolist()


def test_a_free_machine_takes_the_job_with_the_most_work_after_it():
    assert starts(haste=0.0) == [6, 0, 4]


def test_haste_puts_short_operations_first():
    assert starts(haste=7.0) == [0, 3, 1]
