"""A list is marked with all that differs from the paper that its machine holds."""

from playwright.sync_api import expect

from app.formats.spreadsheets.reading.grids import read_workbook
from tests.support.browser import button, look, printed
from tests.support.shops import DAY, at, event, job, on_weekdays, shop, step, time_passes


def sheet(page, machine):
    return page.locator(".sheet", has=page.get_by_role("heading", name=machine))


def open_the_lists(page, api):
    jobs = [job(name, step({"Saw": 0, "Mill": 0}, per_unit=6), quantity=10) for name in "JKLM"]
    schedule = {"J.1": ("Saw", 60), "K.1": ("Saw", 120), "L.1": ("Saw", 180), "M.1": ("Mill", 60)}
    api.create(shop(*jobs, schedule=schedule, progress="reported", **on_weekdays("Saw", "Mill")))
    page.add_init_script("window.print = () => {}")
    page.goto("/")
    button(page, "Lists").click()
    expect(page.locator("#lists-title")).to_have_text("2 lists were never handed out")


def hand_out(page):
    button(page, "Mark as handed out").click()
    expect(page.locator("#lists-title")).to_have_text("No list has changed")


def test_a_print_counts_only_on_the_planners_word_and_then_for_every_planner(page, new_page, api):
    open_the_lists(page, api)
    button(page, "Print").click()
    button(page, "No").click()
    page.reload()
    expect(page.locator("#lists-title")).to_have_text("2 lists were never handed out")

    button(page, "Print").click()
    api.tell(event("job_change", 0, job="M", quantity=12))
    expect(sheet(page, "Mill")).to_contain_text("12")
    button(page, "Mark as handed out").click()
    colleague = new_page()
    colleague.goto("/")
    button(colleague, "Lists").click()
    expect(colleague.locator("#lists-title")).to_have_text("1 list has changed")
    expect(sheet(colleague, "Mill")).to_contain_text("quantity was 10")


def test_the_screen_and_excel_mark_the_same_changes(page, api):
    open_the_lists(page, api)
    hand_out(page)
    api.tell(event("job_change", 0, job="J", release=at(4 * DAY)))
    api.tell(event("pin", 0, "J.1", machine="Saw", start=at(4 * DAY)))
    api.tell(event("job_change", 0, job="K", quantity=5))
    api.tell(event("operation_started", 5, "L.1", machine="Mill"))
    expect(page.locator("#lists-title")).to_have_text("2 lists have changed")
    expect(sheet(page, "Saw").locator(".taken-off")).to_have_text(
        "Taken off: J, 1 (now Fri 8 Jan 06:00); L, 1 (now on Mill)"
    )
    expect(sheet(page, "Saw").locator(".edited")).to_contain_text("quantity was 10")
    expect(sheet(page, "Mill").locator(".edited")).to_contain_text("→ from Saw")
    look(page)

    page.locator("#lists-machine").select_option("Saw")
    expect(page.locator(".sheet")).to_have_count(1)
    with page.expect_download() as download:
        button(page, "Export to Excel").click()
    sheets = read_workbook(download.value.path().read_bytes())
    assert list(sheets) == ["Saw"]
    changes = {row[1]: row[-1] for row in sheets["Saw"] if len(row) > 1 and row[1] in {"J", "K", "L"}}
    assert "quantity was 10" in changes["K"]
    assert ("taken off" in changes["J"], "Mill" in changes["L"]) == (True, True)


def test_the_second_morning_marks_what_the_night_has_changed(page, api):
    open_the_lists(page, api)
    hand_out(page)
    for name, end in {"J": 120, "K": 180, "M": 120}.items():
        api.tell(event("operation_finished", end, f"{name}.1"))
    api.tell(time_passes(DAY))
    expect(page.locator("#clock")).to_contain_text("Tue 5 Jan")
    expect(sheet(page, "Saw").locator("tbody tr")).to_have_text(
        ["L110Tue 5 Jan 06:00Tue 5 Jan 07:00was Mon 4 Jan 09:00"]
    )
    expect(sheet(page, "Mill")).to_contain_text("no change since the list of Mon 4 Jan 06:00")
    expect(page.locator(".taken-off")).to_have_count(0)
    page.get_by_label("Only the changed").check()
    expect(page.locator(".sheet")).to_have_count(1)
    button(page, "Mark as handed out").click()
    expect(page.locator("#notice")).to_contain_text("Handed out: 1 list.")


def test_each_printed_page_names_its_machine(page, api):
    jobs = [job(f"J{number}", {"Saw": 10}) for number in range(80)]
    api.create(shop(*jobs, machines=["Saw"], schedule={f"J{number}.1": ("Saw", 10 * number) for number in range(80)}))
    page.goto("/")
    button(page, "Lists").click()
    expect(page.locator("#lists tbody tr")).to_have_count(80)
    pages = printed(page)
    assert len(pages) > 1
    assert ["Saw · s, version 1" in text for text in pages] == [True] * len(pages)
