"""The search gives a scarce material to the order that needs it, and says so."""

import pytest

from tests.support.features.materials import (
    blocked,
    codes,
    purchase,
    recommended,
    seals,
    sources,
    starts,
    taker,
    tell,
    uses,
)
from tests.support.shops import DAY, at, insertion, job, minute, shop, time_passes

LATENESS = {"objective": "weighted_tardiness"}


def allotments(alternative):
    return {one["job"]: one["from"] and one["from"].get("id", one["from"]["kind"]) for one in alternative["allotments"]}


def one_seal_for_l(api, **fields):
    api.create(shop(taker("L", due=at(900)), schedule={"L.1": ("A", 300)}, materials=seals(1), **fields))


@pytest.mark.parametrize("objective", ["weighted_tardiness", "late_orders", "delivery"])
def test_a_rush_order_gets_the_seal_of_an_order_that_can_wait(api, objective):
    one_seal_for_l(api, purchases=[purchase(500)])
    run, listing = api.solve(insertion("r", 0, taker("R", "B", due=at(120)), solve={"objective": objective}))
    assert starts(listing["keep"]) == {"L.1": 300, "R.1": 500}
    best = recommended(listing)
    assert allotments(best) == {"R": "stock", "L": "PO"}
    assert best["late_jobs"] == []
    assert sources(api.commit(run, best)) == {"L.1": ["PO"], "R.1": ["stock"]}


def test_handing_out_by_due_date_is_beaten(api):
    """L is due first, but is late whoever gets the seal."""
    jobs = taker("L", due=at(10)), taker("H", "B", due=at(60), weight=5)
    api.create(shop(*jobs, materials=seals(1), purchases=[purchase(100)], defaults=LATENESS))
    api.work()
    assert starts(api.get("schedule")) == {"H.1": 0, "L.1": 100}


@pytest.mark.parametrize("objective", ["weighted_tardiness", "delivery"])
def test_the_last_seal_goes_to_the_more_urgent_order_unless_the_plan_is_kept(api, objective):
    one_seal_for_l(api)
    rush = taker("R", "B", due=at(120), weight=10)
    run, listing = api.solve(insertion("r", 0, rush, solve={"objective": objective}))
    assert blocked(listing["keep"]) == {"R.1": "no_material"}
    assert starts(listing["keep"]) == {"L.1": 300}
    best = recommended(listing)
    assert blocked(best) == {"L.1": "no_material"}
    assert allotments(best) == {"R": "stock", "L": None}
    assert list(starts(api.commit(run, best))) == ["R.1"]
    api.tell(time_passes(10))
    assert blocked(api.get("schedule")) == {"L.1": "no_material"}
    tell(api, "purchase_change", 20, purchase=purchase(700))
    assert starts(api.get("schedule"))["L.1"] == 700


def test_keeping_the_plan_leaves_the_last_seal_where_it_is(api):
    one_seal_for_l(api)
    run, _ = api.solve(insertion("r", 0, taker("R", "B", due=at(120), weight=10)))
    assert blocked(api.commit(run, "keep")) == {"R.1": "no_material"}


@pytest.mark.parametrize("due", [900, 2000, None])
def test_the_last_seal_stays_with_an_order_that_is_as_urgent(api, due):
    one_seal_for_l(api)
    run, listing = api.solve(insertion("r", 0, taker("R", "B", due=due and at(due))))
    assert [blocked(one) for one in listing["alternatives"]] == [{"R.1": "no_material"}]
    assert "lacks_material" in codes(api.get(f"runs/{run}"))


def test_pinned_work_keeps_the_last_seal(api):
    one_seal_for_l(api)
    tell(api, "pin", 0, "L.1", machine="A")
    _, listing = api.solve(insertion("r", 0, taker("R", "B", due=at(120), weight=10)))
    assert blocked(recommended(listing)) == {"R.1": "no_material"}


def test_an_order_that_makes_a_material_keeps_the_last_seal(api):
    maker = taker("M", due=at(900), makes="shaft")
    api.create(shop(maker, schedule={"M.1": ("A", 300)}, materials=[*seals(1), {"id": "shaft"}]))
    _, listing = api.solve(insertion("r", 0, taker("R", "B", due=at(120), weight=10)))
    assert blocked(recommended(listing)) == {"R.1": "no_material"}


def test_no_seal_is_taken_for_an_order_that_cannot_end_anyway(api):
    materials = [*seals(1), {"id": "shaft"}]
    api.create(shop(taker("L", due=at(900)), schedule={"L.1": ("A", 300)}, materials=materials))
    rush = job("R", uses({"B": 10}), uses({"B": 10}, "shaft"), due=at(120), weight=10)
    _, listing = api.solve(insertion("r", 0, rush))
    assert list(starts(recommended(listing))) == ["L.1"]


