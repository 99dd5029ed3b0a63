"""What a free machine is told to take, and why."""

import pytest

import solver
from tests.support.shops import DAY, ZERO, at, daily, event, job, shop, step

EITHER = {"A": 100, "B": 100}


def advice(api, machine="A"):
    """Returns the order and the code of the reason, or None."""
    found = api.get(f"machines/{machine}/dispatch")["take_next"]
    return found and (found["job"], found["reason"]["code"])


def rush_behind(api, *more_jobs, starts=None, rush=EITHER, **fields):
    """On A, the rush order R is planned after S, which can wait."""
    jobs = job("S", {"A": 100}, due=at(20 * DAY)), job("R", rush, due=at(150), weight=10), *more_jobs
    schedule = {"S.1": ("A", 0), "R.1": ("A", 100), **(starts or {})}
    api.create(shop(*jobs, schedule=schedule, **{"progress": "reported", **fields}))


def test_an_order_at_risk_goes_before_one_that_can_wait(api):
    rush_behind(api, rush={"A": 100})
    found = api.get("machines/A/dispatch")["take_next"]
    assert (found["job"], found["operation"], found["row"]["machine"]) == ("R", "1", "A")
    assert found["why"] == f"R first: it is due at {at(150)}, and is likelier to be on time if it goes before S"
    assert found["reason"]["values"] == {"job": "R", "due": at(150), "passed": "S"}


def test_the_list_is_left_alone_where_another_machine_is_free_for_the_rush_order(api):
    rush_behind(api)
    assert (advice(api, "A"), advice(api, "B")) == (("S", "next_on_the_list"), ("R", "waits_at_another_machine"))


def test_a_machine_takes_an_urgent_step_off_a_busy_ones_list(api):
    rush_behind(api, job("T", {"B": 100}, due=at(20 * DAY)), starts={"T.1": ("B", 0)})
    api.tell(event("operation_started", 0, "S.1"))
    assert advice(api, "B") == ("R", "likelier_on_time")


def test_with_nobody_at_risk_it_follows_the_list_though_the_rule_would_not(api):
    jobs = job("long", {"A": 300}, due=at(9 * DAY)), job("short", {"A": 5}, due=at(8 * DAY), weight=3)
    api.create(shop(*jobs, schedule={"long.1": ("A", 0), "short.1": ("A", 300)}, progress="reported"))
    assert advice(api) == ("long", "next_on_the_list")


def test_it_feeds_a_machine_that_would_stand_idle_though_the_rule_would_not(api):
    """The rule takes the short order. The other has no slack, as many more wait for its second machine."""
    others = [job(f"O{number}", {"B": 100}, due=at(230 + 100 * number), release=at(120)) for number in range(4)]
    jobs = job("short", {"A": 50}, due=at(200)), job("feeds", {"A": 20}, {"B": 100}, due=at(400)), *others
    starts = {"short.1": ("A", 0), "feeds.1": ("A", 50), "feeds.2": ("B", 70)}
    starts |= {f"O{number}.1": ("B", 170 + 100 * number) for number in range(4)}
    api.create(shop(*jobs, schedule=starts, progress="reported", defaults={"variation": 0}))
    assert advice(api) == ("feeds", "gains_time")


def test_it_spares_a_changeover_where_that_saves_an_order(api):
    machine = {"id": "A", "setups": [{"from": "*", "to": "*", "duration": 60}], "set_up_for": {"family": "red"}}
    jobs = [job(name, step({"A": 10}, family=name), due=at(due)) for name, due in (("blue", 2000), ("red", 2000))]
    jobs.append(job("last", step({"A": 10}, family="red"), due=at(20), release=at(10)))
    starts = {"blue.1": ("A", 60), "red.1": ("A", 130), "last.1": ("A", 140)}
    api.create(shop(*jobs, machines=[machine], schedule=starts, progress="reported", defaults={"variation": 0}))
    assert advice(api) == ("red", "saves_a_changeover")


@pytest.mark.parametrize("defaults", [{"objective": "makespan"}, {"timing": "just_in_time"}])
def test_a_plan_with_another_aim_is_followed(api, defaults):
    rush_behind(api, rush={"A": 100}, defaults=defaults)
    assert advice(api) == ("S", "next_on_the_list")


def test_work_that_is_planned_just_in_time_is_not_begun_days_ahead(api):
    order = job("J", {"A": 10}, due=at(3 * DAY))
    api.create(shop(order, schedule={"J.1": ("A", 2 * DAY)}, defaults={"timing": "just_in_time"}))
    assert advice(api) is None


def test_it_passes_work_whose_parts_are_not_there(api):
    jobs = job("J", {"B": 10}, {"A": 10}), job("K", {"A": 10})
    api.create(shop(*jobs, schedule={"J.1": ("B", 0), "J.2": ("A", 10), "K.1": ("A", 20)}, progress="reported"))
    assert advice(api) == ("K", "first_that_can_start")
    api.tell(event("operation_started", 0, "K.1"))
    assert advice(api) is None


