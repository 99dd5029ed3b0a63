"""A step that starts from a checkpoint must time the schedule exactly as decoding all of it does."""

import numpy as np
import pytest

from app.shop.planning.translate import Translation
from app.shop.requests.bodies import ShopRequest
from app.shop.requests.new_shop import new_shop
from app.shop.timing.situation import Situation
from benchmarks.generator import generate_staffed_plant
from solver import MaxIterations, Objective, solve
from solver.djaya.archive import members, solution_in
from solver.linked.anneal import anneal, new_walker
from solver.linked.decode import decode_from, new_decoder
from solver.linked.plans import LinkedPlanner
from solver.linked.schedule import new_schedule


def plant(orders):
    shop = new_shop(ShopRequest.model_validate(generate_staffed_plant(orders, 5)), 0)
    translation = Translation(Situation(shop), shop.clock)
    return translation.problem(translation.first_horizon())


@pytest.fixture(scope="module")
def problem():
    return plant(40)


def timed_anew(problem, objective, order, option):
    schedule = new_schedule(problem)
    schedule.order[:], schedule.option[:] = order, option
    return schedule, decode_from(problem, new_decoder(problem, objective), schedule, np.zeros(problem.size, np.int64))[
        0
    ]


@pytest.mark.parametrize("objective", list(Objective))
def test_a_walk_holds_the_times_of_a_whole_decoding(problem, objective):
    walker, current = new_walker(problem, objective, 1, 0), LinkedPlanner.of(problem, objective).current
    first = current.times["start"].copy()
    for _ in range(20):
        anneal(problem, walker, current, problem.size, 5_000.0, 40)
        assert (timed_anew(problem, objective, current.order, current.option)[0].times == current.times).all()
    assert (current.times["start"] != first).any()
    for slot in members(walker.archive):
        assert (
            timed_anew(problem, objective, *solution_in(walker.archive, slot))[1].value
            == walker.archive.scores[slot]["value"]
        )


def test_an_overloaded_shop_is_not_left_in_the_order_of_its_due_dates():
    found = solve(plant(150), Objective.WEIGHTED_TARDINESS, MaxIterations(1))
    assert found.plans[-1].value < 0.85 * found.keep.value
