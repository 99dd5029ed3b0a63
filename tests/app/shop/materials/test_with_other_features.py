"""Materials with the wall clock, a second planner, quotes and the rest."""

import pytest

from tests.support.features.materials import (
    blocked,
    codes,
    purchase,
    recommended,
    seals,
    sources,
    starts,
    stock,
    taker,
    tell,
    uses,
)
from tests.support.shops import DAY, QUICK, ZERO, at, event, insertion, job, minute, shop, step, time_passes


@pytest.fixture
def wait_until(api):
    def wait_until(minutes):
        api.service.now = lambda: ZERO.timestamp() + 60 * minutes

    wait_until(0)
    return wait_until


def test_with_the_wall_clock_a_purchase_becomes_overdue_by_itself(api, wait_until):
    body = shop(taker("J", due=at(200)), schedule={"J.1": ("A", 100)}, materials=seals(), purchases=[purchase(100)])
    api.create(body | {"clock": "wall", "progress": "reported"})
    wait_until(DAY)
    assert api.get("materials")["materials"][0]["has_overdue"]
    assert not api.get("machines/A/dispatch")["operations"][0]["ready"]
    assert starts(api.get("schedule?present=true")) == {"J.1": DAY}
    assert api.get("outlook")["jobs"][0]["on_time_chance"] == 0
    assert api.send("POST", "events", event("purchase_received", 2 * DAY, purchase="PO")).status_code == 422


def test_with_the_wall_clock_the_stock_follows_the_plan_and_a_shortage_slides(api, wait_until):
    jobs = taker("J"), taker("K", "B")
    schedule = {"J.1": ("A", 10), "K.1": ("B", DAY)}
    api.create(shop(*jobs, schedule=schedule, materials=seals(1, time_to_buy=DAY), clock="wall"))
    wait_until(3 * DAY)
    assert (stock(api), api.get("/v1/shops/s")["materials"][0]["stock"]) == (0, 0)
    assert starts(api.get("schedule?present=true"))["K.1"] == 4 * DAY
    assert [minute(one["order_by"]) for one in api.get("shortages")["shortages"]] == [3 * DAY]


def test_with_the_wall_clock_a_choice_that_takes_the_last_seal_can_be_committed_later(api, wait_until):
    api.create(shop(taker("L", due=at(900)), schedule={"L.1": ("A", 300)}, materials=seals(1), clock="wall"))
    run, listing = api.solve(insertion("r", 0, taker("R", "B", due=at(120), weight=10)))
    wait_until(3)
    assert blocked(api.commit(run, recommended(listing))) == {"L.1": "no_material"}


@pytest.mark.parametrize("purchases", [[], [purchase(500)]])
def test_a_choice_is_overtaken_once_the_floor_has_taken_the_seal(api, purchases):
    order = taker("L", due=at(900))
    api.create(shop(order, schedule={"L.1": ("A", 300)}, materials=seals(1), purchases=purchases, progress="reported"))
    run, listing = api.solve(insertion("r", 0, taker("R", "B", due=at(120), weight=10)))
    tell(api, "operation_started", 1, "L.1", machine="A")
    refusal = api.commit(run, recommended(listing), at(2), 409)
    assert "job L, operation 1 has begun, and taken the seal of job R" in refusal["detail"]


def test_a_commit_that_adapts_says_who_goes_without(api):
    api.create(shop(taker("L", due=at(900)), schedule={"L.1": ("A", 300)}, materials=seals(1), progress="reported"))
    run, _ = api.solve(insertion("r", 0, taker("R", "B", due=at(120), weight=10)))
    tell(api, "operation_started", 1, "L.1", machine="A")
    assert "lacks_material" in codes(api.post(f"runs/{run}/alternatives/recommended/commit", {"adapt": True}))


def test_a_second_planner_does_not_overwrite_a_new_date_unawares(api):
    api.create(shop(taker("J"), schedule={"J.1": ("A", 100)}, materials=seals(), purchases=[purchase(100)]))
    tell(api, "purchase_change", 1, purchase={"id": "PO", "expected": at(500)}, based_on=1)
    stale = api.tell(event("purchase_change", 2, purchase={"id": "PO", "expected": at(300)}, based_on=1), 409)
    assert stale["values"]["field"] == "expected"
    tell(api, "purchase_change", 2, purchase={"id": "PO", "quantity": 5}, based_on=1)


def test_a_quote_with_no_due_date_takes_nobodys_material(api):
    order = taker("L", due=at(400))
    api.create(shop(order, schedule={"L.1": ("A", 300)}, materials=seals(1), purchases=[purchase(DAY)]))
    run, listing = api.solve(insertion("q", 0, taker("Q", "B"), what_if=True))
    best = recommended(listing)
    assert sources(best) == {"L.1": ["stock"], "Q.1": ["PO"]}
    assert minute(best["new_jobs"][0]["safe_end"]) > DAY + 120  # The purchase may slip.
    assert api.get("materials/seal")["wanted"] == 1
    api.post(f"runs/{run}/alternatives/recommended/commit", {"accept": True})
    assert api.get("materials/seal")["wanted"] == 2


def test_a_pinned_start_is_released_when_its_purchase_slips(api):
    api.create(shop(taker("J"), schedule={"J.1": ("A", 100)}, materials=seals(), purchases=[purchase(100)]))
    assert api.tell(event("pin", 0, "J.1", start=at(50)), 422)
    tell(api, "pin", 0, "J.1", start=at(200))
    assert "pinned_start_lost" in codes(tell(api, "purchase_change", 1, purchase=purchase(300)))
    assert starts(api.get("schedule")) == {"J.1": 300}


def test_a_breakdown_of_a_maker_blocks_its_taker_and_says_why(api):
    jobs = job("M", {"A": 60}, makes="seal"), taker("J", "B")
    api.create(shop(*jobs, schedule={"M.1": ("A", 10), "J.1": ("B", 70)}, materials=seals()))
    tell(api, "machine_down", 5, machine="A")
    assert "waits for job M" in api.get("schedule")["gantt"]["blocked"][1]["reason"]
    assert api.get("shortages")["shortages"] == []
    tell(api, "machine_up", 100, machine="A")
    assert starts(api.get("schedule")) == {"M.1": 100, "J.1": 160}


def test_a_blocked_order_has_no_remedy_but_a_note(api):
    api.create(shop(taker("J", due=at(100)), materials=seals()))
    api.work()
    api.tell(time_passes(200))
    run = api.post("remedies", {"jobs": ["J"], "solve": QUICK}, 202)["id"]
    api.work()
    found = api.get(f"runs/{run}/remedies")
    assert (found["remedies"], "material" in found["notes"][0]) == ([], True)


@pytest.mark.parametrize(
    ("kind", "fields"),
    [("stock_count", {"material": "seal", "quantity": 1}), ("material_sync", {"materials": seals(1)})],
)
def test_a_count_does_not_begin_a_changeover_anew(api, kind, fields):
    machines = [{"id": "A", "setups": [{"from": "*", "to": "*", "duration": 30}]}]
    jobs = job("K", step({"A": 10}, family="red")), job("J", uses({"A": 10}, family="blue"))
    api.create(shop(*jobs, machines=machines, schedule={"K.1": ("A", 0), "J.1": ("A", 40)}, materials=seals(2)))
    tell(api, kind, 20, **fields)
    assert starts(api.get("schedule"))["J.1"] == 40
    exported = api.send("GET", "schedule/export").content
    api.send("POST", "/v1/shops/import", content=exported, params={"id": "twin"})
    assert starts(api.get("/v1/shops/twin/schedule"))["J.1"] == 40
