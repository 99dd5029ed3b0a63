"""Shifts, crews, tools and machines are renamed and removed, and a shop changes how its progress is known."""

import json

import pytest

from tests.support.shops import DAY, QUICK, WEEKDAYS, at, event, insertion, job, shop, spans, step, time_passes

NAMES = {"machines": {"Lathe": "Turn"}, "resources": {"crew": "team", "die": "mould"}, "calendars": {"days": "early"}}


def change(api, minute, expect=202, **fields):
    return api.tell(event("plant_change", minute, **fields) | {"id": f"plant-{minute}"}, expect)


def the_shop(api):
    return api.get("/v1/shops/s")


def names_in(api, part):
    return [one if isinstance(one, str) else one["id"] for one in the_shop(api)[part]]


def busy_plant(api):
    """Every field that can hold a name has one."""
    machines = [{"id": "Lathe", "calendar": "days", "needs": [{"resource": "crew"}]}, {"id": "B"}]
    resources = [{"id": "crew", "capacity": [{"amount": 2, "calendar": "days"}]}, {"id": "die", "stays": True}]
    rated = step({"Lathe": 10, "B": 30}, per_unit={"Lathe": 1, "B": 1}, setup={"Lathe": 2}, needs=[{"resource": "die"}])
    jobs = [job(name, rated, {"B": 5}, quantity=8) for name in "JKL"]
    starts = {"J.1": ("Lathe", 0), "K.1": ("Lathe", 20), "L.1": ("Lathe", 100)}
    starts |= {"J.2": ("B", 30), "K.2": ("B", 50), "L.2": ("B", 130)}
    routes = [{"from": "Lathe", "to": "B", "duration": 3}]
    plant = {"machines": machines, "resources": resources, "calendars": {"days": WEEKDAYS}, "transport": routes}
    api.create(shop(*jobs, schedule=starts, defaults=QUICK | {"overtime_calendar": "days"}, **plant))
    api.tell(event("operation_finished", 20, "J.1", machine="Lathe", who=["crew"]))
    api.tell(event("operation_paused", 25, "K.1", until=at(40)))
    api.tell(event("pin", 26, "L.1", start=at(200)))
    api.tell(event("closure", 26, start=at(300), end=at(330), machines=["Lathe"], resources=["crew"]))


def with_new_names(document):
    text = json.dumps(document)
    for names in NAMES.values():
        for old, new in names.items():
            text = text.replace(f'"{old}"', f'"{new}"')
    return json.loads(text.replace('"early": ["mon"', '"days": ["mon"'))


def test_a_rename_changes_every_name_and_nothing_else(api):
    busy_plant(api)
    before, places = the_shop(api), spans(api.get("schedule"))
    effect = api.post("events/preview", event("plant_change", 26, rename=NAMES))
    assert (effect["orders"], effect["edits"], effect["retimed_machines"]) == ([], [], [])
    run = change(api, 26, rename=NAMES)["id"]
    assert the_shop(api) == with_new_names(before) | {"version": before["version"] + 1, "run": run}
    assert with_new_names(places) == json.loads(json.dumps(spans(api.get("schedule"))))
    api.commit(api.finish(run)[0], "recommended")
    api.tell(event("operation_resumed", 45, "K.1", machine="Turn"))


def test_a_rename_is_taken_back(api):
    busy_plant(api)
    before = the_shop(api)
    change(api, 26, rename=NAMES)
    api.tell(event("retraction", 26, event="plant-26"))
    assert all(the_shop(api)[part] == before[part] for part in ("machines", "resources", "calendars", "jobs"))


def test_orders_in_the_archive_follow_a_swap_of_names(api):
    api.create(
        shop(job("J", {"A": 60}, due=at(70)), job("K", {"B": 5}), schedule={"J.1": ("A", 0), "K.1": ("B", 12 * DAY)})
    )
    api.tell(event("operation_started", 0, "J.1"))
    api.tell(event("operation_finished", 60, "J.1"))
    for day in (9, 10, 11):
        api.tell(time_passes(day * DAY))
    api.get("jobs/J", 404)
    change(api, 11 * DAY, rename={"machines": {"A": "B", "B": "A"}})
    assert {one["id"]: one["steps"] for one in api.get("results")["machines"]} == {"B": 1, "A": 0}
    api.tell(event("operation_finished", 80, "J.1"))
    assert spans(api.get("schedule"))["J.1"] == ("B", 0, 80)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"rename": {"machines": {"Lathe": "B"}}}, "another machine has or had that name"),
        ({"rename": {"resources": {"nobody": "x"}}}, "there is no resource nobody"),
        ({"rename": {"resources": {"crew": "x", "die": "x"}}}, "another resource has or had that name"),
        ({"remove": {"machines": ["Lathe"]}}, "before job K, operation 1 is finished there"),
        ({"remove": {"resources": ["crew"]}}, "as machine Lathe needs it"),
        ({"remove": {"resources": ["die"]}}, "as job L needs it"),
        ({"remove": {"calendars": ["days"]}}, "as machine Lathe needs it"),
        ({"remove": {"machines": ["B"]}}, "would have no machine left without B"),
        ({"rename": {}}, "name at least one of"),
    ],
)
def test_what_cannot_be_is_refused_whole(api, fields, words):
    busy_plant(api)
    before = the_shop(api)
    assert words in change(api, 26, 422, **fields)["detail"]
    assert the_shop(api) == before


