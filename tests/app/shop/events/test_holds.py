"""An order on hold stays in the shop, but its open steps are on no list."""

import pytest

from tests.support.shops import at, event, insertion, job, shop, spans


def blocked(view):
    return {f"{row['job']}.{row['operation']}": row["reason"] for row in view["gantt"]["blocked"]}


def test_open_steps_leave_the_lists_and_begun_work_stays(line, plan):
    _, listing = line.solve(event("job_change", 10, job="J", hold=True))
    assert plan() == {"J.1": (0, 60), "K.1": (60, 120)}
    for view in (line.get("schedule"), listing["keep"], *listing["alternatives"]):
        assert blocked(view) == {"J.2": "its order is on hold"}
    assert [one.get("hold") for one in line.get("/v1/shops/s")["jobs"]] == [True, None]


def test_it_outlasts_commits_and_returns_into_a_gap(line, plan):
    run, listing = line.solve(event("job_change", 0, job="J", hold=True))
    line.commit(run, listing["alternatives"][-1])
    assert (plan(), line.get("/v1/shops/s")["pending_jobs"]) == ({"K.1": (0, 60)}, [])
    line.tell(event("job_change", 5, job="J", hold=False))
    assert plan() == {"K.1": (0, 60), "J.1": (60, 120), "J.2": (120, 130)}


def test_an_order_may_come_on_hold_and_those_that_wait_for_it_are_blocked(line, plan):
    jobs = job("H", {"B": 5}, hold=True), job("W", {"B": 5}, after=["H"])
    line.commit(line.solve(insertion("new", 1, *jobs))[0], "keep")
    assert blocked(line.get("schedule")) == {"H.1": "its order is on hold", "W.1": "waits for blocked work"}
    line.commit(line.solve(event("job_change", 2, job="H", hold=None))[0], "keep")
    assert (plan()["H.1"], plan()["W.1"]) == ((2, 7), (7, 12))


def test_a_new_shop_plans_around_it(api):
    api.create(shop(job("J", {"A": 60}, hold=True), job("K", {"A": 60})))
    api.work()
    assert (spans(api.get("schedule")), list(blocked(api.get("schedule")))) == ({"K.1": ("A", 0, 60)}, ["J.1"])


def test_the_rest_of_paused_work_leaves_too(line, plan):
    line.tell(event("operation_paused", 20, "J.1"))
    line.tell(event("job_change", 20, job="J", hold=True))
    [paused, _] = line.get("schedule")["gantt"]["blocked"]
    assert (list(plan()), paused["started"], paused["reason"]) == (["K.1"], at(0), "its order is on hold")
    line.tell(event("job_change", 30, job="J", hold=False))
    assert plan()["J.1"] == (0, 160)


def test_work_that_a_late_report_shows_not_to_have_begun_leaves(line, plan):
    line.tell(event("job_change", 70, job="K", hold=True))
    line.tell(event("operation_finished", 80, "J.1"))
    assert "K.1" in blocked(line.get("schedule"))


@pytest.mark.parametrize("start", [None, at(200)])
def test_it_cannot_be_pinned(line, start):
    line.tell(event("pin", 0, "K.1", start=at(100)))
    assert "pin of job K" in line.tell(event("job_change", 0, job="K", hold=True))["warnings"][0]
    assert "on hold" in line.tell(event("pin", 1, "K.1", start=start), 422)["detail"]
