"""Closures, overtime, and changes of calendars, machines and resources."""

import pytest

from tests.support.shops import ZERO, at, daily, event, insertion, job, shop, spans, step

DAY = 1440
ON_DAYS = {"machines": [{"id": "A", "calendar": "c"}], "calendars": {"c": daily(("06:00", "14:00"))}}
MILLS = [{"id": "A", "groups": ["mills"]}]


def closure(time, start, end, kind="closure", **fields):
    return event(kind, time, start=at(start), end=at(end), **fields)


def overtime(*times, **fields):
    return closure(*times, "overtime", **fields)


def calendar(time, **fields):
    return event("calendar_change", time, calendar="c", **fields)


@pytest.mark.parametrize(
    ("events", "end"),
    [
        ([], DAY + 60),
        ([overtime(100, 480, 600)], 540),
        ([closure(100, 200, 230, machines=["A"])], DAY + 90),
        ([closure(100, 20, 50)], DAY + 90),
        ([overtime(100, 480, 600), closure(101, 500, 520)], 560),
        ([closure(100, 400, 520), overtime(101, 450, 600)], 590),
        ([overtime(100, 480, 600), event("machine_down", 490, machine="A", until=at(500))], 550),
        ([calendar(100, weekly=daily(("08:00", "22:00"))["weekly"])], 560),
        ([calendar(100, weekly=None, **{"from": at(600)})], 660),
        ([calendar(100, closed=[{"start": at(0), "end": at(130)}])], DAY + 90),
        ([calendar(100, closed=[{"start": at(200), "end": at(230)}]), calendar(101, closed=None)], DAY + 60),
        ([event("machine_change", 500, machine={"id": "A"})], 560),
    ],
)
def test_hours_change_from_then_on(api, plan, events, end):
    api.create(shop(job("J", {"A": 540}), schedule={"J.1": ("A", 0)}, **ON_DAYS))
    for one in events:
        api.tell(one)
    assert plan() == {"J.1": (0, end)}


def test_unpausable_work_waits_for_maintenance_unless_it_has_begun(api, plan):
    jobs = [job(name, step({machine: 60}, pausable=False)) for name, machine in ("JA", "KB")]
    api.create(shop(*jobs, schedule={"J.1": ("A", 0), "K.1": ("B", 20)}))
    api.tell(closure(10, 40, 50, reason="Power"))
    assert plan() == {"J.1": (0, 70), "K.1": (50, 110)}
    assert api.get("schedule")["gantt"]["machines"][0]["closed"] == [{"start": at(40), "end": at(50)}]
    assert api.get("/v1/shops/s")["hours_changes"] == [
        {"type": "closure", "start": at(40), "end": at(50), "reason": "Power"}
    ]


def test_a_holiday_holds_for_a_machine_that_comes_later(line):
    line.tell(closure(0, 200, 300))
    line.tell(event("machine_change", 0, machine={"id": "C"}))
    assert spans(line.solve(insertion("e", 190, job("R", {"C": 20})))[1]["keep"])["R.1"] == ("C", 190, 310)


def test_a_decision_lets_no_work_begin_in_the_past(line, plan):
    line.tell(closure(0, 60, 500, machines=["A"]))
    line.tell(overtime(200, 60, 500))
    assert plan()["K.1"] == (200, 260)


@pytest.mark.parametrize("is_imported", [False, True])
def test_a_twin_takes_work_that_is_addressed_to_its_group(api, is_imported):
    api.create(shop(machines=MILLS, schedule={}))
    if is_imported:
        sheet = "job,operation,machine,duration\nJ,1,mills,60\nK,1,mills,60\n"
        api.send("POST", "events/import", params={"id": "e", "at": at(0)}, content=sheet)
    else:
        api.tell(insertion("e", 0, *(job(name, {"group": "mills", "duration": 60}) for name in "JK")))
    _, listing = api.solve(event("machine_change", 0, machine={"id": "B", "groups": ["mills"]}))
    assert listing["alternatives"][-1]["metrics"]["makespan"] == 60


def test_a_machine_that_leaves_its_group_keeps_its_begun_work_and_its_breakdown(api):
    jobs = [job(name, {"group": "mills", "duration": 60}) for name in "JK"]
    api.create(
        shop(*jobs, machines=[*MILLS, {"id": "B", "groups": ["mills"]}], schedule={"J.1": ("A", 0), "K.1": ("A", 60)})
    )
    api.tell(event("machine_down", 5, machine="A", until=at(15)))
    api.tell(event("machine_change", 10, machine={"id": "A"}))
    assert spans(api.get("schedule")) == {"J.1": ("A", 0, 70), "K.1": ("B", 10, 70)}
    assert (
        "job K, operation 1 would have no machine left"
        in api.tell(event("machine_change", 10, machine={"id": "B"}), 422)["detail"]
    )


