"""What would save a late order. The shift is from minute 0 to 480 of each day."""

import pytest

from app.client import Client
from app.messages.notes import Note
from app.shop.remedies import search
from app.worker import execution
from tests.support.shops import QUICK, RUSH, at, event, insertion, job, minute, shop, small_shop, spans, step
from tests.support.tiny.overtime import TinyShop

DAY = 1440
WEEKDAYS = {"weekly": [{"days": ["mon", "tue", "wed", "thu", "fri"], "from": "06:00", "to": "14:00"}]}
ON_PAPER = {"objective": "weighted_tardiness"}  # It leaves no margin.
LONG = job("J", {"A": 540}, due=at(700))


def create(api, *jobs, calendar="days", **fields):
    machines = [{"id": name, "calendar": calendar} for name in "AB"]
    fields.setdefault("defaults", ON_PAPER)
    api.create(shop(*jobs, machines=machines, calendars={"days": WEEKDAYS}, **fields))
    api.work()


def ask(api, *jobs, **solve):
    run = api.post("remedies", {"jobs": list(jobs) or None, "solve": QUICK | solve}, 202)["id"]
    api.work()
    assert api.get(f"runs/{run}")["status"] == "done"
    return api.get(f"runs/{run}/remedies")


def by_kind(api, *jobs, **solve):
    return {one["kind"]: one for one in ask(api, *jobs, **solve)["remedies"]}


def hours(remedy):
    overtime = [one for one in remedy["events"] if one["type"] == "overtime"]
    return [
        (*one.get("machines", ()), *one.get("resources", ()), minute(one["start"]), minute(one["end"]))
        for one in overtime
    ]


def late_after_a_run(api, remedy, objective="weighted_tardiness"):
    """Returns who is late in any of the alternatives."""
    for one in remedy["events"]:
        api.tell(one)
    _, listing = api.finish(api.post("runs", {"solve": QUICK | {"objective": objective}}, 202)["id"])
    return {late["job"] for one in [listing["keep"], *listing["alternatives"]] for late in one["late_jobs"]}


def test_the_least_overtime_saves_the_order_and_asking_changes_nothing(api):
    create(api, LONG, job("K", {"B": 100}))
    before = api.get("/v1/shops/s")
    remedy = by_kind(api, "J")["overtime"]
    assert api.get("/v1/shops/s") == before
    assert (remedy["overtime"], hours(remedy)) == (60, [("A", 480, 540)])
    assert (remedy["saved"], remedy["newly_late"], remedy["edits"]) == (["J"], [], 0)
    assert late_after_a_run(api, remedy) == set()


@pytest.mark.parametrize("seed", range(12))
def test_overtime_is_the_least_that_exhaustive_search_finds(api, seed):
    tiny = TinyShop(seed)
    body = tiny.body()
    api.create(body | {"defaults": body["defaults"] | ON_PAPER})
    free = [one for one in ask(api, "T")["remedies"] if one["saved"] and not one["newly_late"]]
    assert min((one["overtime"] for one in free), default=None) == tiny.least_overtime()


def test_overtime_goes_where_the_work_is_that_the_order_waits_for(api):
    create(api, job("K", {"A": 600}), job("J", {"B": 60}, due=at(DAY + 90), after=["K"]))
    remedy = by_kind(api, "J")["overtime"]
    assert (remedy["overtime"], {machine for machine, *_ in hours(remedy)}) == (90, {"A"})


def test_work_that_is_running_goes_on_into_the_evening(api):
    create(api, job("J", {"A": 500}, {"B": 30}, due=at(600)))
    api.tell(event("operation_started", 0, "J.1"))
    api.tell(event("operation_progress", 400, "J.1", remaining=110))
    remedy = by_kind(api, "J")["overtime"]
    assert hours(remedy) == [("A", 480, 510), ("B", 510, 540)]
    assert late_after_a_run(api, remedy) == set()


