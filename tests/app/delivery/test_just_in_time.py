"""With the timing `just_in_time`, orders with a due date start as late as their lists allow."""

import pytest

from tests.support.shops import QUICK, at, daily, insertion, job, shop, spans, step

DAY = 1440
LATE = {**QUICK, "objective": "weighted_tardiness", "timing": "just_in_time"}
DAYS = {"calendars": {"days": daily(("06:00", "14:00"))}, "machines": [{"id": "A", "calendar": "days"}, "B"]}


def first_plan(api, *jobs, solve=None, **fields):
    api.create(shop(*jobs, solve=LATE | (solve or {}), **fields))
    api.work()
    return {name: span[1:] for name, span in spans(api.get("schedule")).items()}


def test_an_order_ends_at_its_due_date_and_one_with_none_goes_at_once(api):
    plan = first_plan(api, job("J", {"A": 30}, {"B": 10}, due=at(500)), job("K", {"C": 20}), machines="ABC")
    assert plan == {"J.1": (460, 490), "J.2": (490, 500), "K.1": (0, 20)}


def test_a_late_order_gets_no_later(api):
    assert first_plan(api, job("J", {"A": 30}, {"B": 10}, due=at(20))) == {"J.1": (0, 30), "J.2": (30, 40)}


@pytest.mark.parametrize(("pausable", "span"), [(True, (420, DAY + 40)), (False, (380, 480))])
def test_it_counts_back_through_the_night(api, pausable, span):
    assert first_plan(api, job("J", step({"A": 100}, pausable=pausable), due=at(DAY + 40)), **DAYS) == {"J.1": span}


def test_it_leaves_time_for_a_changeover(api):
    setups = [{"from": "red", "to": "blue", "duration": 15}, {"from": "blue", "to": "red", "duration": 500}]
    jobs = [job(family, step({"A": 10}, family=family), due=at(100)) for family in ("red", "blue")]
    assert first_plan(api, *jobs, machines=[{"id": "A", "setups": setups}]) == {"red.1": (65, 75), "blue.1": (90, 100)}


def test_it_leaves_time_for_a_wait_a_transport_and_another_order(api):
    jobs = job("J", step({"A": 10}, wait=20), due=at(900)), job("K", {"B": 10}, due=at(100), after=["J"])
    plan = first_plan(api, *jobs, transport=[{"from": "A", "to": "B", "duration": 5}])
    assert plan == {"J.1": (55, 65), "K.1": (90, 100)}


def test_a_step_that_passes_pieces_on_overlaps_the_next(api):
    plan = first_plan(api, job("J", step({"A": 40}, pass_on=0.25), {"B": 60}, due=at(200)))
    assert plan == {"J.1": (130, 170), "J.2": (140, 200)}


@pytest.mark.parametrize(("during", "starts"), [("all", [40, 70]), ("setup", [60, 70]), ("run", [50, 70])])
def test_two_machines_share_their_one_worker(api, during, starts):
    needs = [{"resource": "worker", "during": during}]
    jobs = [job(name, step({name: 20}, setup=10, needs=needs), due=at(100)) for name in "AB"]
    plan = first_plan(api, *jobs, resources=[{"id": "worker"}])
    assert sorted(start for start, _ in plan.values()) == starts


def test_the_search_gives_each_order_a_machine_so_that_both_can_end_on_their_date(api):
    """Timed early, the second is released just when the faster machine is free again."""
    jobs = [job(name, {"A": 10, "B": 15}, release=at(release), due=at(100)) for name, release in [("J", 0), ("K", 10)]]
    assert sorted(first_plan(api, *jobs).values()) == [(85, 100), (90, 100)]


def test_the_search_gives_up_a_saved_changeover_to_start_an_order_later(api):
    setups = [{"from": "*", "to": "*", "duration": 5}]
    orders = [("J", "red", 100), ("K", "blue", 200), ("L", "red", 300)]
    jobs = [job(name, step({"A": 10}, family=family), due=at(due)) for name, family, due in orders]
    plan = first_plan(api, *jobs, machines=[{"id": "A", "setups": setups}])
    assert plan == {"J.1": (90, 100), "K.1": (190, 200), "L.1": (290, 300)}


@pytest.mark.parametrize(("objective", "span"), [("makespan", (50, 60)), ("total_flow_time", (0, 10))])
def test_no_objective_gets_worse(api, objective, span):
    plan = first_plan(api, job("J", {"A": 10}, due=at(500)), job("K", {"B": 60}), solve={"objective": objective})
    assert plan == {"J.1": span, "K.1": (0, 60)}


def test_under_delivery_the_margin_grows_with_the_variation(api):
    ends = []
    for variation in (0, 0.1, 0.5):
        solve = LATE | {"objective": "delivery", "variation": variation}
        api.create(shop(job("J", {"A": 100}, due=at(1000)), solve=solve, defaults=solve, id=f"v{variation}"))
        api.work()
        ends.append(spans(api.get(f"/v1/shops/v{variation}/schedule"))["J.1"][2])
        [outlook] = api.get(f"/v1/shops/v{variation}/outlook")["jobs"]
        assert outlook["on_time_chance"] >= 0.9
    assert 1000 >= ends[0] > ends[1] > ends[2] > 500


@pytest.fixture
def early(api):
    jobs = job("J", {"A": 10}, {"B": 10}, due=at(300)), job("K", {"A": 10}, due=at(400))
    api.create(shop(*jobs, schedule={"J.1": ("A", 0), "J.2": ("B", 10), "K.1": ("A", 10)}))
    return api


def rush(**solve):
    return insertion("rush", 5, job("R", {"B": 10}, due=at(500)), solve=LATE | solve)


def test_keep_puts_off_only_the_new_order_and_begun_work_stays(early):
    run, listing = early.solve(rush())
    assert spans(listing["keep"]) == spans(early.get("schedule")) | {"R.1": ("B", 490, 500)}
    early.commit(run, listing["alternatives"][0])
    starts = {name: span[1] for name, span in spans(early.get("schedule")).items()}
    assert starts == {"J.1": 0, "J.2": 290, "K.1": 390, "R.1": 490}


@pytest.mark.parametrize(("solve", "start"), [({"stability": "start", "tolerance": 30}, 40), ({"frozen": 60}, 10)])
def test_it_adds_no_move_and_spares_frozen_work(early, solve, start):
    [alternative] = early.solve(rush(**solve))[1]["alternatives"]
    assert (alternative["metrics"]["moved_operations"], spans(alternative)["K.1"][1]) == (0, start)


def test_under_delivery_the_recommended_plan_has_the_timing(early):
    run, _ = early.solve(rush(objective="delivery", stability="sequence"))
    early.commit(run, "recommended")
    assert 200 < spans(early.get("schedule"))["K.1"][1] < 390


def test_a_pinned_start_stays_and_holds_what_comes_before(early):
    early.tell({"id": "pin", "type": "pin", "at": at(0), "job": "J", "operation": "2", "start": at(100)})
    run = early.post("runs", {"solve": LATE}, 202)
    plan = spans(early.finish(run["id"])[1]["alternatives"][0])
    assert (plan["J.1"][1], plan["J.2"][1]) == (90, 100)
