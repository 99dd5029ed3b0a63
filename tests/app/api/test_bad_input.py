import json

import pytest

from tests.support.shops import RUSH, insertion, job, shop, small_shop, step

J = job("J", {"A": 5}, {"A": 5, "B": 5})
DURATION = "/jobs/0/operations/0/machines/A"


def post_text(api, path, text, content_type="application/json"):
    return api.send("POST", path, content=text, headers={"Content-Type": content_type})


@pytest.mark.parametrize(
    ("body", "pointer", "words"),
    [
        (
            shop(job("J", {"X/1": 5})),
            "/jobs/0/operations/0/machines/X~11",
            "job J, operation 1: there is no machine X/1",
        ),
        (
            shop(job("J", step({"A": 5}, colour=1))),
            "/jobs/0/operations/0/colour",
            "job J, operation 1: unknown field `colour`",
        ),
        (shop(J, J), "/jobs/1/id", "already a job J"),
        (shop(machines=["A", "A"]), "/machines/1/id", "already a machine A"),
        (shop(job("J", {"A": 1}, step({"A": 1}, id=1))), "/jobs/0/operations/1/id", "job J has two operations 1"),
        (shop(job("J")), "/jobs/0/operations", "job J: `operations` must not be empty"),
        (shop(job("J", step({}))), "/jobs/0/operations/0/machines", "job J, operation 1 needs"),
        (shop(job("J", {"A": -1})), DURATION, "job J, operation 1, machine A: a duration must be"),
        (shop(job("J", {"A": float("nan")})), DURATION, "not nan"),
        (shop(job("J", {"A": 1e300})), DURATION, "at most a year"),
        (shop(job("J", {"A": 10**400})), DURATION, "at most a year"),
        (shop(job("J", {"A": "P999D"})), DURATION, "at most a year"),
        (shop(job("J", {"A": True})), DURATION, "not a duration"),
        (shop(job("\x00", {"A": 1})), "/jobs/0/id", "control characters"),
        (shop(job("\ud800", {"A": 1})), "/jobs/0/id", "control characters"),
        (shop(start="yesterday"), "/start", "RFC 3339"),
        (shop(start="2027-02-30T00:00:00Z"), "/start", "day"),
        (shop(start="2027-10-31T02:30:00", timezone="Europe/Berlin"), "/start", "is ambiguous"),
        (shop(start="2027-03-28T02:30:00", timezone="Europe/Berlin"), "/start", "does not exist"),
        (shop(timezone="../etc"), "/timezone", "IANA"),
        (shop(id="a/b"), "/id", "cannot hold '/'"),
        (shop(J, schedule={"J.1": ("A", 0)}), "/schedule", "job J, operation 2 is missing"),
        (shop(J, schedule={"J.1": ("A", 0), "J.2": ("B", 4)}), "/schedule/1", "starts before operation 1 ends"),
        (shop(J, schedule={"J.1": ("B", 0), "J.2": ("B", 5)}), "/schedule/0/machine", "cannot run on machine B"),
        (shop(J, schedule={"J.9": ("A", 0)}), "/schedule/0", "operation 9, which is unknown"),
        (
            shop(J, RUSH, schedule={"J.1": ("A", 0), "J.2": ("B", 5), "R.1": ("A", 4)}),
            "/schedule/2",
            "job R, operation 1 overlaps job J, operation 1 on machine A",
        ),
    ],
)
def test_a_bad_shop_is_refused_by_name_and_not_stored(api, body, pointer, words):
    response = post_text(api, "/v1/shops", json.dumps(body))
    assert (response.status_code, response.headers["Content-Type"]) == (422, "application/problem+json")
    assert response.json()["errors"][0]["pointer"] == pointer
    assert words in response.json()["detail"]
    assert api.get("/v1/shops")["shops"] == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"id": ', "line 1, column 8"),
        ('{"id": 1, "id": 2}', "'id' appears twice"),
        (b'{"id": "\xff"}', "UTF-8"),
        ("[]", "the body"),
        ("", "the body"),
    ],
)
def test_broken_json(api, text, words):
    response = post_text(api, "/v1/shops", text)
    assert response.status_code == 422
    assert words in response.json()["detail"]


def test_a_missing_content_type_is_explained(api):
    response = post_text(api, "/v1/shops", "{}", "application/x-www-form-urlencoded")
    assert (response.status_code, "Content-Type" in response.json()["detail"]) == (415, True)


@pytest.mark.parametrize(
    ("event", "pointer"),
    [
        (insertion("e", 9, RUSH, job("S", {"X": 1})), "/jobs/1/operations/0/machines/X"),
        (insertion("e", 9, RUSH, job("J", {"A": 1})), "/jobs/1/id"),
        (insertion("e", 9, RUSH, solve={"objective": "speed"}), "/solve/objective"),
        (insertion("e", 9, RUSH, solve={"decision_time": "P999D"}), "/solve/decision_time"),
        (insertion("e", 9, RUSH, type="earthquake"), "/type"),
        (insertion("e", 9), "/jobs"),
    ],
)
def test_a_bad_event_changes_nothing(api, event, pointer):
    api.create(small_shop())
    before = api.get("/v1/shops/s")
    assert api.tell(event, 422)["errors"][0]["pointer"] == pointer
    assert api.get("/v1/shops/s") == before
    assert (api.get("events")["events"], api.get("runs")["runs"]) == ([], [])


@pytest.mark.parametrize("path", ["/v1/shops/x", "/v1/nothing", "runs/x", "runs/x/alternatives", "schedule?version=9"])
def test_what_is_not_there_is_a_problem_document(api, path):
    api.create(small_shop())
    assert api.get(path, 404)["status"] == 404