def test_only_as_many_of_the_crew_stay_as_the_work_needs(api):
    crew = [{"id": "operators", "capacity": 4, "calendar": "days"}, {"id": "setter", "calendar": "days"}]
    needs = [{"resource": "operators"}, {"resource": "setter", "during": "setup"}]
    create(api, job("J", step({"A": 540}, needs=needs), due=at(700)), resources=crew)
    remedy = by_kind(api, "J")["overtime"]
    assert (hours(remedy), remedy["events"][0]["amount"]) == ([("A", "operators", 480, 540)], 1)
    assert late_after_a_run(api, remedy) == set()
    [operators, _] = api.get("schedule")["gantt"]["resources"]
    assert [(minute(one["start"]), one["amount"]) for one in operators["capacity"][:2]] == [(0, 4), (480, 1)]


def test_somebody_with_the_skill_stays_at_a_machine_that_never_closes_but_nobody_who_is_sick(api):
    people = [{"id": name, "calendar": "days", "skills": ["weld"]} for name in ("first", "second")]
    create(api, job("J", step({"A": 540}, needs=[{"skill": "weld"}]), due=at(700)), resources=people, calendar=None)
    api.tell(event("closure", 0, resources=["first"], start=at(0), end=at(480)))
    api.work()
    remedy = by_kind(api, "J")["overtime"]
    assert hours(remedy) == [("A", "second", 480, 540)]
    assert late_after_a_run(api, remedy) == set()


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ({"overtime_after_shift": 0}, [("A", 5 * DAY, 5 * DAY + 60)]),
        ({"overtime_after_shift": 0, "overtime_on_saturday": 45}, None),
        ({"overtime_calendar": "sunday"}, [("A", 6 * DAY + 240, 6 * DAY + 300)]),
    ],
)
def test_the_shop_says_which_hours_overtime_may_use(api, rules, expected):
    create(api, job("J", {"A": 5 * 480 + 60}, due=at(7 * DAY)))
    sunday = [{"days": ["sun"], "from": "10:00", "to": "11:00"}]
    api.tell(event("calendar_change", 0, calendar="sunday", weekly=sunday))
    api.tell(event("defaults_change", 0, defaults=rules))
    api.work()
    remedy = by_kind(api, "J").get("overtime")
    assert (remedy and hours(remedy)) == expected


def test_no_overtime_is_proposed_during_maintenance(api):
    create(api, LONG)
    api.tell(event("closure", 0, machines=["A"], start=at(480), end=at(600)))
    api.work()
    [(_, start, end)] = hours(by_kind(api, "J")["overtime"])
    assert 600 <= start == end - 60 <= 640


def test_going_first_names_who_pays_and_holds_though_the_sum_is_worse(api):
    jobs = job("K", {"A": 100}, due=at(100), weight=50), job("L", {"A": 100}, due=at(200), weight=50)
    create(
        api, *jobs, job("J", {"A": 100}, due=at(150)), schedule={"K.1": ("A", 0), "L.1": ("A", 100), "J.1": ("A", 200)}
    )
    remedy = by_kind(api, "J")["priority"]
    assert (remedy["saved"], remedy["newly_late"]) == (["J"], ["K"])
    assert late_after_a_run(api, remedy, "makespan") == {"K"}


def test_an_order_that_can_go_first_for_nothing_needs_no_other_remedy(api):
    jobs = job("K", {"A": 100}, due=at(50)), job("J", {"A": 100}, due=at(150))
    create(api, *jobs, schedule={"K.1": ("A", 0), "J.1": ("A", 100)})
    [remedy] = ask(api, "J")["remedies"]
    assert (remedy["kind"], remedy["newly_late"], remedy["edits"]) == ("priority", [], 1)
    assert remedy["later"] == [{"job": "K", "by": 100}]


