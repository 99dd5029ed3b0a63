"""What a planner asks between commits."""

from app.formats.spreadsheets.reading.grids import read_workbook
from tests.support.shops import at, event, job, shop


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
