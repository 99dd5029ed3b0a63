"""A repair shop's planner and operator."""

from playwright.sync_api import expect

from tests.app.board.conftest import PHONE
from tests.support.browser import MARKUP, button, commit, like, look, reveal
from tests.support.features.materials import starts, tell
from tests.support.features.repair import APPROVAL, LINES, orders, rows, two_lines
from tests.support.shops import QUICK, at, event, job, on_weekdays, shop, step

PUMP = job(
    "pump",
    step({"A": 30}, per_unit=5),
    APPROVAL,
    step({"B": 200}, chance=0.3, details="weld"),
    step({"B": 50}, chance=0.6),
    step({"A": 60}, max_wait=240, attributes={"colour": "red"}),
    {"B": 20},
)


def with_a_pump(api):
    api.create(
        shop({"id": "J", "product": "pump", "quantity": 1}, products=[PUMP], defaults=QUICK, progress="reported")
    )
    api.work()


def test_an_order_is_entered_by_product_and_quantity(page, api):
    api.create(shop(products=[PUMP], schedule={}, defaults=QUICK))
    page.goto("/")
    button(page, "Rush order").click()
    page.get_by_label("Order", exact=True).fill("R-1")
    page.get_by_label("Product").fill("pomp")
    page.get_by_label("Quantity").fill("4")
    page.refusals.append("422")
    button(page, "Find schedules").click()
    expect(page.locator("#order")).to_contain_text("There is no product pomp.")
    page.get_by_label("Product").fill("pump")
    look(page)
    button(page, "Find schedules").click()
    expect(page.locator("#order")).to_have_count(0)
    api.work()
    commit(page)
    expect(page.locator("#headline")).to_contain_text("1 order is open")
    assert starts(api.get("schedule"))["R-1.2"] == 50


def test_a_copied_order_keeps_its_gate_its_chances_and_its_waits(page, api):
    with_a_pump(api)
    page.goto("/")
    button(page, "Rush order").click()
    page.get_by_label("Order", exact=True).fill("K")
    page.get_by_label("Copy the routing of").fill("J")
    expect(page.locator("#order tbody tr")).to_have_count(6)
    button(page, "Find schedules").click()
    expect(page.locator("#order")).to_have_count(0)
    first, copy = api.get("/v1/shops/s")["jobs"]
    assert copy["operations"] == first["operations"]


def test_findings_are_ticked_and_the_gate_is_passed_with_one_click(page, api):
    with_a_pump(api)
    tell(api, "operation_finished", 40, "J.1")
    page.goto("/")
    reveal(page, {"job": "J", "operation": "2"})
    expect(page.locator("#selection")).to_contain_text("J, 2, awaits approval")
    expect(button(page, "Pause it")).to_have_count(0)
    button(page, "Orders").click()
    expect(page.locator("#orders")).to_contain_text("for approval since Mon 4 Jan 06:40")
    look(page)
    button(page, "Findings for J").click()
    page.get_by_label("3: weld (30% need it)").check()
    button(page, "Apply").click()
    expect(button(page, "Findings for J")).to_have_count(0)
    assert set(rows(api.get("schedule"))) == {"J.1", "J.2", "J.3", "J.5", "J.6"}
    button(page, "Pass the approval of J").click()
    expect(page.locator("#orders")).not_to_contain_text("for approval")
    assert rows(api.get("schedule?present=true"))["J.2"]["state"] == "done"
    button(page, "J").click()
    expect(page.locator("#card")).to_contain_text(like("Awaiting approval.*passed"))


def test_a_broken_wait_is_told(page, api):
    api.create(shop(job("J", step({"A": 60}, max_wait=30), {"B": 10}), schedule={"J.1": ("A", 0), "J.2": ("B", 60)}))
    api.tell(event("machine_down", 30, machine="B", until=at(500)))
    page.goto("/")
    expect(page.locator("#headline")).to_contain_text("1 is over a longest wait")
    button(page, "Orders").click()
    expect(page.locator("#orders")).to_contain_text("too long after 1")


