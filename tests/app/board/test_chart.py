"""What the chart shows at a glance, and the dialog that saves a late order."""

from playwright.sync_api import expect

from tests.support.browser import MARKUP, button, like, look, reveal
from tests.support.shops import QUICK, at, daily, event, job, shop, step

DAY = 1440
# The canvas has no text to find, so this notes all that is written on it.
NOTE_TEXTS = """
  const write = CanvasRenderingContext2D.prototype.fillText;
  window.written = new Set();
  CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
    written.add(text);
    write.call(this, text, ...place);
  };
"""
MACHINES = [
    {"id": "Saw 1", "groups": ["Saws"], "calendar": "days"},
    {"id": "Saw 2", "groups": ["Saws"], "calendar": "days"},
    {"id": "Oven", "batch_capacity": 4, "calendar": "days"},
]


def open_the_plant(page, api):
    jobs = [
        job("WO-1", step({"Saw 1": 400}, setup=140, family="red"), due=at(500), details={"Customer": MARKUP}),
        job("WO-2", {"Saw 2": 120}, {"Oven": 200}, due=at(9 * DAY), details={"Customer": "Dairy"}),
        job("WO-3", {"Oven": 200}, due=at(9 * DAY)),
        job("WO-4", {"Saw 2": 100}, after=["WO-3"], due=at(DAY + 301)),
    ]
    places = {"WO-1.1": ("Saw 1", 0), "WO-2.1": ("Saw 2", 0), "WO-2.2": ("Oven", DAY), "WO-3.1": ("Oven", DAY)}
    days = {"days": daily(("06:00", "14:00"))}
    schedule = places | {"WO-4.1": ("Saw 2", DAY + 200)}
    api.create(shop(*jobs, schedule=schedule, machines=MACHINES, calendars=days, defaults=QUICK))
    page.add_init_script(NOTE_TEXTS)
    page.goto("/")
    expect(page.locator("#upper h2")).to_contain_text("Current plan")


def is_written(page, text):
    page.wait_for_function("(text) => [...written].some((one) => one.includes(text))", arg=text)
    return True


def test_lateness_risk_and_customers_are_told_by_more_than_colour(page, api):
    open_the_plant(page, api)
    expect(page.locator("#legend li")).to_have_text(
        ["Late order", "Order at risk", "Setup", "Oven load", "Closed", "Due", "Due, and late"]
    )
    assert is_written(page, "! WO-1")
    assert is_written(page, "? WO-4")
    page.get_by_label("Colour").select_option("customer")
    expect(page.locator("#legend li").nth(1)).to_have_text(MARKUP)
    assert is_written(page, "WO-2 · Dairy")
    look(page)


def test_a_selected_order_is_traced_with_its_wait_its_link_and_its_date(page, api):
    open_the_plant(page, api)
    reveal(page, {"job": "WO-2", "operation": "2"})
    assert is_written(page, "waits 22 h")
    assert is_written(page, "WO-2 is due Wed 13 Jan 06:00 ▸")
    reveal(page, {"job": "WO-4", "operation": "1"})
    expect(page.locator("#selection span")).to_contain_text(like("at risk.*Waits for WO-3"))


def test_nights_are_squeezed_and_a_work_centre_folds(page, api):
    open_the_plant(page, api)
    night = f"""() => {{
      const {{ axis }} = document.querySelector("gantt-charts").chartView;
      return (axis.placeOf(Date.parse("{at(DAY)}")) - axis.placeOf(Date.parse("{at(480)}"))) / 60_000;
    }}"""
    assert page.evaluate(night) < 60
    page.get_by_label("Squeeze closed hours").uncheck()
    assert page.evaluate(night) == DAY - 480
    page.get_by_label("Rows").select_option("centre")
    assert is_written(page, "▸ Saws")
    page.locator("#upper canvas").click(position={"x": 20, "y": 50})
    assert is_written(page, "▾ Saws")


def test_what_is_frozen_and_what_was_planned_are_shown(page, api):
    open_the_plant(page, api)
    api.tell(event("operation_finished", 150, "WO-2.1"))
    api.tell(event("defaults_change", 150, defaults=QUICK | {"frozen": 60}))
    gantt = api.get("schedule")["gantt"]
    assert gantt["machines"][0]["frozen_until"] == at(210)
    assert gantt["operations"][1]["planned"] == {"machine": "Saw 2", "start": at(0), "end": at(120)}
    page.reload()
    expect(page.locator("#legend")).to_contain_text(like("As it was planned.*Frozen"))


def test_a_late_order_is_saved_from_its_card_on_a_phone(page, api):
    page.set_viewport_size({"width": 390, "height": 844})
    open_the_plant(page, api)
    button(page, "Orders").click()
    button(page, "WO-1").click()
    expect(page.locator("#card")).not_to_contain_text("bottleneck")
    button(page, "How to save it").click()
    offers = page.locator("#offers > li")
    expect(offers.first).to_contain_text(
        like("Promise a new date.*WO-1 can be promised for Tue 10:.*Nothing was found"), timeout=120_000
    )
    look(page)
    button(page, "Preview: Promise a new date").click()
    button(page, "Apply").click()
    expect(page.locator("#orders-title")).to_contain_text("none late")


def test_an_order_whose_date_has_passed_is_told_so(page, api):
    open_the_plant(page, api)
    api.tell(event("operation_progress", 600, "WO-1.1", remaining=60))
    page.reload()
    button(page, "Orders").click()
    button(page, "How to save it: WO-1").click()
    expect(page.locator("#offers")).to_contain_text("Nothing can save WO-1, as it was due Mon 14:20", timeout=120_000)


def test_a_changeover_is_drawn_only_in_open_hours(page, api):
    page.goto("/")
    parts = "async (given) => (await import('./static/chart/signs.js')).openPartsOf(...given)"
    assert page.evaluate(parts, [[[0, 2], [5, 9], [20, 30]], [3, 12]]) == [[3, 5], [9, 12]]