def test_dates_are_protected_until_the_shop_changes_again(api):
    jobs = job("J", {"A": 100}, due=at(100)), job("K", {"A": 100}, due=at(100), weight=9)
    create(api, *jobs, schedule={"K.1": ("A", 0), "J.1": ("A", 100)})
    rows = [
        {"job": name, "operation": "1", "machine": "A", "start": at(start)} for name, start in [("J", 0), ("K", 100)]
    ]
    solve = QUICK | {"objective": "weighted_tardiness"}
    _, listing = api.solve(event("schedule_change", 0, schedule=rows, protect=True) | {"solve": solve})
    assert listing["alternatives"][-1]["metrics"]["weighted_tardiness"] == 900
    _, listing = api.solve(insertion("more", 0, job("L", {"B": 1}), solve=solve))
    assert listing["alternatives"][-1]["metrics"]["weighted_tardiness"] == 100


def test_a_lot_is_shared_by_the_speeds_of_its_machines(api):
    create(api, job("J", step({"A": 0, "B": 0}, per_unit={"A": 1, "B": 3}), quantity=400, due=at(300)))
    remedy = by_kind(api, "J")["split"]
    assert (remedy["events"][0]["quantity"], remedy["events"][0]["new_job"], remedy["saved"]) == (100, "J-2", ["J"])
    assert late_after_a_run(api, remedy) == set()


def test_an_order_that_nothing_saves_gets_a_date_and_the_reason(api):
    create(api, job("J", {"A": 400}, due=at(100)))
    [remedy] = ask(api, "J")["remedies"]
    [promise] = remedy["promises"]
    assert (remedy["kind"], remedy["saved"], promise["due"], promise["can_be_saved"]) == (
        "due_date",
        [],
        at(400),
        False,
    )
    assert ([link["kind"] for link in promise["reason"]["chain"]], promise["reason"]["bottleneck"]) == (
        ["operation"],
        None,
    )
    assert late_after_a_run(api, remedy) == set()


def test_a_shop_that_plans_for_delivery_promises_a_safe_date(api):
    create(api, job("J", {"A": 200}, due=at(100)), defaults={"objective": "delivery"})
    assert minute(by_kind(api, "J")["due_date"]["promises"][0]["due"]) > 200


def test_all_late_orders_at_once_as_one_event_that_one_retraction_takes_back(api):
    create(api, LONG, job("K", {"B": 510}, due=at(600)), job("L", {"B": 20}, due=at(-5)))
    before = spans(api.get("schedule"))
    remedies = by_kind(api)
    assert (remedies["overtime"]["saved"], remedies["overtime"]["overtime"]) == (["J", "K"], 90)
    assert {one["job"]: one["can_be_saved"] for one in remedies["due_date"]["promises"]} == {
        "J": True,
        "K": True,
        "L": False,
    }
    Client("s", http=api.http).apply_remedy("all", at(0), remedies["overtime"], solve=QUICK)
    assert spans(api.get("schedule"))["J.1"] == ("A", 0, 540)
    api.tell(event("retraction", 0, event="all"))
    assert (spans(api.get("schedule")), api.get("/v1/shops/s").get("hours_changes", [])) == (before, [])


def test_a_remedy_survives_the_retraction_of_an_earlier_event(api):
    create(api, LONG, job("K", {"B": 100}))
    api.tell(event("job_change", 0, job="K", weight=2) | {"id": "earlier"})
    api.work()
    api.tell(event("remedy", 0, events=by_kind(api, "J")["overtime"]["events"]) | {"id": "remedy"})
    api.tell(event("retraction", 0, event="earlier"))
    assert spans(api.get("schedule"))["J.1"] == ("A", 0, 540)


def test_a_rush_order_that_awaits_a_choice_can_be_saved(api):
    create(api, job("K", {"B": 100}))
    api.solve(insertion("rush", 0, LONG))
    assert late_after_a_run(api, by_kind(api, "J")["overtime"]) == set()
    assert api.get("/v1/shops/s")["pending_jobs"] == []


