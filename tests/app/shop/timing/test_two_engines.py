"""Pushing and the solver give the same bookings the same times."""

import random

import pytest

import solver
from app.formats.case import parse_case
from app.shop.model.limits import DAY
from app.shop.planning.translate import Translation
from app.shop.requests.new_shop import new_shop
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.situation import Situation
from tests.support.shops import at, daily, job, shop, step

SKILLS = ["turn", "mill", "weld"]
FEATURES = {
    "shifts": lambda draw: {"pausable": draw.random() < 0.7},
    "changeovers": lambda draw: {"family": draw.choice(["red", "blue"])},
    "crews": lambda draw: {"needs": [{"resource": "crew", "during": draw.choice(["all", "setup", "run"])}], "setup": 5},
    "tools": lambda draw: {"needs": [{"resource": "tool"}] * draw.randint(0, 1)},
    "skills": lambda draw: {"needs": [{"skill": draw.choice(SKILLS)}]},
    "fractions": lambda draw: {"needs": [{"skill": draw.choice(SKILLS), "amount": draw.choice([1, 0.5, 0.3])}]},
    "waits": lambda draw: {"wait": draw.choice([0, 30]), "pass_on": draw.choice([None, 0.5])},
    "ovens": lambda _: {"size": 4},
}


def plant(draw, features):
    setups = [{"from": "*", "to": "*", "duration": 10}]
    machines = [{"id": name, "calendar": "days", "setups": setups} for name in "ABCDE"]
    machines[0] |= {"batch_capacity": 10} if "ovens" in features else {}
    people = [{"id": f"P{number}", "skills": sorted({one, draw.choice(SKILLS)})} for number, one in enumerate(SKILLS)]
    resources = [{"id": "crew", "capacity": 2, "calendar": "short"}, {"id": "tool", "stays": True}, *people]

    def some_step():
        fields = {name: value for feature in features for name, value in FEATURES[feature](draw).items()}
        return step(dict.fromkeys(draw.sample("ABCDE", 2), draw.choice([20, 40, 60])), **fields)

    names = draw.sample(range(100), 12)  # The order of their names is not that of the shop.
    jobs = [job(f"J{name}", *(some_step() for _ in range(3)), release=at(1)) for name in names]
    calendars = {"days": daily(("06:00", "12:00")), "short": daily(("06:00", "11:00"))}
    body = shop(*jobs, machines=machines, resources=resources, calendars=calendars)
    return new_shop(parse_case({"shop": body}).shop, 0)


def timed_by_the_solver(shop):
    translation = Translation(Situation(shop), shop.clock)
    table = translation.timetable(solver.keep(translation.problem(60 * DAY, by_sequence=True)))
    return table.placements(shop)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("features", [*([one] for one in FEATURES), ["ovens", "crews"], list(FEATURES)], ids="+".join)
def test_after_some_steps_have_grown(features, seed):
    draw = random.Random(seed)
    shop = plant(draw, features)
    floor = Floor(shop)
    floor.book(dict(zip(shop.operations(), timed_by_the_solver(shop), strict=True)), (), must_keep_pins=True)
    booked = [one.placement for one in shop.operations()]
    for grown in draw.sample(shop.operations(), 6):
        grown.durations = {machine: 2 * duration for machine, duration in grown.durations.items()}

    expected = timed_by_the_solver(shop)
    floor.retime()

    pushed = [one.placement for one in shop.operations()]
    assert pushed != booked
    assert [place[:4] for place in pushed] == [place[:4] for place in expected]
