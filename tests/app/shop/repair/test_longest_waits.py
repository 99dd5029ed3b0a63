"""What follows a step starts within its `max_wait`."""

import pytest

from tests.support.features.materials import blocked, codes, recommended, seals, starts, tell, uses
from tests.support.shops import DAY, at, daily, event, insertion, job, on_weekdays, shop, step, time_passes


def pump(name="J", max_wait=40, **fields):
    return job(name, step({"A": 60}, max_wait=max_wait), {"B": 60}, **fields)


def broken(view):
    return [f"{row['job']}.{row['operation']}" for row in view["gantt"]["broken_waits"]]


def is_offered(api, machine="A"):
    return api.get(f"machines/{machine}/dispatch")["operations"][0]["ready"]


@pytest.fixture(params=["assumed", "reported"])
def line(api, request):
    api.create(shop(pump(), schedule={"J.1": ("A", 20), "J.2": ("B", 80)}, progress=request.param))
    return api


def test_the_first_plan_does_not_blast_at_the_end_of_the_day(api, plan):
    order = job("J", step({"A": 60}, max_wait=240), step({"B": 60}, pausable=False), release=at(400))
    api.create(shop(order, **on_weekdays("A", "B")))
    api.work()
    assert plan() == {"J.1": (DAY, DAY + 60), "J.2": (DAY + 60, DAY + 120)}


def test_a_breakdown_holds_the_step_before_back_and_an_early_repair_lets_it_go(line, plan):
    tell(line, "machine_down", 10, machine="B", until=at(300))
    assert plan() == {"J.1": (200, 260), "J.2": (300, 360)}
    tell(line, "machine_up", 100, machine="B")
    assert plan() == {"J.1": (100, 160), "J.2": (160, 220)}


def test_a_step_that_was_held_back_stays_where_it_is_assumed_to_have_begun(api, plan):
    api.create(shop(pump(), schedule={"J.1": ("A", 20), "J.2": ("B", 80)}))
    tell(api, "machine_down", 10, machine="B", until=at(300))
    api.tell(time_passes(230))
    tell(api, "machine_up", 240, machine="B")
    assert plan() == {"J.1": (200, 260), "J.2": (260, 320)}


def test_with_no_repair_in_sight_the_step_before_is_blocked_and_its_list_goes_ahead(api, plan):
    api.create(shop(pump(), job("K", {"A": 60}), schedule={"J.1": ("A", 20), "J.2": ("B", 80), "K.1": ("A", 80)}))
    _, listing = api.solve(event("machine_down", 10, machine="B"))
    assert blocked(api.get("schedule")) == blocked(recommended(listing)) == {"J.1": "max_wait", "J.2": "down"}
    tell(api, "machine_up", 100, machine="B")
    assert plan() == {"K.1": (80, 140), "J.1": (140, 200), "J.2": (200, 260)}


def test_a_step_is_blocked_with_a_follower_that_lacks_its_material(api):
    order = job("J", {"A": 10}, step({"A": 60}, max_wait=40), uses({"B": 60}))
    api.create(shop(order, materials=seals()))
    api.work()
    assert blocked(api.get("schedule")) == {"J.2": "max_wait", "J.3": "no_material"}


def test_once_the_step_has_begun_a_wait_that_cannot_be_kept_is_listed(line):
    tell(line, "operation_started", 20, "J.1")
    _, listing = line.solve(event("machine_down", 30, machine="B", until=at(300)))
    assert broken(line.get("schedule")) == broken(recommended(listing)) == ["J.1"]


def test_a_report_warns_of_the_wait_that_it_breaks_and_every_alternative_mends_that(api):
    jobs = pump(), job("K", {"B": 60}), job("L", {"B": 20}, due=at(100), weight=100)
    api.create(shop(*jobs, schedule={"J.1": ("A", 0), "K.1": ("B", 0), "L.1": ("B", 60), "J.2": ("B", 80)}))
    assert "waits_broken" in codes(tell(api, "operation_progress", 30, "K.1", remaining=60))
    _, listing = api.finish(api.post("runs", {"solve": {"iterations": 2}}, 202)["id"])
    assert broken(listing["keep"]) == ["J.1"]
    assert [starts(one)["J.2"] for one in listing["alternatives"]] == [90]


