"""Fairness, expiry, metrics and backups."""

import shutil
import time
from concurrent.futures import ThreadPoolExecutor

from prometheus_client.parser import text_string_to_metric_families

import solver
from app.shop.planning import alternatives
from app.store import runs
from app.store.engine.backup import back_up
from app.worker.execution import Execution
from app.worker.expiry import expire
from tests.support.api import Api
from tests.support.processes import eventually
from tests.support.shops import RUSH, insertion, job, small_shop, spans

ENDLESS = {"algorithm": "djaya-paper", "iterations": 1_000_000}


def test_a_busy_shop_cannot_starve_another_and_a_burst_stops_superseded_solves(any_api, processes):
    api = any_api
    for name in ("s", "quiet"):
        api.create(small_shop(id=name))
    waiting = [api.tell(insertion(f"q{number}", 2, RUSH, what_if=True))["id"] for number in range(5)]
    quiet = api.post("/v1/shops/quiet/events", insertion("e", 2, RUSH), 202)["id"]
    processes.start("worker", database=api.service.settings.database)
    assert api.get(f"runs/{waiting[-1]}?wait=100")["status"] == "done"
    with api.service.database.read() as session:
        assert runs.get_run(session, "quiet", quiet).finished_at < runs.get_run(session, "s", waiting[1]).finished_at

    endless = api.tell(insertion("e", 2, RUSH, solve=ENDLESS))["id"]
    eventually(lambda: api.get(f"runs/{endless}")["status"] == "running")
    burst = [
        api.tell(insertion(f"e{number}", 2, job(f"S{number}", {"A": 1}), solve=ENDLESS))["id"] for number in range(10)
    ]
    last = api.tell(insertion("last", 2, job("T", {"A": 1})))["id"]
    assert len(api.get(f"runs/{last}/alternatives?wait=100")["keep"]["new_jobs"]) == 12
    assert {api.get(f"runs/{run}")["status"] for run in [endless, *burst]} == {"superseded"}


def test_only_uncommitted_alternatives_expire(any_api):
    api = any_api
    api.create(small_shop())
    committed, listing = api.solve(insertion("e", 2, RUSH, solve={"commit": "keep"}))
    ignored, _ = api.solve(insertion("f", 2, job("S", {"A": 1})))
    for days, status in ((6.9, 200), (7.1, 410)):
        api.service.now = lambda days=days: time.time() + days * 86_400
        expire(api.service)
        api.get(f"runs/{ignored}/alternatives", status)
    api.commit(ignored, "keep", expect=410)
    api.get(f"runs/{committed}/alternatives/{listing['recommended']}", 404)
    assert api.get(f"runs/{committed}/alternatives/keep") == listing["keep"]
    assert (len(api.get("events")["events"]), len(api.get("versions")["versions"])) == (2, 2)
    assert api.get("/v1/shops/s")["pending_jobs"] == ["S"]


def test_metrics(any_api):
    api, now = any_api, time.time()
    api.service.now = lambda: now
    api.create(small_shop())
    api.solve(insertion("e", 2, RUSH))
    for name in "ST":
        api.tell(insertion(name, 2, job(name, {"A": 1})))
    api.service.now = lambda: now + 30
    families = text_string_to_metric_families(api.send("GET", "/metrics").text)
    samples = {(one.name, *one.labels.values()): one.value for family in families for one in family.samples}
    assert (samples["reshop_queue_depth",], round(samples["reshop_queue_age_seconds",])) == (1, 30)
    assert [samples["reshop_runs_total", status] for status in ("done", "superseded", "failed")] == [1, 1, 0]
    assert samples["reshop_solve_seconds_count",] == samples["reshop_solve_seconds_bucket", "0.5"] == 1


def test_a_backup_taken_during_writes_restores_with_its_queue(api, tmp_path, processes):
    api.create(small_shop())
    api.tell(insertion("first", 2, RUSH))
    with ThreadPoolExecutor(1) as pool:
        writing = pool.map(lambda number: api.tell(insertion(number, 2, job(number, {"A": 1}))), range(30))
        back_up(api.service.settings.database, tmp_path / "backup.db")
        list(writing)
    assert "exists already" in processes.run("backup", "backup.db").output
    shutil.copy(tmp_path / "backup.db", tmp_path / "restored.db")
    processes.start("worker", database="restored.db")
    with Api(str(tmp_path / "restored.db")) as restored:
        events = restored.get("events")["events"]
        assert restored.get(f"runs/{events[-1]['run']}?wait=100")["status"] == "done"
        assert len(spans(restored.commit(events[-1]["run"], "keep"))) == 2 + len(events)


def test_a_search_that_got_no_time_says_so(api, monkeypatch):
    monkeypatch.setattr(alternatives, "stop_rule", lambda *_: solver.MaxRuntime(0))
    api.create(small_shop())
    run, listing = api.solve(insertion("e", 2, RUSH))
    assert [spans(one) for one in listing["alternatives"]] == [spans(listing["keep"])]
    assert "only `keep` is offered" in api.get(f"runs/{run}")["warnings"][0]


def test_a_run_whose_preview_fails_can_still_be_cancelled(api, monkeypatch, caplog):
    monkeypatch.setattr(Execution, "_preview", lambda *_: 1 / 0)
    api.create(small_shop())
    run = api.tell(insertion("e", 2, RUSH, solve=ENDLESS))["id"]
    with ThreadPoolExecutor() as pool:
        work = pool.submit(api.work)
        eventually(lambda: "no more previews" in caplog.text)
        api.post(f"runs/{run}/cancel")
        work.result(60)
    assert api.get(f"runs/{run}")["status"] == "cancelled"
