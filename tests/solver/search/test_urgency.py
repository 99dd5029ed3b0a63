from solver import Job, Machine, Objective, Operation, build_problem
from solver.djaya.ensembles import Recipe
from solver.djaya.searcher import new_searcher
from solver.schedule.graph import new_solution
from solver.search.toolbox import Toolbox
from solver.search.urgency import order_by_urgency


def test_work_with_slack_goes_behind_the_longest_path_as_patience_grows():
    jobs = [Job([Operation({0: 2})]), Job([Operation({1: 5}), Operation({1: 5})])]
    problem = build_problem(jobs, [Machine(), Machine()])
    searcher, result = new_searcher(problem, Objective.MAKESPAN, 0), new_solution(problem)
    Toolbox(problem, searcher, Recipe()).load(result)
    orders = []
    for patience in (0.0, 0.5, 1.0):
        order_by_urgency(problem, searcher, patience, result)
        orders.append(result.order.tolist())
    assert orders == [[0, 1, 2], [1, 0, 2], [1, 2, 0]]
