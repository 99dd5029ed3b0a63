"""The ERP's whole lists of stock, purchases and bills."""

from itertools import permutations

import pytest

from tests.support.features.materials import blocked, codes, purchase, seals, sources, starts, stock, taker, tell
from tests.support.shops import DAY, at, event, job, shop, time_passes, with_statuses


def purchases_of(api):
    return {one["id"]: (one["quantity"], one["state"]) for one in api.get("materials/seal")["purchases"]}


def test_a_list_that_still_has_a_purchase_open_takes_back_what_was_assumed(api):
    order = taker("J", due=at(200))
    api.create(shop(order, schedule={"J.1": ("A", 100)}, materials=seals(), purchases=[purchase(100)]))
    api.tell(time_passes(120))
    tell(api, "material_sync", 130, materials=seals(), purchases=[purchase(100)])
    assert purchases_of(api) == {"PO": (1, "overdue")}
    api.tell(time_passes(DAY))
    assert starts(api.get("schedule")) == {"J.1": DAY}
    tell(api, "material_sync", DAY + 10, materials=seals(1), purchases=[])
    assert (purchases_of(api), sources(api.get("schedule"))) == ({}, {"J.1": ["stock"]})
    assert stock(api) == 1


def test_a_purchase_that_leaves_the_list_has_come_only_if_it_was_due(api):
    purchases = [purchase(100, 2, "due"), purchase(900, 5, "ahead")]
    api.create(shop(job("J", {"A": 5}), materials=seals(), purchases=purchases, progress="reported"))
    counts = tell(api, "material_sync", 200, purchases=[])["counts"]
    assert (counts["received"], counts["withdrawn"], stock(api)) == (1, 1, 2)


def test_a_material_that_leaves_the_list_has_no_stock(api):
    api.create(shop(taker("J"), schedule={"J.1": ("A", 100)}, materials=seals(1)))
    tell(api, "material_sync", 10, materials=[{"id": "bolt", "stock": 4}])
    assert (stock(api), stock(api, "bolt"), blocked(api.get("schedule"))) == (0, 4, {"J.1": "no_material"})


def test_a_list_of_times_to_buy_takes_no_stock_away(api):
    api.create(shop(taker("J"), schedule={"J.1": ("A", 100)}, materials=seals(3)))
    tell(api, "material_sync", 10, materials=[{"id": "seal", "time_to_buy": 60}])
    assert (stock(api), api.get("materials/seal")["time_to_buy"]) == (3, 60)


def test_what_is_newer_than_a_list_stands(api):
    api.create(shop(taker("J"), schedule={"J.1": ("A", 900)}, materials=seals(), purchases=[purchase(500)]))
    tell(api, "stock_count", 100, material="seal", quantity=6)
    tell(api, "purchase_change", 100, purchase={"id": "PO", "quantity": 9})
    reply = tell(api, "material_sync", 50, materials=seals(1), purchases=[purchase(500)])
    assert "material_list_outranked" in codes(reply)
    assert (stock(api), purchases_of(api)) == (6, {"PO": (9, "expected")})


def test_a_list_that_lacks_most_of_the_stock_needs_confirming(api):
    materials = [{"id": f"part {number}", "stock": 1} for number in range(30)]
    api.create(shop(job("J", {"A": 5}), materials=materials))
    assert api.tell(event("material_sync", 10, materials=materials[:3]), 422)["type"].endswith("list-too-short")
    assert stock(api, "part 29") == 1
    tell(api, "material_sync", 10, materials=materials[:3], confirm=True)
    assert stock(api, "part 29") == 0


def test_bills_reach_the_open_orders_and_can_be_taken_back(api):
    jobs = job("J", {"A": 60}), taker("K", "B")
    schedule = {"J.1": ("A", 100), "K.1": ("B", 100)}
    api.create(shop(*jobs, schedule=schedule, materials=seals(1), purchases=[purchase(300, 5)]))
    bills = [{"job": "J", "operation": "1", "material": "seal", "quantity": 4}]
    listed = tell(api, "material_sync", 10, uses=bills)
    assert sources(api.get("schedule")) == {"J.1": ["stock", "PO"]}
    tell(api, "retraction", 20, event=listed["event"])
    assert sources(api.get("schedule")) == {"K.1": ["stock"]}


def test_a_list_of_orders_keeps_the_uses_that_it_leaves_out(api):
    api.create(shop(taker("J"), schedule={"J.1": ("A", 100)}, materials=seals(1)))
    tell(api, "job_sync", 10, jobs=[job("J", {"A": 70})])
    assert sources(api.get("schedule")) == {"J.1": ["stock"]}


def test_a_count_in_the_same_list_holds_what_its_running_steps_took(api):
    api.create(shop(taker("J"), schedule={"J.1": ("A", 500)}, materials=seals(5)))
    running = {"id": "J", "operations": [{"id": "1", "status": "running"}]}
    tell(api, "job_sync", 100, jobs=[running], materials=seals(4))
    api.tell(time_passes(DAY))
    assert stock(api) == 4


def test_a_reported_start_after_a_count_takes_from_it_whatever_a_list_had_said(api):
    api.create(shop(taker("J"), schedule={"J.1": ("A", 0)}, materials=seals(5)))
    tell(api, "job_sync", 10, jobs=[{"id": "J", "operations": [{"id": "1", "status": "running"}]}])
    tell(api, "stock_count", 20, material="seal", quantity=5)
    tell(api, "operation_started", 30, "J.1", machine="A")
    assert stock(api) == 4


@pytest.mark.parametrize("order", list(permutations(["stock", "purchases", "orders"])), ids="-".join)
def test_the_mornings_lists_may_come_in_any_order(api, order):
    """Since yesterday the overdue purchase has brought 5, M has made 3, and J, which had no place, has taken 2."""
    jobs = taker("J", quantity=2), job("M", {"B": 60}, makes="seal", quantity=3, release=at(2 * DAY))
    api.create(shop(*jobs, materials=seals(), purchases=[purchase(10, 5)]))
    api.work()
    not_begun = [with_statuses("J", "open"), with_statuses("M", "open")]
    tell(api, "job_sync", 100, jobs=not_begun, materials=seals(), purchases=[purchase(10, 5)])
    lists = {
        "stock": ("material_sync", {"materials": seals(6)}),
        "purchases": ("material_sync", {"purchases": []}),
        "orders": ("job_sync", {"jobs": [with_statuses("J", "running"), with_statuses("M", "done")]}),
    }
    for minutes, name in enumerate(order):
        kind, fields = lists[name]
        tell(api, kind, DAY + minutes, **fields)
    api.tell(time_passes(DAY + 30))
    assert stock(api) == 6


def test_a_start_that_the_plan_had_after_a_count_takes_from_it(api):
    api.create(shop(taker("J"), schedule={"J.1": ("A", 0)}, materials=seals(5)))
    tell(api, "job_sync", 1, jobs=[with_statuses("J", "running")])
    assert stock(api) == 4
