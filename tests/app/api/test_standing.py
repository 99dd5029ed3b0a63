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
        ("work", {**K, "status": "begun", "machine": "A", "start": at(10)}, "needs `machine`, `start` and `end`"),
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