def test_what_nothing_covers_is_planned_as_if_it_were_bought_now(api):
    api.create(shop(taker("J", quantity=3), materials=seals(1, time_to_buy=DAY)))
    api.work()
    assert starts(api.get("schedule")) == {"J.1": DAY}
    [shortage] = api.get("shortages")["shortages"]
    assert shortage == {"material": "seal", "quantity": 2, "needed_by": at(DAY), "order_by": at(0), "jobs": ["J"]}
    api.tell(time_passes(3 * DAY))  # Nobody has bought it.
    assert starts(api.get("schedule")) == {"J.1": 4 * DAY}


def test_an_order_waits_for_the_one_that_makes_its_material(api):
    maker = job("M", {"A": 100}, makes="seal", quantity=2)
    api.create(shop(taker("J", "B", quantity=2), maker, materials=seals()))
    api.work()
    view = api.get("schedule")
    assert starts(view) == {"M.1": 0, "J.1": 100}
    assert sources(view) == {"J.1": ["M"]}
    link = next(one for one in api.get("jobs/J")["reason"]["chain"] if one["kind"] in {"material", "operation"})
    assert link["job"] == "M" or link["source"]["id"] == "M"


def test_an_oven_load_waits_for_the_materials_of_all_in_it(api):
    jobs = [job(name, uses({"A": 60}), due=at(200)) for name in "JK"]
    oven = {"id": "A", "batch_capacity": 2}
    api.create(shop(*jobs, machines=[oven], materials=seals(1), purchases=[purchase(30)]))
    api.work()
    assert sorted(starts(api.get("schedule")).values()) in ([30, 30], [0, 60])


def test_just_in_time_puts_no_maker_off_beyond_its_taker(api):
    maker = job("M", {"A": 100}, makes="seal", due=at(10 * DAY))
    terms = {"timing": "just_in_time", **LATENESS}
    api.create(shop(taker("J", "B", due=at(2 * DAY)), maker, materials=seals(), defaults=terms))
    api.work()
    planned = starts(api.get("schedule"))
    assert 0 < planned["M.1"] <= planned["J.1"] - 100 <= 2 * DAY - 160


def test_the_reason_names_the_purchase(api):
    api.create(shop(taker("J"), materials=seals(), purchases=[purchase(500)]))
    api.work()
    link = api.get("jobs/J")["reason"]["chain"][0]
    assert (link["kind"], link["material"], link["source"]["id"], minute(link["end"])) == (
        "material",
        "seal",
        "PO",
        500,
    )


def test_a_purchase_may_slip_even_with_no_history(api):
    jobs = taker("J", due=at(DAY + 300)), job("K", {"B": 60}, due=at(300))
    api.create(shop(*jobs, materials=seals(), purchases=[purchase(DAY)]))
    api.work()
    chances = {one["job"]: one["on_time_chance"] for one in api.get("outlook")["jobs"]}
    assert 0.5 < chances["J"] < 0.9 < chances["K"]


def test_purchases_slip_as_they_have_done(api):
    earlier = [purchase(10, name=f"old {number}", material="bolt") for number in range(20)]
    materials = [*seals(), {"id": "bolt"}]
    order = taker("J", due=at(11 * DAY))
    api.create(shop(order, materials=materials, purchases=[*earlier, purchase(10 * DAY)], progress="reported"))
    api.work()
    [before] = api.get("outlook")["jobs"]
    for one in earlier:
        tell(api, "purchase_received", 3 * DAY, purchase=one["id"])
    [after] = api.get("outlook")["jobs"]
    assert after["on_time_chance"] < 0.35 < 0.7 < before["on_time_chance"]


def test_the_remedy_is_the_purchase_to_chase(api):
    api.create(shop(taker("J", due=at(DAY)), materials=seals(), purchases=[purchase(3 * DAY)]))
    api.work()
    run = api.post("remedies", {"jobs": ["J"], "solve": {"iterations": 2}}, 202)["id"]
    api.work()
    remedy = next(one for one in api.get(f"runs/{run}/remedies")["remedies"] if one["kind"] == "expedite")
    [chase] = remedy["purchases"]
    assert chase["purchase"] == "PO"
    assert DAY - 90 < minute(chase["needed_by"]) <= DAY - 60  # A remedy leaves a margin for slow work.
    tell(api, "remedy", 0, events=remedy["events"])
    assert starts(api.get("schedule")) == {"J.1": minute(chase["needed_by"])}
