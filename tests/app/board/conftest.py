"""A real browser, whose own time zone is not the shop's."""

import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.launching import launch_chromium, launch_firefox

expect.set_options(timeout=30_000)

DESK = {"viewport": {"width": 1400, "height": 900}}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}

# What the oldest browsers in docs/board.md lack, and a page might be tempted to use.
AS_IN_AN_OLD_BROWSER = """
for (const [owner, names] of [
  [window, ["OffscreenCanvas"]],
  [Map, ["groupBy"]],
  [Object, ["groupBy"]],
  [Array, ["fromAsync"]],
  [Promise, ["withResolvers"]],
  [AbortSignal, ["any", "timeout"]],
  [Array.prototype, ["toSorted", "toSpliced", "toReversed", "with"]],
  [Set.prototype, ["union", "intersection", "difference"]],
  [HTMLElement.prototype, ["showPopover", "hidePopover", "togglePopover"]],
  [CanvasRenderingContext2D.prototype, ["roundRect"]],
]) for (const name of names) delete owner[name];
"""


@pytest.fixture(scope="module")
def browser():
    firefox = os.environ.get("TEST_FIREFOX")
    with sync_playwright() as playwright, pytest.MonkeyPatch.context() as monkeypatch:
        browser = launch_firefox(playwright, firefox, monkeypatch) if firefox else launch_chromium(playwright)
        if not browser:
            pytest.skip("Chromium is not installed; set TEST_CHROMIUM to run these tests")
        yield browser
        browser.close()


@pytest.fixture
def new_page(browser, processes, api):
    """Each page is somebody else's. It fails on any console error but the browser's own note of an expected refusal."""
    address = str(processes.serve(api.service.settings.database).http().base_url)
    pages = []

    def new_page(device=DESK):
        # Firefox cannot pretend to be a phone's browser, but it takes the size and the touch.
        if browser.browser_type.name == "firefox":
            device = {name: value for name, value in device.items() if name != "is_mobile"}
        context = browser.new_context(base_url=address, timezone_id="America/Denver", **device)
        context.add_init_script(AS_IN_AN_OLD_BROWSER)
        page = context.new_page()
        page.refusals, page.faults = [], []
        own = (address, "blob:", "data:")
        page.on("pageerror", lambda error: page.faults.append(error.message))
        page.on("dialog", lambda dialog: page.faults.append(dialog.message))
        page.on(
            "console", lambda line: line.type == "error" and page.faults.append(f"{line.text} {line.location['url']}")
        )
        page.on("request", lambda request: request.url.startswith(own) or page.faults.append(request.url))
        pages.append(page)
        return page

    yield new_page
    for page in pages:
        page.context.close()
    assert [fault for page in pages for fault in page.faults if not any(one in fault for one in page.refusals)] == []


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def phone(new_page):
    return new_page(PHONE)
