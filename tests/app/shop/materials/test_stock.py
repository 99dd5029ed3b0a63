"""Counts, purchases and receipts, and what the floor's work does to the stock."""

import pytest

from tests.support.features.materials import blocked, codes, purchase, seals, sources, starts, stock, taker, tell, uses
from tests.support.shops import DAY, at, event, insertion, job, shop, step, time_passes


def per_piece(name, quantity, machine="A", **fields):
    return job(name, step({machine: 60}, uses=[{"material": "seal", "per_unit": 2}]), quantity=quantity, **fields)


def waits_for_po(api, **fields):
    api.create(shop(taker("J", due=at(200)), schedule={"J.1": ("A", 100)}, materials=seals(), **fields))


def test_a_step_takes_its_materials_when_it_starts(api):
    api.create(shop(per_piece("J", 3), schedule={"J.1": ("A", 100)}, materials=seals(10)))
    assert stock(api) == 10
    api.tell(time_passes(101))
    assert stock(api) == 4


def test_a_count_holds_what_was_taken_before_it_and_no_more(api):
    schedule = {"J.1": ("A", 0), "K.1": ("A", 100)}
    api.create(shop(taker("J"), taker("K"), schedule=schedule, materials=seals(5)))
    api.tell(time_passes(200))
    tell(api, "stock_count", 50, material="seal", quantity=7)
    assert stock(api) == 6
    assert codes(tell(api, "stock_count", 40, material="seal", quantity=99)) == ["count_outdated"]
    assert stock(api) == 6


def test_a_low_count_takes_the_place_from_the_later_start(api):
    schedule = {"J.1": ("A", 200), "K.1": ("B", 100)}
    api.create(shop(taker("J"), taker("K", "B"), schedule=schedule, materials=seals(2)))
    counted = tell(api, "stock_count", 10, material="seal", quantity=1)
    assert blocked(api.get("schedule")) == {"J.1": "no_material"}
    tell(api, "retraction", 20, event=counted["event"])
    assert starts(api.get("schedule")) == {"K.1": 100, "J.1": 200}


def test_a_slip_shows_its_effect_first(api):
    waits_for_po(api, purchases=[purchase(100)])
    effect = api.post("events/preview", event("purchase_change", 10, purchase={"id": "PO", "expected": at(500)}))
    assert [(one["job"], one["after"]["late"]) for one in effect["orders"]] == [("J", True)]
    assert starts(api.get("schedule")) == {"J.1": 100}


def test_a_withdrawn_purchase_blocks_its_work(api):
    waits_for_po(api, purchases=[purchase(100)])
    assert "lacks_material" in codes(tell(api, "purchase_change", 10, purchase=purchase(100, 0)))
    assert api.get("schedule")["gantt"]["blocked"][0]["materials"] == ["seal"]


def test_an_overdue_purchase_is_not_there_until_it_is_received(api):
    waits_for_po(api, purchases=[purchase(100, 3)], progress="reported")
    api.tell(time_passes(DAY))
    [row] = api.get("machines/A/dispatch")["operations"]
    assert not row["ready"]
    assert row["uses"][0]["from"] == {"kind": "purchase", "id": "PO", "at": at(100), "awaited": True, "overdue": True}
    tell(api, "purchase_received", DAY, purchase="PO", quantity=1)
    assert api.get("machines/A/dispatch")["operations"][0]["ready"]
    assert [(one["quantity"], one["state"]) for one in api.get("materials/seal")["purchases"]] == [(2, "overdue")]


def test_a_purchase_that_is_only_assumed_to_have_come_says_so(api):
    api.create(shop(taker("J"), schedule={"J.1": ("A", 300)}, materials=seals(), purchases=[purchase(100)]))
    api.tell(time_passes(200))
    assert api.get("schedule")["gantt"]["operations"][0]["uses"][0]["from"]["assumed"]
    tell(api, "purchase_received", 200, purchase="PO")
    assert sources(api.get("schedule")) == {"J.1": ["stock"]}
    assert stock(api) == 1


def test_a_start_without_the_stock_is_accepted_and_the_count_flagged(api):
    waits_for_po(api, purchases=[purchase(100)], progress="reported")
    assert "stock_overdrawn" in codes(tell(api, "operation_started", 10, "J.1", machine="A"))
    assert starts(api.get("schedule")) == {"J.1": 10}
    assert [(one["id"], one["needs_count"]) for one in api.get("materials")["materials"]] == [("seal", True)]
    tell(api, "stock_count", 20, material="seal", quantity=4)
    assert api.get("materials")["materials"] == []
    assert stock(api) == 4


def test_scrap_lessens_what_an_order_makes_until_it_is_retracted(api):
    jobs = job("M", {"A": 60}, makes="seal", quantity=5), taker("J", "B", quantity=5)
    api.create(shop(*jobs, schedule={"M.1": ("A", 0), "J.1": ("B", 100)}, materials=seals()))
    scrapped = tell(api, "operation_finished", 60, "M.1", scrap=2)
    assert stock(api) == 3
    assert [(one["quantity"], one["jobs"]) for one in api.get("shortages")["shortages"]] == [(2, ["J"])]
    tell(api, "retraction", 70, event=scrapped["event"])
    assert (stock(api), api.get("shortages")["shortages"]) == (5, [])


