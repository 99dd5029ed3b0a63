import json
import re
from pathlib import Path

import pytest
from fastapi.routing import iter_route_contexts
from fastapi.testclient import TestClient

from app.service.admin.keys import Role, create_key, revoke_key
from tests.support.shops import RUSH, at, event, insertion, small_shop

PUBLIC = {"/healthz", "/readyz", "/openapi.json", "/docs", "/", "/machine", "/static/{name:path}"}
MORE_THAN_VIEWER = {
    "POST /v1/shops/{shop}/remedies": Role.PLANNER,
    "POST /v1/shops": Role.ADMIN,
    "POST /v1/shops/import": Role.ADMIN,
    "POST /v1/shops/{shop}/events/import": Role.MES,
    "POST /v1/shops/{shop}/lists/handouts": Role.MES,
    "DELETE /v1/shops/{shop}": Role.ADMIN,
    "GET /v1/webhook-failures": Role.ADMIN,
    "POST /v1/shops/{shop}/events": Role.OPERATOR,
    "POST /v1/shops/{shop}/events/preview": Role.OPERATOR,
    "POST /v1/shops/{shop}/runs": Role.PLANNER,
    "POST /v1/shops/{shop}/runs/{run}/cancel": Role.PLANNER,
    "POST /v1/shops/{shop}/runs/{run}/alternatives/{alternative}/commit": Role.PLANNER,
}


def bearer(api, name, role, shops=()):
    return {"Authorization": f"Bearer {create_key(api.service, name, role, shops)}"}


def test_every_route_is_guarded_by_key_role_and_shop(api):
    roles = {role: bearer(api, role, role) for role in Role}
    elsewhere = bearer(api, "elsewhere", Role.ADMIN, ["other"])
    routes = [
        (method, route.path)
        for route in iter_route_contexts(api.app.routes)
        for method in route.methods
        if route.path not in PUBLIC
    ]
    assert set(MORE_THAN_VIEWER) < {f"{method} {path}" for method, path in routes}
    for method, template in routes:
        path = re.sub(r"{.*?}", "x", template)
        needed = Role.VIEWER if method == "GET" else Role.ADMIN
        needed = MORE_THAN_VIEWER.get(f"{method} {template}", needed)
        for headers in ({}, {"Authorization": "Bearer guess"}):
            reply = api.send(method, path, headers=headers, content="{")
            assert (reply.status_code, reply.headers.get("WWW-Authenticate")) == (401, "Bearer"), template
        refused = [role for role in Role if api.send(method, path, headers=roles[role]).status_code == 403]
        assert refused == list(Role)[: list(Role).index(needed)], template
        assert "{shop}" not in template or api.send(method, path, headers=elsewhere).status_code == 403


@pytest.mark.parametrize("route", ["events", "events/preview"])
def test_an_operator_only_reports_on_steps_and_machines(api, route):
    api.create(small_shop())
    api.http.headers.update(bearer(api, "tablet", Role.OPERATOR))
    start = event("operation_started", 1, "J.1", id="start")
    breakdown = {"id": "down", "type": "machine_down", "at": at(2), "machine": "B"}
    assert [api.send("POST", route, one).is_success for one in (start, breakdown)] == [True, True]
    others = [
        {"id": "e", "type": "job_cancellation", "at": at(3), "jobs": ["K"]},
        {"id": "e", "type": "retraction", "at": at(3), "event": "start"},
        {"id": "e", "type": "pin", "at": at(3), "job": "K", "operation": "1"},
        {"id": "e", "type": "stock_count", "at": at(3), "material": "seal", "quantity": 1},
        {"id": "e", "type": "purchase_received", "at": at(3), "purchase": "PO"},
        start | {"id": "e", "solve": {}},
        start | {"id": "e", "what_if": True},
    ]
    assert [api.send("POST", route, one).status_code for one in others] == [403] * len(others)


def test_a_limited_key_sees_and_makes_only_its_own_shops(api):
    api.create(small_shop())
    api.http.headers.update(bearer(api, "east", Role.ADMIN, ["east"]))
    api.create(small_shop(id="west"), 403)
    api.create(small_shop(id="east"))
    api.get("/v1/webhook-failures", 403)
    assert [shop["id"] for shop in api.get("/v1/shops")["shops"]] == ["east"]


