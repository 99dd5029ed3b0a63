"""A list's marks are all that differs from the paper that its machine holds."""

import pytest

from app.client import Client
from app.formats.spreadsheets.reading.grids import read_workbook
from tests.support.features.ovens import one_load
from tests.support.shops import DAY, at, event, job, shop, time_passes

TONIGHT = at(DAY - 360)


@pytest.fixture
def handed_out(api):
    either = {"A": 60, "B": 60}
    jobs = [job(name, either, quantity=5) for name in "JKL"]
    starts = {"J.1": ("A", 10), "K.1": ("A", 70), "L.1": ("A", 130), "M.1": ("B", DAY)}
    api.create(shop(*jobs, job("M", either), schedule=starts))
    api.post("lists/handouts", {"to": TONIGHT}, 204)
    return api


def lists(api, to=TONIGHT, **query):
    return {one["machine"]: one for one in api.send("GET", "lists", params={"to": to, **query}).json()["lists"]}


def differences(one):
    marks = {line["job"]: [mark["code"] for mark in line["marks"]] for line in one["lines"] if line["marks"]}
    return marks | {gone["job"]: gone["code"] for gone in one["taken_off"]}


def test_reading_and_exporting_hand_nothing_out(api):
    api.create(shop(job("J", {"A": 60}), schedule={"J.1": ("A", 0)}))
    api.send("GET", "lists/export")
    assert (lists(api)["A"]["change"], lists(api)["A"]["holds"]) == ("not_handed_out", None)


def test_work_that_goes_as_the_paper_says_changes_nothing(handed_out):
    handed_out.tell(time_passes(100))
    found = lists(handed_out)["A"]
    assert (found["change"], [line["job"] for line in found["lines"]]) == ("none", ["K", "L"])
    assert found["holds"] == {"version": 1, "at": at(0), "to": TONIGHT, "by": "local"}


@pytest.mark.parametrize(
    ("happening", "on_a", "on_b"),
    [
        (event("pin", 0, "J.1", start=at(4 * DAY)), {"J": "later"}, {}),
        (event("job_change", 0, job="K", quantity=9), {"K": ["other_quantity"]}, {}),
        (event("job_change", 0, job="K", details={"Part": "x"}), {"K": ["other_details"]}, {}),
        (event("job_change", 0, job="L", hold=True), {"L": "on_hold"}, {}),
        (event("job_cancellation", 0, jobs=["L"]), {"L": "cancelled"}, {}),
        (event("operation_started", 0, "L.1", machine="B"), {"L": "to_machine"}, {"L": ["from_machine"]}),
        (event("operation_finished", 5, "L.1", machine="B"), {"L": "done_elsewhere"}, {}),
        (event("pin", 0, "J.1", start=at(400)), {"J": ["other_place", "other_time"]}, {}),
        (event("pin", 0, "M.1", start=at(200)), {}, {"M": ["new"]}),
        (event("machine_down", 0, machine="A"), dict.fromkeys("JKL", "blocked"), {}),
    ],
)
def test_each_difference_is_marked(handed_out, happening, on_a, on_b):
    handed_out.tell(happening)
    found = lists(handed_out)
    assert (differences(found["A"]), differences(found["B"])) == (on_a, on_b)
    assert found["A" if on_a else "B"]["change"] == "changed"
    handed_out.post("lists/handouts", {"to": TONIGHT}, 204)
    assert {one["change"] for one in lists(handed_out).values()} == {"none"}


def test_times_that_only_drift_are_told_apart(handed_out):
    handed_out.tell(event("operation_progress", 20, "J.1", remaining=70))
    found = lists(handed_out)["A"]
    assert (found["change"], differences(found)) == ("retimed", {name: ["other_time"] for name in "JKL"})


def test_the_marks_follow_the_days_in_view(handed_out):
    handed_out.tell(event("pin", 0, "L.1", start=at(4 * DAY)))
    found = lists(handed_out, at(7 * DAY))
    assert (differences(found["A"]), differences(found["B"])) == ({"L": ["other_day"]}, {"M": ["beyond_paper"]})


def test_what_is_handed_out_is_what_was_read_though_the_shop_has_changed_since(handed_out):
    client = Client("s", http=handed_out.http)
    printed = client.lists(machines=["A"])
    handed_out.tell(event("job_change", 0, job="K", quantity=9))
    client.hand_out(printed)
    found = lists(handed_out)
    assert (differences(found["A"]), found["A"]["holds"]["to"], found["B"]["holds"]["to"]) == (
        {"K": ["other_quantity"]},
        None,
        TONIGHT,
    )


def test_a_machine_keeps_its_paper_under_another_name(handed_out):
    handed_out.tell(event("plant_change", 0, rename={"machines": {"A": "B", "B": "A"}}) | {"id": "swap"})
    handed_out.post("lists/handouts", {"to": TONIGHT, "machine": ["A"]}, 204)
    assert {one["change"] for one in lists(handed_out).values()} == {"none"}
    handed_out.tell(event("retraction", 0, event="swap"))
    assert {one["change"] for one in lists(handed_out).values()} == {"none"}


def test_a_step_that_leaves_its_load_is_marked(api):
    one_load(api)
    api.post("lists/handouts", None, 204)
    assert [line["load"] for line in lists(api)["F"]["lines"]] == [1, 1]
    api.tell(event("operation_started", 30, "J.2", machine="F", load=[]))
    assert "other_load" in differences(lists(api)["F"])["K"]


def test_the_export_has_the_marks_what_was_taken_off_and_only_the_named_machine(handed_out):
    handed_out.tell(event("job_change", 0, job="K", quantity=9, details={"Part": "=1+1"}))
    handed_out.tell(event("pin", 0, "J.1", start=at(4 * DAY)))
    content = handed_out.send("GET", "lists/export", params={"machine": "A", "to": TONIGHT}).content
    [(name, rows)] = read_workbook(content).items()
    assert (name, rows[1][3]) == ("A", "=1+1")
    assert {row[1]: row[-1] for row in rows[1:] if row[-1]} == {
        "K": "quantity was 5; other details",
        "J": "taken off: now Fri 8 Jan 06:00",
    }


def test_bad_input_hands_nothing_out(handed_out):
    before = handed_out.get("pulse")
    assert "no machine Z" in handed_out.post("lists/handouts", {"machine": ["A", "Z"]}, 404)["detail"]
    assert "no revision 99" in handed_out.post("lists/handouts", {"revision": 99}, 422)["detail"]
    assert handed_out.get("pulse")["handouts"] == before["handouts"] == 1
