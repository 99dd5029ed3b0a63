import os
import shutil

from playwright.sync_api import Error, Locator

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def launch_chromium(playwright):
    """Chromium from TEST_CHROMIUM, from the PATH, or Playwright's own. None if there is none."""
    path = os.environ.get("TEST_CHROMIUM") or next(
        filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
    )
    try:
        return playwright.chromium.launch(executable_path=path, args=QUIET)
    except Error:
        if os.environ.get("CI"):
            raise
        return None


def launch_firefox(playwright, path, monkeypatch):
    """A stock Firefox, which Playwright drives less well than its own."""
    fill = Locator.fill

    def fill_or_type(field, text):
        if field.get_attribute("type") != "number":
            return fill(field, text)
        field.press("Control+a")  # Its own way adds the digits to what the field holds.
        return field.press_sequentially(text)

    monkeypatch.setattr(Locator, "fill", fill_or_type)
    monkeypatch.setattr(Locator, "tap", Locator.click)  # Its taps lead to no click.
    return playwright.firefox.launch(channel="moz-firefox", executable_path=path)
