"""What somebody said outranks what was only assumed, also where steps overlap."""

from itertools import permutations

import pytest

from tests.support.shops import at, event, insertion, job, shop, spans, step


def overlapping(api, *others, **fields):
    """J.2 starts on the first fifth of J.1's pieces. K follows on the first machine, and L on the second."""
    jobs = job("J", step({"A": 100}, pass_on=0.2), {"B": 100}), job("K", {"A": 30}), job("L", {"B": 10})
    schedule = {"J.1": ("A", 0), "J.2": ("B", 20), "K.1": ("A", 100), "L.1": ("B", 120)}
    api.create(shop(*jobs, *others, schedule=schedule, **fields))


def listed(api, machine):
    return [f"{row['job']}.{row['operation']}" for row in api.get(f"machines/{machine}/dispatch")["operations"]]


def test_a_followers_start_shows_only_that_the_step_before_has_begun(api, plan):
    overlapping(api, progress="reported")
    assert api.tell(event("operation_started", 20, "J.2"))["warnings"] == []
    assert (plan()["J.1"], listed(api, "A")) == ((0, 100), ["J.1", "K.1"])


def test_a_followers_finish_ends_the_step_before(api, plan):
    overlapping(api, progress="reported")
    api.tell(event("operation_started", 0, "J.1"))
    api.tell(event("operation_finished", 90, "J.2"))
    assert (plan()["J.1"], listed(api, "A")) == ((0, 90), ["K.1"])


@pytest.mark.parametrize("progress", ["assumed", "reported"])
@pytest.mark.parametrize("reported", [["J.2"], ["J.1", "J.2"]])
def test_a_running_follower_waits_for_its_pieces_and_so_does_its_list(api, plan, progress, reported):
    overlapping(api, progress=progress)
    for key in reported:
        api.tell(event("operation_started", {"J.1": 0, "J.2": 20}[key], key))
    warnings = api.tell(event("machine_down", 50, machine="A", until=at(150)))["warnings"]
    assert warnings == ["job J, operation 2 pauses, as it has caught up with the step before it"]
    assert plan() == {"J.1": (0, 200), "J.2": (20, 200), "K.1": (200, 230), "L.1": (200, 210)}
    for alternative in api.solve(insertion("rush", 55, job("R", {"B": 5})))[1]["alternatives"]:
        assert spans(alternative)["J.2"] == ("B", 20, 200)
    api.tell(event("machine_up", 60, machine="A"))
    assert (plan()["J.2"], plan()["L.1"]) == ((20, 120), (120, 130))


def test_an_overrun_is_passed_on_through_several_running_steps(api, plan):
    steps = step({"A": 50}, pass_on=0.2, wait=5), step({"B": 50}, pass_on=0.2), {"C": 50}
    schedule = {"J.1": ("A", 0), "J.2": ("B", 15), "J.3": ("C", 25)}
    api.create(shop(job("J", *steps), schedule=schedule, machines="ABC"))
    for key, (_, start) in schedule.items():
        api.tell(event("operation_started", start, key))
    api.tell(event("operation_progress", 30, "J.1", remaining=170))
    assert plan() == {"J.1": (0, 200), "J.2": (15, 205), "J.3": (25, 205)}


def test_a_follower_is_blocked_with_the_step_that_feeds_it(api):
    overlapping(api)
    api.tell(event("operation_started", 20, "J.2"))
    api.tell(event("machine_down", 50, machine="A"))
    reasons = {row["job"] + row["operation"]: row["reason"] for row in api.get("schedule")["gantt"]["blocked"]}
    assert reasons["J2"] == "has begun on B, and waits there for the pieces of blocked work"


def test_a_follower_does_not_wait_for_work_that_is_queued_behind_itself(api, plan):
    jobs = job("J", step({"A": 50}, pass_on=0.2), {"B": 50}), job("X", {"B": 10}, {"A": 10})
    api.create(shop(*jobs, schedule={"X.1": ("B", 5), "X.2": ("A", 15), "J.1": ("A", 25), "J.2": ("B", 35)}))
    api.tell(event("operation_started", 0, "J.2"))
    assert plan() == {"J.2": (0, 50), "X.1": (50, 60), "X.2": (60, 70), "J.1": (70, 120)}


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_a_report_shows_that_a_step_which_was_taken_as_over_still_runs(api, plan, order):
    api.create(
        shop(job("J", {"A": 100}, {"B": 100}), schedule={"J.1": ("A", 0), "J.2": ("B", 100)}, progress="reported")
    )
    facts = [
        event("operation_started", 0, "J.1"),
        event("operation_started", 20, "J.2"),
        event("operation_progress", 30, "J.1", remaining=80),
    ]
    for number in order:
        api.tell(facts[number])
    assert (plan()["J.1"], listed(api, "A")) == ((0, 110), ["J.1"])
    api.tell(event("operation_finished", 105, "J.2"))
    assert (plan()["J.1"], listed(api, "A")) == ((0, 105), [])


def test_a_report_ends_the_order_that_it_waited_for(api, plan):
    jobs = job("J", {"A": 30}), job("K", {"B": 10}, after=["J"])
    api.create(shop(*jobs, schedule={"J.1": ("A", 0), "K.1": ("B", 30)}, progress="reported"))
    api.tell(event("operation_started", 40, "K.1"))
    assert (plan()["J.1"], listed(api, "A")) == ((0, 30), [])
    api.tell(event("operation_progress", 41, "J.1", remaining=9))
    assert listed(api, "A") == ["J.1"]


def test_a_follower_that_began_on_the_first_pieces_stays_when_the_step_before_resumes(api, plan):
    order = job("J", step({"A": 100}, pass_on=0.2), {"B": 200})
    api.create(shop(order, schedule={"J.1": ("A", 0), "J.2": ("B", 20)}))
    api.tell(event("operation_started", 0, "J.1"))
    api.tell(event("operation_paused", 50, "J.1"))
    api.tell(event("operation_resumed", 60, "J.1"))
    assert plan() == {"J.1": (0, 110), "J.2": (20, 220)}


def test_a_guessed_start_stays_before_that_of_its_follower(api, plan):
    orders = job("K", {"A": 30}), job("J", step({"A": 100}, pass_on=0.1), {"B": 200})
    api.create(shop(*orders, schedule={"K.1": ("A", 0), "J.1": ("A", 30), "J.2": ("B", 40)}))
    api.tell(event("operation_progress", 90, "J.1", remaining=40))
    api.tell(event("operation_finished", 80, "K.1"))
    assert plan()["J.1"][0] < plan()["J.2"][0]
