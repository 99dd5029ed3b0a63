"""The board in a real browser, whose own time zone is not the shop's."""

import re

import pytest
from playwright.sync_api import expect, sync_playwright

from app.formats.spreadsheets.reading.grids import read_workbook
from app.service.admin.keys import Role, create_key
from tests.support.browser import launch
from tests.support.shops import QUICK, RUSH, at, event, insertion, job, shop, small_shop, step

MARKUP = "<img src=x onerror=alert(1)>"
ORDERS = f"""Job;Operation;Machine;Duration;Start;Due
{MARKUP};10;Saw;10;2027-01-04 06:00;2027-01-04 06:05
K;10;Saw;10;2027-01-04 06:10;
K;10;Mill;1,500;;
"""

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        browser = launch(playwright)
        if not browser:
            pytest.skip("Chromium is not installed; set TEST_CHROMIUM to run these tests")
        yield browser
        browser.close()


@pytest.fixture
def page(browser, processes, api):
    """Fails on any console error other than the browser's own note of an expected refusal."""
    address = str(processes.serve(api.service.settings.database).http().base_url)
    context = browser.new_context(
        base_url=address, timezone_id="America/Denver", viewport={"width": 1400, "height": 900}
    )
    page, faults = context.new_page(), []
    page.refusals = []
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("dialog", lambda dialog: faults.append(dialog.message))
    page.on("console", lambda line: line.type == "error" and faults.append(line.text))
    page.on(
        "request", lambda request: request.url.startswith((address, "blob:", "data:")) or faults.append(request.url)
    )
    yield page
    context.close()
    assert [fault for fault in faults if not any(refusal in fault for refusal in page.refusals)] == []


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def commit(page):
    button(page, "Commit…").click()
    button(page, "Commit").click()


def test_from_a_spreadsheet_to_a_committed_reschedule(page, api):
    page.refusals = ["status of 422"]
    page.goto("/")
    button(page, "Import a spreadsheet").click()
    page.get_by_label("Time zone").select_option("Asia/Tokyo")
    page.get_by_label("clock follows").select_option("event")
    page.get_by_label("File", exact=True).set_input_files(
        {"name": "s.csv", "mimeType": "text/csv", "buffer": ORDERS.encode()}
    )
    expect(page.locator("#import .errors")).to_contain_text("row 4, column D (duration)")
    page.get_by_label("Decimal").select_option("comma")
    expect(page.locator("#preview")).to_contain_text("Shop s: 2 jobs with 2 operations on 2 machines")
    expect(page.locator("#preview")).to_contain_text(MARKUP)
    expect(page.locator("#preview")).to_contain_text("will aim for the least lateness")
    page.locator("#import").get_by_role("button", name="Import", exact=True).click()
    expect(page.locator("#clock")).to_have_text("Mon 4 Jan 06:00 · Asia/Tokyo")
    assert api.get("/v1/shops/s")["defaults"] == {"objective": "weighted_tardiness", "stability": "sequence"}
    expect(page.locator("#again select")).to_have_value("weighted_tardiness")

    button(page, "Rush order").click()
    expect(page.locator("#order").get_by_label("Aim for")).to_have_value("weighted_tardiness")
    page.locator("#order").get_by_label("Aim for").select_option("makespan")
    page.get_by_label("Order", exact=True).fill("R")
    page.get_by_label("Copy the routing").select_option(MARKUP)
    page.get_by_label("Arrives").fill("2027-01-04T06:02")
    button(page, "Find schedules").click()
    expect(page.locator("#run-status")).to_contain_text("Planned from Mon 06:02")
    page.locator("#pareto .point").last.click()
    expect(page.locator("#sentence")).to_have_text(
        "Rush order done Mon 06:20; all work ends 10 min sooner; 1 edit to the machines' lists; 1 order is late"
    )
    page.get_by_label("Compare with").select_option("keep")
    expect(page.locator("#lower h2")).to_have_text("Compared with: Keep the plan as it is")
    expect(page.locator("#comparison tbody tr").first.locator("td")).to_have_text(["18 min", "28 min"])
    page.get_by_text("Why R ends").click()
    expect(page.locator("#reasons details").first).to_contain_text(
        f"Bottleneck: SawMon 06:00: {MARKUP}, 10, runs on Saw"
    )
    page.locator("#upper canvas").hover(position={"x": 200, "y": 95})
    expect(page.locator("#tooltip")).to_contain_text(f"{MARKUP}, 10, on Saw")
    commit(page)
    expect(page.locator("#upper h2")).to_have_text("Current schedule, version 2")
    assert [row["machine"] for row in api.get("schedule")["gantt"]["operations"]] == ["Saw", "Mill", "Saw"]

    button(page, "History").click()
    expect(page.locator("#history tbody tr").first).to_contain_text(
        "localAn alternative was committed that moves 1 operation and places R"
    )
    button(page, "Show version 1").click()
    expect(page.locator("#upper h2")).to_contain_text("Version 1")
    button(page, "Export").click()
    with page.expect_download() as download:
        button(page, "Download").click()
    assert download.value.suggested_filename == "s-v1.xlsx"
    assert read_workbook(download.value.path().read_bytes())["Operations"][1][0] == MARKUP
    expect(page.locator("main img, dialog img")).to_have_count(0)


