"""Ovens: what shares a load in a plan."""

import pytest

from tests.support.features.ovens import OVEN, heated, one_load, with_ovens
from tests.support.shops import at, daily, event, front, insertion, job, minute, spans, step

TENDED = {
    "machines": ["A", "B", OVEN | {"needs": [{"skill": "heat"}]}],
    "resources": [{"id": "tender", "skills": ["heat"]}],
}


def planned(api, *jobs, **fields):
    api.work(api.create(with_ovens(*jobs, **fields))["run"])


def test_a_load_waits_for_all_its_parts_and_takes_its_longest_time(api, plan):
    planned(api, heated("J", "A", 20, 90), heated("K", "B", 30, 120))
    assert plan()["J.2"] == plan()["K.2"] == (30, 150)
    chart = api.get("schedule")["gantt"]
    assert [(row["load"], row["size"]) for row in chart["operations"] if "load" in row] == [
        ({"job": "K", "operation": "2"}, 4)
    ] * 2
    assert chart["machines"][2]["batch_capacity"] == 10


@pytest.mark.parametrize(
    "other", [{"family": "anneal"}, {"size": 7}, {"pausable": False}, {"needs": [{"resource": "rack"}]}]
)
def test_steps_that_differ_or_do_not_fit_go_in_one_after_the_other(api, plan, other):
    planned(api, heated("J", "A", 20, 120), heated("K", "B", 30, 120, **other), resources=[{"id": "rack"}])
    assert (plan()["J.2"], plan()["K.2"]) == ((20, 140), (140, 260))


@pytest.mark.parametrize(("quantity", "loads"), [(None, 1), (3, 1), (5, 2), (6, 3)])
def test_by_default_the_size_is_the_quantity_or_one(api, plan, quantity, loads):
    planned(api, *(job(name, {"F": 60}, quantity=quantity) for name in "JKL"))
    assert len(set(plan().values())) == loads


def test_a_step_goes_only_into_the_ovens_that_are_large_enough(api):
    machines = [OVEN | {"groups": ["ovens"]}, {"id": "small", "groups": ["ovens"], "batch_capacity": 5}]
    planned(api, *(job(name, {"group": "ovens", "duration": 60, "size": 8}) for name in "JK"), machines=machines)
    assert {machine for machine, _, _ in spans(api.get("schedule")).values()} == {"F"}
    _, listing = api.solve(event("machine_change", 0, machine=machines[1] | {"batch_capacity": 8}))
    assert front(listing) == [(0, 120), (1, 60)]


def test_a_load_has_its_people_and_its_time_only_once(api):
    _, listing = api.finish(
        api.create(with_ovens(heated("J", "A", 20, 90), heated("K", "B", 30, 120), **TENDED))["run"]
    )
    chart = api.get("schedule")["gantt"]
    assert [(minute(one["start"]), minute(one["end"]), one["amount"]) for one in chart["resources"][0]["use"]] == [
        (30, 150, 1)
    ]
    assert [one["resource"] for row in chart["operations"] for one in row.get("who", ())] == ["tender"] * 2
    assert listing["alternatives"][-1]["metrics"]["total_workload"] == 20 + 30 + 120


def test_a_load_has_one_changeover_and_pauses_as_a_whole(api):
    oven = OVEN | {"calendar": "c", "setups": [{"from": "*", "to": "*", "duration": 15}]}
    jobs = job("I", step({"F": 30}, family="anneal")), heated("J", "A", 20, 60), heated("K", "B", 30, 90)
    planned(api, *jobs, machines=["A", "B", oven], calendars={"c": daily(("06:00", "07:30"), ("08:00", "22:00"))})
    rows = [row for row in api.get("schedule")["gantt"]["operations"] if row["operation"] == "2"]
    assert [tuple(minute(row[name]) for name in ("setup_start", "start", "end")) for row in rows] == [(30, 45, 165)] * 2


def test_an_oven_takes_no_pieces_early_and_passes_none_on(api, plan):
    planned(api, job("J", step({"A": 40}, pass_on=0.1), step({"F": 60}, pass_on=0.1), {"B": 100}))
    assert list(plan().values()) == [(0, 40), (40, 100), (100, 200)]


