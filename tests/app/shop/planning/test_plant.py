"""What belongs to a machine is said once, and reaches every order."""

import pytest

from tests.support.shops import at, daily, event, insertion, job, shop, spans, step

DAY = 1440
DAYS = {"days": {"weekly": [{"days": ["mon", "tue", "wed", "thu", "fri"], "from": "06:00", "to": "14:00"}]}}
TRAINED = [{"resource": "trained"}]
LOADER = {"resources": [{"id": "loader", "calendar": "days"}], "calendars": DAYS}
LOADED = [{"resource": "loader", "during": "setup"}]
GALVANISER = {"id": "G", "calendar": "days", "outside": True, "lead_time": 3 * 480}


def first_plan(api, body):
    reply = api.create(body)
    api.work()
    return spans(api.get("schedule")), reply.get("notes", [])


def last_end(api, body):
    return max(end for _, _, end in first_plan(api, body)[0].values())


def test_the_search_avoids_a_machine_whose_need_is_taken(api):
    machines = [{"id": "M", "needs": TRAINED}, {"id": "N", "needs": TRAINED}, {"id": "Q"}]
    jobs = [job(name, {"M": 30, "N": 30, "Q": 50}) for name in "JK"]
    assert last_end(api, shop(*jobs, machines=machines, resources=[{"id": "trained"}])) == 50
    needs = {row["machine"]: row.get("needs") for row in api.get("schedule")["gantt"]["operations"]}
    assert needs.pop("Q") is None
    assert list(needs.values()) == [[{"resource": "trained", "amount": 1, "during": "all"}]]


@pytest.mark.parametrize(("capacity", "end"), [(2, 60), (3, 30)])
def test_a_steps_own_need_adds_to_its_machines(api, capacity, end):
    jobs = job("J", step({"A": 30}, needs=TRAINED)), job("K", step({"B": 30}, needs=TRAINED))
    machines = [{"id": "A", "needs": TRAINED}, "B"]
    assert last_end(api, shop(*jobs, machines=machines, resources=[{"id": "trained", "capacity": capacity}])) == end


def test_a_subcontractor_takes_any_number_for_its_working_days(api):
    jobs = [job(name, {"G": 0}, {"A": 30}, release=at(4 * DAY + 60)) for name in "JK"]
    plan, _ = first_plan(api, shop(*jobs, machines=[{"id": "A", "calendar": "days"}, GALVANISER], calendars=DAYS))
    assert plan["J.1"] == plan["K.1"] == ("G", 4 * DAY + 60, 9 * DAY + 60)
    assert sorted(plan[name + ".2"][2] for name in "JK") == [9 * DAY + 90, 9 * DAY + 120]


def test_reports_from_a_subcontractor_may_overlap(api, plan):
    jobs = [job(name, {"G": 0}) for name in "JKL"]
    first_plan(api, shop(*jobs, machines=[GALVANISER], calendars=DAYS, progress="reported"))
    warnings = [api.tell(event("operation_started", 10, f"{name}.1"))["warnings"] for name in "JK"]
    assert warnings == [[], []]
    assert set(plan().values()) == {(10, 3 * DAY + 10)}


def test_efficiency_divides_the_work_and_what_a_count_of_pieces_leaves(api, plan):
    order = job("J", step({"A": 10}, setup=20, per_unit=3), quantity=10)
    assert last_end(api, shop(order, machines=[{"id": "A", "efficiency": 0.5}])) == 120
    api.tell(event("operation_progress", 100, "J.1", quantity_done=5))
    assert plan()["J.1"] == (0, 130)
    [described] = api.get("/v1/shops/s")["jobs"][0]["operations"]
    assert (described["machines"], described["setup"], described["per_unit"]) == ({"A": 10}, 20, 3)


def test_the_machine_runs_on_when_the_loader_has_left(api):
    jobs = [job(name, step({"A": 0}, setup=20, per_unit=10, needs=LOADED), quantity=60) for name in "JK"]
    assert last_end(api, shop(*jobs, **LOADER)) == DAY + 620


def test_a_setup_pauses_when_its_setter_leaves(api):
    order = job("J", step({"A": 100}, setup=30, needs=LOADED), release=at(470))
    assert first_plan(api, shop(order, **LOADER))[0]["J.1"] == ("A", 470, DAY + 120)


def test_a_setter_does_one_setup_at_a_time_and_its_length_may_differ_by_machine(api):
    jobs = [job(name, step({"A": 100, "B": 100}, setup={"A": 10, "B": 30}, needs=LOADED)) for name in "JK"]
    assert sorted(first_plan(api, shop(*jobs, **LOADER))[0].values()) in (
        [("A", 0, 110), ("B", 10, 140)],
        [("A", 30, 140), ("B", 0, 130)],
    )


