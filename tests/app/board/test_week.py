"""A planner's week, with 25 machines and 120 orders. No task may take more than five clicks."""

import re
from contextlib import contextmanager
from datetime import datetime, timedelta

from playwright.sync_api import expect

from app.formats.spreadsheets.reading.grids import read_workbook
from tests.support.browser import COUNT_CLICKS, MARKUP, button, choose_file, commit, like, look, menu, printed, reveal
from tests.support.exports import erp

MOST_CLICKS = 5
REPEATABLE = ["iterations", 1]  # the same plans, however busy the machine is


def rows_of(numbers, **changes):
    return [row for number in numbers for row in erp.order_rows(number, **changes)]


class Planner:
    def __init__(self, page, api):
        self.page, self.api, self.dialog = page, api, page.locator("dialog[open]")
        page.add_init_script(COUNT_CLICKS)
        page.goto("/")

    @contextmanager
    def task(self):
        self.page.evaluate("sessionStorage.clicks = 0")
        yield
        assert 0 < self.page.evaluate("Number(sessionStorage.clicks)") <= MOST_CLICKS

    def shop(self):
        return self.api.get("/v1/shops/s")

    def job(self, name):
        return self.api.get(f"jobs/{name}")["job"]

    def fill(self, **fields):
        for name, value in fields.items():
            field = self.dialog.locator(f"[name={name}]")
            (field.select_option if field.evaluate("one => one.tagName") == "SELECT" else field.fill)(value)

    def apply(self, effect, label="Apply"):
        """The effect shows while the plan is still untouched."""
        version = self.shop()["version"]
        expect(button(self.dialog, label)).to_be_enabled()
        expect(self.dialog.locator(".effect")).to_contain_text(like(effect))
        assert self.shop()["version"] == version
        button(self.dialog, label).click()
        expect(self.dialog).to_have_count(0)
        assert self.shop()["version"] == version + 1

    def change(self, entry, effect, **fields):
        with self.task():
            menu(self.page, "Change", entry)
            self.fill(**fields)
            self.apply(effect)

    def commit(self):
        button(self.page, like(r"^Plan\b")).click()
        commit(self.page)
        expect(self.page.locator("#run-title")).to_have_text("No alternatives to choose from")


def import_the_erps_list(planner, page):
    rows = [*rows_of(range(119)), *rows_of([119], customer=MARKUP)]
    with planner.task():
        button(page, "Import a spreadsheet").click()
        choose_file(page, "s.xlsx", erp.plant_workbook(rows, REPEATABLE))
        expect(page.locator("#preview")).to_contain_text(like("120 orders.*25 machines.*Not read: Customer, Part"))
        look(page)
        button(page, "Keep the others with the orders").click()
        button(planner.dialog, "Import").click()
    expect(page.locator("#upper h2")).to_have_text("Current plan, version 1", timeout=120_000)
    look(page)


def import_it_again(planner, page):
    rows = [*rows_of(range(117)), *rows_of([117], more_pieces=5), *rows_of([119], customer=MARKUP), *rows_of([120])]
    with planner.task():
        button(page, "Import").click()
        choose_file(page, "tuesday.csv", erp.order_list(rows))
        planner.apply("1 order is new: WO-1120.*1 order is changed: WO-1117.*1 order is cancelled: WO-1118", "Import")
    expect(page.locator("#notice")).to_contain_text("1 new, 1 changed, 0 finished, 1 cancelled")
    planner.commit()
    assert planner.job("WO-1120")["details"].keys() == {"Customer", "Part"}


def quote_and_insert_a_rush_order(planner, page):
    order = {"job": MARKUP, "routing": "WO-1003", "due": "2027-01-04T08:00"}
    with planner.task():
        menu(page, "Change", "Quote a date")
        planner.fill(**order)
        expect(planner.dialog.get_by_label("Customer")).not_to_be_empty()
        look(page)
        button(page, "Find schedules").click()
        expect(page.locator("#run-status")).to_contain_text("the plan is untouched")
    assert planner.shop()["pending_jobs"] == []
    with planner.task():
        button(page, "Rush order").click()
        planner.fill(**order)
        expect(planner.dialog.get_by_label("Customer")).not_to_be_empty()
        button(page, "Find schedules").click()
        expect(page.locator("#run-status")).to_contain_text("Planned from")
        expect(page.locator("#sentence")).to_contain_text(like(f"^{re.escape(MARKUP)} is done .* late\\. "))
        expect(page.locator("#comparison thead")).to_contain_text("Current plan")
        look(page)
        commit(page)
    expect(page.locator("#notice")).to_contain_text("Committed")
    assert not planner.api.get(f"jobs/{MARKUP}")["pending"]
    assert planner.job(MARKUP)["weight"] > planner.job("WO-1003")["weight"]


