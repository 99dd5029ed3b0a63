from solver import Job, Machine, Objective, Operation, build_problem
from solver.djaya.ensembles import Recipe
from solver.schedule.graph import new_solution
from solver.search.dispatching.rules import Rule
from solver.search.toolbox import Toolbox
from tests.support.problems import machines_of, problem_of, searcher_for


def starts(haste):
    problem = problem_of([{0: 1}, {1: 2}], [{0: 4}, {2: 9}], [{0: 2}, {3: 5}], machines=4)
    searcher = searcher_for(problem)
    Toolbox(problem, searcher, Recipe()).dispatch(new_solution(problem), Rule(1.0, haste, by_due_date=False))
    return searcher.graph.starts[:6:2].tolist()


def test_a_free_machine_takes_the_job_with_the_most_work_after_it():
    assert starts(haste=0.0) == [6, 0, 4]


def test_haste_puts_short_operations_first():
    assert starts(haste=7.0) == [0, 3, 1]


def test_by_due_date_the_order_due_first_takes_the_machine_that_ends_it_first():
    jobs = [Job([Operation({0: 4, 1: 6})], due=due) for due in (None, 9, 5, 7)]
    problem = build_problem(jobs, [Machine(), Machine()])
    searcher = searcher_for(problem, Objective.WEIGHTED_TARDINESS)
    Toolbox(problem, searcher, Recipe()).dispatch(new_solution(problem), Rule(0.0, 0.0, by_due_date=True))
    assert (machines_of(problem, searcher.graph), searcher.graph.starts[:4].tolist()) == ([0, 0, 0, 1], [8, 4, 0, 0])
