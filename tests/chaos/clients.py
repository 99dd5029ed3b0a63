"""Clients that post and retry as an MES would, and afterwards check what the service kept."""

import random
import threading
import time
from collections import Counter
from contextlib import suppress

import httpx

from tests.support.processes import PATIENCE
from tests.support.shops import event, insertion, job, small_shop, spans

RECOVERY_SECONDS = 45
SOLVE = {"iterations": None, "time_limit": 0.2, "objective": "total_flow_time"}


class Mes:
    def __init__(self, shop, ports):
        self.shop, self.ports, self.draw = shop, ports, random.Random(shop)
        self.http = httpx.Client(timeout=RECOVERY_SECONDS + 15, trust_env=False)
        self.events, self.commits, self.retries, self.error = {}, {}, Counter(), None
        self.reports = {}

    def try_once(self, method, path, body=None):
        path = path if path.startswith("/") else f"/v1/shops/{self.shop}/{path}"
        return self.http.request(method, f"http://127.0.0.1:{self.draw.choice(self.ports)}{path}", json=body)

    def send(self, method, path, body=None):
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            cause = "connection"
            with suppress(httpx.TransportError):
                reply = self.try_once(method, path, body)
                if reply.status_code != 503:
                    assert reply.status_code < 500, reply.text
                    return reply
                assert reply.headers["Retry-After"]
                cause = "503"
            self.retries[cause] += 1
            time.sleep(0.1)
        raise AssertionError(f"{method} {path} got no answer")

    def create(self):
        assert self.send("POST", "/v1/shops", small_shop(id=self.shop)).status_code in {201, 409}

    def order(self, solve=SOLVE):
        name = f"order-{len(self.events)}"
        steps = [{"A": self.draw.randint(1, 9), "B": self.draw.randint(1, 9)} for _ in range(2)]
        reply = self.send("POST", "events", insertion(name, 0, job(name, *steps), solve=solve))
        assert reply.status_code == 202, reply.text
        return self.events.setdefault(name, reply.json()["id"])

    def report(self):
        """Through either API process, each of which keeps the shop as it last saw it."""
        remaining = 10 + len(self.reports)
        reply = self.send("POST", "events", event("operation_progress", 0, "J.1", remaining=remaining))
        assert reply.status_code == 202, reply.text
        self.reports[reply.json()["version"]] = remaining

    def status(self, run, wait=0):
        return self.send("GET", f"runs/{run}?wait={wait}").json()["status"]

    def commit(self, run):
        reply = self.send("POST", f"runs/{run}/alternatives/recommended/commit", {})
        assert reply.status_code == 200, reply.text
        self.commits[run] = reply.json()["version"]

    def keep_ordering(self, stop: threading.Event):
        try:
            while not stop.wait(0.2):
                self.report()
                run = self.order()
                if self.draw.random() < 0.7 and self.status(run, wait=5) == "done":
                    self.commit(run)
        except Exception as error:  # noqa: BLE001 (raised again by verify)
            self.error = error

    def everything(self, kind):
        page = {"next": ""}
        while page["next"] is not None:
            page = self.send("GET", f"{kind}?limit=50" + (f"&after={page['next']}" if page["next"] else "")).json()
            yield from page[kind]

    def verify(self):
        if self.error:
            raise self.error
        for run in self.everything("runs"):
            assert self.status(run["id"], wait=RECOVERY_SECONDS) not in {"queued", "running"}, run
        last = self.order()
        assert self.status(last, wait=RECOVERY_SECONDS) == "done"
        self.commit(last)
        assert [(one["id"], one["run"]) for one in self.everything("events") if one["run"]] == list(self.events.items())
        assert sorted(run["id"] for run in self.everything("runs")) == sorted(self.events.values())
        versions = [(one["cause"].get("run"), one["version"]) for one in self.everything("versions")]
        made = [(None, 1), *self.commits.items(), *((None, version) for version in self.reports)]
        assert versions == sorted(made, key=lambda one: one[1])
        for version in self.draw.sample(list(self.reports), min(len(self.reports), 20)):
            assert spans(self.send("GET", f"schedule?version={version}").json())["J.1"] == (
                "A",
                0,
                self.reports[version],
            )
        assert [version for _, version in versions] == list(range(1, len(versions) + 1))
        assert {key.split(".")[0] for key in spans(self.send("GET", "schedule").json())} == {"J", "K", *self.events}
