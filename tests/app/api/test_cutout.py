"""Gantt data for a window of time and some machines."""

import pytest

from app.client import Client
from tests.support.shops import RUSH, at, daily, event, insertion, job, shop, spans


@pytest.fixture
def client(api):
    jobs = job("J", {"A": 10}, {"B": 10}, {"C": 5}), job("K", {"A": 10}), job("L", {"B": 0})
    schedule = {"J.1": ("A", 0), "J.2": ("B", 10), "J.3": ("C", 20), "K.1": ("A", 10), "L.1": ("B", 10)}
    machines = [{"id": "A", "calendar": "c"}, "B", "C"]
    api.create(shop(*jobs, schedule=schedule, machines=machines, calendars={"c": daily(("06:00", "14:00"))}))
    return Client("s", http=api.http)


@pytest.mark.parametrize(
    ("part", "operations", "jobs", "machines"),
    [
        ({"machines": ["A"]}, {"J.1", "K.1"}, "JK", "A"),
        ({"start": at(10), "end": at(20)}, {"J.2", "K.1", "L.1"}, "JKL", "ABC"),
        ({"start": at(11), "machines": ["B", "C"]}, {"J.2", "J.3"}, "J", "BC"),
        ({"end": "2027-01-04T06:10:00"}, {"J.1"}, "J", "ABC"),
    ],
)
def test_only_what_is_asked_for_comes(client, part, operations, jobs, machines):
    view = client.schedule(**part)
    assert set(spans(view)) == operations
    assert ["".join(one["id"] for one in view["gantt"][kind]) for kind in ("jobs", "machines")] == [jobs, machines]
    assert view["gantt"]["jobs"][0]["end"] == at(25)


def test_a_window_has_all_its_closed_hours_however_far_ahead(client):
    day = 700 * 1440
    [machine] = client.schedule(start=at(day), end=at(day + 1000), machines=["A"])["gantt"]["machines"]
    assert machine["closed"] == [{"start": at(day + 480), "end": at(day + 1000)}]


def test_alternatives_and_a_commit_take_it_too(api, client):
    api.tell(event("machine_down", 1, machine="C"))
    run, _ = api.solve(insertion("e", 2, RUSH))
    assert set(spans(client.alternatives(run, gantt=True, machines=["B"])["keep"])) == {"J.2", "L.1"}
    assert [row["operation"] for row in client.alternative(run, "keep", machines=["C"])["gantt"]["blocked"]] == ["3"]
    assert "no machine X" in api.post(f"runs/{run}/alternatives/keep/commit?machine=X", expect=422)["detail"]
    assert api.get("/v1/shops/s")["pending_jobs"] == ["R"]
    assert spans(client.commit(run, "keep", start=at(20), machines=["A"])) == {"R.1": ("A", 20, 30)}


@pytest.mark.parametrize(
    ("query", "words"), [("from=soon", "RFC 3339"), (f"from={at(5)}&to={at(5)}", "must lie after")]
)
def test_a_bad_window_is_refused(api, client, query, words):
    assert words in api.get(f"schedule?{query}", 422)["detail"]
