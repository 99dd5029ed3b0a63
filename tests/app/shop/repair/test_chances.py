"""Steps that may not be needed, and the change of one step."""

import pytest

from tests.support.features.materials import recommended, seals, starts, stock, tell, uses
from tests.support.features.repair import orders, refusal, rows, welded
from tests.support.shops import DAY, at, event, insertion, job, minute, shop, step, time_passes, with_statuses


def create(api, chance, **fields):
    api.create(shop({"id": "J", "operations": welded(chance), "quantity": 2}, **fields))
    api.work()


def planned(api):
    return starts(api.get("schedule?present=true"))


def test_a_step_is_in_the_plan_from_an_even_chance_up(api):
    create(api, 0.5)
    assert planned(api) == {"J.1": 0, "J.2": 30, "J.3": 230}
    assert rows(api.get("schedule"))["J.2"]["chance"] == 0.5


def test_below_that_what_follows_waits_for_what_comes_before_it(api):
    create(api, 0.3)
    assert planned(api) == {"J.1": 0, "J.3": 30}
    assert orders(api.get("schedule"))["J"]["possible_steps"] == [{"operation": "2", "chance": 0.3}]


def test_a_chance_of_one_confirms_it_in_its_place(api):
    create(api, 0.3)
    tell(api, "operation_change", 10, "J.2", chance=1)
    assert planned(api) == {"J.1": 0, "J.2": 30, "J.3": 230}
    assert "chance" not in rows(api.get("schedule"))["J.2"]


def test_a_chance_of_nought_drops_it_and_it_can_come_back(api):
    create(api, 0.7)
    tell(api, "operation_change", 10, "J.2", chance=0)
    assert set(planned(api)) == {"J.1", "J.3"}
    assert "possible_steps" not in orders(api.get("schedule"))["J"]
    tell(api, "operation_change", 20, "J.2", chance=1)
    assert planned(api) == {"J.1": 0, "J.2": 30, "J.3": 230}


def test_a_step_that_has_begun_cannot_be_dropped(api):
    create(api, 0.7)
    tell(api, "operation_started", 30, "J.2")
    assert "J" in api.tell(event("operation_change", 40, "J.2", chance=0), 422)["detail"]


def test_it_is_no_longer_possible_once_what_follows_has_begun(api):
    create(api, 0.3)
    tell(api, "operation_started", 30, "J.3")
    assert "possible_steps" not in orders(api.get("schedule"))["J"]


def test_a_report_shows_that_it_was_needed(api):
    create(api, 0.3, progress="reported")
    tell(api, "operation_finished", 30, "J.1")
    tell(api, "operation_started", 40, "J.2")
    assert planned(api) == {"J.1": 0, "J.2": 40, "J.3": 240}


def test_a_list_that_lacks_it_says_nothing_of_it(api):
    create(api, 0.3)
    tell(api, "operation_change", 10, "J.2", chance=1)
    tell(api, "job_sync", 20, jobs=[{"id": "J", "operations": [{"id": "1"}, {"id": "3"}]}])
    assert planned(api) == {"J.1": 0, "J.2": 30, "J.3": 230}


@pytest.mark.parametrize(("usual", "found", "steps"), [(0.3, 1, 3), (0.7, 0, 2)])
def test_nor_does_one_that_goes_on_giving_its_usual_chance(api, usual, found, steps):
    create(api, usual)
    tell(api, "job_change", 10, job="J", chances={"2": found})
    tell(api, "job_sync", 20, jobs=[{"id": "J", "operations": welded(usual)}])
    assert len(planned(api)) == steps


def test_a_list_that_has_it_running_confirms_it(api):
    create(api, 0.3, progress="reported")
    tell(api, "job_sync", 50, jobs=[with_statuses("J", "done", "running", "open")])
    assert rows(api.get("schedule"))["J.2"]["state"] == "running"


def test_both_lots_of_a_split_may_need_it(api):
    create(api, 0.3)
    tell(api, "job_split", 0, job="J", new_job="K", quantity=1)
    tell(api, "operation_change", 0, "K.2", chance=1)
    assert set(planned(api)) == {"J.1", "J.3", "K.1", "K.2", "K.3"}


