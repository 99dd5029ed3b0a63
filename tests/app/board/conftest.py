"""A real browser, whose own time zone is not the shop's."""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.chromium import launch

expect.set_options(timeout=30_000)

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
    with sync_playwright() as playwright:
        browser = launch(playwright)
        if not browser:
            pytest.skip("Chromium is not installed; set TEST_CHROMIUM to run these tests")
        yield browser
        browser.close()


@pytest.fixture
def page(browser, processes, api, request):
    """Fails on any console error other than the browser's own note of an expected refusal."""
    address = str(processes.serve(api.service.settings.database).http().base_url)
    context = browser.new_context(
        base_url=address,
        timezone_id="America/Denver",
        **getattr(request, "param", {"viewport": {"width": 1400, "height": 900}}),
    )
    context.add_init_script(AS_IN_AN_OLD_BROWSER)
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
