"""A step that only waits for somebody's word."""

import json

import pytest

from tests.support.features.materials import recommended, starts, tell
from tests.support.features.repair import APPROVAL, imported_again, rows
from tests.support.shops import (
    DAY,
    QUICK,
    ZERO,
    at,
    event,
    insertion,
    job,
    minute,
    on_weekdays,
    shop,
    time_passes,
    with_statuses,
)


def pump(name="J", **fields):
    return job(name, {"A": 30}, APPROVAL, {"A": 60}, **fields)


def gate(api):
    row = rows(api.get("schedule?present=true"))["J.2"]
    return row["state"], minute(row["start"]), minute(row["end"])


@pytest.fixture(params=["assumed", "reported"])
def waiting(api, request):
    api.create(shop(pump(), schedule={"J.1": ("A", 0), "J.3": ("A", 130)}, progress=request.param))
    tell(api, "operation_finished", 20, "J.1")
    return api


def test_a_gate_takes_elapsed_time_on_no_machine(api):
    api.create(shop(pump(release=at(450)), **on_weekdays("A")))
    api.work()
    tell(api, "closure", 0, start=at(500), end=at(600))
    row = rows(api.get("schedule"))["J.2"]
    assert (row["machine"], row["awaits"], minute(row["start"]), minute(row["end"])) == (None, "approval", 480, 580)
    assert starts(api.get("schedule"))["J.3"] == DAY


def test_it_is_awaited_from_the_end_of_the_step_before(waiting):
    assert gate(waiting) == ("running", 20, 120)


def test_it_is_never_assumed_to_be_passed(waiting, plan):
    waiting.tell(time_passes(9 * DAY))
    assert (gate(waiting), plan()["J.3"]) == (("running", 20, 9 * DAY), (9 * DAY, 9 * DAY + 60))
    assert [row["ready"] for row in waiting.get("machines/A/dispatch")["operations"]] == [False]


def test_not_even_after_a_report_of_how_long_it_will_take(waiting):
    tell(waiting, "operation_progress", 50, "J.2", remaining=300)
    assert gate(waiting)[2] == 350
    waiting.tell(time_passes(9 * DAY))
    assert gate(waiting)[::2] == ("running", 9 * DAY)


def test_a_finish_passes_it(waiting, plan):
    tell(waiting, "operation_finished", 500, "J.2")
    assert (gate(waiting), plan()["J.3"]) == (("done", 20, 500), (500, 560))
    assert waiting.get("machines/A/dispatch")["operations"][0]["ready"]


def test_a_list_that_has_it_open_leaves_it_waiting_since_then_and_another_passes_it(waiting):
    tell(waiting, "job_sync", DAY, jobs=[with_statuses("J", "done", "open", "open")])
    assert gate(waiting) == ("running", 20, DAY)
    tell(waiting, "job_sync", 2 * DAY, jobs=[with_statuses("J", "done", "done", "open")])
    assert gate(waiting)[0] == "done"


def test_with_the_wall_clock_it_slides_by_itself_and_says_that_its_start_is_assumed(api):
    api.service.now = ZERO.timestamp
    api.create(shop(pump(), schedule={"J.1": ("A", 0), "J.3": ("A", 130)}, clock="wall"))
    api.service.now = lambda: ZERO.timestamp() + 60 * DAY
    assert gate(api) == ("running", 30, DAY)
    assert rows(api.get("schedule?present=true"))["J.2"]["assumed"]


def test_what_follows_keeps_its_place_in_the_load_and_a_reason_names_the_gate(api):
    api.create(shop(job("K", {"B": 5}), schedule={"K.1": ("B", 0)}))
    run, listing = api.solve(insertion("first", 0, pump()))
    assert [link["kind"] for link in recommended(listing)["reasons"][0]["chain"]] == ["operation", "gate", "operation"]
    api.commit(run, "recommended")
    _, listing = api.solve(insertion("second", 40, job("R", {"A": 100})))
    assert starts(listing["keep"])["R.1"] == 190


def test_the_safe_end_allows_for_a_slow_answer(api):
    api.create(shop(job("J", {"A": 30}, APPROVAL | {"duration": 2 * DAY}, {"A": 60})))
    api.work()
    assert minute(api.get("outlook")["jobs"][0]["safe_end"]) > 3.5 * DAY


def test_an_order_can_gain_the_shops_first_gate_and_revise_it_while_it_waits(api, plan):
    api.create(
        shop(job("J", {"A": 30}, {"A": 5}, {"A": 60}), schedule={"J.1": ("A", 0), "J.2": ("A", 30), "J.3": ("A", 35)})
    )
    tell(api, "job_change", 10, job="J", operations=pump()["operations"])
    assert plan()["J.3"] == (130, 190)
    tell(
        api,
        "job_change",
        50,
        job="J",
        operations=job("J", {"A": 30}, APPROVAL | {"duration": 200}, {"A": 60})["operations"],
    )
    assert gate(api) == ("running", 30, 230)


def test_a_cancelled_order_waits_no_longer(waiting):
    tell(waiting, "job_cancellation", 50, jobs=["J"])
    waiting.tell(time_passes(DAY))
    assert not any(row["state"] == "running" for row in rows(waiting.get("schedule?present=true")).values())


def test_no_reply_names_a_machine_for_it(waiting):
    tell(waiting, "job_change", 30, job="J", due=at(100))
    run, _ = waiting.solve(event("operation_progress", 50, "J.2", remaining=300) | {"solve": QUICK})
    remedies = waiting.post("remedies", {"solve": QUICK}, 202)["id"]
    waiting.work()
    paths = ["/v1/shops/s", "schedule", "changes?from=1", "versions", "results", "lists", "outlook", "jobs/J"]
    paths += [f"runs/{run}/alternatives", f"runs/{remedies}/remedies"]
    assert [path for path in paths if "gates" in json.dumps(waiting.get(path))] == []


def test_a_workbook_carries_it(waiting):
    waiting.tell(time_passes(DAY))
    twin = imported_again(waiting)
    assert twin["jobs"] == waiting.get("/v1/shops/s")["jobs"]
    assert [one["id"] for one in twin["machines"]] == ["A", "B"]
    assert rows(waiting.get("/v1/shops/twin/schedule"))["J.2"]["start"] == at(20)


@pytest.mark.parametrize(
    ("fields", "fault"), [({"machines": {"A": 5}}, "has no `machines`"), ({"duration": None}, "needs the `duration`")]
)
def test_a_gate_that_is_described_as_work_is_refused(api, fields, fault):
    assert fault in api.create(shop(job("J", APPROVAL | fields)), 422)["detail"]


@pytest.mark.parametrize("kind", ["pin", "operation_paused"])
def test_it_can_be_neither_pinned_nor_paused(waiting, kind):
    assert "is a gate" in waiting.tell(event(kind, 30, "J.2"), 422)["detail"]
