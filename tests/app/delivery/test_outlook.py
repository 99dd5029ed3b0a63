"""When orders are likely to end, and what the shop's reports teach about that."""

import pytest

from app.client import Client
from tests.support.shops import DAY, QUICK, at, event, insertion, job, minute, shop, step, with_statuses


def outlook(api):
    """Maps each order to its likely end, its safe end and its chance."""
    rows = Client("s", http=api.http).outlook()["jobs"]
    return {
        row["job"]: row["end"] and (minute(row["likely_end"]), minute(row["safe_end"]), row["on_time_chance"])
        for row in rows
    }


def with_history(api, *true_times):
    """Steps of 100 minutes have taken these times on A. N, which is like them, is planned for minute 600,000."""
    jobs = [job(f"H{number}", {"A": 100}) for number in range(len(true_times))]
    starts = {f"H{number}.1": ("A", 100 * number) for number in range(len(true_times))}
    api.create(shop(*jobs, job("N", {"A": 100}), schedule={**starts, "N.1": ("A", 600_000)}, progress="reported"))
    now = 0
    for number, time in enumerate(true_times):
        api.tell(event("operation_started", now, f"H{number}.1"))
        now += time
        api.tell(event("operation_finished", now, f"H{number}.1"))
    api.tell(event("operation_started", now, "N.1"))
    likely, safe, _ = outlook(api)["N"]
    return likely - now, safe - now


@pytest.mark.parametrize("history", [(), (100,), (1 / 60,), (525_600,)], ids=["none", "one", "a second", "a year"])
def test_with_little_or_absurd_history_it_goes_by_the_usual_variation(api, history):
    likely, safe = with_history(api, *history)
    assert (likely, safe) == (pytest.approx(96, abs=5), pytest.approx(139, abs=9))


def test_a_group_that_always_takes_longer_is_expected_to(api):
    likely, safe = with_history(api, *[150] * 30)
    assert 138 < likely < 152
    assert safe < 1.25 * likely


def test_with_no_variation_orders_end_as_planned(api):
    jobs = job("J", step({"A": 60}, wait=15), {"B": 10}, due=at(99)), job("K", {"A": 60}, due=at(200))
    starts = {"J.1": ("A", 0), "J.2": ("B", 90), "K.1": ("A", 100)}
    api.create(shop(*jobs, schedule=starts, defaults={"variation": 0}))
    api.tell(event("operation_started", 0, "J.1"))
    api.tell(event("operation_progress", 20, "J.1", remaining=40))
    assert outlook(api) == {"J": (100, 100, 0), "K": (160, 160, 1)}


def test_work_that_is_overdue_is_not_expected_to_end_at_once(api):
    api.create(
        shop(job("J", {"A": 100}), job("K", {"B": 1}), schedule={"J.1": ("A", 0), "K.1": ("B", 0)}, progress="reported")
    )
    api.tell(event("operation_started", 0, "J.1"))
    api.tell(event("operation_started", 120, "K.1"))
    assert 125 < outlook(api)["J"][0] < 145


def test_an_order_that_is_pending_or_held_has_no_outlook(api):
    api.create(shop(job("J", {"A": 10}), job("K", {"A": 10}), schedule={"J.1": ("A", 5), "K.1": ("A", 15)}))
    api.tell({"id": "hold", "type": "job_change", "at": at(0), "job": "K", "hold": True})
    api.tell(insertion("e", 0, job("R", {"B": 10})))
    assert {name: bool(row) for name, row in outlook(api).items()} == {"J": True, "K": False, "R": False}


def test_urgent_orders_that_keep_coming_put_off_one_that_can_wait(api):
    routing = [{"A": 60}] * 30
    api.create(shop(job("J", *routing, due=at(50_000)), defaults={**QUICK, "variation": 0, "commit": "keep"}))
    api.work()
    alone = outlook(api)["J"][0]
    for number in range(1, 7):
        api.tell(insertion(f"e{number}", 100 * number, job(f"R{number}", {"A": 30}, due=at(100 * number + 60))))
    api.work()
    [planned] = [minute(row["end"]) for row in api.get("outlook")["jobs"] if row["job"] == "J"]
    assert alone == planned == 1800
    assert outlook(api)["J"][0] > planned + 100


def test_the_first_list_of_an_empty_shop_is_no_rate_of_new_orders(api):
    api.create(shop(schedule={}, defaults={**QUICK, "variation": 0, "commit": "recommended"}))
    jobs = [job(f"J{number}", *[{"A": 60}] * 3, due=at(500 * number)) for number in range(1, 9)]
    api.tell(insertion("backlog", 600, *jobs))
    api.work()
    rows = api.get("outlook")["jobs"]
    assert [row["safe_end"] for row in rows] == [row["end"] for row in rows]
    assert len(rows) == 8


