"""A shop that is under way goes to a workbook, and comes back."""

import pytest

from tests.support.shops import at, daily, event, insertion, job, shop, small_shop, spans, step


def there_and_back(api):
    before, workbook = api.get("schedule")["gantt"], api.send("GET", "schedule/export").content
    api.call("DELETE", "/v1/shops/s", None, 204)
    reply = api.send("POST", "/v1/shops/import", content=workbook)
    assert (reply.status_code, reply.json().get("notes")) == (201, []), reply.text
    after = api.get("schedule")
    assert (spans(after), after["gantt"]["blocked"]) == (spans({"gantt": before}), before["blocked"])
    return reply.json()


def test_blocked_work_comes_back_and_resumes_after_the_repair(api):
    jobs = job("J", {"A": 10}, {"B": 5}), job("K", {"A": 10}), job("L", {"A": 5, "B": 5})
    api.create(shop(*jobs, schedule={"J.1": ("A", 0), "J.2": ("B", 10), "K.1": ("A", 10), "L.1": ("B", 20)}))
    api.tell(event("pin", 1, "L.1", machine="B", start=at(50)))
    api.tell(event("machine_down", 4, machine="A"))
    api.tell(insertion("rush", 4, job("R", {"B": 1}, after=["L"])))
    imported = there_and_back(api)
    assert (imported["now"], imported["pending_jobs"], bool(imported["run"])) == (at(4), ["R"], True)
    api.tell(event("machine_up", 30, machine="A"))
    schedule = api.get("schedule")
    assert spans(schedule) == {"J.1": ("A", 0, 36), "J.2": ("B", 36, 41), "K.1": ("A", 36, 46), "L.1": ("B", 50, 55)}
    assert schedule["gantt"]["operations"][-1]["pinned"] == "start"


def test_groups_and_rates_come_back(api):
    body = job("J", {"group": "lathes", "duration": 2, "per_unit": 1 / 7}, quantity=70, details={"due": "soon"})
    api.create(shop(body, machines=[{"id": "A", "groups": ["lathes"]}], schedule={"J.1": ("A", 10)}))
    there_and_back(api)
    api.tell(event("machine_change", 0, machine={"id": "B", "groups": ["lathes"]}))
    api.tell(event("job_change", 0, job="J", quantity=140))
    [described] = api.get("/v1/shops/s")["jobs"]
    assert (described["details"], list(described["operations"][0]["machines"])) == ({"due": "soon"}, ["A", "B"])
    assert spans(api.get("schedule")) == {"J.1": ("A", 10, 32)}


def test_work_that_no_longer_fits_a_shift_comes_back_blocked(api):
    calendars, machines = {"c": daily(("06:00", "14:00"))}, [{"id": "A", "calendar": "c"}]
    body = job("J", step({"A": 300}, pausable=False))
    api.create(shop(body, machines=machines, calendars=calendars, schedule={"J.1": ("A", 60)}))
    api.tell(event("calendar_change", 1, calendar="c", **daily(("06:00", "08:00"))))
    there_and_back(api)
    assert len(api.get("schedule")["gantt"]["blocked"]) == 1


def test_a_late_report_of_a_breakdown_leaves_imported_work_finished(api):
    api.create(shop(job("J", {"A": 5}, {"A": 10}), schedule={"J.1": ("A", 5), "J.2": ("A", 30)}))
    api.tell(event("machine_up", 20, machine="B"))
    there_and_back(api)
    api.tell(event("machine_down", 2, machine="A"))
    schedule = api.get("schedule")
    assert (spans(schedule), len(schedule["gantt"]["blocked"])) == ({"J.1": ("A", 5, 10)}, 1)


def test_a_closure_that_is_added_by_hand_pushes_work_and_says_so(api):
    closure = {"type": "closure", "start": at(10), "end": at(15), "machines": ["A"]}
    assert "was pushed, in job K" in api.create(small_shop(standing={"hours_changes": [closure]}))["notes"][0]
    assert spans(api.get("schedule"))["K.1"] == ("A", 15, 25)


K = {"job": "K", "operation": "1"}