def test_a_remedy_that_no_longer_fits_is_refused_whole(api):
    create(api, LONG, job("K", {"B": 100}))
    remedy = by_kind(api, "J")["overtime"]
    api.tell(event("job_cancellation", 0, jobs=["K"]))
    [cause] = api.tell(event("remedy", 0, events=remedy["events"]), 422)["errors"]
    assert cause == {"pointer": "/events/1/schedule/1", "detail": "job K, operation 1 was cancelled"}
    assert api.get("/v1/shops/s").get("hours_changes", []) == []


@pytest.mark.parametrize(
    ("changes", "fault"),
    [({"machine": "B"}, "cannot go to machine B"), ({"operation": "9"}, "has no operation 9"), ({}, "twice")],
)
def test_lists_that_cannot_be_are_refused(api, changes, fault):
    create(api, LONG)
    row = {"job": "J", "operation": "1", "machine": "A", "start": at(0)}
    assert fault in api.tell(event("schedule_change", 0, schedule=[row | changes, row]), 422)["detail"]


def test_an_unknown_order_is_refused_and_one_that_is_not_late_is_told_so(api):
    create(api, job("J", {"A": 10}, due=at(10)), job("K", {"A": 10}), job("L", {"A": 10}, due=at(0), hold=True))
    assert api.post("remedies", {"jobs": ["J", "X"]}, 422)["errors"] == [
        {"pointer": "/jobs/1", "detail": "there is no job X", "code": "no_job", "values": {"job": "X"}}
    ]
    assert "no calendar nights" in api.post("remedies", {"solve": {"overtime_calendar": "nights"}}, 422)["detail"]
    notes = ["job J is on time", "job K is without a due date, and so not late", "job L is on hold"]
    assert ask(api, "J", "K", "L").items() >= {"remedies": [], "notes": notes}.items()
    assert ask(api)["notes"] == ["no order is late"]


def test_it_can_be_cancelled_and_an_ordinary_run_has_no_remedies(api):
    create(api, LONG)
    run = api.post("remedies", {}, 202)["id"]
    assert api.post(f"runs/{run}/cancel")["status"] == "cancelled"
    api.work(run)
    assert api.get(f"runs/{run}/remedies") == {"remedies": [], "notes": [], "messages": []}
    api.get(f"runs/{api.post('runs', {}, 202)['id']}/remedies", 404)


def test_it_makes_way_for_the_run_of_an_event(api, monkeypatch):
    create(api, LONG)
    run = api.post("remedies", {"solve": QUICK}, 202)["id"]

    def meet_an_event(whole, names, effort, origin):
        api.tell(insertion("rush", 0, RUSH))
        assert effort.hurry.wait(60)
        return search.find_remedies(whole, names, effort, origin)

    monkeypatch.setattr(execution, "find_remedies", meet_an_event)
    api.work(run)
    assert api.get(f"runs/{run}/remedies")["messages"] == [Note.CUT_SHORT()]


def test_it_makes_way_for_another_shops_order_once_that_has_waited(api, monkeypatch):
    create(api, LONG)
    api.create(small_shop() | {"id": "other"})
    run = api.post("remedies", {"solve": QUICK}, 202)["id"]

    def meet_an_order(whole, names, effort, origin):
        api.post("/v1/shops/other/events", insertion("rush", 0, RUSH), 202)
        assert effort.hurry.wait(60)
        return search.find_remedies(whole, names, effort, origin)

    monkeypatch.setattr(execution, "LONGEST_WAIT_FOR_REMEDIES", 0)
    monkeypatch.setattr(execution, "find_remedies", meet_an_order)
    api.work(run)
    assert api.get(f"runs/{run}/remedies")["messages"] == [Note.CUT_SHORT()]


def test_the_time_limit_ends_a_search_that_counts_iterations(api):
    create(api, LONG)
    run = api.post("remedies", {"solve": {"iterations": 10**6, "time_limit": 0.001}}, 202)["id"]
    api.work(run)
    found = api.get(f"runs/{run}/remedies")
    assert ([one["kind"] for one in found["remedies"]], found["messages"]) == (["due_date"], [Note.CUT_SHORT()])
