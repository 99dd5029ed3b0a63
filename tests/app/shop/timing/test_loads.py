"""A load on the floor: late parts, reports, pins and changes."""

import pytest

from tests.support.features.ovens import OVEN, heated, one_load, with_ovens
from tests.support.shops import at, event, job

BOTH_WAYS = pytest.mark.parametrize("progress", ["assumed", "reported"])


def load(plan):
    places = plan()
    assert places["J.2"] == places["K.2"]
    return places["J.2"]


def states(api):
    return [row["state"] for row in api.get("schedule")["gantt"]["operations"] if row["machine"] == "F"]


def bring_parts(api):
    api.tell(event("operation_finished", 20, "J.1"))
    api.tell(event("operation_finished", 30, "K.1"))


@BOTH_WAYS
def test_a_late_part_holds_its_load_until_a_run_decides_otherwise(api, plan, progress):
    one_load(api, due=at(160), progress=progress)
    api.tell(event("operation_started", 0, "J.1"))
    api.tell(event("operation_progress", 10, "K.1", remaining=190))
    assert load(plan) == (200, 320)
    run, listing = api.finish(
        api.post("runs", {"solve": {"iterations": 2, "objective": "weighted_tardiness"}}, 202)["id"]
    )
    api.commit(run, listing["alternatives"][-1])
    assert plan()["J.2"][1] <= 150 < 200 <= plan()["K.2"][0]


def test_a_part_behind_a_broken_machine_holds_it_too_but_no_longer_than_until_the_next_commit(api, plan):
    one_load(api)
    run, _ = api.solve(event("machine_down", 10, machine="B"))
    assert "J.2" not in plan()
    api.tell(event("job_change", 10, job="J", release=at(0)))
    run, _ = api.solve(event("defaults_change", 10, defaults={}))
    api.commit(run, "keep")
    assert plan()["J.2"] == (20, 110)


@BOTH_WAYS
def test_one_tap_starts_the_load_and_one_finishes_it(api, plan, progress):
    one_load(api, progress=progress)
    bring_parts(api)
    assert api.tell(event("operation_started", 40, "J.2"))["warnings"] == []
    assert (load(plan), states(api)) == ((40, 160), ["running"] * 2)
    assert api.tell(event("operation_finished", 155, "K.2"))["warnings"] == []
    assert (load(plan), states(api), plan()["J.3"]) == ((40, 155), ["done"] * 2, (155, 165))


def test_an_mes_may_report_each_step_of_the_load_for_itself(api, plan):
    one_load(api, progress="reported")
    bring_parts(api)
    replies = [api.tell(event("operation_started", time, key)) for time, key in [(40, "J.2"), (41, "K.2")]]
    assert [reply["warnings"] for reply in replies] == [[], []]
    assert (plan()["J.2"], plan()["K.2"]) == ((40, 161), (41, 161))


@BOTH_WAYS
def test_a_load_that_is_started_without_a_part_says_so_and_the_part_follows(api, plan, progress):
    one_load(api, progress=progress)
    api.tell(event("operation_progress", 10, "K.1", remaining=50))
    assert "the load in oven F goes without job K" in api.tell(event("operation_started", 30, "J.2"))["warnings"]
    assert (plan()["J.2"], plan()["K.2"]) == ((30, 120), (120, 240))


def test_a_step_can_be_reported_alone(api, plan):
    one_load(api, progress="reported")
    bring_parts(api)
    api.tell(event("operation_started", 30, "J.2", alone=True))
    assert (plan()["J.2"], plan()["K.2"]) == ((30, 120), (120, 240))


@BOTH_WAYS
def test_an_estimate_a_pause_and_a_resumption_hold_for_the_whole_load(api, plan, progress):
    one_load(api, progress=progress)
    bring_parts(api)
    api.tell(event("operation_started", 30, "K.2"))
    api.tell(event("operation_progress", 60, "J.2", remaining=40))
    assert load(plan) == (30, 100)
    api.tell(event("operation_paused", 70, "J.2", until=at(200)))
    assert load(plan) == (30, 230)
    api.tell(event("operation_resumed", 90, "K.2"))
    assert load(plan) == (30, 120)


def test_a_running_load_has_its_operator_once(api, plan):
    one_load(api, machines=["A", "B", OVEN | {"needs": [{"resource": "tender"}]}], resources=[{"id": "tender"}])
    assert api.tell(event("operation_started", 35, "J.2"))["warnings"] == []
    assert load(plan) == (35, 155)


def test_a_breakdown_stops_the_whole_load(api, plan):
    one_load(api)
    api.tell(event("machine_down", 60, machine="F"))
    assert {row["job"] for row in api.get("schedule")["gantt"]["blocked"] if "started" in row} == {"J", "K"}
    api.tell(event("machine_up", 100, machine="F"))
    assert load(plan) == (30, 190)


@pytest.mark.parametrize(
    "change", [{"kind": "job_cancellation", "jobs": ["K"]}, {"kind": "job_change", "job": "K", "hold": True}]
)
@pytest.mark.parametrize(("time", "place"), [(10, (30, 120)), (40, (30, 150))])
def test_a_withdrawn_order_leaves_its_load_unless_that_has_begun(api, plan, change, time, place):
    one_load(api)
    api.tell(event(time=time, **change))
    assert plan()["J.2"] == place


@pytest.mark.parametrize(("time", "places"), [(5, {(10, 70), (70, 130)}), (20, {(10, 70)})])
def test_an_order_that_outgrows_its_load_gets_its_own_unless_that_has_begun(api, plan, time, places):
    jobs = [job(name, {"F": 60}, quantity=5) for name in "JK"]
    api.create(with_ovens(*jobs, schedule={"J.1": ("F", 10), "K.1": ("F", 10)}))
    api.tell(event("job_change", time, job="J", quantity=6))
    assert set(plan().values()) == places


def test_a_pin_holds_the_whole_load_and_gives_way_to_a_late_part(api, plan):
    one_load(api)
    run, _ = api.solve(event("pin", 0, "J.2", start=at(50)))
    assert load(plan) == (50, 170)
    api.commit(run, "keep")
    warnings = api.tell(event("operation_progress", 10, "K.1", remaining=70))["warnings"]
    assert any("job J, operation 2 cannot keep its pinned start" in one for one in warnings)
    assert load(plan) == (80, 200)


def test_a_planner_can_move_a_step_out_of_its_load_and_into_another(api, plan):
    one_load(api)
    api.tell(event("pin", 0, "J.2", near=at(200)))
    assert (plan()["J.2"], plan()["K.2"]) == ((200, 290), (30, 150))
    api.tell(event("pin", 0, "K.2", near=at(220)))
    assert load(plan) == (200, 320)


def test_a_load_keeps_its_times_when_the_order_with_its_longest_step_goes_to_the_archive(api, plan):
    jobs = heated("J", "A", 20, 90, {"A": 30 * 1440}), heated("K", "B", 30, 120)
    schedule = {"J.1": ("A", 0), "J.2": ("F", 30), "J.3": ("A", 150), "K.1": ("B", 0), "K.2": ("F", 30)}
    api.create(with_ovens(*jobs, schedule=schedule))
    for day in (2, 10, 12, 14):
        api.tell(event("job_change", day * 1440, job="J", weight=day))
    assert ("K.2" in plan(), plan()["J.2"]) == (False, (30, 150))
