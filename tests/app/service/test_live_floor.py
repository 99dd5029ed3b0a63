"""The seven rules that make Reshop safe on a live floor."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier, Event

import pytest

from app.service.queue import Queue
from app.shop.events.jobs.job_sync import JobSync
from app.shop.planning.translate import Translation
from tests.support.shops import QUICK, RUSH, ZERO, at, event, front, insertion, job, shop, small_shop, spans


def at_once(count, action):
    barrier = Barrier(count)

    def race(number):
        barrier.wait()
        return action(number)

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(race, range(count)))


def test_an_event_sent_many_times_is_one_run(any_api):
    any_api.create(small_shop())
    runs = {reply["id"] for reply in at_once(6, lambda _: any_api.tell(insertion("e", 2, RUSH)))}
    assert runs == set(any_api.service.queue.workflows())
    assert len(runs) == 1
    assert "another body" in any_api.tell(insertion("e", 3, RUSH), 422)["detail"]


def test_an_event_and_its_queue_entry_are_stored_together_or_not_at_all(any_api, monkeypatch):
    put = Queue.put

    def put_and_crash(*arguments):
        put(*arguments)
        raise RuntimeError("crash")

    any_api.create(small_shop())
    monkeypatch.setattr(Queue, "put", put_and_crash)
    with pytest.raises(RuntimeError, match="crash"):
        any_api.tell(insertion("e", 2, RUSH))
    assert any_api.service.queue.workflows() == {}
    assert (any_api.get("events")["events"], any_api.get("/v1/shops/s")["pending_jobs"]) == ([], [])


def test_a_newer_run_covers_all_pending_jobs_and_supersedes_the_older(api):
    api.create(small_shop())
    older, _ = api.solve(insertion("e1", 2, RUSH))
    newer, listing = api.solve(insertion("e2", 3, job("S", {"B": 1})))
    assert [new["job"] for new in listing["keep"]["new_jobs"]] == ["R", "S"]
    assert api.get(f"runs/{older}")["status"] == "superseded"
    assert api.get(api.commit(older, "keep", expect=409)["location"])["id"] == newer
    assert {"R.1", "S.1"} <= set(spans(api.commit(newer, "keep")))
    assert api.get("/v1/shops/s")["pending_jobs"] == []


def test_a_cancelled_runs_jobs_stay_pending(api):
    api.create(small_shop())
    run = api.tell(insertion("e", 2, RUSH))["id"]
    assert "still queued" in api.commit(run, "keep", expect=409)["detail"]
    assert api.post(f"runs/{run}/cancel")["status"] == "cancelled"
    again, listing = api.finish(api.post("runs", {"solve": {**QUICK, "objective": "total_workload"}}, 202)["id"])
    assert front(listing, "total_workload") == [(0, 28)]
    api.post(f"runs/{again}/cancel", expect=409)


def test_a_late_event_is_planned_from_the_clock(api):
    api.create(small_shop())
    api.commit(api.solve(insertion("e1", 15, job("S", {"B": 1})))[0], "keep")
    run, listing = api.solve(insertion("e2", 2, job("R", {"B": 3})))
    assert api.get(f"runs/{run}")["effective_at"] == at(15)
    assert spans(listing["keep"])["R.1"] == ("B", 16, 19)


def test_every_alternative_follows_the_schedule_while_people_choose(api):
    api.create(small_shop(decision_time=9))
    run, listing = api.solve(insertion("e", 2, RUSH, job("S", {"B": 1})))
    assert front(listing) == [(0, 28)]
    assert spans(listing["keep"])["S.1"] == ("B", 11, 12)
    assert spans(api.commit(run, listing["alternatives"][0], at(11))) == spans(listing["alternatives"][0])


def test_the_wall_clock_moves_by_itself_and_allows_five_minutes(api):
    api.service.now = lambda: ZERO.timestamp() + 6 * 60
    api.create(small_shop(clock="wall"))
    run = api.tell(insertion("e", 2, RUSH))
    assert (run["effective_at"], run["decide_by"]) == (at(6), at(11))


def test_a_late_commit_is_retimed(api):
    api.create(small_shop())
    run, listing = api.solve(insertion("e", 2, RUSH))
    committed = api.commit(run, listing["alternatives"][1], at(10))
    assert spans(committed) == {"J.1": ("A", 0, 10), "K.1": ("B", 10, 22), "R.1": ("A", 10, 20)}


@pytest.mark.parametrize(
    ("rush", "objective", "choice", "words"),
    [(RUSH, "makespan", -1, "has begun on A, not on B"), (job("R", {"A": 1}), "total_flow_time", 0, "ahead of job R")],
)
def test_a_commit_that_the_floor_has_overtaken_leads_to_a_fresh_run(any_api, rush, objective, choice, words):
    api = any_api
    api.create(small_shop())
    run, listing = api.solve(insertion("e", 2, rush, solve={"objective": objective}))
    problem = api.commit(run, listing["alternatives"][choice], at(11), 409)
    assert words in problem["detail"]
    assert api.get("schedule")["version"] == 1
    fresh, _ = api.finish(problem["run"])
    assert api.get(f"runs/{fresh}")["effective_at"] == at(11)
    assert spans(api.commit(fresh, "recommended"))["R.1"][1] == 20


def test_of_racing_commits_one_wins(any_api):
    api = any_api
    api.create(small_shop())
    run, listing = api.solve(insertion("e", 2, RUSH))
    names = ["keep", *(one["id"] for one in listing["alternatives"])] * 3
    replies = at_once(len(names), lambda number: api.send("POST", f"runs/{run}/alternatives/{names[number]}/commit"))
    winners = {(name, reply.json()["version"]) for name, reply in zip(names, replies, strict=True) if reply.is_success}
    assert sorted(reply.status_code for reply in replies) == [200] * 3 + [409] * 6
    assert [version for _, version in winners] == [2]
    assert len(api.get("versions")["versions"]) == 2


def test_an_infeasible_result_is_never_served(api, monkeypatch):
    honest = Translation.timetable

    def faulty(self, plan):
        table = honest(self, plan)
        table.start[-1] -= 60
        return table

    monkeypatch.setattr(Translation, "timetable", faulty)
    api.create(small_shop())
    run = api.tell(insertion("e", 2, RUSH))["id"]
    api.work()
    assert api.get(f"runs/{run}")["status"] == "failed"
    assert api.get(f"runs/{run}/alternatives")["alternatives"] == []
    assert api.get("/v1/shops/s")["pending_jobs"] == ["R"]


@pytest.mark.parametrize("choice", ["keep", "recommended"])
def test_a_line_with_no_planner_commits_by_itself(api, choice):
    api.create(small_shop())
    run, listing = api.solve(insertion("e", 2, RUSH, solve={"commit": choice}))
    expected = listing["recommended"] if choice == "recommended" else "keep"
    assert api.get(f"runs/{run}")["committed"] == {"alternative": expected, "version": 2}


def test_an_automatic_commit_that_comes_too_late_tries_again_with_a_longer_lead(api):
    api.service.now = ZERO.timestamp
    api.create(shop(job("K", {"A": 10}), schedule={"K.1": ("A", 1)}, clock="wall", decision_time=0))
    api.tell(insertion("e", 0, job("R", {"A": 1}), solve={"commit": "keep"}))
    api.service.now = lambda: ZERO.timestamp() + 120
    api.work()
    assert api.get("runs")["runs"][0]["decide_by"] == at(2.5)
    api.work()
    assert spans(api.get("schedule"))["R.1"] == ("A", 11, 12)


def test_a_finished_job_leaves_the_schedule_but_keeps_its_id(api):
    api.create(small_shop())
    api.commit(api.solve(insertion("e1", 100, RUSH))[0], "keep")
    assert set(spans(api.solve(insertion("e2", 101, job("S", {"B": 1})))[1]["keep"])) == {"R.1", "S.1"}
    assert "finished" in api.tell(insertion("e3", 102, job("J", {"B": 1})), 422)["detail"]


def test_a_newer_events_run_inherits_what_was_asked_of_the_one_that_it_supersedes(api):
    api.create(small_shop())
    api.tell(insertion("e", 2, RUSH, solve={"commit": "keep", "objective": "total_flow_time", "seed": 7}))
    api.tell(event("machine_up", 2, machine="B", solve={"seed": 0}))
    run = api.tell(event("machine_down", 3, machine="B", until=at(9), solve=None))
    assert [run["solve"][name] for name in ("commit", "objective", "seed")] == ["keep", "total_flow_time", 0]
    api.work()
    assert api.get("/v1/shops/s")["pending_jobs"] == []
    assert api.tell(event("machine_up", 4, machine="B"))["solve"]["commit"] is None


def test_a_planners_own_run_and_a_what_if_inherit_nothing(api):
    api.create(small_shop())
    api.tell(insertion("e", 2, RUSH, solve={"commit": "keep"}))
    assert api.tell(insertion("q", 2, job("Q", {"A": 1}), what_if=True))["solve"]["commit"] is None
    assert api.post("runs", None, 202)["solve"]["commit"] is None


def test_a_planner_who_was_overtaken_gets_as_long_as_they_took(api):
    api.create(small_shop())
    run, listing = api.solve(insertion("e", 2, RUSH))
    fresh, listing = api.finish(api.commit(run, listing["alternatives"][-1], at(11), 409)["run"])
    assert api.get(f"runs/{fresh}")["decide_by"] == at(20)
    api.commit(fresh, listing["alternatives"][-1], at(20))


def test_a_long_computation_holds_up_no_other_shop(any_api, monkeypatch):
    api, computing, may_go_on, honest = any_api, Event(), Event(), JobSync.apply

    def slow(self, change):
        computing.set()
        assert may_go_on.wait(60)
        honest(self, change)

    monkeypatch.setattr(JobSync, "apply", slow)
    for name in ("s", "other"):
        api.create(small_shop(id=name))
    with ThreadPoolExecutor(1) as pool:
        sync = pool.submit(api.tell, event("job_sync", 2, jobs=[RUSH]))
        assert computing.wait(60)
        reply = api.send("POST", "/v1/shops/other/events", insertion("e", 2, RUSH))
        may_go_on.set()
    assert (reply.status_code, sync.result()["counts"]["inserted"]) == (202, 1)


def test_a_refused_commit_with_a_mistyped_year_leaves_the_clock(api):
    api.create(small_shop())
    run, listing = api.solve(insertion("e", 2, RUSH))
    assert "over a month ahead" in api.commit(run, listing["alternatives"][-1], at(365 * 1440), 409)["detail"]
    assert api.commit(run, listing["alternatives"][-1])["at"] == at(2)
