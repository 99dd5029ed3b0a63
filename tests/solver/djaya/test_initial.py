from solver import Machine
from solver.djaya.initial import (
    global_minimum_processing_time_rule,
    minimum_completion_time_rule,
    random_order,
    random_rule,
)
from solver.schedule.graph import new_solution
from tests.support.problems import machines_of, problem_of, searcher_for


def test_the_random_rule_reaches_every_order_and_machine_that_is_allowed():
    problem = problem_of([{0: 1, 1: 1}, {0: 1}], [{1: 1}])
    searcher, solution, seen = searcher_for(problem), new_solution(problem), set()
    for _ in range(100):
        random_order(problem, searcher, solution)
        random_rule(problem, searcher, solution)
        seen.add((tuple(solution.order.tolist()), machines_of(problem, solution)[0]))
    assert seen == {(order, machine) for order in [(0, 1, 2), (0, 2, 1), (2, 0, 1)] for machine in (0, 1)}


def test_the_global_minimum_rule_starts_from_the_shortest_operation_and_counts_workload():
    problem = problem_of([{0: 3, 1: 4}], [{0: 2, 1: 9}])
    solution = new_solution(problem)
    global_minimum_processing_time_rule(problem, searcher_for(problem), solution)
    assert machines_of(problem, solution) == [1, 0]  # 2 goes first; then 2 + 3 is more than 4


def test_the_minimum_completion_rule_weighs_the_fastest_machine_against_the_first_free():
    problem = problem_of([{0: 2, 1: 9}], [{0: 2, 1: 6}], machines=[Machine(ready=3), Machine()])
    solution = new_solution(problem)
    minimum_completion_time_rule(problem, searcher_for(problem), solution)
    assert machines_of(problem, solution) == [0, 1]  # 5 beats 9; then 6 beats 7