def test_a_machine_at_work_is_told_what_its_list_has_next(api):
    rush_behind(api, rush={"A": 100})
    api.tell(event("operation_started", 0, "S.1"))
    assert advice(api) == ("R", "next_on_the_list")


@pytest.mark.parametrize("until", [{}, {"until": at(60)}])
def test_a_machine_that_is_down_takes_nothing(api, until):
    rush_behind(api)
    api.tell(event("machine_down", 0, machine="B", **until))
    assert advice(api, "B") is None


def test_a_much_slower_machine_does_not_help(api):
    rush_behind(api, rush={"A": 100, "B": 500})
    assert advice(api, "B") is None


def test_work_that_cannot_pause_is_not_begun_just_before_the_shift_ends(api):
    jobs = job("long", step({"A": 100}, pausable=False)), job("short", {"A": 10})
    hours = {"machines": [{"id": "A", "calendar": "c"}], "calendars": {"c": daily(("04:00", "07:00"))}}
    api.create(shop(*jobs, schedule={"long.1": ("A", 1320), "short.1": ("A", 1420)}, progress="reported", **hours))
    assert advice(api) == ("short", "first_that_can_start")


def test_paused_work_is_not_advised_until_it_may_go_on(api):
    rush_behind(api, rush={"A": 100})
    api.tell(event("operation_started", 0, "R.1"))
    api.tell(event("operation_paused", 10, "R.1"))
    assert advice(api)[0] == "S"


def test_a_step_that_is_pinned_to_its_machine_is_taken_by_no_other(api):
    rush_behind(api)
    api.tell(event("pin", 0, "R.1", machine="A"))
    assert advice(api, "B") is None


def test_a_step_whose_pinned_start_has_come_goes_first(api):
    rush_behind(api, rush={"A": 100})
    api.tell(event("pin", 0, "S.1", machine="A", start=at(0)))
    assert advice(api) == ("S", "pinned")


@pytest.mark.parametrize(("start", "expected"), [(60, None), (100, ("R", "first_that_can_start"))])
def test_before_a_pinned_start_it_takes_only_what_ends_in_time(api, start, expected):
    jobs = job("P", {"A": 10}), job("R", {"A": 100}, due=at(150))
    api.create(shop(*jobs, schedule={"P.1": ("A", start), "R.1": ("A", 200)}, progress="reported"))
    api.tell(event("pin", 0, "P.1", machine="A", start=at(start)))
    assert advice(api) == expected


def test_what_a_pinned_start_waits_for_keeps_its_time(api):
    jobs = job("P", {"A": 100}, {"B": 10}), job("R", {"A": 100}, due=at(150), weight=10)
    api.create(shop(*jobs, schedule={"P.1": ("A", 0), "P.2": ("B", 100), "R.1": ("A", 100)}, progress="reported"))
    api.tell(event("pin", 0, "P.2", machine="B", start=at(100)))
    assert advice(api) == ("P", "pinned")


def test_frozen_work_keeps_its_machine_and_its_turn(api):
    rush_behind(api, defaults={"frozen": 240})
    assert (advice(api, "A"), advice(api, "B")) == (("S", "frozen"), None)


def test_nothing_goes_before_frozen_work_that_is_not_ready(api):
    jobs = job("J", {"B": 60}, {"A": 10}), job("K", {"A": 10})
    starts = {"J.1": ("B", 0), "J.2": ("A", 60), "K.1": ("A", 70)}
    api.create(shop(*jobs, schedule=starts, progress="reported", defaults={"frozen": 240}))
    assert advice(api) is None


def test_a_longest_wait_that_is_running_goes_before_a_rush_order(api):
    jobs = job("W", step({"B": 10}, max_wait=30), {"A": 100}), job("R", {"A": 100}, due=at(150), weight=10)
    api.create(shop(*jobs, schedule={"W.1": ("B", 0), "W.2": ("A", 10), "R.1": ("A", 110)}, progress="reported"))
    api.tell(event("operation_started", 0, "W.1"))
    assert advice(api) is None
    api.tell(event("operation_finished", 10, "W.1"))
    assert advice(api) == ("W", "wait_runs_out")


@pytest.mark.parametrize("time", [10, 90], ids=["on time", "overdue"])
def test_a_step_whose_operator_is_busy_is_passed(api, time):
    needs = [{"resource": "Ann"}]
    jobs = (
        job("J", step({"B": 60}, needs=needs)),
        job("R", step({"A": 10}, needs=needs), due=at(20)),
        job("K", {"A": 9}),
    )
    starts = {"J.1": ("B", 0), "R.1": ("A", 60), "K.1": ("A", 70)}
    api.create(shop(*jobs, schedule=starts, progress="reported", resources=[{"id": "Ann"}]))
    api.tell(event("operation_started", 0, "J.1"))
    api.tell(event("resource_change", time, resource={"id": "spare"}))
    assert advice(api)[0] == "K"
    api.tell(event("operation_finished", time, "J.1"))
    assert advice(api)[0] == "R"


