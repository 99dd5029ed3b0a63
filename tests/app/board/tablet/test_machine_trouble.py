"""The page at a machine, when the network, the key, the machine or the oven's load is not as planned."""

from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from app.service.admin.keys import Role, create_key
from tests.support.browser import button, like, look, lose_the_next_answer, report, sign_in
from tests.support.features.ovens import OVEN, heated, with_ovens
from tests.support.shops import event, job, shop, spans

A_REQUEST = timedelta(seconds=2)  # The page knows the service's clock only to within that.


def reports_in(api):
    return [one["body"] for one in api.get("events")["events"]]


def at_the_wall_clock(api, began):
    planned = [
        {"job": name, "operation": "1", "machine": "A", "start": (began + timedelta(hours=hours)).isoformat()}
        for hours, name in enumerate("JK")
    ]
    body = shop(job("J", {"A": 60}), job("K", {"A": 60}), clock="wall", progress="reported")
    api.create(body | {"start": began.isoformat(), "schedule": planned})


def test_reports_wait_for_the_network_and_arrive_once_with_their_own_times(phone, api):
    phone.refusals = ["ERR_FAILED"]
    at_the_wall_clock(api, datetime.now(UTC).replace(second=0, microsecond=0) - timedelta(hours=1))
    phone.goto("/machine#s/A")
    expect(phone.locator("#current h2")).to_contain_text("J")
    phone.route("**/v1/**", lambda route: route.abort())
    tapped = []
    for name in ("Start", "Finish", "Start"):
        button(phone, name).tap()
        expect(phone.locator("#change .effect")).to_contain_text("the report is kept and sent later")
        before = datetime.now(UTC)
        report(phone)
        tapped.append((before, datetime.now(UTC)))
    expect(phone.locator("#current")).to_contain_text(like(r"Running\s+K"))
    expect(phone.locator("#notice")).to_contain_text("3 reports are kept")
    look(phone)
    phone.reload()
    expect(phone.locator("#notice")).to_contain_text("does not answer")

    lose_the_next_answer(phone, "/events")
    phone.unroute_all()
    expect(phone.locator("#current h2")).to_contain_text("K")
    expect(phone.locator("#notice")).to_have_count(0)

    assert phone.evaluate("hasLostAnAnswer")
    reports = reports_in(api)
    kinds = [(one["type"], one["job"]) for one in reports]
    assert kinds == [("operation_started", "J"), ("operation_finished", "J"), ("operation_started", "K")]
    for one, (before, after) in zip(reports, tapped, strict=True):
        assert before - A_REQUEST <= datetime.fromisoformat(one["at"]) <= after


def test_a_report_has_the_time_of_its_tap_and_needs_no_preview(phone, api):
    phone.refusals = ["ERR_FAILED"]
    at_the_wall_clock(api, datetime.now(UTC).replace(second=0, microsecond=0) - timedelta(hours=1))
    phone.goto("/machine#s/A")
    phone.route("**/events/preview", lambda route: route.abort())
    button(phone, "Start").tap()
    expect(phone.locator("#change .effect")).to_contain_text("Its effect is not known")
    phone.wait_for_timeout(2 * A_REQUEST.seconds * 1000)
    before = datetime.now(UTC)
    report(phone)
    expect(phone.locator("#current .status")).to_have_text("Running")
    [start] = reports_in(api)
    assert datetime.fromisoformat(start["at"]) >= before - A_REQUEST


def test_a_kept_report_that_is_refused_stays_in_view(phone, api):
    phone.refusals = ["ERR_FAILED", "status of 422"]
    api.create(shop(job("J", {"A": 20}, quantity=40), progress="reported", schedule={"J.1": ("A", 0)}))
    api.tell(event("operation_started", 0, "J.1"))
    phone.goto("/machine#s/A")
    expect(button(phone, "Scrap")).to_be_visible()
    phone.route("**/v1/**", lambda route: route.abort())
    button(phone, "Scrap").tap()
    phone.get_by_label("Pieces lost").fill("50")
    report(phone)
    phone.unroute_all()
    expect(phone.locator(".refusal span")).to_have_text("Not accepted: Scrap: J, 1. J has only 40 pieces.")
    button(phone, "Dismiss").tap()
    expect(phone.locator(".refusal")).to_have_count(0)