def test_a_resource_is_added_and_replaced(api):
    api.create(shop(resources=[{"id": "mould", "stays": True}], schedule={}, **ON_DAYS))
    crews = [{"amount": 2, "calendar": "c"}, {"amount": 0.5, "calendar": None}]
    for capacity in (3, crews):
        api.tell(event("resource_change", 0, resource={"id": "setters", "capacity": capacity}))
    api.tell(closure(0, 10, 20, resources=["setters"], amount=1))
    assert [(one["id"], one["capacity"], one["stays"]) for one in api.get("/v1/shops/s")["resources"]] == [
        ("mould", 1, True),
        ("setters", crews, False),
    ]
    assert api.get("schedule")["gantt"]["machines"][0]["closed"][0]["start"] == at(480)


def test_ten_years_of_holidays_fit(api, plan):
    api.create(shop(job("J", {"A": 30}), schedule={"J.1": ("A", 0)}, **ON_DAYS))
    api.tell(calendar(0, closed=[{"start": at(day * DAY + 10), "end": at(day * DAY + 20)} for day in range(3653)]))
    assert plan() == {"J.1": (0, 40)}


def test_nothing_that_is_dated_ahead_moves_a_wall_clock(api):
    api.service.now = ZERO.timestamp
    api.create(
        shop(job("J", {"A": 10}), job("K", {"A": 10}), schedule={"J.1": ("A", 9), "K.1": ("A", 99)}, clock="wall")
    )
    run, listing = api.solve(insertion("e", 365 * DAY, job("R", {"A": 5}, release=at(0))))
    assert spans(listing["keep"])["R.1"] == ("A", 365 * DAY, 365 * DAY + 5)
    api.commit(run, "keep", at(DAY))
    for one in (event("job_cancellation", DAY, jobs=["K"]), event("machine_down", 4, machine="B"), closure(DAY, 0, 5)):
        api.tell(one)
    assert api.get("/v1/shops/s")["now"] == at(0)


def test_a_breakdown_a_little_ahead_of_a_wall_clock_interrupts_what_begins_before_it(api, plan):
    api.service.now = ZERO.timestamp
    api.create(
        shop(job("J", step({"A": 10}, pausable=False)), schedule={"J.1": ("A", 1)}, clock="wall", decision_time=0)
    )
    _, listing = api.solve(event("machine_down", 4, machine="A", until=at(9)))
    assert (plan(), spans(listing["keep"])) == ({"J.1": (1, 16)}, {"J.1": ("A", 1, 16)})


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (closure(0, 5, 5), "must lie after"),
        (closure(0, 5, 9, machines=["X"]), "there is no machine X"),
        (closure(0, 5, 9, machines=[]), "for every machine, leave them out"),
        (closure(0, 5, 9, amount=1), "`amount` counts resources"),
        (overtime(0, 5, 9, resources=["X"]), "there is no resource X"),
        (calendar(0), "name at least one"),
        (calendar(0, weekly=[]), "no open time"),
        (event("machine_change", 0, machine={"id": "C", "calendar": "x"}), "machine C: there is no calendar x"),
        (event("resource_change", 0, resource={"id": "R", "capacity": 0}), "`capacity`"),
        (
            event("resource_change", 0, resource={"id": "R", "capacity": [{"amount": 1, "calendar": "x"}]}),
            "no calendar x",
        ),
    ],
)
def test_a_bad_change_is_refused_by_name_and_stores_nothing(line, bad, words):
    before = line.get("/v1/shops/s"), line.get("schedule")
    assert words in line.tell(bad, 422)["detail"]
    assert (line.get("/v1/shops/s"), line.get("schedule")) == before


def test_a_machine_that_is_like_another_can_do_its_open_work(api):
    jobs = job("J", {"A": 10}), job("K", {"machines": {"A": 1, "B": 2}, "per_unit": {"A": 3, "B": 4}}, quantity=2)
    api.create(shop(*jobs, schedule={"J.1": ("A", 0), "K.1": ("A", 10)}))
    assert api.tell(event("machine_change", 1, machine={"id": "C"}, like="X"), 422)["errors"][0]["pointer"] == "/like"
    reply = api.tell(event("machine_change", 1, machine={"id": "C"}, like="A"))
    assert spans(api.finish(reply["id"])[1]["alternatives"][-1]) == {"J.1": ("A", 0, 10), "K.1": ("C", 3, 10)}
    begun, waiting = (one["operations"][0] for one in api.get("/v1/shops/s")["jobs"])
    assert (begun["machines"], waiting["per_unit"]) == ({"A": 10}, {"A": 3, "B": 4, "C": 3})
