"""A routing that is said once."""

import pytest

from tests.support.features.materials import starts, tell
from tests.support.features.repair import LINES, orders, refusal, two_lines, welded
from tests.support.shops import DAY, at, event, insertion, job, shop, step, time_passes

PUMP = {"id": "pump", "operations": welded(0.3)}


def order(name, **fields):
    return {"id": name, "product": "pump", **fields}


def chance_of(api, name):
    [described] = [one for one in api.get("/v1/shops/s")["jobs"] if one["id"] == name]
    return described["operations"][1]["chance"]


def test_an_order_gets_the_steps_of_its_product_for_its_quantity(api):
    product = {"id": "pump", "operations": job("", step({"A": 10}, per_unit=5), {"B": 5})["operations"]}
    api.create(shop(order("J", quantity=4), products=[product]))
    api.work()
    schedule = api.get("schedule")
    assert (starts(schedule), orders(schedule)["J"]["product"]) == ({"J.1": 0, "J.2": 30}, "pump")


def test_a_change_of_the_product_leaves_the_orders_that_have_a_copy(api):
    api.create(shop(order("J"), products=[PUMP]))
    api.work()
    tell(api, "product_change", 0, product={"id": "pump", "operations": job("", {"B": 7})["operations"]})
    tell(api, "job_sync", 0, jobs=[order("J"), order("K")])
    assert [len(one["operations"]) for one in api.get("/v1/shops/s")["jobs"]] == [3, 1]


def test_a_product_may_have_routings(api):
    api.create(shop(order("J"), order("K"), machines=LINES, products=[two_lines("pump")]))
    api.work()
    assert {row["routing"] for row in orders(api.get("schedule")).values()} == {"line A", "line B"}


def test_a_group_in_a_product_has_the_machines_of_the_day_of_the_order(api):
    product = {"id": "pump", "operations": [{"id": "1", "group": "saws", "duration": 10}]}
    api.create(shop(machines=[{"id": "A", "groups": ["saws"]}], products=[product], schedule={}))
    tell(api, "machine_change", 0, machine={"id": "B", "groups": ["saws"]})
    tell(api, "job_insertion", 0, jobs=[order("J")])
    described = api.get("/v1/shops/s")
    assert described["jobs"][0]["operations"][0]["machines"] == {"A": 10, "B": 10}
    assert described["products"][0]["operations"][0]["group"] == "saws"


@pytest.mark.parametrize(("found", "learned"), [(1, 0.65), (0, 0.15)])
def test_the_chance_is_learned_from_what_was_found(api, found, learned):
    api.create(shop(*map(order, "ABCDE"), products=[PUMP]))
    api.work()
    for name in "ABCDE":
        tell(api, "operation_change", 0, f"{name}.2", chance=found)
    tell(api, "job_insertion", 0, jobs=[order("new")])
    assert chance_of(api, "new") == learned
    assert (api.get("products"), api.get("products/pump")["chances"]) == ({"products": ["pump"]}, {"2": learned})


def test_what_was_learned_outlasts_the_orders_and_a_change_of_the_product(api):
    api.create(shop(*map(order, "ABCDE"), products=[PUMP]))
    api.work()
    for name in "ABCDE":
        tell(api, "operation_change", 0, f"{name}.2", chance=1)
    for day in (20, 40, 60, 80):
        api.tell(time_passes(day * DAY))
    tell(api, "product_change", 80 * DAY, product=PUMP)
    tell(api, "job_insertion", 80 * DAY, jobs=[order("new")])
    assert chance_of(api, "new") == 0.65


def test_nothing_is_learned_from_the_plan_alone(api):
    api.create(shop(*map(order, "ABCDE"), products=[PUMP]))
    api.work()
    api.tell(time_passes(2 * DAY))
    tell(api, "job_insertion", 2 * DAY, jobs=[order("new")])
    assert chance_of(api, "new") == 0.3


def test_an_unknown_product_is_refused(api):
    api.create(shop(schedule={}))
    reply = api.tell(insertion("new", 0, order("J")), 422)
    assert refusal(reply) == ("/jobs/0/product", "job J: there is no product pump")


@pytest.mark.parametrize(
    ("steps", "fault"),
    [
        ([{"id": "1", "machines": {"X": 1}}], "product pump"),
        ([{"id": "1", "machines": {"A": 1}, "release": at(5)}], "only a step of an order has a `release`"),
        ([{"id": "1", "machines": {"A": 1}, "after": [{"job": "J", "operation": "1"}]}], "cannot name another order"),
        ([{"id": "1", "machines": {"A": 1}, "needs": [{"resource": "crane"}]}], "crane"),
    ],
)
def test_a_product_is_checked_when_it_is_given(api, steps, fault):
    place, detail = refusal(api.create(shop(products=[{"id": "pump", "operations": steps}]), 422))
    assert place.startswith("/products/0/operations/0")
    assert fault in detail


def test_a_machine_that_a_product_needs_cannot_be_removed_before_it(api):
    api.create(shop(products=[PUMP], schedule={}))
    assert "product pump" in api.tell(event("plant_change", 0, remove={"machines": ["B"]}), 422)["detail"]
    api.tell(event("plant_change", 0, remove={"machines": ["B"], "products": ["pump"]}))
    assert "products" not in api.get("/v1/shops/s")


def test_a_product_follows_a_machine_s_new_name(api):
    api.create(shop(products=[PUMP], schedule={}))
    api.tell(event("plant_change", 0, rename={"machines": {"B": "welder"}}))
    assert api.get("/v1/shops/s")["products"][0]["operations"][1]["machines"] == {"welder": 200}
