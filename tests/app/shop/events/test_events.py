"""Progress, breakdowns, pins and cancellations, each with an exact value."""

from typing import get_args

import pytest

from app.client import Client
from app.shop.events.kinds import KINDS
from tests.support.features.materials import taker
from tests.support.shops import QUICK, RUSH, ZERO, at, event, front, insertion, job, shop, spans, step

J1, J2, K1 = ("A", 0, 10), ("B", 10, 20), ("A", 10, 20)


def two_jobs(**fields):
    jobs = job("J", step({"A": 10}, pausable=False), {"B": 10}), job("K", {"A": 10, "B": 12})
    return shop(*jobs, schedule={"J.1": J1[:2], "J.2": J2[:2], "K.1": K1[:2]}, **fields)


@pytest.fixture
def floor(api):
    api.create(two_jobs())
    return api


def now(api):
    schedule = spans(api.get("schedule"))
    return schedule.get("J.1"), schedule.get("J.2"), schedule.get("K.1")


def test_an_overrun_pushes_what_follows_in_the_job_and_on_the_machine(floor):
    receipt = floor.tell(event("operation_finished", 14, "J.1"))
    assert (receipt["run"], receipt["version"], receipt["warnings"]) == (None, 2, [])
    assert now(floor) == (("A", 0, 14), ("B", 14, 24), ("A", 14, 24))


def test_an_early_finish_moves_nothing_until_a_run_is_asked_for(floor):
    _, listing = floor.solve(event("operation_finished", 4, "J.1", solve=QUICK))
    assert (now(floor), front(listing)) == ((("A", 0, 4), J2, K1), [(0, 10)])


def test_a_late_start_takes_along_what_was_to_follow(floor):
    floor.tell(event("operation_started", 25, "J.1"))
    assert now(floor) == (("A", 25, 35), ("B", 35, 45), ("A", 35, 45))


def test_a_late_report_reopens_jobs_that_were_taken_for_finished(floor):
    floor.commit(floor.solve(insertion("e", 100, RUSH))[0], "keep")
    floor.tell(event("operation_finished", 95, "J.1"))
    assert now(floor) == (("A", 0, 95), ("B", 95, 105), ("A", 95, 105))
    assert spans(floor.get("schedule"))["R.1"] == ("A", 105, 115)


def test_work_reported_started_is_never_replanned(floor):
    floor.tell(event("operation_started", 3, "K.1", machine="B"))
    _, listing = floor.solve(insertion("e", 3, job("R", {"B": 1}), solve={"objective": "total_flow_time"}))
    assert {spans(one)["K.1"] for one in listing["alternatives"]} == {("B", 3, 15)}
    assert now(floor) == (J1, ("B", 15, 25), ("B", 3, 15))


def test_overlapping_reports_are_both_kept(floor):
    floor.tell(event("operation_started", 0, "J.1"))
    floor.tell(event("operation_progress", 5, "J.1", remaining=5))
    assert floor.tell(event("operation_started", 5, "K.1"))["warnings"] == [
        "job K, operation 1 overlaps job J, operation 1 on machine A"
    ]
    assert now(floor) == (J1, J2, ("A", 5, 15))
    assert spans(floor.solve(insertion("e", 6, RUSH))[1]["keep"])["R.1"] == ("A", 15, 25)


def test_reports_out_of_order_are_kept(floor):
    assert "out of order" in floor.tell(event("operation_started", 4, "J.2"))["warnings"][0]
    floor.tell(event("operation_finished", 3, "J.1"))
    assert floor.tell(event("operation_started", 1, "J.1"))["warnings"] == []
    assert now(floor) == (("A", 1, 3), ("B", 4, 14), K1)


def test_a_report_from_the_future_cannot_move_the_wall_clock(api):
    api.service.now = ZERO.timestamp
    api.create(two_jobs(clock="wall"))
    assert "lies in the future" in api.tell(event("operation_finished", 600, "J.1"), 422)["detail"]
    assert api.get("/v1/shops/s")["now"] == at(0)