def see_who_is_late_and_why(planner, page):
    with planner.task():
        button(page, "Orders").click()
        expect(page.locator("#orders tbody tr").first).to_contain_text(" late")
        look(page)
        button(page, f"Why? {MARKUP} is late").click()
        expect(planner.dialog).to_contain_text(": its own work")
        expect(planner.dialog).not_to_contain_text("bottleneck")  # It goes first, and so never waits.
        look(page)
        button(page, "Close").click()
    button(page, "Order").click()
    expect(page.locator("#orders tbody td:first-child").nth(1)).to_have_text("WO-1000")
    with planner.task():
        button(page, "Load").click()
        expect(page.locator("#load-title")).to_contain_text("The bottleneck is")
        expect(page.locator("#load tbody tr")).to_have_count(len(erp.GROUPS) + 1 + 25)
        look(page)


def save_a_late_order(planner, page):
    name = "WO-1050"
    [end] = [one["end"] for one in planner.api.get("schedule")["gantt"]["jobs"] if one["id"] == name]
    due = datetime.fromisoformat(end) - timedelta(hours=1)
    planner.api.tell(
        {"id": "sooner", "type": "job_change", "at": planner.shop()["now"], "job": name, "due": due.isoformat()}
    )
    page.reload()
    before = planner.api.get("schedule")["gantt"]["jobs"]
    with planner.task():
        button(page, "Orders").click()
        button(page, f"How to save it: {name}").click()
        remedy = page.locator("#offers > li").first
        expect(remedy).to_contain_text(
            like(f"(Put {name} first|of overtime).*obody else is made late"), timeout=120_000
        )
        look(page)
        remedy.get_by_role("button").click()
        planner.apply(f"No order becomes late.*no longer late: .*{name}")
    expect(page.locator("#orders tr", has_text=name)).to_contain_text("to spare")
    with planner.task():
        button(page, "Undo").click()
        planner.apply(f"becomes? late: .*{name}", "Undo")
    assert planner.api.get("schedule")["gantt"]["jobs"] == before


def find_and_change_orders(planner, page):
    with planner.task():
        button(page, "Orders").click()
        page.get_by_label("Find an order").fill(f"{planner.job('WO-1119')['details']['Part']} onerror")
        button(page, "Change WO-1119").click()
        planner.fill(due="2027-01-04T07:00", quantity="99")
        planner.apply("1 order is changed: WO-1119.*→ Mon 07:00; quantity \\d+ → 99")
    assert (planner.job("WO-1119")["due"], planner.job("WO-1119")["quantity"]) == ("2027-01-04T07:00:00+01:00", 99)
    with planner.task():
        button(page, "WO-1119").click()
        button(page, "Cancel the order…").click()
        planner.apply("1 order is cancelled: WO-1119", "Cancel the order")
    expect(button(page, "WO-1119")).to_have_count(0)
    with planner.task():
        button(page, "Undo").click()
        planner.apply("1 order is new: WO-1119", "Undo")
    expect(button(page, "WO-1119")).to_be_visible()


def report_trouble(planner, page):
    planner.change("Breakdown", "orders? (is|are) blocked", machine="Saw 1")
    planner.change("Repair", "can go on")
    planner.change("Breakdown", "ends? later", machine="Saw 2", at="2027-01-04T07:00", until="2027-01-04T12:00")
    assert planner.shop()["now"] == "2027-01-04T06:00:00+01:00"
    planner.change("Overrun", "ends? later", minutes="900")


