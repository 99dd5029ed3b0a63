"""Planning backward, by a search in the shop's mirror image."""

import numpy as np
import pytest

import solver
from solver import Description, Job, Links, Machine, MaxIterations, Operation, Resource, Slot
from solver.problem.derived.mirror import Mirror
from tests.support.tiny.floors import HORIZON, places_of, random_floor
from tests.support.tiny.linked_floors import random_linked_floor
from tests.support.tiny.oven_floors import random_oven_floor
from tests.support.tiny.skilled_floors import random_skilled_floor

ENOUGH = MaxIterations(12)


def backward(shop, last_ends):
    return solver.plan_backward(shop, solver.keep(shop.problem()), np.array(last_ends), ENOUGH)


def description_of(floor):
    links = getattr(floor, "resources", ()), getattr(floor, "transport", {})
    return Description(floor.jobs, floor.machines, HORIZON, *links)


def test_the_order_that_is_due_later_goes_second():
    shop = Description([Job([Operation({0: 10})]), Job([Operation({0: 10})])], [Machine()], HORIZON)
    assert places_of(backward(shop, [500, 100])) == [(0, 10, 20), (0, 0, 10)]


def test_two_orders_with_one_date_get_a_machine_each_though_one_is_slower():
    jobs = [Job([Operation({0: 10, 1: 15})], release=release) for release in (0, 10)]
    shop = Description(jobs, [Machine(), Machine()], HORIZON)
    assert sorted(backward(shop, [100, 100]).machine.tolist()) == [0, 1]


def test_work_on_a_list_keeps_its_turn_and_only_new_work_is_a_reason_to_search():
    listed = [Job([Operation({0: 10}, current=Slot(0, start))]) for start in (10, 20)]
    assert backward(Description(listed, [Machine()], HORIZON), [500, 100]) is None
    with_a_new_one = Description([*listed, Job([Operation({0: 10})])], [Machine()], HORIZON)
    assert backward(with_a_new_one, [500, 100, 900]).start.tolist() == [0, 10, 20]


def test_the_mirror_turns_hours_links_waits_and_changeovers_round():
    first = Job([Operation({0: 3}, family=0, links=Links(wait=4)), Operation({0: 2}, family=1)], release=6)
    second = Job([Operation({1: 5}, links=Links(after=[(0, 1)]))])
    machines = [Machine(ready=2, windows=[(0, 10), (20, 200)], setups={(0, 1): 7}), Machine()]
    shop = Description([first, second], machines, HORIZON, [Resource([(0, 2), (30, 1)])], {(0, 1): 9})
    image = Mirror(shop, np.array([60, 100])).image

    assert [(job.release, job.deadline) for job in image.jobs] == [(40, 94), (0, 100)]
    last, first_step = image.jobs[0].operations
    assert (last.durations, last.links.wait, last.links.after) == ({0: 2}, 4, [(1, 0)])
    assert (first_step.durations, first_step.links.wait, first_step.after) == ({0: 3}, 0, [0])
    assert image.machines[0].windows[:2] == [(0, 80), (90, 98)]
    assert (image.machines[0].setups, image.transport) == ({(1, 0): 7}, {(1, 0): 9})
    assert image.resources[0].capacity[:2] == [(0, 1), (70, 2)]


def described_floor(seed, jobs, steps, by_sequence):
    return random_linked_floor(seed, jobs, steps, by_sequence, described=True)


@pytest.mark.parametrize("make", [random_floor, described_floor, random_oven_floor, random_skilled_floor])
def test_on_random_floors_the_result_is_feasible_and_in_time(make):
    found = 0
    for seed in range(10):
        floor = make(seed, 5, 3, by_sequence=True)
        shop = description_of(floor)
        plan = solver.keep(shop.problem())
        last_ends = shop.job_ends(plan.end) + np.array([0, 40, 0, 90, 200])
        if result := solver.plan_backward(shop, plan, last_ends, ENOUGH, seed):
            found += 1
            assert (shop.job_ends(result.end) <= last_ends).all()
            as_current = shop.with_schedule(result.machine, result.start).problem()
            assert places_of(solver.keep(as_current)) == places_of(result)
    assert found >= 3  # With one new job, there is often nothing to gain.