def test_history_records_who_and_an_mes_cannot_commit_through_solve(any_api):
    api = any_api
    api.create(small_shop())
    api.http.headers.update(bearer(api, "line-1", Role.MES))
    assert "solve.commit" in api.tell(insertion("e", 2, RUSH, solve={"commit": "keep"}), 403)["detail"]
    lists = {"id": "l", "at": at(2), "type": "schedule_change", "schedule": []}
    api.tell(lists, 403)
    api.tell({"id": "r", "at": at(2), "type": "remedy", "events": [lists]}, 403)
    run, _ = api.solve(insertion("e", 2, RUSH))
    api.http.headers.update(bearer(api, "planning", Role.PLANNER))
    api.commit(run, "keep")
    assert [event["by"] for event in api.get("events")["events"]] == ["line-1"]
    assert [version["by"] for version in api.get("versions")["versions"]] == ["local", "planning"]


def test_revoking_the_last_key_does_not_open_the_door(api):
    headers = bearer(api, "only", Role.ADMIN)
    revoke_key(api.service, "only")
    assert [api.send("GET", "/v1/shops", headers=one).status_code for one in (headers, {})] == [401, 401]


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:8000", "Origin": "http://localhost:8000"}, 200),
        ({"Host": "[::1]:8000"}, 200),
        ({"Host": "plant.example"}, 403),
        ({"Host": "127.0.0.1.plant.example"}, 403),
        ({"Origin": "http://plant.example"}, 403),
        ({"Origin": "http://127.0.0.1:9"}, 403),
        ({"Origin": "null"}, 403),
        ({"X-Forwarded-For": "192.0.2.1"}, 403),
    ],
)
def test_with_no_keys_only_this_machine_is_served(api, headers, status):
    assert api.send("GET", "/v1/shops", headers=headers).status_code == status
    assert api.send("GET", "/v1/shops", headers=headers | bearer(api, "k", Role.VIEWER)).status_code == 200


def test_with_no_keys_another_machine_is_refused(api):
    assert TestClient(api.app, base_url="http://127.0.0.1", client=("192.0.2.1", 1)).get("/v1/shops").status_code == 403


def test_keys_from_the_command_line_are_hashed_and_never_logged(processes, sqlite_database):
    refused = processes.run("serve", "--host", "0.0.0.0", "--port", 0, database=sqlite_database)
    assert (refused.returncode, "reshop keys create" in refused.output) == (1, True)
    token = processes.run("keys", "create", "line-1", "--role", "admin", database=sqlite_database).says(
        r"reshop_\S{43}"
    )[0]
    server = processes.serve(sqlite_database, json_logs=True)
    with server.http(headers={"Authorization": f"Bearer {token}", "X-Request-ID": "trace-1"}) as http:
        http.post("/v1/shops", json=small_shop())
        run = http.post("/v1/shops/s/events", json=insertion("e", 2, RUSH)).json()["id"]
        server.says("solved")
        processes.run("keys", "revoke", "line-1", database=sqlite_database)
        assert http.get("/v1/shops").status_code == 401
    lines = [json.loads(line) for line in server.output.splitlines()]
    assert [(line.get("request_id"), line.get("by")) for line in lines if line.get("run_id") == run] == [
        ("trace-1", "line-1"),
        (None, None),
    ]
    assert re.search(r"line-1 +admin +all +\S+Z +\S+Z", processes.run("keys", "list", database=sqlite_database).output)
    assert token not in server.output
    assert not any(token.encode() in file.read_bytes() for file in Path(sqlite_database).parent.glob("reshop.db*"))


def test_a_key_for_one_shop_cannot_read_the_whole_services_metrics(api):
    tokens = create_key(api.service, "one", Role.ADMIN, ["s"]), create_key(api.service, "all", Role.VIEWER)
    assert [
        api.send("GET", "/metrics", headers={"Authorization": f"Bearer {token}"}).status_code for token in tokens
    ] == [403, 200]