@pytest.mark.parametrize(("due", "latest"), [(5000, 1300), (1250, 1250)])
def test_where_orders_keep_coming_one_that_can_wait_gives_way_but_is_not_made_late(api, due, latest):
    jobs = job("J", {"A": 1200}, due=at(due))
    api.create(shop(jobs, schedule={"J.1": ("A", 0)}, defaults={**QUICK, "variation": 0}))
    for number in range(1, 7):
        api.tell(insertion(f"e{number}", 10 * number, job(f"R{number}", {"B": 1})))
    likely, safe, chance = outlook(api)["J"]
    assert (1200 < likely <= safe, chance) == (True, 1)
    assert safe == pytest.approx(latest, abs=10)


def test_a_shop_with_no_work_has_an_empty_outlook(api):
    api.create(shop(job("J", {"A": 10}), schedule={"J.1": ("A", 0)}))
    api.tell(event("operation_finished", 10, "J.1"))
    api.tell(event("machine_up", 20, machine="A"))
    assert outlook(api) == {}


def with_morning_lists(api, days_a_step):
    """Steps that were planned for three days have each taken so many, as the daily lists show. N begins last."""
    count = 8
    jobs = [job(f"H{number}", {"A": 3 * DAY}) for number in range(count)] + [job("N", {"A": 3 * DAY})]
    starts = {f"{one['id']}.1": ("A", 3 * DAY * number) for number, one in enumerate(jobs)}
    api.create(shop(*jobs, schedule=starts))
    for day in range(count * days_a_step):
        running = day // days_a_step
        statuses = ["running", *["open"] * count]
        listed = [with_statuses(one["id"], status) for one, status in zip(jobs[running:], statuses, strict=False)]
        api.tell(event("job_sync", day * DAY + DAY // 2, jobs=listed, solve=QUICK))


def test_lists_teach_how_long_long_steps_take(api):
    with_morning_lists(api, 5)
    machine = api.get("results")["machines"][0]
    assert machine["ratio"] == pytest.approx(5 / 3, abs=0.05)


def test_a_forecast_allows_for_how_seldom_it_hears_from_the_floor(api):
    def margin(name, days):
        orders = job("J", {"A": 60}, release=at(10 * DAY)), job("K", {"B": 20 * DAY})
        api.create(shop(*orders, schedule={"J.1": ("A", 10 * DAY), "K.1": ("B", 0)}, id=name))
        for day in days:
            listed = [with_statuses("J", "open"), with_statuses("K", "running")]
            api.post(f"/v1/shops/{name}/events", event("job_sync", day * DAY, jobs=listed), 202)
        return minute(api.get(f"/v1/shops/{name}/outlook")["jobs"][0]["safe_end"]) - 10 * DAY - 60

    assert margin("once", [8]) < 30 < margin("daily", [6, 7, 8]) < margin("weekly", [1, 8])


@pytest.mark.parametrize("new_orders", [0, 6])
def test_a_later_run_may_save_an_order_from_waiting_but_not_from_its_own_work(api, new_orders):
    jobs = job("J", {"A": 600}), job("K", {"A": 1}, due=at(640)), job("L", {"B": 601}, due=at(640))
    api.create(shop(*jobs, schedule={"J.1": ("A", 0), "K.1": ("A", 600), "L.1": ("B", 0)}))
    for number in range(new_orders):
        api.tell(insertion(f"e{number}", 1 + number, job(f"R{number}", {"B": 1}, due=at(50_000))))
    chances = {row["job"]: row["on_time_chance"] for row in api.get("outlook")["jobs"]}
    assert chances["K"] > chances["L"] + 0.05
    assert chances["L"] == pytest.approx(0.64, abs=0.07)


def test_no_promise_is_sooner_than_the_plan(api):
    with_history(api, *[50] * 30)
    [row] = api.get("outlook")["jobs"]
    assert row["likely_end"] < row["end"] == row["safe_end"]


@pytest.mark.parametrize(("due", "is_hurried"), [(9000, False), (400, True)])
def test_where_lists_are_corrected_an_order_leaves_its_place_only_to_keep_its_date(api, due, is_hurried):
    """The rule would always take the short K first."""
    jobs = job("J", {"A": 1000}, due=at(9000)), job("K", {"A": 10}, due=at(due))
    defaults = {**QUICK, "replan": "auto", "commit": "recommended"}
    api.create(shop(*jobs, schedule={"J.1": ("A", 100), "K.1": ("A", 1100)}, progress="reported", defaults=defaults))
    for number in range(1, 7):
        api.tell(insertion(f"e{number}", 10 * number, job(f"R{number}", {"B": 1}, due=at(5000))))
    api.tell(event("job_change", 60, job="J", release=at(61)))
    likely, _, chance = outlook(api)["K"]
    assert (likely <= 400, likely >= 1100, chance) == (is_hurried, not is_hurried, 1)