def test_pinning_by_keyboard_a_what_if_and_a_breakdown_on_a_tablet(page, api):
    api.create(small_shop())
    page.set_viewport_size({"width": 768, "height": 1024})
    page.goto("/")
    page.get_by_label("Rows").select_option("job")
    page.locator("#upper .scroller").focus()
    for key in ("ArrowDown", "ArrowDown", "+"):
        page.keyboard.press(key)
    expect(page.locator("#selection span")).to_contain_text("K, 1, on A. Mon 06:10 to Mon 06:20, planned")
    for key in ("Tab", "Enter", "ArrowDown"):
        page.keyboard.press(key)
    button(page, "Pin").press("Enter")
    expect(page.locator("#selection span")).to_contain_text(re.compile("K, 1, on B.*Pinned to its machine"))
    page.get_by_label("Find a job").fill("k")
    expect(page.locator("#found")).to_contain_text("1 operation")

    button(page, "What-if").click()
    page.get_by_label("Order", exact=True).fill("Q")
    page.get_by_label("Duration", exact=True).fill("5")
    button(page, "Find schedules").click()
    expect(page.locator("#run-status")).to_contain_text("the plan is untouched")
    expect(button(page, "Commit…")).to_be_hidden()
    button(page, "Back to the live plan").click()
    assert api.get("/v1/shops/s")["pending_jobs"] == []

    button(page, "Breakdown").click()
    button(page, "Report").click()
    expect(page.locator("#blocked")).to_contain_text("J, 1 needs A, which is down")
    assert page.evaluate("document.documentElement.scrollWidth") <= 768


def test_a_conflict_is_explained_and_leads_to_the_fresh_run(page, api):
    page.refusals = ["status of 409"]
    api.create(small_shop())
    api.tell(insertion("e", 2, RUSH))
    page.goto("/")
    expect(page.locator("#run-status")).to_contain_text("Planned from")
    page.get_by_label("Move 1 operation").first.check()
    expect(page.locator("#sentence")).to_contain_text("1 operation changes")
    api.tell(event("operation_finished", 10, "J.1"))
    button(page, "Commit…").click()
    api.tell(event("operation_started", 10, "K.1"))
    button(page, "Commit").click()
    expect(page.locator("#conflict")).to_contain_text("work began that this alternative would have moved")
    button(page, "Show what holds now").click()
    expect(page.locator("#run-status")).to_contain_text("Planned from Mon 06:10")
    commit(page)
    expect(page.locator("#notice")).to_contain_text("version 4")


def test_sign_in_a_live_search_a_failure_and_the_docs(page, api):
    page.refusals = ["status of 401", "status of 404", "ERR_FAILED"]
    api.create(small_shop())
    api.tell(
        insertion(
            "e", 2, job("R", {"A": 10}, due=at(5)), solve={**QUICK, "algorithm": "djaya-paper", "iterations": 1_000_000}
        )
    )
    key = create_key(api.service, "wall display", Role.VIEWER)
    page.goto("/")
    for attempt in ("wrong", key):
        page.get_by_label("Key", exact=True).fill(attempt)
        button(page, "Sign in").click()
        if attempt == "wrong":
            expect(page.locator("#sign-in .errors")).to_contain_text("unknown or revoked")
    expect(page.locator("#pareto .point")).to_have_count(3)
    expect(page.locator("#run-status")).to_contain_text("best so far")
    expect(page.get_by_text(re.compile(r"Why R is \d+ min late"))).to_be_visible()
    expect(button(page, "Rush order")).to_be_hidden()
    page.route("**/v1/me", lambda route: route.abort(), times=1)
    page.reload()
    button(page, "Try again").click()
    expect(page.locator("#board")).to_be_visible()
    page.goto("/docs")
    expect(page.get_by_text("/v1/shops/{shop}/events", exact=True).first).to_be_visible()


def test_a_copied_routing_keeps_its_lot_its_needs_and_its_wait(page, api):
    rules = {"needs": [{"resource": "crew", "amount": 1, "during": "all"}], "wait": 5}
    copied = job("K", step({"B": 2}, per_unit=3, after=[{"job": "J", "operation": "1"}], **rules), quantity=4)
    schedule = {"J.1": ("A", 0), "K.1": ("B", 10)}
    api.create(shop(job("J", {"A": 10}), copied, schedule=schedule, resources=[{"id": "crew"}]))
    page.goto("/")
    button(page, "Rush order").click()
    page.get_by_label("Order", exact=True).fill("R")
    page.get_by_label("Copy the routing").select_option("K")
    button(page, "Find schedules").click()
    expect(page.locator("#run-status")).to_contain_text("Planned from")
    (made,) = api.get("/v1/shops/s")["jobs"][-1]["operations"]
    assert {"machines": {"B": 14}, "after": [], **rules}.items() <= made.items()