@pytest.mark.parametrize("use", [{"quantity": 20}, {"per_unit": 2}])
def test_a_split_shares_the_uses_out(api, use):
    order = job("J", step({"A": 0}, per_unit=6, uses=[{"material": "seal", **use}]), quantity=10)
    api.create(shop(order, schedule={"J.1": ("A", 100)}, materials=seals(20)))
    run, _ = api.solve(event("job_split", 10, job="J", quantity=3, new_job="J-2"))
    rows = api.commit(run, "keep")["gantt"]["operations"]
    assert {row["job"]: row["uses"][0]["quantity"] for row in rows} == {"J": 14, "J-2": 6}


def test_a_begun_step_keeps_what_it_took(api):
    api.create(shop(per_piece("J", 3), schedule={"J.1": ("A", 0)}, materials=seals(10)))
    tell(api, "operation_started", 0, "J.1", machine="A")
    tell(api, "job_change", 10, job="J", quantity=1)
    assert stock(api) == 4


def test_cancelling_frees_only_what_was_not_taken(api):
    order = job("J", uses({"A": 60}), uses({"A": 60}, quantity=2))
    schedule = {"J.1": ("A", 0), "J.2": ("A", 60), "K.1": ("B", 500)}
    jobs = order, taker("K", "B", quantity=2)
    api.create(shop(*jobs, schedule=schedule, materials=seals(3), purchases=[purchase(500, 2)]))
    cancelled = tell(api, "job_cancellation", 10, jobs=["J"])
    assert (stock(api), sources(api.get("schedule"))["K.1"]) == (2, ["stock"])
    tell(api, "retraction", 20, event=cancelled["event"])
    assert sources(api.get("schedule"))["K.1"] == ["PO"]


def test_an_order_on_hold_wants_nothing(api):
    api.create(shop(taker("J", hold=True), materials=seals(time_to_buy=60)))
    assert api.get("shortages")["shortages"] == []


def test_the_stock_outlasts_the_orders_that_have_taken_from_it(api):
    jobs = taker("J", quantity=2), job("M", {"B": 60}, makes="seal", quantity=7)
    api.create(shop(*jobs, schedule={"J.1": ("A", 0), "M.1": ("B", 0)}, materials=seals(5)))
    for day in (1, 20, 60, 200):
        api.tell(time_passes(day * DAY))
        assert stock(api) == 10
    assert api.stored_afresh("s").jobs == {}
    assert stock(api) == 10


def test_news_of_a_material_that_no_open_work_uses_starts_no_run(api):
    api.create(shop(taker("J"), schedule={"J.1": ("A", 100)}, materials=[*seals(1), {"id": "bolt"}]))
    version = api.get("schedule")["version"]
    tell(api, "purchase_change", 10, purchase=purchase(100, material="bolt"))
    tell(api, "stock_count", 10, material="bolt", quantity=9)
    assert (api.get("schedule")["version"], api.get("runs")["runs"], stock(api, "bolt")) == (version, [], 9)
    assert [one["id"] for one in api.get("materials")["materials"]] == ["seal"]
    assert [one["id"] for one in api.get("materials?search=OL")["materials"]] == ["bolt"]


CIRCLE = [job("X", uses({"A": 5}, "bolt"), makes="seal"), job("Y", uses({"A": 5}), makes="bolt")]
REFUSED = [
    (insertion("e", 10, job("X", uses({"A": 5}, "gasket"))), ["gasket"]),
    (insertion("e", 10, job("X", {"A": 5}, makes="gasket")), ["gasket"]),
    (insertion("e", 10, job("X", uses({"A": 5}, quantity=-1))), ["quantity"]),
    (insertion("e", 10, *CIRCLE), ["X", "Y"]),
    (event("stock_count", 10, material="gasket", quantity=1), ["gasket"]),
    (event("stock_count", 10, material="seal", quantity=-1), ["quantity"]),
    (event("purchase_change", 10, purchase=purchase(50, material="gasket")), ["gasket"]),
    (event("purchase_change", 10, purchase=purchase(50, -1)), ["quantity"]),
    (event("purchase_change", 10, purchase={"id": "new", "quantity": 1}), ["new"]),
    (event("purchase_received", 10, purchase="PO-9"), ["PO-9"]),
    (event("material_sync", 10, materials=[*seals(9), *seals(8)]), ["seal"]),
    (event("material_sync", 10, materials=seals(9), purchases=[purchase(50, material="gasket")]), ["gasket"]),
]


@pytest.mark.parametrize(("body", "names"), REFUSED)
def test_bad_input_is_refused_by_name_and_nothing_is_stored(api, body, names):
    api.create(shop(taker("J"), schedule={"J.1": ("A", 100)}, materials=[*seals(1), {"id": "bolt"}]))
    before = api.get("/v1/shops/s")
    problem = str(api.tell(body, 422))
    assert all(name in problem for name in names), problem
    assert api.get("/v1/shops/s") == before


def test_a_given_schedule_must_have_its_materials(api):
    body = shop(taker("J"), schedule={"J.1": ("A", 0)}, materials=seals(), purchases=[purchase(100)])
    assert "material seal" in api.create(body, 422)["detail"]
