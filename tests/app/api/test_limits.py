import json
import resource
import sys

import pytest

from app.api.rate import RateLimit
from tests.support.shops import RUSH, at, insertion, job, shop, small_shop

JSON = {"Content-Type": "application/json"}
MEGABYTE = 1 << 20


@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
def test_past_a_limit_the_answer_names_it_even_under_a_memory_cap(processes, sqlite_database):
    server = processes.serve(sqlite_database, "--no-worker")
    many = '{"id": "s", "jobs": [%s{}]}'
    bodies = [
        (b" " * 33 * MEGABYTE, 413, "body size limit"),
        ((b" " * MEGABYTE for _ in range(40)), 413, "body size limit"),
        ("[" * 500_000, 422, "nesting limit"),
        ("[" * 30 + "]" * 30, 422, "nesting limit"),
        (many % ("{}," * 10_000_000), 413, "values"),
        (many % ("{}," * 900_000), 422, "`id` is missing"),
        (json.dumps(dict.fromkeys(range(1_000_000), 0)), 422, "keys (the limit)"),
        (json.dumps(shop(id="x" * 201)), 422, "id length limit"),
        (json.dumps(shop(machines=map(str, range(2001)))), 422, "2,000 entries (the limit)"),
        (json.dumps(shop(solve={"time_limit": 601})), 422, "`time_limit` must be at most 600"),
        (json.dumps(shop(job("J", *[{"A": "P360D"}] * 11))), 422, "horizon limit"),
        (
            json.dumps(
                shop(
                    job("J", *[{"group": "g", "duration": 1}] * 50_000),
                    machines=[{"id": n, "groups": ["g"]} for n in range(2000)],
                )
            ),
            422,
            "machine choices (the limit)",
        ),
    ]
    with server.http() as http:
        resource.prlimit(server.pid, resource.RLIMIT_DATA, (1024 * MEGABYTE,) * 2)
        for content, status, words in bodies:
            reply = http.post("/v1/shops", content=content, headers=JSON)
            assert (reply.status_code, words in reply.json()["detail"]) == (status, True), reply.text[:300]
        assert http.post("/v1/shops", json=small_shop()).status_code == 201


def test_an_event_cannot_throw_the_clock_past_the_horizon(api):
    api.create(small_shop())
    assert "horizon limit" in api.tell({**insertion("e", 0, RUSH), "at": "2127-01-04T06:00:00Z"}, 422)["detail"]
    assert api.get("/v1/shops/s")["now"] == at(0)


def test_a_full_queue_refuses_what_ifs_but_never_an_order(api):
    api.create(small_shop())
    for number in range(20):
        api.tell(insertion(f"q{number}", 2, RUSH, what_if=True))
    refused = api.send("POST", "events", insertion("q", 2, RUSH, what_if=True))
    assert (refused.status_code, refused.headers["Retry-After"], "queued runs" in refused.text) == (429, "1", True)
    api.tell(insertion("order", 2, RUSH))


def test_the_request_rate_is_limited_and_recovers(api):
    now = [0.0]
    api.app.state.rate_limit = RateLimit(2, lambda: now[0])
    assert [api.send("GET", "/v1/shops").status_code for _ in range(5)] == [200] * 4 + [429]
    now[0] = 0.5
    assert [api.send("GET", "/v1/shops").status_code for _ in range(2)] == [200, 429]
