"""A plan has each job on one of its routings, which the search chooses."""

import random
from dataclasses import replace
from itertools import product

import pytest

from solver import NONE, Algorithm, MaxIterations, Objective, Options, solve
from tests.solver.search.test_exhaustive import pareto
from tests.support.tiny.floors import places_of
from tests.support.tiny.waiting_floors import FLOORS, overstays, random_waiting_floor

UNSCHEDULED = {"current": None, "fixed_start": False}


def with_another_routing(floor, other, draw):
    """Returns the floor in which some jobs may take the steps of another floor's, and their two routings."""
    ways = []
    for job, twin in zip(floor.jobs, other.jobs, strict=True):
        is_named = any(step.links.after for one in floor.jobs for step in one.operations) or job.makes
        is_pinned = any(step.fixed_start for step in job.operations)
        steps = [replace(step, **UNSCHEDULED, links=replace(step.links, after=()), uses=()) for step in twin.operations]
        may_choose = draw.random() < 0.8 and not is_pinned and not is_named
        ways.append([job.operations, steps[: draw.randint(1, len(steps))]] if may_choose else [job.operations])

    def joined(first, second=()):
        later = [
            replace(step, routing=1, after=[len(first) + one for one in step.follows(position)])
            for position, step in enumerate(second)
        ]
        return [*first, *later]

    return replace(
        floor, jobs=[replace(job, operations=joined(*own)) for job, own in zip(floor.jobs, ways, strict=True)]
    ), ways


def on_routings(floor, ways, choice):
    """Returns the floor with just those, and the number of planned steps that it lacks."""
    jobs = [replace(job, operations=own[number]) for job, own, number in zip(floor.jobs, ways, choice, strict=True)]
    dropped = sum(bool(step.current) for own, number in zip(ways, choice, strict=True) if number for step in own[0])
    return replace(floor, jobs=jobs), dropped


def chosen_in(plan, ways):
    """Returns the routing of each job, and the places of those."""
    places = iter(places_of(plan))
    by_routing = [[[next(places) for _ in steps] for steps in own] for own in ways]
    in_the_plan = [[[place[0] != NONE for place in steps] for steps in own] for own in by_routing]
    assert all(sum(map(all, own)) == sum(map(any, own)) == 1 for own in in_the_plan)
    choice = [[all(steps) for steps in own].index(True) for own in in_the_plan]
    return choice, [place for own, number in zip(by_routing, choice, strict=True) for place in own[number]]


def point(floor, dropped, objective, places):
    moved, value = floor.measure(objective, places)
    return moved + dropped, value


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", ["plain", "linked"])
@pytest.mark.parametrize("by_sequence", [False, True])
def test_on_tiny_shops_the_fronts_equal_those_of_exhaustive_search(kind, seed, by_sequence):
    floor, other = (FLOORS[kind](number, 3, 2, by_sequence, machines=2) for number in (seed, 100 + seed))
    floor = replace(
        floor,
        jobs=[
            replace(job, operations=[replace(one, fixed_start=False) for one in job.operations]) for job in floor.jobs
        ],
    )
    wide, ways = with_another_routing(floor, other, random.Random(seed))
    floors = [on_routings(floor, ways, choice) for choice in product(*(range(len(own)) for own in ways))]
    schedules = [(one, dropped, list(one.every_schedule())) for one, dropped in floors]
    for objective in Objective:
        found = solve(wide.problem, objective, MaxIterations(5), seed, Options(threads=1, checks_moves=True))
        exact = pareto(point(one, dropped, objective, places) for one, dropped, own in schedules for places in own)
        chosen = [chosen_in(plan, ways) for plan in found.plans]
        assert [point(*on_routings(floor, ways, choice), objective, places) for choice, places in chosen] == exact, (
            objective
        )


@pytest.mark.parametrize("algorithm", Algorithm)
@pytest.mark.parametrize("kind", FLOORS)
@pytest.mark.parametrize("seed", range(7))
def test_every_move_is_priced_right_and_every_plan_has_one_routing_of_each_job(kind, seed, algorithm):
    floor, other = (
        random_waiting_floor(kind, number, 5, 3, seed % 2 == 0, machines=4) for number in (seed, 100 + seed)
    )
    wide, ways = with_another_routing(floor, other, random.Random(seed))
    options = Options(algorithm, threads=1, checks_moves=True, longest_hold=3)
    found = solve(wide.problem, Objective(seed % len(Objective)), MaxIterations(1), seed, options)
    choice, kept = chosen_in(found.keep, ways)
    assert not any(choice)
    for plan in [found.prompt_keep, *found.plans]:
        choice, places = chosen_in(plan, ways)
        narrow, _ = on_routings(floor, ways, choice)
        assert not narrow.is_ever_short(places)
        assert any(True for _ in overstays(floor, kept)) or not list(overstays(narrow, places))
