"""An order that cannot be planned is listed as blocked, and never fails the runs of the others."""

import json

import pytest

from tests.support.shops import at, daily, event, insertion, job, shop, spans, step

FOR_GOOD = "2099-01-01T00:00:00Z"
ON_DAYS = {"machines": ["A", {"id": "B", "calendar": "c"}], "calendars": {"c": daily(("06:00", "14:00"))}}
SHORT_SHIFTS = event("calendar_change", 0, calendar="c", weekly=daily(("06:00", "06:30"))["weekly"])
CLOSING = event("closure", 0, machines=["B"], start=at(60), end=FOR_GOOD)


@pytest.mark.parametrize("algorithm", ["djaya", "djaya-paper"])
@pytest.mark.parametrize(
    ("orders", "cause", "blocked"),
    [
        ([job("X", {"B": 100}, {"A": 1})], CLOSING, ["X"]),
        ([job("X", {"B": 10}, release=at(70))], CLOSING, ["X"]),
        ([job("X", {"A": 70}, {"B": 10})], CLOSING, ["X"]),
        ([job("W", {"B": 40}), job("X", {"B": 40}), job("Y", {"B": 20})], CLOSING, ["X"]),
        ([job("X", step({"B": 50}, pausable=False))], SHORT_SHIFTS, ["X"]),
    ],
)
def test_the_other_orders_are_planned(api, algorithm, orders, cause, blocked):
    api.create(shop(schedule={}, **ON_DAYS))
    api.tell(insertion("e", 0, *orders, job("R", {"A": 5}), solve={"algorithm": algorithm}))
    run, listing = api.solve(cause)
    assert {tuple(one["blocked_jobs"]) for one in [listing["keep"], *listing["alternatives"]]} == {tuple(blocked)}
    assert "is not open for long enough" in listing["keep"]["gantt"]["blocked"][0]["reason"]
    assert api.get(f"runs/{run}")["warnings"] == ["blocked until a machine is up or open again: job X"]
    assert "R.1" in spans(api.commit(run, "recommended"))
    assert api.get("/v1/shops/s")["pending_jobs"] == blocked


def test_scheduled_work_is_blocked_by_a_closure_and_returns_with_overtime(api):
    api.create(shop(job("J", {"B": 100}), job("K", {"B": 5}), schedule={"J.1": ("B", 0), "K.1": ("B", 100)}, **ON_DAYS))
    _, listing = api.solve(CLOSING | {"at": at(10)})
    assert listing["keep"]["blocked_jobs"] == ["J", "K"]
    api.tell(event("overtime", 20, start=at(200), end=at(300)))
    assert spans(api.get("schedule")) == {"J.1": ("B", 0, 240), "K.1": ("B", 240, 245)}


def test_closed_hours_are_listed_for_ninety_days_and_beyond_where_there_is_work(api):
    far = 9 * 364 * 1440
    api.finish(api.create(shop(job("J", {"B": 500}, release=at(far)), **ON_DAYS))["run"])
    schedule = api.get("schedule")
    closed = schedule["gantt"]["machines"][1]["closed"]
    assert (len(closed), closed[-1]) == (91, {"start": at(far + 480), "end": at(far + 1440)})
    assert len(json.dumps(schedule)) < 10_000
