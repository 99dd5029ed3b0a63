"""What a planner does on a page, and what every page must satisfy."""

import re
from io import BytesIO

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pypdf import PdfReader

MARKUP = "<img src=x onerror=alert(1)>"
AS_IT_IS = "Import it with machines that never close"
# Choosing from a list takes two clicks, and a file one more than its button; typing takes none.
COUNT_CLICKS = """
  addEventListener("click", (event) => event.isTrusted && sessionStorage.clicks++, true);
  const costs = { "select-one": 2, file: 1 };
  addEventListener("change", ({ target }) => (sessionStorage.clicks -= -(costs[target.type] ?? 0)), true);
  addEventListener("input", ({ target }) => target.list && sessionStorage.clicks++, true);
"""
LOSE_AN_ANSWER = """(path) => {
  const usual = fetch;
  window.fetch = async (address, options) => {
    const answer = await usual(address, options);
    if (!address.endsWith(path)) return answer;
    window.fetch = usual;
    window.hasLostAnAnswer = true;
    throw new TypeError("The network is gone");
  };
}"""


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def menu(page, name, entry):
    page.locator("header").get_by_role("button", name=name, exact=True).click()
    button(page, entry).click()


def choose_file(page, name, content):
    """By a click, as `set_input_files` would not wait for the dialog to open."""
    with page.expect_file_chooser() as chooser:
        page.get_by_label("File", exact=True).click()
    chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def commit(page):
    button(page, "Commit…").click()
    button(page, "Commit").click()


def look(page):
    """No serious finding of axe, nothing wider than the screen, and no user's text that has become markup."""
    findings = Axe().run(page).response["violations"]
    serious = [one for one in findings if one["impact"] in {"serious", "critical"}]
    assert [(one["id"], one["nodes"][0]["target"]) for one in serious] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
    assert page.locator("img:not(h1 > img)").count() == 0


def reveal(page, step):
    """Selects it in the chart, and scrolls there."""
    page.locator("gantt-charts").evaluate("(charts, step) => charts.board.reveal(step)", step)


def sign_in(page, key):
    page.get_by_label("Key", exact=True).fill(key)
    button(page, "Sign in").click()


def lose_the_next_answer(page, path):
    """The request arrives, and its answer does not."""
    page.evaluate(LOSE_AN_ANSWER, path)


def report(phone):
    button(phone.locator("#change"), "Report").tap()
    expect(phone.locator("#change")).to_have_count(0)


def like(pattern):
    """A text on a page may span several lines."""
    return re.compile(pattern, re.DOTALL)


def printed(page):
    """The text of each sheet of paper."""
    return [sheet.extract_text() for sheet in PdfReader(BytesIO(page.pdf())).pages]
