"""People and tools: in plans, after reports, and when they are away."""

import pytest

from tests.support.shops import at, daily, event, insertion, job, minute, shop, spans, step

CREW, MOULD = {"resource": "crew"}, {"resource": "mould"}
RESOURCES = [{"id": "crew"}, {"id": "mould", "stays": True}]
ON_A_BREAK = {
    "calendars": {"c": daily(("06:00", "06:10"), ("06:30", "22:00"))},
    "machines": [{"id": "A", "calendar": "c"}, "B"],
}


def needing(name, machine, minutes, *needs, **fields):
    return job(name, step({machine: minutes}, needs=list(needs)), **fields)


def staffed(*jobs, **fields):
    return shop(*jobs, **{"resources": RESOURCES, **fields})


def in_turn(api, **fields):
    """J on A, then K on B, with one crew."""
    jobs = needing("J", "A", 10, CREW), needing("K", "B", 10, CREW)
    api.create(staffed(*jobs, schedule={"J.1": ("A", 0), "K.1": ("B", 10)}, **fields))


def makespan(api, body):
    api.work(api.create(body)["run"])
    return max(end for _, _, end in spans(api.get("schedule")).values())


@pytest.mark.parametrize(("amount", "end"), [(1, 30), (0.5, 20), (1 / 3, 10)])
def test_a_person_can_mind_several_machines(api, amount, end):
    jobs = [needing(name, name, 10, CREW | {"amount": amount}) for name in "ABC"]
    assert makespan(api, staffed(*jobs, machines="ABC")) == end


def test_the_published_algorithm_plans_a_shop_with_people(api):
    jobs = needing("J", "A", 25, CREW), needing("K", "B", 10, CREW)
    assert makespan(api, staffed(*jobs, solve={"algorithm": "djaya-paper", "iterations": 2})) == 35


@pytest.mark.parametrize("steps", [2, 3, 5])
def test_steps_change_machine_together_where_each_alone_would_be_carried_far(api, steps):
    routing = [{"A": 10, "B": 11}] * steps
    jobs = [job(name, *routing) for name in "JK"]
    far = [{"from": one, "to": other, "duration": 900} for one, other in ("AB", "BA")]
    assert makespan(api, shop(*jobs, transport=far, solve={"iterations": 2})) == 11 * steps


@pytest.mark.parametrize(("need", "end"), [(CREW, 40), (MOULD, 60)])
def test_paused_work_frees_its_people_but_keeps_its_mould(api, need, end):
    jobs = needing("J", "A", 20, need), needing("K", "B", 20, need, release=at(10))
    api.create(staffed(jobs[0], schedule={"J.1": ("A", 0)}, **ON_A_BREAK))
    _, listing = api.solve(insertion("e", 1, jobs[1]))
    assert max(end for _, _, end in spans(listing["alternatives"][-1]).values()) == end


def test_work_pauses_while_the_late_shift_is_too_small(api):
    crews = [{"amount": 1}, {"amount": 1, "calendar": "c"}]
    body = staffed(
        needing("J", "B", 20, CREW | {"amount": 2}), resources=[{"id": "crew", "capacity": crews}], **ON_A_BREAK
    )
    assert makespan(api, body) == 40
    (crew,) = api.get("schedule")["gantt"]["resources"]
    levels = {
        name: [(minute(one["start"]), minute(one["end"]), one["amount"]) for one in crew[name]]
        for name in ("capacity", "use")
    }
    assert levels["use"] == [(0, 10, 2), (30, 40, 2)]
    assert levels["capacity"][:2] == [(0, 10, 2), (10, 30, 1)]


def test_changeovers_wait_for_the_only_setter(api):
    machines = [{"id": name, "setups": [{"from": "*", "to": "*", "duration": 10}]} for name in "AB"]
    setter = [CREW | {"during": "setup"}]
    jobs = [job(name, step({name: 5}, family="x"), step({name: 5}, family="y", needs=setter)) for name in "AB"]
    assert makespan(api, staffed(*jobs, machines=machines)) == 30


def test_the_search_sees_the_crew_and_says_who_waits_for_it(api):
    in_turn(api, machines="ABC")
    rush = needing("R", "C", 5, CREW, due=at(15))
    _, listing = api.solve(insertion("e", 1, rush, solve={"objective": "weighted_tardiness", "stability": "sequence"}))
    assert spans(listing["keep"])["R.1"] == ("C", 20, 25)
    (best,) = listing["alternatives"]
    assert spans(best) == {"J.1": ("A", 0, 10), "R.1": ("C", 10, 15), "K.1": ("B", 15, 25)}
    assert (best["edits"], best["late_jobs"]) == ([], [])


def test_an_overrun_holds_up_the_next_user(api, plan):
    in_turn(api)
    api.tell(event("operation_progress", 8, "J.1", remaining=7))
    assert plan() == {"J.1": (0, 15), "K.1": (15, 25)}


