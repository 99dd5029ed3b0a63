"""Chances and safe dates, results, and work to take from another list."""

from playwright.sync_api import expect

from tests.support.browser import MARKUP, button, look
from tests.support.shops import at, event, job, shop, spans


def test_orders_show_their_chances_and_results_what_happened(page, api):
    done = [job(f"H{number}", {MARKUP: 10}, due=at(70)) for number in range(5)]
    starts = {f"H{number}.1": (MARKUP, 10 * number) for number in range(5)}
    body = shop(*done, job("J", {"B": 60}, due=at(3000)), machines=[MARKUP, "B"], schedule={**starts, "J.1": ("B", 80)})
    api.create(body | {"progress": "reported"})
    for number in range(5):
        api.tell(event("operation_started", 15 * number, f"H{number}.1"))
        api.tell(event("operation_finished", 15 * number + 15, f"H{number}.1"))
    page.goto("/")
    button(page, "Orders").click()
    expect(page.locator('#orders .open [data-label="On time"]')).to_have_text("over 99%")
    expect(page.locator('#orders .open [data-label="Safe by"]')).to_contain_text("Mon 4 Jan 0")
    look(page)
    button(page, "Results").click()
    expect(page.locator("#results-title")).to_have_text("80% on time, of 5 finished orders")
    expect(page.locator("#results")).to_contain_text(f"{MARKUP}50% longer than planned")
    look(page)


def test_a_machine_with_nothing_ready_takes_work_from_another_list(page, api):
    jobs = job("J", {"A": 60}, {"B": 10}), *(job(name, {"A": 10, "B": 10}) for name in "IK")
    starts = {"J.1": ("A", 0), "J.2": ("B", 60), "I.1": ("A", 60), "K.1": ("A", 70)}
    api.create(shop(*jobs, schedule=starts, progress="reported"))
    page.goto("/machine#s/B")
    expect(page.locator("#why")).to_have_text("I is waiting at A, and nothing on this list can start now.")
    look(page)
    page.locator("#next").get_by_role("button", name="J, 2").click()
    expect(page.locator("#current")).to_contain_text("Its parts are not here yet")
    page.locator("#offers").get_by_role("button", name="K, 1").click()
    button(page, "Start").click()
    button(page, "Report").click()
    expect(page.locator("#current")).to_contain_text("Running K")
    assert spans(api.get("schedule"))["K.1"][0] == "B"