def test_the_first_pieces_are_passed_on_after_the_setup(api):
    order = job("J", step({"A": 100}, setup=50, pass_on=0.2), {"B": 100})
    assert first_plan(api, shop(order))[0]["J.2"] == ("B", 70, 170)


def test_a_need_that_can_never_apply_gets_a_warning(api):
    _, [note] = first_plan(api, shop(job("J", step({"A": 10}, needs=LOADED)), **LOADER))
    assert "loader during setup does not apply in job J" in note
    assert "job K" in api.tell(insertion("i", 1, job("K", step({"A": 10}, needs=LOADED))))["warnings"][0]
    assert api.tell(insertion("j", 1, job("L", step({"A": 10}, needs=LOADED, setup=1))))["warnings"] == []


def test_a_change_reaches_open_work_and_later_orders_but_not_begun_work(line, plan):
    line.tell(event("machine_change", 10, machine={"id": "A", "efficiency": 2}, id="faster"))
    assert plan() == {"J.1": (0, 60), "J.2": (60, 70), "K.1": (60, 90)}
    run, _ = line.solve(insertion("i", 10, job("L", {"A": 40})))
    line.commit(run, "keep")
    assert plan()["L.1"] == (90, 110)
    line.tell(event("retraction", 10, event="faster"))
    assert plan()["K.1"] == (60, 120)


def test_calendars_crews_and_machines_change_together_and_are_undone_together(line, plan):
    before = plan()
    parts = {
        "calendars": {"late": daily(("08:00", "16:00"))},
        "resources": [{"id": "crew", "calendar": "late"}],
        "machines": [{"id": "A", "needs": [{"resource": "crew"}]}, {"id": "C"}],
        "like": {"C": "A"},
    }
    line.tell(event("plant_change", 10, id="plant", **parts))
    assert plan() == before | {"K.1": (120, 180)}
    assert line.get("jobs/K")["job"]["operations"][0]["machines"] == {"A": 60, "C": 60}
    line.tell(event("retraction", 10, event="plant"))
    assert (plan(), line.get("/v1/shops/s")["resources"]) == (before, [])


def test_somebody_off_sick_is_missed_on_their_own_shift_only(api, plan):
    calendars = {"early": daily(("06:00", "14:00")), "late": daily(("14:00", "22:00"))}
    crew = {"id": "trained", "capacity": [{"amount": 1, "calendar": name} for name in calendars]}
    machines = [{"id": "A", "needs": TRAINED}]
    first_plan(api, shop(job("J", {"A": 600}), machines=machines, calendars=calendars, resources=[crew]))
    api.tell(event("closure", 0, start=at(0), end=at(2 * DAY), resources=["trained"], amount=1, shift="early"))
    assert plan()["J.1"] == (480, DAY + 600)


def test_a_step_has_details_of_its_own_which_a_list_keeps(api):
    first_plan(api, shop(job("J", step({"A": 10}, details="Deburr"), step({"B": 10}, details={"drawing": "D-7"}))))
    api.tell(event("job_sync", 1, jobs=[job("J", {"A": 10}, step({"B": 10}, details={"drawing": "D-8"}))]))
    rows = api.get("schedule")["gantt"]["operations"]
    assert [row["details"] for row in rows] == [{"description": "Deburr"}, {"drawing": "D-8"}]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"efficiency": 85}, "efficiency"),
        ({"efficiency": 0}, "efficiency"),
        ({"lead_time": 5}, "must be `outside`"),
        ({"outside": True, "setups": [{"from": "*", "to": "*", "duration": 5}]}, "has no changeovers"),
        ({"needs": [{"resource": "nobody"}]}, "there is no resource nobody"),
        ({"needs": [{"resource": "trained", "amount": 2}]}, "never more than 1"),
    ],
)
def test_a_machine_that_makes_no_sense_is_refused_by_name(api, fields, words):
    body = shop(machines=[{"id": "A", **fields}], resources=[{"id": "trained"}])
    assert words in api.create(body, 422)["detail"]
    api.create(shop(resources=[{"id": "trained"}]))
    assert words in api.tell(event("plant_change", 0, machines=[{"id": "A", **fields}]), 422)["detail"]


@pytest.mark.parametrize("paused_first", [True, False])
def test_the_rest_of_paused_work_takes_a_turn_once_its_machine_is_no_longer_outside(api, paused_first):
    orders = job("J", {"G": 60}), job("K", {"G": 30})
    api.create(shop(*orders, machines=[{"id": "G", "outside": True}], schedule={"J.1": ("G", 0), "K.1": ("G", 40)}))
    events = [event("operation_paused", 10, "J.1", until=at(20)), event("machine_change", 10, machine={"id": "G"})]
    for one in events if paused_first else events[::-1]:
        api.tell(one)
    assert spans(api.get("schedule")) == {"J.1": ("G", 0, 70), "K.1": ("G", 70, 100)}
