"""The browser tests in a stock Firefox, which Playwright drives less well than its own."""

from playwright.sync_api import Locator


def launch_firefox(playwright, path, monkeypatch):
    fill = Locator.fill

    def fill_or_type(field, text):
        if field.get_attribute("type") != "number":
            return fill(field, text)
        field.press("Control+a")  # Its own way adds the digits to what the field holds.
        return field.press_sequentially(text)

    monkeypatch.setattr(Locator, "fill", fill_or_type)
    monkeypatch.setattr(Locator, "tap", Locator.click)  # Its taps lead to no click.
    return playwright.firefox.launch(channel="moz-firefox", executable_path=path)