@pytest.mark.parametrize(
    ("field", "row", "words"),
    [
        ("breakdowns", {"machine": "X", "report": "down", "at": at(0)}, "there is no machine X"),
        ("breakdowns", {"machine": "A", "report": "down", "at": at(9)}, "lies after `now`"),
        ("breakdowns", {"machine": "A", "report": "up", "at": at(0), "until": at(5)}, "`until` belongs"),
        ("reports", {**K, "report": "progress", "at": at(0)}, "either `remaining` or"),
        ("reports", {**K, "report": "progress", "at": at(0), "quantity_done": 1}, "has no `per_unit`"),
        ("pins", {"job": "J", "operation": "1", "machine": "B"}, "cannot run on machine B"),
        ("pins", {"job": "X", "operation": "1", "machine": "B"}, "there is no job X"),
        ("work", {**K, "status": "blocked"}, "its start in the schedule contradicts"),
        ("work", {**K, "status": "begun", "machine": "A", "end": at(10)}, "its start in the schedule contradicts"),
        ("hours_changes", {"type": "overtime", "start": at(5), "end": at(5)}, "must lie after"),
    ],
)
def test_a_standing_that_cannot_be_is_refused(api, field, row, words):
    [cause] = api.create(small_shop(standing={field: [row]}), 422)["errors"]
    assert cause["pointer"].startswith(f"/standing/{field}/0")
    assert words in cause["detail"]
    assert api.get("/v1/shops")["shops"] == []


def test_an_order_that_the_floor_finished_before_any_commit_is_not_exported(api):
    api.create(shop(job("J", {"A": 60}), schedule={"J.1": ("A", 0)}))
    api.tell(insertion("rush", 1, job("R", {"B": 5})))
    api.tell(event("operation_finished", 10, "R.1", machine="B"))
    api.tell(event("machine_down", 20, machine="B"))
    api.tell(event("machine_up", 30, machine="B"))
    assert list(spans(api.get("schedule"))) == ["J.1"]
    assert there_and_back(api)["pending_jobs"] == []


def test_an_export_has_the_shops_clock_and_a_pending_orders_link_to_work_that_is_drying(api):
    api.create(
        shop(job("J", step({"A": 10}, wait=500)), job("K", {"A": 90}), schedule={"J.1": ("A", 0), "K.1": ("A", 10)})
    )
    for time in (20, 21):
        api.tell(event("machine_up", time, machine="B"))
    api.tell(insertion("rush", 30, job("R", {"B": 5}, after=["J"])))
    workbook = api.send("GET", "schedule/export").content
    api.call("DELETE", "/v1/shops/s", None, 204)
    imported = api.send("POST", "/v1/shops/import", content=workbook).json()
    assert (imported["now"], spans(api.finish(imported["run"])[1]["keep"])["R.1"]) == (at(30), ("B", 510, 515))


@pytest.mark.parametrize("progress", ["assumed", "reported"])
def test_pauses_scrap_holds_and_statuses_come_back(api, progress):
    lot = job("J", step({"A": 0}, per_unit=10), step({"B": 0}, per_unit=2), quantity=10)
    jobs = lot, job("K", {"B": 30}, {"B": 40}), job("L", {"A": 5})
    starts = {"J.1": ("A", 0), "J.2": ("B", 100), "K.1": ("B", 0), "K.2": ("B", 30), "L.1": ("A", 100)}
    api.create(shop(*jobs, schedule=starts, progress=progress))
    api.tell(event("operation_paused", 20, "J.1"))
    api.tell(event("operation_resumed", 25, "J.1"))
    api.tell(event("operation_paused", 40, "J.1", quantity_done=2, scrap=2, until=at(90)))
    listed = {"id": "K", "operations": [{"id": "1", "status": "done"}, {"id": "2", "status": "running"}]}
    api.tell(event("job_sync", 45, jobs=[{"id": "J"}, listed, {"id": "L", "hold": True}]))
    before = api.get("schedule")["gantt"]
    there_and_back(api)
    for old, new in zip(before["operations"], api.get("schedule")["gantt"]["operations"], strict=True):
        assert [old.get(name) for name in ("state", "pauses", "scrap")] == [
            new.get(name) for name in ("state", "pauses", "scrap")
        ]
    api.tell(event("operation_resumed", 60, "J.1"))
    assert spans(api.get("schedule"))["J.1"] == ("A", 0, 120)


def test_an_order_whose_machine_was_retracted_comes_back_blocked(api):
    api.create(small_shop())
    api.tell(event("machine_change", 1, machine={"id": "C"}, id="wrong"))
    api.tell(insertion("new", 1, job("R", step({"C": 5}, per_unit=2), quantity=3)))
    api.tell(event("retraction", 1, event="wrong"))
    before = api.get("jobs/R")
    there_and_back(api)
    assert api.get("jobs/R") == before