def change_the_capacity(planner, page):
    planner.change("Maintenance", "Times change on", machine="Mill", reason=MARKUP)
    planner.change("Holiday", "become late", first="2027-01-06")
    planner.change("Overtime", "No order becomes late", start="2027-01-09T06:00", end="2027-01-09T14:00")
    planner.change("Off sick", "Times change on", first="2027-01-07", amount="2")
    planner.change("Add a machine", "No order becomes late", name=MARKUP, like="Mill 1")
    kinds = [(one["type"], one.get("reason"), one.get("amount")) for one in planner.shop()["hours_changes"]]
    assert kinds[1:] == [
        ("closure", MARKUP, None),
        ("closure", "Holiday", None),
        ("overtime", None, None),
        ("closure", "Off sick", 2),
    ]
    assert MARKUP in planner.job("WO-1000")["operations"][0]["machines"]
    planner.commit()


def drag_an_operation(planner, page):
    """Returns its row, and the machine that it went to."""
    rows = planner.api.get("schedule")["gantt"]["operations"]
    row = [one for one in rows if one["machine"] == "Lathe 2" and one["state"] == "planned"][-1]
    place = """({ pair: { upper }, chartView: { selected } }) => {
      const { left, top } = upper.canvas.getBoundingClientRect();
      const lane = upper.laneHeight;
      return [left + upper.x(selected.start) + 3, top + upper.y(selected.lane) + lane / 2, lane];
    }"""
    reveal(page, row)
    x, y, lane = page.locator("gantt-charts").evaluate(place)
    for lanes, ghost in [(-2, "can go to Lathe 1"), (1, "to Lathe 3")]:
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x, y + lanes * lane, steps=3)
        expect(page.locator("#ghost")).to_contain_text(ghost)
        page.mouse.up()
    look(page)
    planner.apply("edits? to the lists of .*Lathe 3", "Move and pin")
    expect(page.locator("#notice")).to_contain_text(f"Done: Move {row['job']}")
    return row


def hand_out_every_list(planner, page):
    button(page, "Lists").click()
    page.locator("#lists-days").select_option("")
    expect(page.locator("#lists-title")).to_contain_text("never handed out")
    expect(page.locator("#lists")).to_contain_text("Tue 12 Jan")
    button(page, "Mark as handed out").click()
    expect(page.locator("#lists-title")).to_have_text("No list has changed")
    button(page, "Plan").click()


def hand_out_the_lists(planner, page, dragged):
    with planner.task():
        button(page, "Lists").click()
        edited = page.locator(".sheet", has=page.get_by_role("heading", name="Lathe 3")).locator(".edited")
        expect(edited.filter(has_text="→ from Lathe 2")).to_contain_text(dragged["job"])
        expect(page.locator(".taken-off:visible")).to_contain_text("(now on Lathe 3)")
        look(page)
        assert len(printed(page)) >= 26
        with page.expect_download() as download:
            button(page, "Export to Excel").click()
        button(page, "Mark as handed out").click()
    sheet = read_workbook(download.value.path().read_bytes())["Lathe 3"]
    assert [row[1] for row in sheet if row[-1] == "from Lathe 2"] == [dragged["job"]]
    expect(page.locator("#notice")).to_contain_text("Handed out")
    page.reload()
    expect(page.locator("#lists-title")).to_have_text("No list has changed")


def take_back_the_holiday(planner, page):
    with planner.task():
        menu(page, "More", "History")
        look(page)
        page.locator("#history tr", has_text="(Holiday)").get_by_role("button", name="Take back").click()
        planner.apply("order", "Undo")
    assert "Holiday" not in [one.get("reason") for one in planner.shop()["hours_changes"]]


def test_a_planners_week(page, api):
    planner = Planner(page, api)
    import_the_erps_list(planner, page)
    import_it_again(planner, page)
    quote_and_insert_a_rush_order(planner, page)
    see_who_is_late_and_why(planner, page)
    save_a_late_order(planner, page)
    find_and_change_orders(planner, page)
    report_trouble(planner, page)
    change_the_capacity(planner, page)
    hand_out_every_list(planner, page)
    hand_out_the_lists(planner, page, drag_an_operation(planner, page))
    take_back_the_holiday(planner, page)
    page.set_viewport_size({"width": 390, "height": 844})
    for view in ("Orders", "Load", "Lists", like(r"^Plan\b")):
        button(page, view).click()
        look(page)