def test_an_alternative_names_the_order_that_takes_another_routing(page, api):
    api.create(shop(two_lines(), machines=LINES, schedule={"J.1": ("A", 10), "J.2": ("A2", 40)}, defaults=QUICK))
    api.solve(event("machine_down", 0, machine="A", until=at(5000), solve={"objective": "makespan", **QUICK}))
    page.goto("/")
    page.locator("#alternatives input").last.check()
    expect(page.locator("#sentence")).to_contain_text("J goes by line B and not line A")
    commit(page)
    button(page, "Orders").click()
    expect(page.locator("#orders")).to_contain_text("line B")
    assert orders(api.get("schedule"))["J"]["routing"] == "line B"


def test_a_product_is_described_in_the_plant_view(page, api):
    api.create(shop(schedule={}, defaults=QUICK))
    page.goto("/")
    button(page, "Plant").click()
    button(page, "Add a product").click()
    page.get_by_label("Product", exact=True).fill(MARKUP)
    page.get_by_label("Step 1: minutes", exact=True).fill("30")
    page.get_by_label("Step 1: longest wait in hours").fill("4")
    page.get_by_label("Step 1: attributes").fill("colour=red, size=L")
    button(page, "Add a step").click()
    page.get_by_label("Step 2: where").select_option("B")
    page.get_by_label("Step 2: minutes", exact=True).fill("20")
    page.get_by_label("Step 2: chance in percent").fill("60")
    button(page, "Add a step").click()
    page.get_by_label("Step 3: where").select_option("gate")
    page.get_by_label("Step 3: minutes", exact=True).fill("600")
    look(page)
    button(page, "Apply").click()
    expect(button(page, f"Product {MARKUP}")).to_be_visible()
    first, second, gate = api.get("/v1/shops/s")["products"][0]["operations"]
    assert (first["machines"], first["max_wait"], first["attributes"]) == (
        {"A": 30},
        240,
        {"colour": "red", "size": "L"},
    )
    assert (second["machines"], second["chance"], gate["awaits"], gate["duration"]) == ({"B": 20}, 0.6, "approval", 600)


def test_what_the_form_of_a_product_does_not_show_stays(page, api):
    product = job(
        "pump", step({"A": 5, "B": 7}, family="iron"), step({"A": 5}, after=[]), step({"B": 5}, after=["1", "2"])
    )
    api.create(shop(products=[product], schedule={}, defaults=QUICK))
    before = api.get("products/pump")["product"]["operations"]
    page.goto("/")
    button(page, "Plant").click()
    button(page, "Product pump").click()
    page.get_by_label("Step 2: name").fill("two")
    button(page, "Apply").click()
    expect(page.locator("#product")).to_have_count(0)
    assert api.get("products/pump")["product"]["operations"] == [
        before[0],
        before[1] | {"id": "two"},
        before[2] | {"after": ["1", "two"]},
    ]


def test_the_changeovers_of_an_attribute_are_in_the_plant_view(page, api):
    rule = {"attribute": "colour", "from": "*", "to": "*", "duration": 20}
    machine = {"id": "A", "setups": [rule], "set_up_for": {"attributes": {"colour": "red"}}}
    api.create(shop(machines=[machine], schedule={}, defaults=QUICK))
    page.goto("/")
    button(page, "Plant").click()
    expect(page.get_by_label("A, changeover 1: attribute")).to_have_value("colour")
    page.get_by_label("A, changeover 1: minutes").fill("25")
    button(page, "Review the changes…").click()
    button(page, "Apply").click()
    expect(page.locator("#change")).to_have_count(0)
    [changed] = api.get("/v1/shops/s")["machines"]
    assert (changed["setups"], changed["set_up_for"]) == ([rule | {"duration": 25}], machine["set_up_for"])


def test_the_tablet_does_not_offer_a_step_whose_follower_could_not_keep_its_wait(new_page, api):
    blasting = job("J", step({"A": 60}, max_wait=60), {"B": 30}, release=at(470))
    api.create(shop(blasting, **on_weekdays("B") | {"machines": ["A", {"id": "B", "calendar": "days"}]}))
    api.work()
    tell(api, "resource_change", 470, resource={"id": "spare"})
    phone = new_page(PHONE)
    phone.goto("/machine#s/A")
    expect(phone.locator("body")).to_contain_text("Not yet: the next step could not follow in time")
    expect(button(phone, "Start")).to_have_count(0)
