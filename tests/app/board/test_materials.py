"""A planner sees what is short and who gets what, and an operator what a step waits for."""

from playwright.sync_api import expect

from tests.support.browser import MARKUP, button, choose_file, commit, like, look
from tests.support.features.materials import purchase, seals, starts, stock, taker, uses
from tests.support.shops import DAY, QUICK, at, insertion, job, shop, time_passes

THURSDAY = 3 * DAY + 120


def waits_for_a_purchase(api, **fields):
    order = taker("R-7", due=at(THURSDAY + DAY))
    purchases = [purchase(THURSDAY, name="PO-4711")]
    body = shop(order, schedule={"R-7.1": ("A", THURSDAY)}, materials=seals(), purchases=purchases, defaults=QUICK)
    api.create(body | fields)


def test_an_alternative_says_who_gets_the_material(page, api):
    waits_for_a_purchase(api, materials=seals(1), defaults=QUICK | {"objective": "weighted_tardiness"})
    api.solve(insertion("r", 0, taker("R-12", "B", due=at(120))))
    page.goto("/")
    sentence = "R-12 gets the seal in stock, and R-7 waits for PO-4711 until Thu 08:00. No other order becomes late"
    expect(page.locator("#sentence")).to_contain_text(sentence)
    commit(page)
    button(page, "Orders").click()
    button(page, "R-7").click()
    expect(page.locator("#card-materials")).to_have_text(
        "1 waits for 1 \N{MULTIPLICATION SIGN} seal from PO-4711 (Thu 08:00)"
    )
    expect(page.locator("#card")).to_contain_text("waiting for seal from PO-4711")


def test_a_slip_shows_its_effect_first_and_a_receipt_fills_the_stock(page, api):
    waits_for_a_purchase(api)
    page.goto("/")
    button(page, "Materials").click()
    expect(page.locator("#materials-title")).to_have_text("Nothing is short")
    expect(page.locator("#stock-plot")).to_contain_text(like(r"PO-4711.*R-7"))
    look(page)
    button(page, "Change PO-4711").click()
    page.get_by_label("Expected").fill("2027-01-12T08:00")
    expect(page.locator("#change")).to_contain_text("1 order becomes late: R-7")
    assert starts(api.get("schedule")) == {"R-7.1": THURSDAY}
    button(page, "Apply").click()
    expect(page.locator("#headline")).to_contain_text("1 order is late")
    button(page, "Receive PO-4711").click()
    button(page, "Apply").click()
    expect(page.locator("#material")).to_contain_text("1 in stock")
    assert stock(api) == 1


def test_a_shortage_says_what_to_order_until_a_purchase_is_entered(phone, api):
    order = job("J", uses({"A": 60}, MARKUP, 3), release=at(10 * DAY))
    api.create(shop(order, materials=[{"id": MARKUP, "stock": 1, "time_to_buy": 2 * DAY}], defaults=QUICK))
    api.work()
    phone.goto("/")
    button(phone, "Materials").tap()
    expect(phone.locator("#shortages tbody td")).to_have_text(
        [MARKUP, "2", "Tue 12 Jan 06:00", "Thu 14 Jan 06:00", "J"]
    )
    expect(phone.locator("#stock-plot")).to_be_visible()
    look(phone)
    button(phone, "Enter a purchase…").tap()
    phone.get_by_label("Purchase number").fill("P-1")
    button(phone, "Apply").tap()
    expect(phone.locator("#materials-title")).to_have_text("Nothing is short")


def test_a_file_of_the_stock_is_known_by_its_headings(page, api):
    waits_for_a_purchase(api)
    page.goto("/")
    button(page, "Import").click()
    choose_file(page, "stock.csv", b"Part Number,On Hand Qty\nseal,3\nbolt,80\n")
    expect(page.locator("#preview")).to_contain_text("2 materials.")
    button(page.locator("#import"), "Import").click()
    expect(page.locator("#stocks")).to_contain_text("1 of 2 materials")
    page.get_by_label("Find a material").fill("bol")
    button(page, "bolt").click()
    button(page, "Count…").click()
    page.get_by_label("In stock").fill("75")
    button(page, "Apply").click()
    expect(page.locator("#material")).to_contain_text("75 in stock")


def test_the_tablet_says_what_a_step_waits_for(phone, api):
    waits_for_a_purchase(api, progress="reported")
    api.tell(time_passes(THURSDAY + 60))
    phone.goto("/machine#s/A")
    expect(phone.locator(".status")).to_have_text("Waits for seal from PO-4711 (overdue since Thu 08:00)")


def test_a_late_order_can_be_saved_by_chasing_its_purchase(page, api):
    waits_for_a_purchase(api, jobs=[taker("R-7", due=at(DAY))])
    page.goto("/")
    button(page, "First, try to save R-7").click()
    expect(page.locator("#remedies")).to_contain_text(like(r"Chase PO-4711.*must come by Tue 0\d:\d\d, not Thu 08:00"))