def test_not_even_frozen_work_is_advised_while_its_operator_runs_over(api):
    jobs = [job(name, step({machine: 60}, needs=[{"resource": "Ann"}])) for name, machine in ("JB", "KA")]
    fields = {"progress": "reported", "resources": [{"id": "Ann"}], "defaults": {"frozen": 240}}
    api.create(shop(*jobs, schedule={"J.1": ("B", 0), "K.1": ("A", 60)}, **fields))
    api.tell(event("operation_started", 0, "J.1"))
    api.tell(event("resource_change", 90, resource={"id": "spare"}))
    assert advice(api) is None


def test_a_step_with_a_longest_wait_can_be_taken_from_another_list(api):
    jobs = job("J", {"B": 60}), job("W", step(EITHER, max_wait=30), {"C": 10})
    starts = {"J.1": ("B", 0), "W.1": ("B", 60), "W.2": ("C", 160)}
    api.create(shop(*jobs, machines="ABC", schedule=starts, progress="reported"))
    assert advice(api) == ("W", "waits_at_another_machine")


def test_a_step_whose_material_has_not_come_is_passed(api):
    stock = {
        "materials": [{"id": "seal"}],
        "purchases": [{"id": "P", "material": "seal", "quantity": 1, "expected": at(90)}],
    }
    rush_behind(api, rush=step({"A": 100}, uses=[{"material": "seal", "quantity": 1}]), **stock)
    assert advice(api)[0] == "S"
    api.tell(event("purchase_received", 0, purchase="P"))
    assert advice(api)[0] == "R"


@pytest.mark.parametrize(("mate_comes", "expected"), [(30, None), (200, ("J", "next_on_the_list"))])
def test_an_oven_waits_for_the_rest_of_its_load_unless_it_can_be_done_before_that_comes(api, mate_comes, expected):
    jobs = job("J", {"O": 100}), job("K", {"A": mate_comes}, {"O": 100})
    starts = {"K.1": ("A", 0), "J.1": ("O", mate_comes), "K.2": ("O", mate_comes)}
    api.create(shop(*jobs, machines=["A", {"id": "O", "batch_capacity": 2}], schedule=starts, progress="reported"))
    assert advice(api, "O") == expected


def test_an_oven_takes_the_load_with_the_rush_order_first(api):
    jobs = [job(name, step({"O": 100}, family=name[0]), due=at(20 * DAY)) for name in ("S1", "S2", "R1")]
    jobs.append(job("R2", step({"O": 100}, family="R"), due=at(150), weight=10))
    starts = {"S1.1": ("O", 0), "S2.1": ("O", 0), "R1.1": ("O", 100), "R2.1": ("O", 100)}
    api.create(shop(*jobs, machines=[{"id": "O", "batch_capacity": 2}], schedule=starts, progress="reported"))
    assert advice(api, "O")[0] in {"R1", "R2"}


def test_what_the_plan_has_running_is_left_alone_until_the_operator_reports(api):
    first = job("F", {"A": 10})
    jobs = first, job("S", {"A": 100}, due=at(20 * DAY)), job("R", {"A": 100}, due=at(170), weight=10)
    api.create(shop(*jobs, schedule={"F.1": ("A", 0), "S.1": ("A", 10), "R.1": ("A", 110)}))
    api.tell(event("resource_change", 12, resource={"id": "spare"}))
    assert advice(api)[0] == "S"
    api.tell(event("operation_finished", 10, "F.1"))
    assert advice(api)[0] == "R"


def test_the_answer_follows_from_the_shop_alone(api):
    jobs = [job(f"J{number}", EITHER, EITHER, due=at(300 + 40 * number)) for number in range(8)]
    api.create(shop(*jobs, progress="reported"))
    api.work()
    answers = [api.get(f"machines/A/dispatch{query}")["take_next"] for query in ("", "?limit=1", "?version=1")]
    assert answers[0] == answers[1] == answers[2] is not None


def test_on_a_first_start_it_follows_the_list_and_does_not_wait_for_the_compiler(api, monkeypatch):
    rush_behind(api, rush={"A": 100})
    monkeypatch.setattr(solver, "is_still_compiling", lambda _: True)
    assert advice(api) == ("S", "next_on_the_list")


def test_under_the_wall_clock_the_answer_stands_for_an_hour_with_no_news(api):
    api.service.now = ZERO.timestamp
    jobs = job("S", {"A": 100}, due=at(20 * DAY)), job("R", {"A": 100}, due=at(420))
    api.create(shop(*jobs, schedule={"S.1": ("A", 0), "R.1": ("A", 100)}, progress="reported", clock="wall"))

    def advised_at(minute):
        api.service.now = lambda: ZERO.timestamp() + 60 * minute
        return advice(api)[0]

    assert [advised_at(minute) for minute in (0, 125, 179, 180)] == ["S", "S", "S", "R"]
