"""A move that is priced by spreading its change must give the times of a full evaluation."""

import pytest

from app.formats.case import parse_case
from app.shop.planning.translate import Translation
from app.shop.requests.new_shop import new_shop
from app.shop.timing.situation import Situation
from benchmarks.generator import generate_staffed_plant
from solver import Algorithm, MaxIterations, Objective, Options, solve
from solver.djaya.archive import solution_in
from solver.djaya.ensembles import Recipe
from solver.djaya.searcher import new_searcher
from solver.result.plans import plan_keep
from solver.search.loop import MispricedMoveError, Search
from solver.search.toolbox import Task, Toolbox
from tests.support.tiny.floors import random_floor
from tests.support.tiny.linked_floors import random_linked_floor


def plant(orders):
    shop = new_shop(parse_case({"shop": generate_staffed_plant(orders, 5)}).shop, 0)
    translation = Translation(Situation(shop), shop.clock)
    return translation.problem(translation.first_horizon())


@pytest.mark.parametrize("algorithm", Algorithm)
@pytest.mark.parametrize("seed", range(16))
def test_every_move_of_a_search_is_priced_right_in_a_shop_with_every_feature(seed, algorithm):
    problem = random_linked_floor(seed, 8, 5, by_sequence=seed % 2 == 0, machines=5, described=seed >= 10).problem
    objective = Objective(seed % len(Objective))
    found = solve(problem, objective, MaxIterations(1), seed, Options(algorithm, threads=1, checks_moves=True))
    assert found.plans[0].moved == 0
    assert found.plans[-1].value <= found.keep.value


@pytest.mark.parametrize("objective", Objective)
def test_so_it_is_in_a_plant_where_moves_are_given_up(objective):
    problem = plant(40)
    searcher = new_searcher(problem, objective, 1, checks_moves=True)
    plan_keep(problem, searcher)
    tools = Toolbox(problem, searcher, Recipe())
    tools.anneal(Task(solution_in(searcher.archive, 0), problem.size, 3000 * tools.step_cost), 0.3, 0.3)
    assert searcher.evaluations[0] > 500
    assert searcher.mispriced_moves[0] == 0


def test_the_check_notices_a_wrong_time():
    problem = random_floor(1).problem
    search = Search(problem, Objective.TOTAL_FLOW_TIME, 0, 1, Recipe(), lambda: 0.5, checks_moves=True)
    searcher = search.searchers[0]
    plan_keep(problem, searcher)
    tools = Toolbox(problem, searcher, Recipe())
    tools.load(solution_in(searcher.archive, 0))
    search.finish_steps()
    searcher.graph.memo["end"] += 1
    tools.load(solution_in(searcher.archive, 0))
    with pytest.raises(MispricedMoveError):
        search.finish_steps()


def test_an_overloaded_shop_is_not_left_in_the_order_of_its_due_dates():
    found = solve(plant(150), Objective.WEIGHTED_TARDINESS, MaxIterations(1))
    assert found.plans[-1].value < 0.85 * found.keep.value
