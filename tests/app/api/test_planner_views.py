"""What a planner asks between commits."""

from app.formats.spreadsheets.reading.grids import read_workbook
from tests.support.shops import RUSH, at, event, insertion, job, shop, small_shop, spans


def three_in_a_row(api):
    jobs = job("J", {"A": 10}), job("K", {"A": 10, "B": 12}), job("L", {"A": 10}, due=at(40), details={"part": "P"})
    api.create(shop(*jobs, schedule={"J.1": ("A", 10), "K.1": ("A", 20), "L.1": ("A", 30)}))


def test_lists_are_compared_with_any_earlier_version(api):
    three_in_a_row(api)
    api.tell(event("pin", 0, "K.1", machine="B"))
    api.tell(event("pin", 0, "L.1", start=at(0)))
    api.tell(event("closure", 0, start=at(10), end=at(12)))
    assert api.get("schedule?since=3")["edits"] == []
    edits = api.get("schedule?since=1")["edits"]
    assert [(one["previous_machine"], one["machine"]) for one in edits] == [("A", "A"), ("A", "B")]
    sheets = read_workbook(api.send("GET", "schedule/export?since=1").content)
    assert sorted(row[-1] for row in sheets["Dispatch A"][1:]) == ["", "new place"]
    assert sheets["Dispatch B"][1][-1] == "from A"
    assert "must not be later" in api.get("schedule?version=2&since=3", 422)["detail"]


def test_a_preview_tells_who_becomes_late_and_stores_nothing(api):
    three_in_a_row(api)
    closure = event("closure", 0, start=at(25), end=at(30), machines=["A"])
    effect = api.post("events/preview", closure)
    assert [
        (one["job"], one["before"]["late"], one["after"]["late"], one["after"]["end"]) for one in effect["orders"]
    ] == [
        ("K", False, False, at(35)),
        ("L", False, True, at(45)),
    ]
    assert (effect["retimed_machines"], effect["edits"]) == (["A"], [])
    assert (api.get("/v1/shops/s")["version"], api.get("events")["events"], api.get("runs")["runs"]) == (1, [], [])
    assert api.tell(closure)["warnings"] == effect["warnings"] == ["this makes job L late"]

    undo = api.post("events/preview", event("retraction", 0, event=closure["id"]))
    assert [(one["after"], one["before"]) for one in undo["orders"]] == [
        (one["before"], one["after"]) for one in effect["orders"]
    ]
    assert (api.get("/v1/shops/s")["version"], len(api.get("events")["events"])) == (2, 1)
    assert "no machine X" in api.post("events/preview", event("machine_down", 0, machine="X"), 422)["detail"]


def test_the_preview_of_a_list_tells_what_is_new_changed_and_gone(api):
    three_in_a_row(api)
    effect = api.post("events/preview", event("job_sync", 0, jobs=[{"id": "J"}, {"id": "L", "due": at(35)}, RUSH]))
    assert [(one["job"], bool(one["before"]), bool(one["after"]), one["fields"]) for one in effect["orders"]] == [
        ("K", True, False, []),
        ("L", True, True, ["due"]),
        ("R", False, True, []),
    ]


def test_a_preview_of_a_breakdown_tells_what_is_blocked(api):
    api.create(small_shop())
    effect = api.post("events/preview", event("machine_down", 2, machine="A"))
    assert [(one["job"], one["after"]["blocked"]) for one in effect["orders"]] == [("J", True), ("K", True)]


def test_one_job_is_read_with_its_reason(api):
    three_in_a_row(api)
    api.tell(insertion("e", 0, job("R/1", {"A": 1})))
    assert "jobs" not in api.get("/v1/shops/s?jobs=false")
    found = api.get("jobs/L")
    assert (found["job"], found["reason"]["bottleneck"]) == (api.get("/v1/shops/s")["jobs"][2], "A")
    assert [link["job"] for link in found["reason"]["chain"] if link["kind"] == "operation"] == ["J", "K", "L"]
    assert (api.get("jobs/R/1")["pending"], api.get("jobs/R/1")["reason"]) == (True, None)
    api.get("jobs/X", 404)


def test_a_dispatch_list_tells_what_is_only_assumed(api):
    three_in_a_row(api)
    api.tell(event("operation_started", 22, "K.1"))
    listed = api.get("machines/A/dispatch")
    assert (listed["assumed_done"]["job"], listed["started"]) == ("J", [{"job": "K", "operation": "1"}])
    assert [(one["id"], one.get("details")) for one in listed["jobs"]] == [
        ("J", None),
        ("K", None),
        ("L", {"part": "P"}),
    ]
    api.tell(event("operation_finished", 21, "J.1"))
    assert api.get("machines/A/dispatch")["assumed_done"] is None


def test_a_pin_near_a_time_takes_that_place_in_the_list_and_may_slide(api):
    three_in_a_row(api)
    api.tell(event("pin", 0, "L.1", near=at(15)))
    assert spans(api.get("schedule")) == {"J.1": ("A", 10, 20), "L.1": ("A", 20, 30), "K.1": ("A", 30, 40)}
    assert "either `start` or `near`" in api.tell(event("pin", 0, "J.1", near=at(1), start=at(1)), 422)["detail"]
    assert "horizon" in api.tell(event("pin", 0, "J.1", near="2100-01-01T00:00:00Z"), 422)["detail"]


def test_an_alternatives_reasons_can_be_left_out_and_read_one_at_a_time(api):
    api.create(small_shop())
    path = f"runs/{api.solve(insertion('e', 2, RUSH))[0]}/alternatives/recommended"
    whole = api.get(path)
    assert whole.pop("reasons") == [api.get(f"{path}/jobs/R")["reason"]]
    assert whole == api.get(f"{path}?reasons=false")