def test_a_step_that_is_left_out_takes_no_material(api):
    api.create(shop(job("J", {"A": 30}, uses({"B": 10}, chance=0.2)), materials=seals(1)))
    api.work()
    api.tell(time_passes(DAY))
    assert stock(api) == 1


@pytest.mark.parametrize(("chance", "is_allowed_for"), [(0.02, False), (0.3, True)])
def test_the_safe_date_allows_for_a_step_that_is_likely_enough(api, chance, is_allowed_for):
    api.create(shop(schedule={}))
    _, listing = api.solve(insertion("quote", 0, {"id": "J", "operations": welded(chance)}, what_if=True))
    [quoted] = recommended(listing)["new_jobs"]
    assert minute(quoted["end"]) == 90
    assert (minute(quoted["safe_end"]) > 200) == is_allowed_for


def test_a_step_that_turns_out_to_be_needed_is_not_left_until_the_due_date(api):
    api.create(shop({"id": "J", "operations": welded(0.3), "due": at(9 * DAY)}))
    api.work()
    [outlook] = api.get("outlook")["jobs"]
    assert minute(outlook["likely_end"]) < 150 < minute(outlook["safe_end"]) < 400


def test_an_order_needs_a_step_that_is_in_the_plan(api):
    reply = api.create(shop(job("J", step({"A": 5}, chance=0.2))), 422)
    assert refusal(reply) == ("/jobs/0/operations", "job J needs a step with a `chance` of 0.5 or more")


def test_the_shop_is_described_with_all_its_steps(api):
    create(api, 0.3)
    [described] = api.get("/v1/shops/s")["jobs"]
    assert [(one["after"], one.get("chance")) for one in described["operations"]] == [
        ([], None),
        (["1"], 0.3),
        (["2"], None),
    ]


def test_a_change_of_one_step_leaves_its_other_fields(api):
    api.create(shop(job("J", step({"A": 30, "B": 40}, family="red", wait=5), {"A": 10})))
    api.work()
    tell(api, "operation_change", 0, "J.1", duration=50, wait=None)
    first = api.get("/v1/shops/s")["jobs"][0]["operations"][0]
    assert (first["machines"], first["family"], first.get("wait")) == ({"A": 50, "B": 50}, "red", None)


def test_it_is_a_decision_and_no_report(api):
    create(api, 0.7)
    tell(api, "operation_change", 10, "J.1", details="strip")
    assert not api.stored_afresh("s").jobs["J"].operations[0].reports


@pytest.mark.parametrize(
    ("key", "fields", "place"),
    [("J.9", {"chance": 1}, "/operation"), ("J.2", {}, ""), ("J.2", {"machines": {"X": 5}}, "/machines/X")],
)
def test_a_fault_is_named_at_its_place_in_the_event(api, key, fields, place):
    create(api, 0.7)
    assert refusal(api.tell(event("operation_change", 0, key, **fields), 422))[0] == place


def test_a_finding_can_be_retracted(api):
    create(api, 0.3)
    finding = tell(api, "operation_change", 10, "J.2", chance=1)
    tell(api, "retraction", 10, event=finding["event"])
    assert planned(api) == {"J.1": 0, "J.3": 30}


def test_all_findings_of_an_inspection_may_come_as_one_event(api):
    api.create(shop(job("J", step({"A": 5}, chance=0.6), step({"B": 5}, chance=0.1))))
    api.work()
    tell(api, "job_change", 0, job="J", chances={"1": 0, "2": 1})
    assert planned(api) == {"J.2": 0}
    assert refusal(api.tell(event("job_change", 0, job="J", chances={"9": 1}), 422))[0] == "/chances/9"


def test_two_planners_may_each_change_another_step(api):
    create(api, 0.3)
    tell(api, "operation_change", 0, "J.1", duration=40)
    api.tell(event("operation_change", 0, "J.3", duration=70, based_on=1))
    clash = api.tell(event("operation_change", 0, "J.1", duration=50, based_on=1), 409)
    assert clash["values"]["field"] == "operations"