def test_a_rush_order_joins_a_load_for_no_edit_and_taking_a_place_in_it_is_one(api):
    one_load(api)
    by_lateness = {"objective": "weighted_tardiness", "stability": "sequence"}
    small = job("R", step({"F": 100}, family="harden", size=2), due=at(150))
    run, listing = api.solve(insertion("small", 0, small, solve=by_lateness, what_if=True))
    assert front(listing, "weighted_tardiness") == [(0, 0)]
    assert spans(api.get(f"runs/{run}/alternatives/keep"))["R.1"] == ("F", 30, 150)

    large = job("R", step({"F": 120}, family="harden", size=6), due=at(140), weight=9)
    api.tell(event("job_change", 0, job="J", due=at(160)))
    run, listing = api.solve(insertion("large", 0, large, solve=by_lateness))
    assert front(listing, "weighted_tardiness")[-1] == (1, 0)
    [edit] = api.get(f"runs/{run}/alternatives/{listing['alternatives'][-1]['id']}")["edits"]
    assert (edit["machine"], edit["previous_machine"]) == ("F", "F")


def test_the_reason_names_the_order_that_its_load_waits_for(api):
    one_load(api, due=at(100))
    run, _ = api.solve(insertion("other", 0, job("R", {"B": 5})))
    reason = next(one for one in api.get(f"runs/{run}/alternatives/keep")["reasons"] if one["job"] == "J")
    assert [(one["kind"], one["job"], minute(one["end"])) for one in reason["chain"]] == [
        ("operation", "J", 20), ("load", "K", 30), ("operation", "J", 150), ("operation", "J", 160),
    ]  # fmt: skip


def test_the_outlook_plays_a_load_as_one(api):
    one_load(api, defaults={"variation": 0})
    assert {row["job"]: minute(row["safe_end"]) for row in api.get("outlook")["jobs"]} == {"J": 160, "K": 150}


def test_just_in_time_puts_a_load_off_as_a_whole(api, plan):
    jobs = heated("J", "A", 20, 90) | {"due": at(500)}, heated("K", "B", 30, 120) | {"due": at(400)}
    planned(api, *jobs, solve={"iterations": 2, "objective": "total_workload", "timing": "just_in_time"})
    assert plan() == {"J.1": (260, 280), "J.2": (280, 400), "K.1": (250, 280), "K.2": (280, 400)}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"jobs": [job("J", step({"F": 5}, size=11))]}, "job J, operation 1 has `size` 11, but oven F holds only 10"),
        (
            {"jobs": [job("J", {"F": 5}, quantity=40)]},
            "job J, operation 1 has a quantity of 40, but oven F holds only 10",
        ),
        ({"machines": [OVEN | {"outside": True}]}, "machine F is `outside`, so it has no `batch_capacity`"),
        (
            {"jobs": [job(name, step({"F": 5}, size=6)) for name in "JK"], "given": True},
            "does not fit into the load of job J",
        ),
        ({"jobs": [job(name, step({"F": 5}, family=name)) for name in "JK"], "given": True}, "is of another family"),
    ],
)
def test_what_cannot_be_is_refused_by_name(api, fields, message):
    fields = dict(fields)
    schedule = {"J.1": ("F", 0), "K.1": ("F", 0)} if fields.pop("given", False) else None
    assert message in api.create(with_ovens(*fields.pop("jobs", ()), schedule=schedule, **fields), expect=422)["detail"]


def test_neither_an_order_nor_an_oven_can_change_so_that_a_part_no_longer_fits(api):
    api.create(with_ovens(job("J", {"F": 60}, quantity=8), schedule={"J.1": ("F", 10)}))
    assert (
        "a quantity of 12, but oven F" in api.tell(event("job_change", 0, job="J", quantity=12), expect=422)["detail"]
    )
    smaller = event("machine_change", 0, machine=OVEN | {"batch_capacity": 6})
    assert "job J, operation 1 has a quantity of 8, but oven F holds only 6" in api.tell(smaller, expect=422)["detail"]


def test_the_parts_of_a_split_order_share_its_size_also_after_the_next_list(api):
    order = job("J", step({"F": 60}, size=8), quantity=100)
    api.create(with_ovens(order, schedule={"J.1": ("F", 10)}))
    api.tell(event("job_split", 0, job="J", quantity=25, new_job="J2"))
    for _ in range(2):
        assert {row["job"]: row["size"] for row in api.get("schedule")["gantt"]["operations"]} == {"J": 6, "J2": 2}
        api.send("POST", "events", event("job_sync", 1, jobs=[order]))
