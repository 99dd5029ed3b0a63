"""Pauses, scrap and holds on the board, and two planners at one order."""

from playwright.sync_api import expect

from tests.support.browser import button, look, menu
from tests.support.shops import at, event, job, shop, spans


def apply(page):
    button(page, "Apply").click()
    expect(page.locator("#change")).to_have_count(0)


def open_order(page, name):
    button(page, "Orders").click()
    button(page, f"Change {name}").click()


def test_pause_scrap_and_resume(page, api):
    order = job("J", {"A": 20}, {"machines": {"B": 0}, "per_unit": 1}, quantity=10)
    api.create(shop(order, job("K", {"A": 10}), schedule={"J.1": ("A", 0), "J.2": ("B", 20), "K.1": ("A", 20)}))
    api.tell(event("operation_progress", 5, "J.1", remaining=15))
    page.goto("/")
    menu(page, "Change", "Pause")
    page.get_by_label("Until, if known").fill("2027-01-04T06:30")
    apply(page)
    assert spans(api.get("schedule"))["J.2"] == ("B", 45, 55)

    page.locator("#upper .scroller").press("ArrowRight")
    expect(page.locator("#selection span")).to_contain_text("J, 1, on A. Mon 06:00 to Mon 06:05, paused")
    page.locator("#upper .scroller").press("ArrowRight")
    expect(page.locator("#selection span")).to_contain_text("Mon 06:30 to Mon 06:45, paused. The rest, after a pause")
    look(page)
    button(page, "Lists").click()
    expect(page.locator("#lists tbody tr").first).to_contain_text("J1 (the rest)10Mon 4 Jan 06:30Mon 4 Jan 06:45")

    menu(page, "Change", "Scrap")
    page.get_by_label("Pieces lost in this step so far").fill("4")
    expect(page.locator("#change .effect")).to_contain_text("J will fall short")
    apply(page)
    menu(page, "Change", "Resume")
    page.get_by_label("Running again since").fill("2027-01-04T06:10")
    apply(page)
    assert spans(api.get("schedule"))["J.2"] == ("B", 25, 31)
    menu(page, "More", "History")
    page.get_by_label("With the reports").check()
    expect(page.locator("#history tbody")).to_contain_text("J, 1 was resumed")


def test_a_change_sends_only_what_was_touched(page, api):
    api.create(shop(job("J", {"A": 10}, due=at(60)), schedule={"J.1": ("A", 5)}))
    page.goto("/")
    open_order(page, "J")
    expect(page.locator("#change .effect")).to_have_text("Change something to see its effect.")
    expect(button(page, "Apply")).to_be_disabled()
    api.tell(event("job_change", 0, job="J", weight=7))
    page.get_by_label("On hold").check()
    apply(page)
    changed = api.get("jobs/J")["job"]
    assert (changed["weight"], changed["hold"]) == (7, True)
    expect(page.locator("#orders tbody")).to_contain_text("on hold")


def test_a_menu_closes_on_escape_and_on_a_click_elsewhere(page, api):
    api.create(shop(job("J", {"A": 10}), schedule={"J.1": ("A", 0)}))
    page.goto("/")
    opener = button(page.locator("header"), "Change")
    opener.click()
    button(page, "Breakdown").press("Escape")
    expect(button(page, "Breakdown")).to_be_hidden()
    expect(opener).to_be_focused()
    opener.click()
    expect(button(page, "Breakdown")).to_be_visible()
    page.locator("#clock").click()
    expect(button(page, "Breakdown")).to_be_hidden()


def test_a_lot_is_split_with_its_effect_shown_first_and_can_be_undone(page, api):
    order = job("<b>J</b>", {"machines": {"A": 10, "B": 10}, "per_unit": 1}, quantity=100, due=at(90))
    api.create(shop(order, schedule={"<b>J</b>.1": ("A", 0)}))
    page.goto("/")
    button(page, "Orders").click()
    button(page, "<b>J</b>").click()
    button(page, "Split…").click()
    expect(page.locator("#change .effect")).to_contain_text("<b>J</b>-2")
    look(page)
    assert spans(api.get("schedule")) == {"<b>J</b>.1": ("A", 0, 110)}
    button(page, "Split the order").click()
    expect(page.locator("#change")).to_have_count(0)
    assert spans(api.get("schedule")) == {"<b>J</b>.1": ("A", 0, 60), "<b>J</b>-2.1": ("B", 0, 60)}

    button(page, "Undo").click()
    button(page.locator("#change"), "Undo").click()
    expect(page.locator("#orders tbody tr")).to_have_count(1)
    assert spans(api.get("schedule")) == {"<b>J</b>.1": ("A", 0, 110)}


def test_the_shop_is_told_to_start_just_in_time_and_then_no_longer(page, api):
    defaults = {"objective": "weighted_tardiness", "iterations": 2}
    api.create(shop(job("J", {"A": 10}, due=at(60)), schedule={"J.1": ("A", 5)}, defaults=defaults))
    page.goto("/")
    for timing in ({"timing": "just_in_time"}, {}):
        menu(page, "Change", "What the shop aims for")
        page.get_by_label("Start orders just in time").click()
        apply(page)
        assert api.get("/v1/shops/s")["defaults"] == defaults | timing