def test_progress_supersedes_no_run_and_the_commit_follows_it(floor):
    run, _ = floor.solve(insertion("e", 2, RUSH))
    floor.tell(event("operation_finished", 13, "J.1"))
    assert spans(floor.commit(run, "keep"))["R.1"] == ("A", 23, 33)


def test_interrupted_work_resumes_even_if_it_cannot_pause(floor):
    floor.tell(event("machine_down", 4, machine="A", until=at(34)))
    assert now(floor) == (("A", 0, 40), ("B", 40, 50), ("A", 40, 50))
    floor.tell(event("machine_up", 14, machine="A"))
    assert now(floor) == (("A", 0, 20), ("B", 20, 30), ("A", 20, 30))


def test_work_with_no_working_machine_is_blocked_and_comes_back(floor):
    run, listing = floor.solve(event("machine_down", 4, machine="A"))
    assert [(row["job"], row["operation"]) for row in floor.get("schedule")["gantt"]["blocked"]] == [
        ("J", "1"),
        ("J", "2"),
        ("K", "1"),
    ]
    assert spans(listing["keep"]) == {"K.1": ("B", 4, 16)}
    assert floor.commit(run, "keep")["gantt"]["blocked"][0]["started"] == at(0)
    run, listing = floor.solve(insertion("e", 5, RUSH))
    assert listing["keep"]["new_jobs"] == [{"job": "R", "end": None}]
    floor.commit(run, "keep")
    run, _ = floor.solve(event("machine_up", 50, machine="A"))
    assert now(floor)[:2] == (("A", 0, 56), ("B", 56, 66))
    assert spans(floor.commit(run, "keep"))["R.1"] == ("A", 56, 66)


def test_a_repair_reported_before_its_breakdown_still_ends_it(floor):
    assert floor.tell(event("machine_up", 8, machine="A"))["warnings"] == ["machine A was not down"]
    floor.tell(event("machine_down", 5, machine="A"))
    assert now(floor)[0] == ("A", 0, 13)


def test_a_cancelled_job_keeps_only_what_has_begun(floor):
    floor.tell(insertion("e", 2, RUSH))
    _, listing = floor.solve(event("job_cancellation", 3, jobs=["J", "R"]))
    assert (now(floor), listing["keep"]["new_jobs"]) == ((J1, None, K1), [])


def test_a_pin_moves_its_operation_at_once_and_binds_every_alternative(floor):
    floor.tell(event("pin", 1, "K.1", machine="B", start=at(5)))
    assert now(floor) == (J1, ("B", 17, 27), ("B", 5, 17))
    assert front(floor.solve(insertion("e", 1, job("R", {"B": 1})))[1]) == [(0, 26)]
    assert front(floor.solve(event("unpin", 1, "K.1"))[1]) == [(0, 23), (1, 19)]


def test_pinning_early_pulls_the_operations_predecessors_forward(api):
    api.create(shop(job("J", {"A": 10}, {"B": 10}), schedule={"J.1": ("A", 50), "J.2": ("B", 60)}))
    api.tell(event("pin", 0, "J.2", start=at(10)))
    assert now(api)[:2] == (J1, J2)


def test_a_run_ends_when_everything_is_pinned(floor):
    for key, start in [("J.1", 0), ("J.2", 10), ("K.1", 10)]:
        floor.tell(event("pin", 0, key, start=at(start)))
    for objective in ["makespan", "total_flow_time", "max_workload", "total_workload", "weighted_tardiness"]:
        _, listing = floor.finish(floor.post("runs", {"solve": {**QUICK, "objective": objective}}, 202)["id"])
        assert [tuple(spans(one).values()) for one in listing["alternatives"]] == [(J1, J2, K1)]


