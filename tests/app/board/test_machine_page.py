"""The page at a machine, by touch on a phone, with a key that may not commit."""

from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from app.service.admin.keys import Role, create_key
from tests.support.browser import MARKUP, button, look
from tests.support.ovens import OVEN, one_load
from tests.support.shops import at, job, shop, spans

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
PRESS = f"press 1/{MARKUP}"


@pytest.mark.parametrize("page", [PHONE], indirect=True, ids=["phone"])
def test_start_longer_undo_and_finish(page, api):
    page.refusals = ["status of 401"]
    jobs = job("J", {PRESS: 20}, quantity=40, details={"Part": MARKUP}), job("K", {PRESS: 10}, due=at(45))
    api.create(
        shop(*jobs, machines=["A", PRESS], progress="reported", schedule={"J.1": (PRESS, 0), "K.1": (PRESS, 20)})
    )
    key = create_key(api.service, "press", Role.MES)
    api.http.headers["Authorization"] = f"Bearer {key}"
    page.goto(f"/machine#s/{quote(PRESS, safe='')}")
    page.get_by_label("Key").fill(key)
    button(page, "Sign in").tap()
    expect(page.locator("#current")).to_contain_text(f"Not startedJOperation 1Part{MARKUP}Quantity40")
    assert min(button(page, name).bounding_box()["height"] for name in ("Start", "Finish", "Needs longer")) >= 80
    look(page)

    def confirm(effect, label="Report"):
        expect(page.locator("#change .effect")).to_contain_text(effect)
        button(page.locator("#change"), label).tap()
        expect(page.locator("#change")).to_have_count(0)
        return {name: row[1:] for name, row in spans(api.get("schedule")).items()}

    button(page, "Start").tap()
    confirm("No order becomes late")
    expect(page.locator("#current .status")).to_have_text("Running")
    button(page, "Needs longer").tap()
    expect(page.get_by_label("30 min")).to_be_checked()
    page.get_by_label("1 h", exact=True).tap()
    look(page)
    assert confirm("1 order becomes late: K") == {"J.1": (0, 60), "K.1": (60, 70)}
    button(page, "Undo").tap()
    assert confirm("1 order is no longer late: K", "Undo") == {"J.1": (0, 20), "K.1": (20, 30)}
    button(page, "Finish").tap()
    page.get_by_label("At", exact=True).fill("2027-01-04T06:25")
    assert confirm("2 orders end later") == {"J.1": (0, 25), "K.1": (25, 35)}
    expect(page.locator("#current h2")).to_contain_text("K")
    page.get_by_label("Machine", exact=True).select_option("A")
    expect(page.locator("#current")).to_have_text("No work is planned here.")


def report(page):
    button(page.locator("#change"), "Report").tap()
    expect(page.locator("#change")).to_have_count(0)


@pytest.mark.parametrize("page", [PHONE], indirect=True, ids=["phone"])
def test_scrap_pause_and_resume(page, api):
    jobs = job("J", {"A": 20}, quantity=40), job("K", {"A": 10})
    api.create(shop(*jobs, progress="reported", schedule={"J.1": ("A", 0), "K.1": ("A", 20)}))
    page.goto("/machine#s/A")
    expect(button(page, "Pause")).to_be_disabled()
    button(page, "Start").tap()
    report(page)
    button(page, "Scrap").tap()
    page.get_by_label("Pieces lost").fill("3")
    report(page)
    expect(page.locator("#current")).to_contain_text("Quantity40Scrap3")
    button(page, "Pause").tap()
    page.get_by_label("At", exact=True).fill("2027-01-04T06:05")
    report(page)
    expect(page.locator("#current .status")).to_have_text("Paused")
    look(page)
    button(page, "Resume").tap()
    page.get_by_label("At", exact=True).fill("2027-01-04T06:15")
    report(page)
    expect(page.locator("#current .status")).to_have_text("Running")
    assert spans(api.get("schedule")) == {"J.1": ("A", 0, 30), "K.1": ("A", 30, 40)}


def test_an_unknown_machine_has_no_list_and_takes_no_reports(page, api):
    api.create(shop(job("J", {"A": 20}), schedule={"J.1": ("A", 0)}))
    page.goto("/machine#s/Z")
    expect(page.locator("#current")).to_have_text("This shop has no machine Z. Choose one above.")
    expect(button(page, "Start")).to_be_hidden()
    page.get_by_label("Machine", exact=True).select_option("A")
    expect(button(page, "Start")).to_be_visible()


@pytest.mark.parametrize("page", [PHONE], indirect=True, ids=["phone"])
def test_one_tap_starts_a_load_and_may_name_who_and_one_finishes_it(page, api):
    people = [{"id": name, "skills": ["heat"]} for name in ("first", MARKUP)]
    one_load(api, machines=["A", "B", OVEN | {"needs": [{"skill": "heat"}]}], resources=people)
    page.goto("/machine#s/F")
    expect(page.locator("#current")).to_contain_text(
        "WhofirstStartMon 06:30EndMon 08:302 steps in this loadJ, 2 · size 4"
    )
    expect(page.locator("#next li")).to_have_count(0)
    button(page, "Start").tap()
    page.get_by_label("At", exact=True).fill("2027-01-04T06:40")
    page.get_by_label("Who").select_option(MARKUP)
    look(page)
    report(page)
    expect(page.locator("#current")).to_contain_text(f"Who{MARKUP}")
    button(page, "Finish").tap()
    page.get_by_label("At", exact=True).fill("2027-01-04T08:35")
    report(page)
    places = spans(api.get("schedule"))
    assert places["J.2"] == places["K.2"] == ("F", 40, 155)