def two_saws(api):
    machines = [{"id": name, "groups": ["Saws"], "calendar": "days"} for name in ("A", "B")]
    machines[1] |= {"calendar": "late", "needs": [{"resource": "crew"}]}
    jobs = job("J", {"Saws": 10}, {"A": 500}), job("K", {"Saws": 10}), job("L", {"A": 10, "B": 10})
    starts = {"J.1": ("B", 0), "J.2": ("A", 10), "K.1": ("B", 60), "L.1": ("B", 70)}
    calendars = {"days": WEEKDAYS, "late": WEEKDAYS}
    api.create(shop(*jobs, machines=machines, resources=[{"id": "crew"}], calendars=calendars, schedule=starts))
    return change(api, 30, remove={"machines": ["B"], "resources": ["crew"], "calendars": ["late"]})


def test_a_removed_machine_hands_over_its_open_work_and_keeps_its_past(api):
    run = two_saws(api)["id"]
    assert [names_in(api, part) for part in ("machines", "resources", "calendars")] == [["A"], [], ["days"]]
    api.commit(api.finish(run)[0], "recommended")
    places = spans(api.get("schedule"))
    assert (places["J.1"], places["K.1"][0], places["L.1"][0]) == (("B", 0, 10), "A", "A")
    assert "there is no machine B" in api.tell(event("machine_up", 40, machine="B"), 422)["detail"]
    api.solve(insertion("e", 40, job("R", {"B": 5})))
    assert api.post("events/preview", time_passes(41))["edits"] == []


def test_the_export_of_a_shop_with_a_removed_machine_opens_again(api):
    two_saws(api)
    workbook = api.send("GET", "schedule/export").content
    reply = api.send("POST", "/v1/shops/import", content=workbook, params={"id": "copy"})
    assert reply.status_code == 201, reply.text
    assert spans(api.get("/v1/shops/copy/schedule")) == spans(api.get("schedule"))


def test_a_removed_machine_comes_back_when_it_is_described_again(api):
    two_saws(api)
    run = change(api, 40, machines=[{"id": "B", "groups": ["Saws"]}])["id"]
    assert names_in(api, "machines") == ["A", "B"]
    _, listing = api.finish(run)
    assert spans(listing["alternatives"][-1])["K.1"][0] == "B"


def rows_of(api):
    rows = api.get("schedule")["gantt"]["operations"]
    return {row["job"]: (row["state"], row.get("assumed", False)) for row in rows}


def test_what_was_assumed_stays_assumed_once_progress_is_reported(api):
    jobs = [job(name, {"A": 20}, due=at(50)) for name in "JKL"]
    api.create(shop(*jobs, schedule={"J.1": ("A", 0), "K.1": ("A", 20), "L.1": ("A", 40)}))
    places = spans(api.get("schedule"))
    assert [one["code"] for one in change(api, 30, progress="reported")["messages"]] == ["taken_as_started"]
    assert (the_shop(api)["progress"], spans(api.get("schedule"))) == ("reported", places)
    assert rows_of(api) == {"J": ("done", True), "K": ("running", True), "L": ("planned", False)}
    assert api.get("results")["finished_orders"] == 0
    api.tell(time_passes(100))
    assert spans(api.get("schedule"))["L.1"] == ("A", 100, 120)
    api.tell(event("operation_finished", 101, "K.1"))
    assert (rows_of(api)["K"], api.get("results")["finished_orders"]) == (("done", False), 1)


def test_overdue_work_is_not_assumed_done_when_reports_cease(api):
    api.create(shop(job("J", {"A": 20}), schedule={"J.1": ("A", 0)}, progress="reported"))
    change(api, 100, progress="assumed")
    assert spans(api.get("schedule")) == {"J.1": ("A", 100, 120)}
    api.tell(time_passes(110))
    assert rows_of(api) == {"J": ("running", True)}
