"""A shop in which nothing has begun or ended until a report says so."""

import pytest

from tests.support.shops import ZERO, at, event, insertion, job, shop, spans

JOBS = job("J", {"A": 60}, {"B": 10}, due=at(100)), job("K", {"A": 5})
SCHEDULE = {"J.1": ("A", 0), "J.2": ("B", 60), "K.1": ("A", 60)}


@pytest.fixture
def floor(api):
    api.create(shop(*JOBS, schedule=SCHEDULE, progress="reported"))
    return api


def states(api):
    return [row["state"] for row in api.get("schedule")["gantt"]["operations"]]


def test_overdue_work_slides_with_the_clock_which_makes_no_version(floor):
    run, listing = floor.solve(insertion("e", 200, job("R", {"B": 5})))
    assert spans(listing["keep"])["J.2"] == ("B", 260, 270)
    assert floor.get(f"runs/{run}")["warnings"][0] == "this makes job J late"
    assert floor.get("schedule")["version"] == 1
    assert floor.get("machines/A/dispatch")["operations"][0]["start"] == at(200)


def test_started_work_runs_until_it_is_reported_finished(floor, plan):
    floor.tell(event("operation_started", 0, "J.1"))
    floor.tell(event("machine_up", 90, machine="B"))
    assert (plan(), states(floor)) == (
        {"J.1": (0, 90), "J.2": (90, 100), "K.1": (90, 95)},
        ["running", "planned", "planned"],
    )
    floor.tell(event("operation_finished", 70, "J.1"))
    assert (plan()["J.1"], plan()["J.2"], states(floor)[0]) == ((0, 70), (90, 100), "done")


def test_a_report_on_a_later_step_ends_the_earlier_ones(floor, plan):
    assert floor.tell(event("operation_started", 50, "J.2"))["warnings"] == []
    assert (plan(), states(floor)) == (
        {"J.1": (0, 50), "J.2": (50, 60), "K.1": (60, 65)},
        ["done", "running", "planned"],
    )


def test_an_order_whose_last_step_is_overdue_is_late(floor):
    floor.tell(event("operation_started", 60, "J.2"))
    _, listing = floor.solve(insertion("e", 130, job("R", {"A": 5})))
    assert [(late["job"], late["tardiness"]) for late in listing["keep"]["late_jobs"]] == [("J", 30)]


def test_a_planner_is_not_overtaken_by_work_that_nobody_started(floor):
    run, listing = floor.solve(insertion("e", 0, job("R", {"A": 1}), solve={"objective": "total_flow_time"}))
    assert spans(floor.commit(run, listing["alternatives"][0], at(30)))["R.1"] == ("A", 30, 31)


def test_it_slides_with_a_wall_clock(api):
    api.service.now = ZERO.timestamp
    api.create(shop(*JOBS, schedule=SCHEDULE, progress="reported", clock="wall"))
    api.service.now = lambda: ZERO.timestamp() + 600
    assert [row["start"] for row in api.get("machines/A/dispatch")["operations"]] == [at(10), at(70)]


def test_work_that_is_reported_over_in_no_time_does_not_overtake_a_commit(api):
    api.create(
        shop(job("K", {"A": 5}), job("J", {"A": 5}), schedule={"K.1": ("A", 0), "J.1": ("A", 5)}, progress="reported")
    )
    for kind in ("operation_started", "operation_finished"):
        api.tell(event(kind, 20, "J.1"))
    assert spans(api.commit(api.solve(insertion("e", 20, job("R", {"B": 1})))[0], "keep"))["K.1"] == ("A", 20, 25)
