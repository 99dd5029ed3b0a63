"""What a page needs to follow a shop: its pulse, its present schedule, and its history."""

from tests.support.shops import RUSH, ZERO, at, event, insertion, job, shop, small_shop, spans


def test_the_present_schedule_slides_with_the_wall_clock(api):
    api.service.now = ZERO.timestamp
    api.create(shop(job("J", {"A": 60}, due=at(61)), schedule={"J.1": ("A", 0)}, clock="wall", progress="reported"))
    api.service.now = lambda: ZERO.timestamp() + 7200
    assert spans(api.get("schedule")) == {"J.1": ("A", 0, 60)}
    assert spans(api.get("schedule?present=true")) == {"J.1": ("A", 120, 180)}
    assert "excludes" in api.get("schedule?present=true&version=1", 422)["detail"]


def test_the_pulse_changes_with_the_shop_and_not_with_a_question(api):
    api.create(small_shop())
    first = api.get("pulse")
    api.tell(insertion("question", 0, RUSH, what_if=True))
    assert (api.get("pulse")["state"], api.get("pulse")["run"]) == (first["state"], None)
    run = api.tell(insertion("order", 0, RUSH))
    assert (api.get("pulse")["state"] != first["state"], api.get("pulse")["run"], run["by"]) == (
        True,
        run["id"],
        "local",
    )


def test_history_has_rush_orders_and_says_what_was_taken_back(api):
    api.create(small_shop())
    api.tell(insertion("rush", 1, RUSH))
    api.tell(event("operation_started", 2, "J.1"))
    api.tell(event("machine_down", 3, machine="B") | {"id": "down"})
    api.tell(event("retraction", 4, event="rush"))
    api.tell(event("retraction", 5, event="down"))
    entries = api.get("history")["entries"]
    assert [(one["version"], one["cause"]["type"], one["is_retracted"]) for one in entries] == [
        (5, "retraction", False),
        (4, "retraction", False),
        (3, "machine_down", True),
        (2, "operation_started", False),
        (None, "job_insertion", True),
        (1, "given", False),
    ]
    assert (entries[0]["takes_back"]["machine"], entries[1]["takes_back"]["jobs"], entries[4]["at"]) == (
        "B",
        ["R"],
        at(1),
    )
    first = api.get("history?limit=3&reports=false")
    second = api.get(f"history?limit=3&reports=false&after={first['next']}")
    assert ([*first["entries"], *second["entries"]], second["next"]) == ([*entries[:3], *entries[4:]], None)


def test_a_dispatch_list_says_that_its_machine_is_down(api):
    api.create(small_shop())
    api.tell(event("machine_down", 3, machine="A", until=at(9)))
    assert api.get("machines/A/dispatch")["down"] == {"start": at(3), "end": at(9)}
    api.tell(event("machine_up", 5, machine="A"))
    assert api.get("machines/A/dispatch")["down"] is None
