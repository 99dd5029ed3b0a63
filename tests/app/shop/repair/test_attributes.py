"""Changeovers by attribute, and what a machine is set up for."""

import random

import pytest

import solver
from app.shop.model.machines import Machine
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.timing.network.changeovers import Changeovers
from solver.schedule.placement.machines import setup_time
from tests.support.features.materials import recommended, starts, tell
from tests.support.features.repair import imported_again, rows
from tests.support.shops import insertion, job, shop, step, time_passes

RULES = [
    {"attribute": "colour", "from": "*", "to": "*", "duration": 30},
    {"attribute": "colour", "from": "white", "to": "*", "duration": 5},
    {"attribute": "size", "from": "*", "to": "*", "duration": 15},
    {"from": "*", "to": "*", "duration": 100},
]


def painted(name, colour, size="S", **fields):
    return job(name, step({"A": 10}, attributes={"colour": colour, "size": size}, **fields))


def booth(**fields):
    return {"id": "A", "setups": RULES, **fields}


@pytest.mark.parametrize(
    ("second", "changeover"),
    [
        (painted("K", "red"), 0),
        (painted("K", "red", "L"), 15),
        (painted("K", "blue", "L"), 45),
        (painted("K", "blue", "L", family="brass"), 145),
    ],
)
def test_the_times_of_each_attribute_and_of_the_family_add_up(api, plan, second, changeover):
    api.create(shop(painted("J", "red"), second | {"after": ["J"]}, machines=[booth()]))
    api.work()
    assert plan()["K.1"][0] == 10 + changeover


def test_the_search_finds_the_order_with_the_least_changeovers(api, plan):
    jobs = painted("J", "red"), painted("K", "white"), painted("L", "red", "L"), painted("M", "white")
    api.create(shop(*jobs, machines=[booth()]))
    api.work()
    assert plan()["L.1"] == (50, 60)


@pytest.mark.parametrize("seed", range(10))
def test_the_solver_reads_the_rules_as_the_shop_does(seed):
    draw = random.Random(seed)
    values = ["a", "b", "c", "d"]
    rules = {
        name: {
            source: {target: draw.randint(0, 9) for target in draw.sample(["*", *values], 2)}
            for source in draw.sample(["*", *values], 3)
        }
        for name in "xy"
    }
    machine = Machine("A", attribute_setups=rules)
    steps = [Operation("J", "1", {}) for _ in range(12)]
    for one in steps:
        one.attributes = tuple((name, draw.choice([*values, "e", "f"])) for name in "xy" if draw.random() < 0.8)
    numbers = Changeovers(Shop("s", 0, 0, machines={"A": machine}), steps)
    jobs = [solver.Job([solver.Operation({0: 1}, attributes=numbers.attributes_of(one))]) for one in steps]
    problem = solver.build_problem(jobs, [numbers.equipped(solver.Machine(), machine, None)])
    for first, previous in enumerate(steps):
        times = [setup_time(problem, 0, first, second) for second in range(len(steps))]
        assert times == [machine.changeover(previous, following) for following in steps]


def test_the_limit_on_families_does_not_apply(api):
    jobs = [painted(f"J{number}", f"colour {number}") for number in range(1200)]
    api.create(shop(*jobs, machines=[booth()], solve={"iterations": 0}))
    api.work()
    assert max(starts(api.get("schedule")).values()) == 1199 * 40


def test_the_first_changeover_is_from_what_the_machine_is_set_up_for(api, plan):
    api.create(shop(painted("J", "red", "L"), machines=[booth(set_up_for={"attributes": {"colour": "white"}})]))
    api.work()
    assert plan() == {"J.1": (5, 15)}
    assert imported_again(api)["machines"] == api.get("/v1/shops/s")["machines"]
    api.tell(time_passes(20))
    assert "set_up_for" not in api.get("/v1/shops/s")["machines"][0]


def test_saying_so_later_outranks_what_it_last_ran_and_leaves_the_past(api, plan):
    api.create(
        shop(painted("J", "red"), painted("K", "red"), schedule={"J.1": ("A", 0), "K.1": ("A", 60)}, machines=[booth()])
    )
    tell(api, "machine_change", 50, machine=booth(set_up_for={"attributes": {"colour": "blue"}}))
    assert plan() == {"J.1": (0, 10), "K.1": (80, 90)}
    _, listing = api.solve(insertion("rush", 50, painted("R", "blue")))
    assert starts(recommended(listing))["R.1"] == 50


def test_a_load_agrees_only_in_the_attributes_that_its_oven_changes_over_for(api):
    oven = {"id": "A", "batch_capacity": 5, "setups": RULES[:1]}
    api.create(shop(painted("J", "red"), painted("K", "red", "L"), painted("L", "blue"), machines=[oven]))
    api.work()
    loads = {key: row["start"] for key, row in rows(api.get("schedule")).items()}
    assert loads["J.1"] == loads["K.1"] != loads["L.1"]


def test_a_workbook_carries_the_attributes(api):
    api.create(shop(painted("J", "red"), painted("K", "blue", "L"), machines=[booth()]))
    api.work()
    assert imported_again(api)["jobs"] == api.get("/v1/shops/s")["jobs"]


def test_a_star_within_a_value_is_refused(api):
    rule = {"attribute": "colour", "from": "RAL*", "to": "*", "duration": 5}
    assert "stands only alone" in api.create(shop(machines=[{"id": "A", "setups": [rule]}]), 422)["detail"]
