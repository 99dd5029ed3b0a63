"""With `replan` and `commit`, a list is put right as its machine comes free."""

import pytest

from tests.support.shops import DAY, QUICK, at, event, insertion, job, shop, spans, step

AUTO = {**QUICK, "replan": "auto", "commit": "recommended"}


def finished_first(api, rush_due=170, defaults=AUTO, **fields):
    """On A, F is followed by S, which can wait, and by the rush order R. Returns the reply to the finish of F."""
    jobs = job("F", {"A": 10}), job("S", {"A": 100}, due=at(20 * DAY)), job("R", {"A": 100}, due=at(rush_due))
    starts = {"F.1": ("A", 0), "S.1": ("A", 10), "R.1": ("A", 110)}
    api.create(shop(*jobs, schedule=starts, defaults=defaults, **{"progress": "reported", **fields}))
    api.tell(event("operation_started", 0, "F.1"))
    return api.tell(event("operation_finished", 10, "F.1"))


def test_the_step_to_take_next_goes_to_the_head_of_the_list_with_one_edit(api):
    reply = finished_first(api, decision_time=5)
    _, listing = api.finish(reply["id"])
    kept, corrected = (one["metrics"] for one in listing["alternatives"])
    assert (reply["solve"]["correction"], kept["edited_operations"], corrected["edited_operations"]) == (True, 0, 1)
    assert corrected["delivery"] < kept["delivery"]
    assert spans(api.get("schedule")) == {"F.1": ("A", 0, 10), "R.1": ("A", 10, 110), "S.1": ("A", 110, 210)}


@pytest.mark.parametrize(
    "changes",
    [
        {"rush_due": 5 * DAY},
        {"defaults": {**AUTO, "edit_cost": 5000}},
        {"defaults": {**AUTO, "frozen": 60}},
        {"defaults": {**AUTO, "commit": None}},
        {"defaults": {**AUTO, "objective": "makespan"}},
        {"progress": "assumed"},
    ],
    ids=["no gain", "too dear", "frozen", "a planner chooses", "another aim", "nobody reports"],
)
def test_otherwise_the_finish_starts_no_run(api, changes):
    assert "id" not in finished_first(api, **changes)


def test_a_run_that_takes_its_place_is_a_whole_one(api):
    finished_first(api)
    run = api.tell(insertion("e", 10, job("N", {"A": 10})))
    assert ("correction" in run["solve"], "N.1" in spans(api.finish(run["id"])[1]["keep"])) == (False, True)


def test_an_operator_who_was_quicker_is_not_overruled(api):
    finished_first(api)
    api.tell(event("operation_started", 10, "S.1"))
    api.work()
    assert spans(api.get("schedule")) == {"F.1": ("A", 0, 10), "S.1": ("A", 10, 110), "R.1": ("A", 110, 210)}


def test_nobody_else_can_ask_for_one(api):
    finished_first(api)
    assert api.post("runs", {"solve": {"correction": True}}, 422)["errors"][0]["pointer"] == "/solve/correction"


def test_an_idle_machine_gets_urgent_work_from_another_list(api):
    jobs = job("F", {"B": 10}), job("S", {"A": 300}), job("R", {"A": 100, "B": 100}, due=at(170))
    starts = {"F.1": ("B", 0), "S.1": ("A", 0), "R.1": ("A", 300)}
    api.create(shop(*jobs, schedule=starts, defaults=AUTO, progress="reported"))
    api.tell(event("operation_started", 0, "S.1"))
    api.finish(api.tell(event("operation_finished", 10, "F.1"))["id"])
    assert spans(api.get("schedule"))["R.1"] == ("B", 10, 110)


def test_a_load_is_moved_whole(api):
    def in_the_oven(name, due):
        return job(name, step({"O": 100}, family=name[0]), due=at(due))

    jobs = job("F", {"O": 10}), in_the_oven("S", 20 * DAY), in_the_oven("R1", 170), in_the_oven("R2", 170)
    starts = {"F.1": ("O", 0), "S.1": ("O", 10), "R1.1": ("O", 110), "R2.1": ("O", 110)}
    oven = {"id": "O", "batch_capacity": 2}
    api.create(shop(*jobs, machines=[oven], schedule=starts, defaults=AUTO, progress="reported"))
    api.finish(api.tell(event("operation_finished", 10, "F.1"))["id"])
    places = spans(api.get("schedule"))
    assert places["R1.1"] == places["R2.1"] == ("O", 10, 110)


def test_it_breaks_no_pin_further_on(api):
    jobs = job("F", {"A": 10}), job("S", {"A": 100}, {"B": 50}), job("R", {"A": 100}, due=at(170)), job("P", {"B": 9})
    starts = {"F.1": ("A", 0), "S.1": ("A", 10), "R.1": ("A", 110), "S.2": ("B", 110), "P.1": ("B", 160)}
    api.create(shop(*jobs, schedule=starts, defaults=AUTO, progress="reported"))
    api.finish(api.tell(event("pin", 0, "P.1", machine="B", start=at(160), solve={**QUICK, "commit": "keep"}))["id"])
    api.tell(event("operation_finished", 10, "F.1"))
    api.work()
    assert spans(api.get("schedule"))["P.1"] == ("B", 160, 169)


def test_a_correction_can_be_taken_back_with_its_report(api):
    reply = finished_first(api)
    api.finish(reply["id"])
    api.tell({"id": "undo", "type": "retraction", "at": at(10), "event": reply["event"]})
    assert api.get("machines/A/dispatch")["started"] == [{"job": "F", "operation": "1"}]
