"""A retraction loses nothing else: what came later keeps all but the machine, resource or link that is gone."""

import pytest

from tests.support.shops import QUICK, at, event, insertion, job, shop, spans, step


@pytest.fixture
def floor(api):
    api.create(shop(job("Z", {"A": 5}), schedule={"Z.1": ("A", 0)}))
    return api


def undo(api, time=9, **target):
    return api.tell(event("retraction", time, **(target or {"event": "wrong"})))


def orders(api):
    return {one["id"]: one for one in api.get("/v1/shops/s")["jobs"] if one["id"] != "Z"}


@pytest.mark.parametrize("kind", ["job_insertion", "job_sync"])
def test_a_later_order_loses_only_the_machine(floor, kind):
    floor.tell(event("machine_change", 1, machine={"id": "C", "groups": ["g"]}, id="wrong"))
    jobs = [
        job("J", {"C": 10, "A": 20}),
        job("K", {"B": 10}),
        job("L", {"C": 1}),
        job("M", {"group": "g", "duration": 1}),
    ]
    floor.tell(event(kind, 6, jobs=jobs, id="new"))
    run = undo(floor)
    assert run["warnings"] == [
        "part of event new no longer fits: job J, operation 1: there is no machine C (and 2 more)"
    ]
    assert [one["operations"][0]["machines"] for one in orders(floor).values()] == [
        {"A": 20},
        {"B": 10},
        {"C": 1},
        {"g": 1},
    ]
    floor.finish(run["id"])
    view = floor.commit(run["id"], "keep")
    assert {row["job"]: row["reason"] for row in view["gantt"]["blocked"]} == {
        "L": "needs C, which the shop does not have",
        "M": "needs g, which the shop does not have",
    }
    floor.tell(event("job_sync", 10, jobs=[{"id": name, "operations": [{"id": "1"}]} for name in "JKLM"], solve=None))
    _, listing = floor.solve(event("machine_change", 10, machine={"id": "C", "groups": ["g"]}))
    assert {"L.1", "M.1"} <= set(spans(listing["keep"]))


def test_a_later_order_loses_only_the_resource_or_waits_for_a_larger_crew(floor):
    floor.tell(event("resource_change", 1, resource={"id": "crew"}))
    floor.tell(event("resource_change", 1, resource={"id": "crew", "capacity": 2}, id="more"))
    floor.tell(event("resource_change", 1, resource={"id": "mould"}, id="wrong"))
    needs = [{"resource": "mould"}, {"resource": "crew", "amount": 2}]
    floor.tell(insertion("new", 2, job("J", step({"B": 10}, needs=needs))))
    undo(floor)
    assert [need["resource"] for need in orders(floor)["J"]["operations"][0]["needs"]] == ["crew"]
    assert floor.finish(undo(floor, event="more")["id"])[1]["keep"]["blocked_jobs"] == ["J"]


def test_a_later_order_loses_only_the_link(floor):
    floor.tell(insertion("wrong", 1, job("X", {"A": 5})))
    by_step = job("K", {"B": 5}, step({"B": 5}, after=["1", {"job": "X", "operation": "1"}]))
    floor.commit(floor.solve(insertion("new", 20, job("J", {"B": 5}, after=["X", "Z"]), by_step))[0], "keep")
    undo(floor, 20)
    assert (orders(floor)["J"]["after"], orders(floor)["K"]["operations"][1]["after"]) == (["Z"], ["1"])
    assert floor.get("/v1/shops/s")["pending_jobs"] == []


def test_events_that_name_several_keep_the_others(floor):
    floor.tell(insertion("wrong", 1, job("X", {"A": 5})))
    floor.tell(insertion("new", 1, job("J", {"A": 5}), job("K", {"A": 5})))
    floor.tell(
        event("job_sync", 2, jobs=[*({"id": name} for name in "ZXJ"), {"id": "K", "weight": 3}, job("L", {"B": 1})])
    )
    floor.tell(event("job_cancellation", 3, jobs=["X", "J"]))
    undo(floor)
    assert {name: one["weight"] for name, one in orders(floor).items()} == {"K": 3, "L": 1}


def test_a_closure_stays_for_the_other_machines(floor):
    floor.tell(event("machine_change", 1, machine={"id": "C"}, id="wrong"))
    floor.tell(event("closure", 2, machines=["C", "A"], start=at(100), end=at(200)))
    floor.tell(event("overtime", 2, machines=["C"], start=at(100), end=at(200)))
    undo(floor)
    assert [one["machines"] for one in floor.get("/v1/shops/s")["hours_changes"]] == [["A"]]


@pytest.mark.parametrize("kind", ["operation_started", "operation_finished", "operation_paused"])
@pytest.mark.parametrize("later_reports", [0, 3])
def test_reported_work_stays_on_the_machine_that_an_undone_commit_gave_it(api, kind, later_reports):
    api.create(shop(job("J", {"A": 100, "B": 10}), job("K", {"A": 1}), schedule={"J.1": ("A", 50), "K.1": ("A", 0)}))
    run, listing = api.finish(api.post("runs", {"solve": QUICK}, 202)["id"])
    version = api.commit(run, listing["alternatives"][-1])["version"]
    api.tell(event(kind, 5, "J.1"))
    for number in range(later_reports):
        api.tell(event("operation_progress", 5, "K.1", remaining=number))
    undo(api, version=version)
    assert spans(api.get("schedule"))["J.1"][0] == "B"


def test_reported_work_stays_on_a_machine_that_it_may_no_longer_use(floor):
    floor.tell(insertion("new", 1, job("J", {"A": 10})))
    floor.tell(event("job_change", 1, job="J", operations=job("J", {"B": 30})["operations"], id="wrong"))
    floor.tell(event("operation_started", 2, "J.1"))
    undo(floor)
    assert spans(floor.get("schedule"))["J.1"] == ("B", 2, 32)


def test_a_finish_on_a_machine_that_is_gone_still_counts(floor):
    floor.tell(event("machine_change", 1, machine={"id": "C"}, id="wrong"))
    floor.tell(insertion("new", 1, job("J", {"C": 3, "B": 3}, {"B": 1})))
    floor.tell(event("operation_finished", 8, "J.1", machine="C"))
    undo(floor)
    assert spans(floor.get("schedule"))["J.1"] == ("B", 5, 8)
