"""The page at a machine, by touch on a phone, with a key that may not commit."""

from urllib.parse import quote

from playwright.sync_api import expect

from app.messages.reasons import Why
from app.service.admin.keys import Role, create_key
from tests.support.browser import MARKUP, button, like, look, report, sign_in
from tests.support.features.ovens import OVEN, one_load
from tests.support.shops import at, event, job, shop, spans

PRESS = f"press 1/{MARKUP}"


def test_start_longer_undo_and_finish(phone, api):
    phone.refusals = ["status of 401"]
    jobs = job("J", {PRESS: 20}, quantity=40, details={"Part": MARKUP}), job("K", {PRESS: 10}, due=at(45))
    api.create(
        shop(*jobs, machines=["A", PRESS], progress="reported", schedule={"J.1": (PRESS, 0), "K.1": (PRESS, 20)})
    )
    key = create_key(api.service, "press", Role.MES)
    api.http.headers["Authorization"] = f"Bearer {key}"
    phone.goto(f"/machine#s/{quote(PRESS, safe='')}")
    sign_in(phone, key)
    expect(phone.locator("#current")).to_contain_text(f"Not started JOperation 1 Part{MARKUP}Quantity40")
    assert min(button(phone, name).bounding_box()["height"] for name in ("Start", "Finish", "Needs longer")) >= 80
    look(phone)

    def confirm(effect, label="Report"):
        expect(phone.locator("#change .effect")).to_contain_text(effect)
        button(phone.locator("#change"), label).tap()
        expect(phone.locator("#change")).to_have_count(0)
        return {name: row[1:] for name, row in spans(api.get("schedule")).items()}

    button(phone, "Start").tap()
    confirm("No order becomes late")
    expect(phone.locator("#current .status")).to_have_text("Running")
    button(phone, "Needs longer").tap()
    expect(phone.get_by_label("30 min")).to_be_checked()
    phone.get_by_label("1 h", exact=True).tap()
    look(phone)
    assert confirm("1 order becomes late: K") == {"J.1": (0, 60), "K.1": (60, 70)}
    button(phone, "Undo").tap()
    assert confirm("1 order is no longer late: K", "Undo") == {"J.1": (0, 20), "K.1": (20, 30)}
    button(phone, "Finish").tap()
    phone.get_by_label("At", exact=True).fill("2027-01-04T06:25")
    assert confirm("2 orders end later") == {"J.1": (0, 25), "K.1": (25, 35)}
    expect(phone.locator("#current h2")).to_contain_text("K")
    phone.get_by_label("Machine", exact=True).select_option("A")
    expect(phone.locator("#current")).to_have_text("No work is planned here.")


def test_scrap_pause_and_resume(phone, api):
    jobs = job("J", {"A": 20}, quantity=40), job("K", {"A": 10})
    api.create(shop(*jobs, progress="reported", schedule={"J.1": ("A", 0), "K.1": ("A", 20)}))
    phone.goto("/machine#s/A")
    expect(button(phone, "Pause")).to_be_disabled()
    button(phone, "Start").tap()
    report(phone)
    button(phone, "Scrap").tap()
    phone.get_by_label("Pieces lost").fill("3")
    report(phone)
    expect(phone.locator("#current")).to_contain_text("Quantity40Scrap3")
    button(phone, "Pause").tap()
    phone.get_by_label("At", exact=True).fill("2027-01-04T06:05")
    report(phone)
    expect(phone.locator("#current .status")).to_have_text("Paused")
    look(phone)
    button(phone, "Resume").tap()
    phone.get_by_label("At", exact=True).fill("2027-01-04T06:15")
    report(phone)
    expect(phone.locator("#current .status")).to_have_text("Running")
    assert spans(api.get("schedule")) == {"J.1": ("A", 0, 30), "K.1": ("A", 30, 40)}


def test_an_unknown_machine_has_no_list_and_takes_no_reports(phone, api):
    api.create(shop(job("J", {"A": 20}), schedule={"J.1": ("A", 0)}))
    phone.goto("/machine#s/Z")
    expect(phone.locator("#current")).to_have_text("This shop has no machine Z. Choose one above.")
    expect(button(phone, "Start")).to_be_hidden()
    phone.get_by_label("Machine", exact=True).select_option("A")
    expect(button(phone, "Start")).to_be_visible()


def test_one_tap_starts_a_load_and_may_name_who_and_one_finishes_it(phone, api):
    people = [{"id": name, "skills": ["heat"]} for name in ("first", MARKUP)]
    one_load(api, machines=["A", "B", OVEN | {"needs": [{"skill": "heat"}]}], resources=people)
    phone.goto("/machine#s/F")
    expect(phone.locator("#current")).to_contain_text(
        like(r"WhofirstStartMon 06:30Planned endMon 08:30\s*2 steps in this loadJ, 2 · size 4")
    )
    expect(phone.locator("#next li")).to_have_count(0)
    button(phone, "Start").tap()
    phone.get_by_label("At", exact=True).fill("2027-01-04T06:40")
    for name in "JK":
        phone.get_by_label(f"{name}, 2 · size 4").check()
    phone.get_by_label("Who").select_option(MARKUP)
    look(phone)
    report(phone)
    expect(phone.locator("#current")).to_contain_text(f"Who{MARKUP}")
    button(phone, "Finish").tap()
    phone.get_by_label("At", exact=True).fill("2027-01-04T08:35")
    report(phone)
    places = spans(api.get("schedule"))
    assert places["J.2"] == places["K.2"] == ("F", 40, 155)


def test_it_leads_with_what_to_take_next_and_says_why(phone, api):
    jobs = job("S", {"A": 100}, due=at(9000)), job("T", {"B": 500}), job(MARKUP, {"A": 100, "B": 100}, due=at(150))
    body = shop(*jobs, progress="reported", schedule={"S.1": ("A", 0), "T.1": ("B", 0), f"{MARKUP}.1": ("B", 500)})
    api.create(body)
    api.tell(event("operation_started", 0, "T.1"))
    phone.goto("/machine#s/A")
    expect(phone.locator("#why")).to_contain_text(f"{MARKUP} first: it is due")
    expect(phone.locator("#why")).to_contain_text("08:30, and likelier to be on time if it goes before S.")
    expect(phone.locator("#current h2")).to_have_text(f"{MARKUP}Operation 1, from the list of B")
    look(phone)
    phone.locator("#next button").tap()
    expect(phone.locator("#current h2")).to_contain_text("SOperation 1")
    button(phone, "Show it").tap()
    button(phone, "Start").tap()
    report(phone)
    expect(phone.locator("#why")).to_have_count(0)
    assert spans(api.get("schedule"))[f"{MARKUP}.1"] == ("A", 0, 100)


def test_it_does_not_pass_off_work_that_must_wait_as_the_next_to_take(phone, api):
    api.create(shop(job("P", {"A": 10}), progress="reported", schedule={"P.1": ("A", 60)}))
    api.tell(event("pin", 0, "P.1", machine="A", start=at(60)))
    phone.goto("/machine#s/A")
    expect(phone.locator("#why")).to_have_text("Nothing should start here just yet.")


def test_every_reason_has_its_words(phone, api):
    api.create(shop(schedule={}))
    phone.goto("/machine#s/A")
    worded = phone.evaluate("import('./static/words/reasons.js').then(({ REASONS }) => Object.keys(REASONS))")
    assert worded == [reason.name.lower() for reason in Why]
