"""Runs under `delivery`, and the fields that keep lists calm."""

import pytest

from tests.support.shops import QUICK, at, daily, event, front, insertion, job, minute, shop, spans

DELIVERY = {**QUICK, "objective": "delivery", "stability": "sequence"}
LATENESS = {**QUICK, "objective": "weighted_tardiness", "stability": "sequence"}


def queue(*dues, length=60, **fields):
    """The jobs J0, J1, ... follow each other on A, from minute 10."""
    jobs = [job(f"J{number}", {"A": length}, due=at(due)) for number, due in enumerate(dues)]
    return shop(*jobs, schedule={f"J{number}.1": ("A", 10 + length * number) for number in range(len(dues))}, **fields)


def solved(api, **solve):
    return api.finish(api.post("runs", {"solve": solve}, 202)["id"])[1]


def recommended(listing):
    return next(one for one in listing["alternatives"] if one["id"] == listing["recommended"])


def test_the_order_with_less_slack_goes_first_though_both_are_on_time_on_paper(api):
    api.create(queue(1000, 135))
    assert front(solved(api, **LATENESS), "weighted_tardiness") == [(0, 0)]
    listing = solved(api, **DELIVERY)
    assert spans(recommended(listing))["J1.1"] == ("A", 0, 60)
    assert recommended(listing)["expected_late_orders"] < 0.05 < listing["keep"]["expected_late_orders"]


def test_with_no_variation_it_costs_the_lateness_and_a_price_for_the_late_order(api):
    api.create(queue(1000, 100))
    kept = solved(api, **DELIVERY, variation=0)["keep"]
    assert (kept["metrics"]["delivery"], kept["expected_late_orders"]) == (pytest.approx(30 + 5 * 60, abs=0.1), 1)


@pytest.mark.parametrize(("price", "edits"), [(0, 1), (19, 1), (21, 0)])
def test_an_edit_is_recommended_if_it_saves_its_price(api, price, edits):
    api.create(queue(1000, 100))
    listing = solved(api, **LATENESS, edit_cost=price)
    assert (front(listing, "weighted_tardiness"), recommended(listing)["metrics"]["near_edits"]) == (
        [(0, 20), (1, 0)],
        edits,
    )


def test_one_edit_that_saves_an_order_is_recommended_for_late_orders(api):
    api.create(queue(1000, 100))
    assert recommended(solved(api, **{**LATENESS, "objective": "late_orders"}))["late_jobs"] == []


@pytest.mark.parametrize(("notice", "near"), [(60, 0), (230, 1), (None, 1)])
def test_every_edit_counts_and_those_within_the_notice_are_near(api, notice, near):
    api.create(queue(60, 120, 180, 1000, 240))
    best = solved(api, **LATENESS, notice=notice)["alternatives"][-1]["metrics"]
    assert (best["weighted_tardiness"], best["edited_operations"], best["moved_operations"]) == (0, 1, 1)
    assert (best["near_moves"], best["near_edits"]) == (near, near)


@pytest.mark.parametrize(("notice", "price", "edits"), [(60, 119, 1), (60, 121, 0), (230, 59, 1), (230, 61, 0)])
def test_an_edit_beyond_the_notice_has_half_the_price(api, notice, price, edits):
    """It would save 60 minutes."""
    api.create(queue(60, 120, 180, 1000, 240))
    listing = solved(api, **LATENESS, notice=notice, edit_cost=price)
    assert recommended(listing)["metrics"]["edited_operations"] == edits


def test_far_work_that_is_brought_forward_is_near(api):
    api.create(queue(1000, 1000, 1000, 1000, 60))
    best = solved(api, **LATENESS, notice=30)["alternatives"][-1]["metrics"]
    assert (best["weighted_tardiness"], best["near_edits"]) == (0, 1)


def test_frozen_goes_by_open_time_and_idle_machines_take_new_work(api):
    hours = {"calendars": {"c": daily(("06:00", "07:10"), ("12:00", "22:00"))}}
    jobs = [job(name, {"A": 60}) for name in "JKL"]
    starts = {"J.1": ("A", 10), "K.1": ("A", 360), "L.1": ("A", 420)}
    api.create(shop(*jobs, machines=[{"id": "A", "calendar": "c"}, "B"], schedule=starts, **hours))
    rush = job("R", {"A": 5}, due=at(5)), job("S", {"B": 5}, due=at(5))
    best = spans(api.solve(insertion("e", 0, *rush, solve={**LATENESS, "frozen": 100}))[1]["alternatives"][-1])
    assert [best[f"{name}.1"][1] for name in "JKRLS"] == [10, 360, 420, 425, 0]


def test_a_rush_order_does_not_wait_behind_work_that_is_overdue(api):
    jobs = job("J", {"A": 600}), job("K", {"B": 605})
    api.create(shop(*jobs, schedule={"J.1": ("A", 0), "K.1": ("B", 0)}, progress="reported"))
    api.tell(event("operation_started", 0, "J.1"))
    api.tell(event("operation_started", 0, "K.1"))
    api.tell(event("operation_progress", 600, "K.1", remaining=15))
    _, listing = api.solve(insertion("e", 600, job("R", {"A": 30, "B": 30}, due=at(650)), solve=DELIVERY))
    assert spans(recommended(listing))["R.1"][0] == "B"


def test_a_quote_with_no_due_date_is_as_early_as_it_can_be_with_nobody_made_late(api):
    api.create(queue(70, 2000, 2000))
    _, listing = api.solve(insertion("e", 0, job("Q", {"A": 30}, weight=10), solve=DELIVERY, what_if=True))
    [quote] = recommended(listing)["new_jobs"]
    assert (minute(quote["end"]), recommended(listing)["late_jobs"], quote["on_time_chance"]) == (90, [], None)
    assert minute(quote["likely_end"]) < minute(quote["safe_end"]) < 150


@pytest.mark.parametrize(
    ("field", "value"),
    [
        *(("variation", value) for value in (-0.1, 4, "high")),
        *(("notice", value) for value in (-1, "P1M", 600_000)),
        *(("frozen", value) for value in (-1, "soon", 600_000)),
        ("timing", "late"),
        *(("edit_cost", value) for value in (-1, True)),
        ("replan", "always"),
    ],
)
def test_a_bad_value_is_refused_by_name(api, field, value):
    api.create(queue(100))
    assert api.post("runs", {"solve": {field: value}}, 422)["errors"][0]["pointer"] == f"/solve/{field}"
    refusal = api.tell({"id": "d", "type": "defaults_change", "at": at(0), "defaults": {field: value}}, 422)
    assert (refusal["errors"][0]["pointer"], api.get("runs")["runs"]) == (f"/defaults/{field}", [])


def test_the_new_defaults_come_back_from_a_workbook(api):
    defaults = {
        "objective": "delivery",
        "variation": 0.2,
        "notice": 120,
        "frozen": 30,
        "edit_cost": 5,
        "replan": "auto",
        "timing": "just_in_time",
    }
    api.create(queue(100, defaults={**defaults, "notice": "PT2H"}))
    workbook = api.send("GET", "schedule/export").content
    assert api.send("POST", "/v1/shops/import", content=workbook, params={"id": "t"}).json()["defaults"] == defaults
