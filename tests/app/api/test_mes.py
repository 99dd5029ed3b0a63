"""CloudEvents, pages, changes and dispatch lists."""

import base64
import json

import pytest

from tests.support.shops import QUICK, RUSH, at, event, insertion, job, minute, shop, small_shop

DATA = {"jobs": [RUSH], "solve": QUICK}
ENVELOPE = {
    "specversion": "1.0",
    "id": "1 é",
    "source": "/mes/line-1",
    "type": "com.example.job_insertion",
    "time": at(2),
}


def structured(api, content_type="application/cloudevents+json; charset=utf-8", **fields):
    return api.send(
        "POST", "events", content=json.dumps({**ENVELOPE, **fields}), headers={"Content-Type": content_type}
    )


def test_all_forms_of_one_cloudevent_are_one_event(any_api):
    api = any_api
    api.create(small_shop())
    headers = {f"ce-{name}": value for name, value in ENVELOPE.items()}
    replies = [
        structured(api, data=DATA, traceparent="an extension", subject=None),
        structured(
            api, data_base64=base64.b64encode(json.dumps(DATA).encode()).decode(), datacontenttype="application/json"
        ),
        api.send("POST", "events", DATA, headers=headers | {"ce-id": "1%20%C3%A9"}),
        api.send("POST", "events", DATA, headers=headers | {"ce-id": '"1 %c3%a9"'}),
    ]
    assert {(reply.status_code, reply.json()["id"], reply.json()["effective_at"]) for reply in replies} == {
        (202, replies[0].json()["id"], at(2))
    }
    assert structured(api, source="/mes/line-2", data={"jobs": [job("S", {"A": 1})]}).status_code == 202
    assert [(one["source"], one["id"]) for one in api.get("events")["events"]] == [
        ("/mes/line-1", "1 é"),
        ("/mes/line-2", "1 é"),
    ]


@pytest.mark.parametrize(
    ("fields", "status", "words"),
    [
        ({"specversion": "0.3"}, 422, "specversion"),
        ({"source": ""}, 422, "`source`"),
        ({"time": None}, 422, "`at` is missing"),
        ({"data": "text"}, 422, "JSON object"),
        ({"data_base64": "e30="}, 422, "both"),
        ({"data": None, "data_base64": "?"}, 422, "Base64"),
        ({"datacontenttype": "text/xml"}, 422, "must be JSON"),
        ({"content_type": "application/cloudevents-batch+json"}, 415, "one at a time"),
    ],
)
def test_a_bad_cloudevent_is_refused(api, fields, status, words):
    api.create(small_shop())
    reply = structured(api, **{"data": DATA, **fields})
    assert (reply.status_code, words in reply.json()["detail"]) == (status, True)


@pytest.mark.parametrize(
    ("path", "kind"), [("/v1/shops", "shops"), ("versions", "versions"), ("events", "events"), ("runs", "runs")]
)
def test_pages_add_up_to_the_whole_list(any_api, path, kind):
    api = any_api
    for number, name in enumerate("sbac"):
        api.create(small_shop(id=name))
        api.tell(event("machine_up", number, machine="A"))
    page = api.get(f"{path}?limit=3")
    rest = api.get(f"{path}?limit=3&after={page['next']}")
    assert (len(page[kind]), rest["next"]) == (3, None)
    assert page[kind] + rest[kind] == api.get(path)[kind]


def test_changes_between_versions(api):
    jobs = job("J", {"A": 10}), job("K", {"A": 10}), job("L", {"A": 10}), job("M", {"B": 5}), job("N", {"B": 5})
    api.create(
        shop(*jobs, schedule={"J.1": ("A", 0), "K.1": ("A", 10), "L.1": ("A", 30), "M.1": ("B", 0), "N.1": ("B", 90)})
    )
    api.tell(event("operation_finished", 12, "J.1"))
    api.tell(event("job_cancellation", 25, jobs=["L"]))
    api.tell(event("machine_down", 26, machine="B"))
    api.commit(api.solve(insertion("e", 26, RUSH))[0], "keep")
    changes = api.get("changes?from=1")
    assert sorted((row["job"], row["change"], minute(row["end"])) for row in changes["operations"]) == [
        ("J", "none", 12),
        ("K", "shifted", 22),
        ("R", "new", 36),
    ]
    assert [(row["job"], row["reason"]) for row in changes["removed"]] == [("L", "cancelled"), ("N", "blocked")]
    assert api.get("changes?from=5&to=5")["operations"] == []
    api.get("changes?from=3&to=2", 422)


def test_a_dispatch_list_follows_the_clock(api):
    name = "saw 1/2"
    api.create(
        shop(
            job("J", {name: 10}), job("K", {name: 10}), machines=[name], schedule={"K.1": (name, 0), "J.1": (name, 10)}
        )
    )
    first = api.get("machines/saw%201%2F2/dispatch?limit=1")
    assert ([row["job"] for row in first["operations"]], first["next"]) == (["K"], "1")
    api.tell(insertion("e", 15, job("R", {name: 1})))
    assert [(row["job"], row["state"]) for row in api.get("machines/saw%201%2F2/dispatch")["operations"]] == [
        ("J", "running")
    ]
    api.get("machines/drill/dispatch", 404)