def test_the_follower_of_a_step_that_ends_early_comes_forward(line, plan):
    tell(line, "operation_finished", 30, "J.1")
    assert (plan()["J.2"], broken(line.get("schedule"))) == ((30, 90), [])


def test_lists_that_cannot_keep_a_new_wait_let_the_step_change_its_turn(api, plan):
    jobs = job("J", {"A": 60}, {"B": 60}), job("K", {"A": 60}, {"B": 60})
    api.create(shop(*jobs, schedule={"J.1": ("A", 10), "K.1": ("A", 70), "K.2": ("B", 130), "J.2": ("B", 190)}))
    tell(api, "job_change", 0, job="J", operations=pump()["operations"])
    assert plan() == {"K.1": (70, 130), "K.2": (130, 190), "J.1": (130, 190), "J.2": (190, 250)}


def test_a_rush_order_waits_until_both_its_machines_have_room(api):
    api.create(shop(job("K", {"B": 300}), schedule={"K.1": ("B", 0)}))
    _, listing = api.solve(insertion("rush", 10, pump("R")))
    assert [starts(one)["R.1"] for one in (listing["keep"], *listing["alternatives"])] == [200, 200]
    assert [link["kind"] for link in recommended(listing)["reasons"][0]["chain"]][-1] == "operation"


def test_the_reason_for_an_order_behind_a_held_step_names_the_wait(api):
    jobs = pump(), job("K", {"A": 60}, due=at(100))
    api.create(shop(*jobs, schedule={"J.1": ("A", 20), "J.2": ("B", 80), "K.1": ("A", 80)}))
    _, listing = api.solve(event("machine_down", 10, machine="B", until=at(300)))
    assert [link["kind"] for link in listing["keep"]["reasons"][0]["chain"]] == ["max_wait", "operation", "operation"]


def test_a_step_is_offered_only_if_its_follower_could_start_in_time(api):
    api.create(shop(pump(), schedule={"J.1": ("A", 200), "J.2": ("B", 260)}, progress="reported"))
    assert is_offered(api)
    tell(api, "machine_down", 10, machine="B", until=at(200))
    assert not is_offered(api)
    api.tell(time_passes(100))
    assert is_offered(api)


def test_just_in_time_puts_a_step_off_only_as_far_as_the_one_before_can_follow(api):
    api.create(shop(job("K", {"A": 900}), schedule={"K.1": ("A", 100)}))
    tell(api, "pin", 0, "K.1", machine="A", start=at(100))
    _, listing = api.solve(insertion("new", 0, pump(due=at(900)), solve={"timing": "just_in_time", "variation": 0}))
    assert (starts(recommended(listing))["J.1"], broken(recommended(listing))) == (40, [])


@pytest.mark.parametrize(
    ("first", "fields", "fault"),
    [
        ({"wait": 41}, {}, "has a `max_wait` under its `wait`"),
        ({}, {"transport": [{"from": "A", "to": "B", "duration": 41}]}, "never allow, before operation 2"),
        (
            {},
            {
                "machines": [{"id": "A", "calendar": "day"}, {"id": "B", "calendar": "night"}],
                "calendars": {"day": daily(("06:00", "14:00")), "night": daily(("22:00", "04:00"))},
            },
            "never allow, before operation 2",
        ),
    ],
)
def test_a_wait_that_could_never_be_kept_is_refused_by_name(api, first, fields, fault):
    detail = api.create(shop(job("J", step({"A": 60}, max_wait=40, **first), {"B": 60}), **fields), 422)["detail"]
    assert "job J, operation 1" in detail
    assert fault in detail


def test_so_are_three_steps_that_do_not_fit_into_one_shift_together(api):
    steps = [step({"A": 180}, max_wait=0, pausable=False)] * 3
    assert "operation 2 and operation 3" in api.create(shop(job("J", *steps), **on_weekdays("A")), 422)["detail"]


def test_so_is_a_given_schedule_that_breaks_one(api):
    reply = api.create(shop(pump(), schedule={"J.1": ("A", 0), "J.2": ("B", 101)}), 422)
    assert "starts too long after job J, operation 1" in reply["detail"]