@pytest.mark.parametrize("fact", [event("operation_finished", 12, "J.1"), event("machine_down", 2, machine="A")])
def test_a_pin_that_a_fact_makes_impossible_is_released(floor, fact):
    floor.tell(event("pin", 1, "K.1", start=at(10)))
    assert "released" in floor.tell(fact)["warnings"][0]
    assert not any("pinned" in row for row in floor.get("schedule")["gantt"]["operations"])


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (event("pin", 1, "K.1", machine="B", start=at(25)), "cannot keep its pinned start"),
        (event("pin", 1, "K.1", machine="B", start=at(15)), "conflicts with another pin"),
        (event("pin", 1, "J.2", start=at(5)), "not ready by then"),
        (event("pin", 1, "J.2", start=at(0)), "in the past"),
        (event("pin", 1, "J.1"), "already begun"),
        (event("pin", 1, "J.2", machine="A"), "cannot run on machine A"),
        (event("operation_started", 1, "J.9"), "job J has no operation 9"),
        (event("machine_down", 1, machine="X"), "there is no machine X"),
        (event("machine_down", 5, machine="A", until=at(5)), "must lie after"),
        (event("job_cancellation", 1, jobs=["K", "X"]), "there is no job X"),
    ],
)
def test_an_impossible_event_is_refused_and_changes_nothing(floor, bad, words):
    floor.tell(event("pin", 0, "J.2", start=at(20)))
    before = floor.get("/v1/shops/s"), floor.get("schedule")
    assert words in floor.tell(bad, 422)["detail"]
    assert (floor.get("/v1/shops/s"), floor.get("schedule")) == before


def test_the_client_sends_every_kind_of_event(floor):
    client = Client("s", http=floor.http)
    client.started("1", ZERO, "J", "1")
    client.finished("2", at(5), "J", "1")
    client.pin("3", at(5), "K", "1", machine="B")
    client.unpin("4", at(5), "K", "1")
    client.machine_down("5", at(5), "A", until=at(9))
    client.machine_up("6", at(6), "A")
    client.cancel_jobs("7", at(6), ["K"])
    client.progress("8", at(6), "J", "2", remaining=5)
    client.change_job("9", at(6), "J", due=ZERO, weight=None, quantity=10)
    client.split_job("split", at(6), "J", 4, "J-2")
    client.sync_jobs("a", at(6), [{"id": "J", "due": ZERO.replace(hour=9)}])
    client.closure("b", at(6), ZERO, at(1), reason="Test")
    client.overtime("c", at(6), at(8), at(9), machines=["A"])
    client.change_calendar("d", at(6), "days", weekly=None, since=ZERO)
    client.change_machine("e", at(6), {"id": "C", "calendar": "days"})
    client.change_resource("f", at(6), {"id": "setter"})
    client.change_defaults("g", at(6), QUICK)
    client.retract("h", at(6), event="b")
    client.paused("i", at(7), "J", "2", until=ZERO.replace(hour=7))
    client.resumed("j", at(8), "J", "2")
    client.change_plant("k", at(8), machines=[{"id": "C", "efficiency": 0.9}])
    client.change_material("new", at(8), {"id": "seal"})  # It makes no version until an order uses it.
    client.insert("taker", at(8), [taker("T")])
    client.sync_materials("listed", at(8), materials=[{"id": "seal", "stock": 1}])
    client.change_material("known", at(8), {"id": "seal", "stock": 3})
    client.count_stock("counted", at(8), "seal", 2)
    client.change_purchase("ordered", at(8), {"id": "PO", "material": "seal", "quantity": 1, "expected": at(90)})
    client.received("came", at(8), "PO")
    client.change_product("product", at(8), {"id": "pump", "operations": taker("T")["operations"]})
    client.change_operation("step", at(8), "T", "1", duration=5)
    client.change_schedule("l", at(8), [], protect=True)
    client.apply_remedy(
        "m", at(8), {"events": [{"id": "1", "at": at(8), "type": "job_change", "job": "J", "weight": 2}]}
    )
    causes = [version["cause"] for version in floor.get("versions")["versions"][1:]]
    by_name = ["listed", "known", "counted", "ordered", "came", "product", "step"]
    assert [cause["event"] for cause in causes] == [*"123456789", "split", *"abcdefghijk", *by_name, *"lm"]
    assert (client.material("seal")["stock"], client.shortages()) == (3, {"shortages": []})
    assert {cause["type"] for cause in causes} | {"job_insertion"} == {
        name for kind in KINDS for name in get_args(kind.model_fields["type"].annotation)
    }