def test_a_sheet_says_what_is_done_running_or_on_hold(api):
    text = """job,operation,machine,quantity,setup,per_unit,Op Status,Good,WO Status
J,10,A,40,15,1,Complete,40,Released
J,20,B,40,30,2,In Progress,10,Released
J,30,A,40,15,1,Not Started,0,Released
K,10,B,9,30,9,Parked,n/a,On Hold
"""
    columns = ["status:Op Status", "quantity_done:Good", "hold:WO Status"]
    reply = api.send("POST", "/v1/shops/import", content=text, params={"id": "s", "start": at(0), "column": columns})
    assert reply.json()["notes"] == [
        "Not understood under Op Status, and so left out: the value Parked. The option `word` says what they mean.",
        "Not understood under Good, and so left out: the value n/a.",
    ]
    api.post("runs", {"solve": {"iterations": 1}}, 202)
    api.work()
    assert spans(api.get("schedule")) == {"J.10": ("A", 0, 0), "J.20": ("B", 0, 60), "J.30": ("A", 60, 115)}


@pytest.mark.parametrize(
    ("text", "options"), [("Status\nJ,1,A,5,Done", {"keep": "Status"}), ("Status,Status\nJ,1,A,5,Done,x", {})]
)
def test_a_status_that_is_kept_as_text_or_comes_twice_is_not_read(api, text, options):
    content = "job,operation,machine,duration," + text
    reply = api.send("POST", "/v1/shops/import", content=content, params={"id": "s", "preview": True, **options})
    assert "status" not in reply.json()["request"]["jobs"][0]["operations"][0]


def test_begun_work_keeps_the_machine_and_the_crew_that_it_began_with(api):
    machines = [{"id": "A", "needs": [{"resource": "crew"}]}]
    crew = {"id": "crew", "calendar": "c"}
    calendars = {"c": daily(("06:00", "06:10"), ("06:30", "14:00"))}
    plant = {"machines": machines, "resources": [crew], "calendars": calendars}
    api.create(shop(job("J", {"A": 40}), schedule={"J.1": ("A", 0)}, **plant))
    api.tell(event("operation_started", 0, "J.1"))
    api.tell(event("resource_change", 35, resource={"id": "crew"}))
    api.tell(event("machine_change", 36, machine={"id": "A", "outside": True, "lead_time": 600}))
    there_and_back(api)
    schedule = api.get("schedule")
    assert spans(schedule) == {"J.1": ("A", 0, 60)}
    assert [need["resource"] for need in schedule["gantt"]["operations"][0]["needs"]] == ["crew"]


def test_interrupted_work_must_say_how_it_began(api):
    work = [{"job": "J", "operation": "1", "status": "interrupted", "machine": "A"}]
    body = shop(job("J", {"A": 40}), schedule={}, standing={"now": at(10), "work": work})
    assert "needs `machine` and `start`" in api.create(body, 422)["detail"]


def test_begun_work_with_no_end_gets_the_one_that_its_time_gives(api):
    work = [{"job": "J", "operation": "1", "status": "begun", "machine": "A", "start": at(2)}]
    api.create(shop(job("J", {"A": 40}), schedule={"J.1": ("A", 2)}, standing={"now": at(10), "work": work}))
    assert spans(api.get("schedule")) == {"J.1": ("A", 2, 42)}


FORMER_CREW = {"resource": "crew", "until": at(0), "capacity": 1}
FORMER_MACHINE = {"job": "J", "operation": "1", "machine": "A", "duration": 5}


@pytest.mark.parametrize(
    ("field", "rows", "cause"),
    [
        ("former_resources", [FORMER_CREW | {"resource": "nobody"}], "there is no resource nobody"),
        ("former_resources", [FORMER_CREW | {"until": at(5)}], "this lies after `now`"),
        ("former_resources", [FORMER_CREW | {"shift": "nights"}], "there is no calendar nights"),
        ("former_machines", [FORMER_MACHINE | {"machine": "B"}], "cannot run on machine B"),
        ("former_machines", [FORMER_MACHINE | {"skill": "weld"}], "nobody has skill weld"),
        ("former_machines", [FORMER_MACHINE | {"resource": "crew", "skill": "weld"}], "either a `resource` or"),
        ("former_machines", 2 * [FORMER_MACHINE | {"resource": "crew"}], "needs resource crew twice"),
        ("former_machines", [FORMER_MACHINE | {"outside": True, "batch_capacity": 2}], "no `batch_capacity`"),
    ],
)
def test_a_former_plant_that_cannot_be_is_refused(api, field, rows, cause):
    body = shop(job("J", {"A": 5}), resources=[{"id": "crew"}], standing={field: rows})
    assert cause in api.create(body, 422)["detail"]
    api.get("/v1/shops/s", 404)