def test_a_wrong_key_is_no_dead_end_and_each_key_has_its_own_buttons(phone, api):
    phone.refusals = ["status of 401"]
    api.create(shop(job("J", {"50%": 20}), machines=["A", "50%"], progress="reported", schedule={"J.1": ("50%", 0)}))
    operator, viewer = (create_key(api.service, role.value, role) for role in (Role.OPERATOR, Role.VIEWER))
    phone.goto("/machine#s/50%")
    sign_in(phone, "wrong")
    expect(phone.locator("#sign-in .errors")).to_contain_text("unknown or revoked")
    sign_in(phone, viewer)
    expect(phone.locator("#current h2")).to_contain_text("J")
    expect(button(phone, "Start")).to_have_count(0)
    button(phone, "Sign out").tap()
    sign_in(phone, operator)
    button(phone, "Start").tap()
    expect(phone.locator("#change .effect")).to_contain_text("No order becomes late")
    report(phone)
    expect(phone.locator("#current .status")).to_have_text("Running")

    button(phone, "The machine is down").tap()
    report(phone)
    expect(phone.locator("#down")).to_contain_text("50% is down since Mon 06:00")
    expect(phone.locator("#current")).not_to_contain_text("No work is planned")
    look(phone)
    button(phone, "The machine runs again").tap()
    report(phone)
    expect(phone.locator("#down")).to_have_count(0)


def states(api):
    return {f"{row['job']}.{row['operation']}": row["state"] for row in api.get("schedule")["gantt"]["operations"]}


def test_only_what_has_come_goes_into_the_oven_and_scrap_is_booked_on_its_own_order(phone, api):
    jobs = [heated(name, machine, 20, 90, size=3) | {"quantity": 5} for name, machine in zip("JKL", "ABB", strict=True)]
    schedule = {"J.1": ("A", 20), "K.1": ("B", 0), "L.1": ("B", 20), **{f"{name}.2": ("F", 40) for name in "JKL"}}
    api.create(with_ovens(*jobs, progress="reported", schedule=schedule))
    api.tell(event("operation_finished", 20, "K.1"))
    api.tell(event("operation_finished", 40, "L.1"))
    phone.goto("/machine#s/F")
    expect(phone.locator("#current h2")).to_contain_text("K")
    button(phone, "Start").tap()
    expect(phone.get_by_label("J, 2 · size 3 · not here yet")).not_to_be_checked()
    look(phone)
    report(phone)
    assert [states(api)[key] for key in ("J.1", "J.2", "K.2", "L.2")] == ["planned", "planned", "running", "running"]

    button(phone, "Finish").tap()
    phone.get_by_label("Pieces of L lost").fill("2")
    phone.get_by_label("At", exact=True).fill("2027-01-04T08:10")
    report(phone)
    gantt = api.get("schedule")["gantt"]
    assert {one["id"]: one.get("scrap", 0) for one in gantt["jobs"]} == {"J": 0, "K": 0, "L": 2}
    assert [states(api)[key] for key in ("J.2", "K.2", "L.2")] == ["planned", "done", "done"]


def test_an_order_from_another_ovens_list_comes_without_its_load(phone, api):
    jobs = [job(name, {"machines": {"F": 90, "G": 90}, "family": "harden", "size": 4}) for name in "JK"]
    ovens = [OVEN, {"id": "G", "batch_capacity": 4}]
    api.create(shop(*jobs, machines=ovens, progress="reported", schedule={"J.1": ("F", 30), "K.1": ("F", 30)}))
    phone.goto("/machine#s/G")
    phone.locator("#offers").get_by_role("button", name="K, 1").tap()
    button(phone, "Start").tap()
    phone.get_by_label("J, 1").check()
    expect(phone.locator("#change .errors")).to_have_text("That is 8, and G holds 4.")
    phone.get_by_label("J, 1").uncheck()
    report(phone)
    assert {key: place[0] for key, place in spans(api.get("schedule")).items()} == {"J.1": "F", "K.1": "G"}
