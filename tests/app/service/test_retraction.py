"""Taking back an event or a commit."""

import pytest

from app.service.admin.keys import Role, create_key
from app.shop.model import limits
from tests.support.shops import QUICK, RUSH, at, event, insertion, job, small_shop, spans

YEAR = 365 * 1440
BEFORE = {"J.1": ("A", 0, 10), "K.1": ("A", 10, 20)}


def retraction(name, time, **fields):
    return {"id": name, "type": "retraction", "at": at(time), "solve": QUICK, **fields}


def standing(api):
    shop = api.get("/v1/shops/s")
    return shop["now"], spans(api.get("schedule")), shop["pending_jobs"]


@pytest.fixture
def floor(api):
    api.create(small_shop())
    return api


@pytest.mark.parametrize(("time", "clock"), [(5, 5), (0, 2), (YEAR, 2), (YEAR + 9, 2)])
def test_a_wrong_year_is_taken_back_and_later_orders_stay(any_api, time, clock):
    api = any_api
    api.create(small_shop())
    api.tell(event("operation_finished", YEAR, "J.1", id="typo"))
    api.tell(insertion("e", 2, RUSH))
    assert "clock back" in api.tell(retraction("undo", time, event="typo"))["warnings"][0]
    assert standing(api) == (at(clock), BEFORE, ["R"])
    assert [(one["id"], one["retracted_by"]) for one in api.get("events")["events"]] == [
        ("typo", "undo"),
        ("e", None),
        ("undo", None),
    ]
    assert [one["retracted_by"] for one in api.get("versions")["versions"]] == [None, "undo", None]
    assert spans(api.get("schedule?version=2"))["J.1"] == ("A", 0, YEAR)


def test_jobs_that_went_to_the_archive_meanwhile_come_back(floor):
    floor.tell(event("machine_up", YEAR, machine="A", id="typo"))
    floor.commit(floor.solve(insertion("e", YEAR + 2880, RUSH))[0], "keep")
    for name in ("e", "typo"):
        floor.tell(retraction(f"undo-{name}", YEAR + 2880, event=name))
    assert standing(floor) == (at(0), BEFORE, [])
    floor.tell(insertion("again", 2, RUSH))


def test_a_commit_is_taken_back_and_its_orders_are_pending_again(floor):
    run, listing = floor.solve(insertion("e", 2, RUSH))
    committed = spans(floor.commit(run, listing["alternatives"][-1]))
    floor.tell(retraction("undo", 2, version=2))
    assert standing(floor) == (at(2), BEFORE, ["R"])
    floor.tell(retraction("redo", 2, event="undo"))
    assert standing(floor) == (at(2), committed, [])


def test_later_commits_are_applied_again(floor):
    floor.tell(event("job_change", 1, job="K", due=at(99), id="wrong"))
    committed = spans(floor.commit(floor.solve(insertion("e", 2, RUSH))[0], "keep"))
    assert floor.tell(retraction("undo", 3, event="wrong"))["warnings"] == []
    assert standing(floor) == (at(3), committed, [])


def test_what_no_longer_fits_is_named_and_its_orders_stay_pending(floor):
    floor.tell(event("machine_change", 0, machine={"id": "C", "groups": ["g"]}, id="wrong"))
    floor.tell(event("machine_change", 0, machine={"id": "A", "groups": ["g"]}))
    floor.commit(floor.solve(insertion("e", 2, job("R", {"group": "g", "duration": 5})))[0], "keep")
    floor.tell(event("machine_down", 3, machine="C", id="down"))
    [misfits] = floor.tell(retraction("undo", 4, event="wrong"))["warnings"]
    commit, down = misfits.rsplit("; ", 1)
    assert commit.startswith("part of the commit of version 4 no longer fits: job R, operation 1 can no longer go to C")
    assert down == "event down no longer fits: there is no machine C"
    assert standing(floor) == (at(4), BEFORE, ["R"])


def test_a_what_if_shows_it_and_changes_nothing(floor):
    floor.tell(event("machine_down", 2, machine="A", id="down"))
    before = standing(floor)
    assert spans(floor.solve(retraction("try", 2, event="down", what_if=True))[1]["keep"]) == BEFORE
    assert standing(floor) == before


def test_its_run_commits_only_if_its_own_solve_says_so(api):
    api.create(small_shop(defaults={"commit": "keep"}))
    api.solve(insertion("e", 2, RUSH))
    run, _ = api.solve(retraction("undo", 2, version=2))
    assert "awaits a planner" in api.get(f"runs/{run}")["warnings"][0]
    assert standing(api)[2] == ["R"]
    api.solve(event("machine_up", 2, machine="B"))
    assert standing(api)[2] == []


def test_only_a_planner_takes_back_a_commit(floor):
    floor.solve(insertion("e", 2, RUSH, solve={"commit": "keep"}))
    floor.tell(retraction("undo", 2, version=2))
    floor.http.headers["Authorization"] = f"Bearer {create_key(floor.service, 'line', Role.MES)}"
    floor.tell(retraction("again", 2, version=2), 403)
    floor.tell(retraction("redo", 2, event="undo"), 403)
    floor.tell(retraction("own", 2, event="e"), 403)
    floor.tell(insertion("plain", 2, job("S", {"A": 1})))
    floor.tell(retraction("own", 2, event="plain"))


@pytest.mark.parametrize(
    ("first", "second"), [({}, {"commit": "keep"}), ({"commit": "keep"}, {"commit": "recommended"})]
)
def test_only_a_planner_changes_the_default_commit_by_a_retraction(api, first, second):
    api.create(small_shop(defaults=first))
    api.tell(event("defaults_change", 1, defaults=second, id="change"))
    api.http.headers["Authorization"] = f"Bearer {create_key(api.service, 'line', Role.MES)}"
    assert "planner" in api.tell(retraction("undo", 2, event="change"), 403)["detail"]
    assert api.get("/v1/shops/s")["defaults"] == second


def test_it_reaches_back_a_thousand_events_and_says_where_it_ends(floor, monkeypatch):
    floor.tell(event("machine_down", 1, machine="B", id="down"))
    for number in range(1000):
        floor.tell(event("operation_progress", 2, "J.1", remaining=8, id=number))
    with monkeypatch.context() as patch:
        patch.setattr(limits, "RETRACTION_REACH", 999)
        assert "(the limit)" in floor.tell(retraction("undo", 2, event="down"), 422)["detail"]
    floor.tell(retraction("undo", 2, event="down"))
    assert floor.get("schedule")["gantt"]["machines"][1] == {"id": "B"}
    floor.service.revisions.clear()
    assert {spans(floor.get(f"schedule?version={number}")) == BEFORE for number in (1, 499, 500, 501, 1002)} == {True}


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({}, "either `event` or `version`"),
        ({"event": "x"}, "there is no event x"),
        ({"event": "quote"}, "was a what-if"),
        ({"event": "up"}, "taken back already, by event undo"),
        ({"version": 1}, "not a commit"),
        ({"version": 2}, "retract the event up"),
        ({"version": 9}, "no version 9"),
    ],
)
def test_what_cannot_be_taken_back_is_refused(floor, fields, words):
    floor.tell(insertion("quote", 2, RUSH, what_if=True))
    floor.tell(event("machine_up", 2, machine="A", id="up"))
    floor.tell(retraction("undo", 2, event="up"))
    assert words in floor.tell(retraction("bad", 2, **fields), 422)["detail"]
