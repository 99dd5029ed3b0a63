"""The headline and the views say what to expect, at the shop's clock."""

from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from app.messages.notes import Note
from app.messages.warnings import Warn
from tests.support.browser import button, like, look
from tests.support.shops import DAY, at, job, shop, time_passes


def test_with_the_wall_clock_an_order_on_which_nothing_is_reported_becomes_late(page, api):
    began = datetime.now(UTC).replace(second=0, microsecond=0) - timedelta(hours=3)
    order = job("J", {"A": 60}, due=(began + timedelta(minutes=61)).isoformat())
    planned = [{"job": "J", "operation": "1", "machine": "A", "start": began.isoformat()}]
    api.create(shop(order, clock="wall", progress="reported") | {"start": began.isoformat(), "schedule": planned})
    page.goto("/")
    expect(page.locator("#headline")).to_contain_text("1 order is late.")
    expect(button(page, "First, find J a new date")).to_be_visible()
    button(page, "Orders").click()
    expect(page.locator("#orders tbody tr")).to_contain_text(like(r"(2 h 59 min|3 h( \d min)?) late"))
    button(page, "Load").click()
    expect(page.locator("#load-title")).to_contain_text("The bottleneck is A")


def test_orders_that_the_plan_only_just_keeps_are_in_the_headline(page, api):
    jobs = [job(name, {"A": 60}, due=at(60 * number + 1)) for number, name in enumerate("JKL", 1)]
    api.create(shop(*jobs, progress="reported", schedule={"J.1": ("A", 0), "K.1": ("A", 60), "L.1": ("A", 120)}))
    page.goto("/")
    headline = page.locator("#headline")
    expect(headline).to_contain_text(like(r"No order is late in the plan; .*(at risk|likely to be late)"))
    look(page)
    headline.get_by_role("button", name="First, look at").click()
    expect(page.locator("#card")).to_be_visible()


def test_only_a_shop_with_time_to_spare_is_expected_on_time(page, api):
    api.create(shop(job("J", {"A": 60}, due=at(3 * DAY)), schedule={"J.1": ("A", 0)}))
    page.goto("/")
    expect(page.locator("#headline")).to_have_text("Every order is expected on time.")


def test_a_day_in_the_past_is_told_by_its_date(page, api):
    api.create(shop(job("J", {"A": 60}, due=at(30)), progress="reported", schedule={"J.1": ("A", 0)}))
    api.tell(time_passes(5 * DAY))
    page.goto("/machine#s/A")
    expect(page.locator("#current")).to_contain_text("Planned endSat 07:00Order dueMon 4 Jan 06:30")


def test_the_board_has_its_own_words_for_each_warning_and_note(page):
    page.goto("/")
    worded = page.evaluate("import('./static/words/messages.js').then(({ MESSAGES }) => Object.keys(MESSAGES))")
    assert set(worded) == {kind.name.lower() for kind in (*Warn, *Note)}
