"""What a planner types arrives as it was typed, once, and can be found and taken back."""

from playwright.sync_api import expect

from tests.support.browser import button, commit, like, lose_the_next_answer, menu
from tests.support.shops import DAY, RUSH, at, insertion, job, minute, shop, small_shop, spans, step


def test_a_rush_order_keeps_its_edited_routing_and_arrives_without_moving_the_clock(page, api):
    model = job("J", step({"A": 2}, per_unit=3), step({"B": 0}, per_unit=1), quantity=4)
    api.create(shop(model, schedule={"J.1": ("A", 0), "J.2": ("B", 14)}))
    page.goto("/")
    button(page, "Rush order").click()
    page.get_by_label("Order", exact=True).fill("R")
    page.get_by_label("Copy the routing").fill("J")
    durations = page.get_by_label("Duration", exact=True)
    expect(durations).to_have_count(2)
    durations.last.fill("50")
    page.get_by_label("Quantity", exact=True).fill("10")
    page.get_by_label("Arrives").fill("2027-01-05T06:00")
    page.get_by_label("Due").fill("2027-01-05T09:00")
    page.reload()
    expect(durations.first).to_have_value("32")
    expect(durations.last).to_have_value("50")
    button(page, "Find schedules").click()
    expect(page.locator("#sentence")).to_contain_text(like("R is done Tue 07:22, on time.*is safe to promise"))
    commit(page)
    expect(page.locator("#notice")).to_contain_text("Committed")
    assert minute(api.get("/v1/shops/s")["now"]) == 0
    assert spans(api.get("schedule"))["R.2"] == ("B", DAY + 32, DAY + 82)


def test_the_safe_date_comes_to_an_alternative_that_was_first_seen_during_the_search(page, api):
    def as_during_the_search(route):
        body = route.fetch().json()
        if "status" in body:
            body["status"] = "running"
        for order in body.get("new_jobs", []):
            order.pop("safe_end", None)
        route.fulfill(json=body)

    api.create(small_shop())
    api.solve(insertion("e", 2, RUSH, solve={"objective": "delivery"}))
    page.route("**/runs/**", as_during_the_search)
    page.goto("/")
    expect(page.locator("#run-status")).to_contain_text("best so far")
    expect(page.locator("#sentence")).to_contain_text("R is done")
    expect(page.locator("#sentence")).not_to_contain_text("safe to promise")
    page.unroute_all(behavior="wait")
    expect(page.locator("#sentence")).to_contain_text("safe to promise")


def test_refusals_are_in_a_planners_words(page, api):
    page.refusals = ["status of 422"]
    api.create(small_shop(resources=[{"id": "crew", "capacity": 2}]))
    page.goto("/")
    button(page, "Rush order").click()
    page.get_by_label("Order", exact=True).fill("J")
    page.get_by_label("Duration", exact=True).fill("10")
    button(page, "Find schedules").click()
    expect(page.locator("#order .errors")).to_have_text("There is already an order J.")
    page.get_by_label("Order", exact=True).fill("R")
    expect(page.locator("#order .errors li")).to_have_count(0)
    button(page, "Cancel").click()
    menu(page, "Change", "Off sick")
    page.locator("#change [name=amount]").fill("0")
    expect(page.locator("#change .errors")).to_have_text("The amount must be more than 0.")


def test_a_change_whose_answer_is_lost_counts_once_and_can_be_undone(page, api):
    page.refusals = ["ERR_FAILED", "status of 422"]
    api.create(shop(job("J", {"A": 60}, due=at(600)), schedule={"J.1": ("A", 0)}))
    page.goto("/")
    menu(page, "Change", "Breakdown")
    until = page.locator("#change [name=until]")
    until.fill("2027-01-04T08:00")
    expect(button(page, "Apply")).to_be_enabled()
    page.route("**/pulse", lambda route: route.abort())
    lose_the_next_answer(page, "/events")
    button(page, "Apply").click()
    expect(page.locator("#change .errors")).to_contain_text("it is not known whether this arrived")
    until.fill("2027-01-04T09:00")
    button(page, "Apply").click()
    expect(page.locator("#change .errors")).to_contain_text("What you sent before did arrive")
    page.unroute("**/pulse")
    button(page, "Close").click()
    assert spans(api.get("schedule"))["J.1"][2] == 180
    button(page, "Undo").click()
    button(page.locator("#change"), "Undo").click()
    expect(page.locator("#notice")).to_contain_text("Done: Undo")
    assert spans(api.get("schedule"))["J.1"][2] == 60


def test_a_change_that_arrived_as_it_is_typed_closes_its_dialog(page, api):
    api.create(small_shop())
    page.goto("/")
    menu(page, "Change", "Breakdown")
    expect(button(page, "Apply")).to_be_enabled()
    lose_the_next_answer(page, "/events")
    button(page, "Apply").click()
    expect(page.locator("#notice")).to_contain_text("Done")
    assert api.get("/v1/shops/s")["version"] == 2


def test_history_has_a_rush_order_and_says_what_was_taken_back(page, api):
    api.create(small_shop())
    page.goto("/")
    button(page, "Rush order").click()
    page.get_by_label("Order", exact=True).fill("R")
    page.get_by_label("Duration", exact=True).fill("10")
    button(page, "Find schedules").click()
    menu(page, "More", "History")
    button(page, "Take back: New: R").click()
    button(page.locator("#change"), "Undo").click()
    expect(page.locator("#notice")).to_contain_text("Done")
    menu(page, "More", "History")
    expect(page.locator("#history tbody td:first-child")).to_have_text(
        ["Taken back: New: R", "New: R (taken back)", "The shop was set up with this schedule"]
    )