def test_a_report_outranks_what_was_assumed(api, plan):
    in_turn(api)
    api.tell(event("operation_started", 0, "K.1"))
    assert plan() == {"K.1": (0, 10), "J.1": (10, 20)}


def test_of_two_that_are_reported_running_the_last_started_pauses(api, plan):
    in_turn(api)
    api.tell(event("operation_started", 0, "J.1"))
    reply = api.tell(event("operation_started", 4, "K.1"))
    assert plan() == {"J.1": (0, 10), "K.1": (4, 20)}
    assert "job K, operation 1 pauses, as there is too little of crew" in " ".join(reply["warnings"])


def test_somebody_off_sick_pauses_the_last_started_and_that_can_be_undone(api, plan):
    jobs = needing("J", "A", 20, CREW), needing("K", "B", 20, CREW)
    api.create(staffed(*jobs, schedule={"J.1": ("A", 0), "K.1": ("B", 2)}, resources=[{"id": "crew", "capacity": 2}]))
    sick = event("closure", 5, start=at(5), end=at(500), resources=["crew"], amount=1)
    api.tell(sick)
    assert plan() == {"J.1": (0, 20), "K.1": (2, 37)}
    api.tell(event("retraction", 6, event=sick["id"]))
    assert plan() == {"J.1": (0, 20), "K.1": (2, 22)}


def test_a_breakdown_keeps_the_mould_and_blocks_who_needs_it(api, plan):
    jobs = needing("J", "A", 10, MOULD), needing("K", "B", 10, MOULD)
    api.create(staffed(*jobs, schedule={"J.1": ("A", 0), "K.1": ("B", 10)}))
    api.tell(event("closure", 1, start=at(900), end=at(950), resources=["mould"]))
    api.finish(api.tell(event("machine_down", 5, machine="A"))["id"])
    assert [row["job"] for row in api.get("schedule")["gantt"]["blocked"]] == ["J", "K"]
    api.tell(event("machine_up", 30, machine="A"))
    assert plan() == {"J.1": (0, 35), "K.1": (35, 45)}


def test_a_crew_cannot_shrink_below_a_need(api):
    in_turn(api)
    refusal = api.tell(event("resource_change", 1, resource={"id": "crew", "capacity": 0.5}), 422)
    assert "job J, operation 1 needs 1 of resource crew, of which there is never more than 0.5" in refusal["detail"]
    assert api.get("/v1/shops/s")["resources"][0]["capacity"] == 1


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (staffed(needing("J", "A", 5, {"resource": "crane"})), "there is no resource crane"),
        (staffed(needing("J", "A", 5, CREW | {"amount": 2})), "never more than 1"),
        (staffed(needing("J", "A", 5, CREW, CREW)), "needs resource crew twice"),
        (
            staffed(
                needing("J", "A", 5, CREW),
                resources=[{"id": "crew", "calendar": "nights"}],
                machines=[{"id": "A", "calendar": "days"}],
                calendars={"days": daily(("06:00", "14:00")), "nights": daily(("22:00", "06:00"))},
            ),
            "needs crew, never there for long enough",
        ),
        (
            staffed(
                needing("J", "A", 9, CREW), needing("K", "B", 9, CREW), schedule={"J.1": ("A", 0), "K.1": ("B", 5)}
            ),
            "job K, operation 1 finds too little of resource crew",
        ),
    ],
)
def test_what_cannot_be_is_refused_by_name(api, body, cause):
    assert cause in api.create(body, 422)["detail"]
    assert api.get("/v1/shops")["shops"] == []


def test_shifts_that_leave_a_need_unmet_block_that_work_and_no_other_order(api):
    crews = [{"amount": 1, "calendar": "early"}, {"amount": 1, "calendar": "other"}]
    order = job("J", step({"A": 60}, needs=[{"resource": "crew", "amount": 2}]))
    calendars = dict.fromkeys(("early", "other"), daily(("06:00", "14:00")))
    api.create(
        shop(order, schedule={"J.1": ("A", 30)}, calendars=calendars, resources=[{"id": "crew", "capacity": crews}])
    )
    [warning] = api.tell(event("calendar_change", 0, calendar="other", **daily(("14:00", "22:00"))))["warnings"]
    assert "job J, operation 1 needs 2 of resource crew" in warning
    api.tell(event("job_sync", 1, jobs=[order | {"weight": 2}]))
    api.tell(event("resource_change", 1, resource={"id": "setter"}))
    assert api.solve(insertion("new", 2, job("R", {"B": 5})))[1]["keep"]["blocked_jobs"] == ["J"]
    assert "never more than 1" in api.tell(insertion("same", 2, order | {"id": "K"}), 422)["detail"]
