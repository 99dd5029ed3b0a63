"""Something always begins while a planner reads. A commit is refused only if that undoes what was chosen."""

import pytest

from app.client import Client, ProblemError
from tests.support.shops import RUSH, at, event, insertion, job, shop, small_shop, spans, step

LATENESS = {"objective": "weighted_tardiness", "stability": "sequence"}
PROGRESS = pytest.mark.parametrize("progress", ["assumed", "reported"])


def two_in_line(api, **fields):
    jobs = job("J", {"A": 60}), job("K", {"A": 60, "B": 60}), job("L", {"A": 60})
    schedule = {"J.1": ("A", 0), "K.1": ("A", 60), "L.1": ("A", 120)}
    api.create(shop(*jobs, schedule=schedule, machines="ABC", **fields))


def commit(api, run, time, expect=200, **body):
    return api.post(f"runs/{run}/alternatives/recommended/commit", {"at": at(time), **body}, expect)


@PROGRESS
@pytest.mark.parametrize(("key", "machine"), [("L.1", "A"), ("K.1", "B")])
def test_the_floor_may_change_lists_that_the_alternative_leaves_alone(api, progress, key, machine):
    two_in_line(api, progress=progress)
    run, _ = api.solve(insertion("e", 0, job("R", {"C": 5}), solve=LATENESS))
    api.tell(event("operation_started", 1, key, machine=machine))
    view = api.commit(run, "keep")
    assert (spans(view)[key], spans(view)["R.1"], view.get("warnings")) == ((machine, 1, 61), ("C", 1, 6), None)


@pytest.mark.parametrize("is_reported", [False, True])
def test_new_work_that_was_passed_over_refuses_it_unless_it_adapts(api, is_reported):
    for adapt in (False, True):
        two_in_line(api)
        run, _ = api.solve(insertion("e", 59, job("R", {"A": 5}, due=at(70)), solve=LATENESS))
        if is_reported:
            api.tell(event("operation_started", 60, "K.1"))
        reply = commit(api, run, 62, 200 if adapt else 409, adapt=adapt)
        if not adapt:
            assert reply["type"] == "urn:reshop:problem:overtaken"
            api.call("DELETE", "/v1/shops/s", None, 204)
    assert [spans(reply)[key][1:] for key in ("K.1", "R.1", "L.1")] == [(60, 120), (120, 125), (125, 185)]
    assert reply["warnings"] == ["as the floor has moved on, this makes job R late"]
    assert commit(api, run, 62, adapt=True)["warnings"] == reply["warnings"]


def test_work_from_another_list_may_not_pass_over_new_work_either(api):
    two_in_line(api, progress="reported")
    run, _ = api.solve(insertion("e", 0, job("R", {"B": 5}, due=at(5)), solve=LATENESS))
    api.tell(event("operation_started", 0, "K.1", machine="B"))
    assert "ahead of job R" in commit(api, run, 0, 409)["detail"]


def test_an_edit_that_came_too_late_is_left_out_by_a_commit_that_adapts(api):
    api.create(small_shop())
    run, listing = api.solve(insertion("e", 2, RUSH))
    view = Client("s", http=api.http).commit(run, listing["alternatives"][-1]["id"], at(11), adapt=True)
    assert spans(view) == {"J.1": ("A", 0, 10), "K.1": ("A", 10, 20), "R.1": ("A", 20, 30)}


def test_begun_work_keeps_its_people(api):
    needs = [{"resource": "crew"}]
    api.create(shop(job("J", step({"A": 60}, needs=needs)), schedule={"J.1": ("A", 10)}, resources=[{"id": "crew"}]))
    run, _ = api.solve(insertion("e", 0, job("R", step({"B": 10}, needs=needs), due=at(10)), solve=LATENESS))
    assert spans(commit(api, run, 15, adapt=True)) == {"J.1": ("A", 10, 70), "R.1": ("B", 70, 80)}


def test_work_that_was_paused_meanwhile_stays_first_on_its_list(api):
    two_in_line(api)
    run, _ = api.solve(insertion("e", 10, job("R", {"C": 5}), solve=LATENESS))
    api.tell(event("operation_paused", 20, "J.1", until=at(30)))
    assert [spans(commit(api, run, 20))[key][1:] for key in ("J.1", "K.1")] == [(0, 70), (70, 130)]


def test_the_retry_of_an_automatic_commit_adapts(api):
    two_in_line(api, progress="reported")
    run = api.tell(insertion("e", 0, job("R", {"A": 5}, due=at(70)), solve={**LATENESS, "commit": "recommended"}))["id"]
    api.tell(event("operation_started", 0, "J.1"))
    api.work()
    retry = api.get(f"runs/{run}")["superseded_by"]
    api.tell(event("operation_finished", 60, "J.1"))
    api.tell(event("operation_started", 60, "K.1"))
    api.work()
    view = api.get(f"runs/{retry}")
    assert (bool(view["committed"]), view["warnings"]) == (True, ["as the floor has moved on, this makes job R late"])


def test_committing_again_after_an_undo_is_refused_and_links_the_newer_run(api):
    api.create(small_shop())
    run, _ = api.solve(insertion("e", 2, RUSH))
    undo = api.tell(event("retraction", 2, version=api.commit(run, "keep")["version"], id="undo"))
    with pytest.raises(ProblemError) as refusal:
        Client("s", http=api.http).commit(run, "keep")
    assert (refusal.value.type, refusal.value.run) == ("urn:reshop:problem:commit-retracted", undo["id"])
    api.tell(event("retraction", 2, event="undo"))
    assert api.commit(run, "keep")["version"] == 2


def test_each_kind_of_problem_has_its_own_type(api):
    api.create(small_shop())
    old, _ = api.solve(insertion("e", 2, RUSH))
    what_if, _ = api.solve(insertion("q", 2, job("Q", {"A": 1}), what_if=True))
    new = api.tell(insertion("f", 2, job("S", {"A": 1})))["id"]
    problems = {
        "run-superseded": api.commit(old, "keep", expect=409),
        "what-if": api.commit(what_if, "keep", expect=409),
        "run-unfinished": api.commit(new, "keep", expect=409),
        "shop-exists": api.create(small_shop(), 409),
        "run-ended": api.post(f"runs/{what_if}/cancel", expect=409),
        "event-id-reused": api.tell(insertion("e", 3, RUSH), 422),
        "invalid-input": api.tell(event("machine_up", 3, machine="X"), 422),
        "not-found": api.get("runs/none", 404),
    }
    assert {kind: one["type"] for kind, one in problems.items()} == {
        kind: f"urn:reshop:problem:{kind}" for kind in problems
    }
