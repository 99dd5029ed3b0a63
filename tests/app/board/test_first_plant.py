"""From an empty service and an ERP's export to a true plan, and on to the next morning."""

import re
from datetime import datetime

from playwright.sync_api import expect

from tests.support.browser import AS_IT_IS, COUNT_CLICKS, MARKUP, button, choose_file, commit, like, look, menu
from tests.support.exports.sheet_metal import order_rows, report
from tests.support.first_plant import describe_the_plant, enter, field
from tests.support.shops import job, shop

HOLIDAYS = ["2027-03-26", "2027-03-29", "2027-04-02"]
CLICKS_TO_THE_FIRST_PLAN, CLICKS_EACH_MORNING = 60, 5


def clicks_since_last_asked(page):
    return page.evaluate("(() => { const n = Number(sessionStorage.clicks); sessionStorage.clicks = 0; return n })()")


def commit_the_plan(page):
    expect(page.locator("#run-status")).to_contain_text("Planned from", timeout=120_000)
    commit(page)
    expect(page.locator("#notice")).to_contain_text("Committed")


def import_and_describe(page):
    rows = [row for number in range(30) for row in order_rows(number, steps_done=number in {2, 5})]
    rows += [*order_rows(30, client=MARKUP), *order_rows(31, state="On Hold"), *order_rows(32, state="Closed")]
    rows[0][8] = rows[-7][3] = MARKUP
    button(page, "Import a spreadsheet").click()
    choose_file(page, "s.csv", report(rows))
    enter(page, "Plan from, if not now", "2027-03-22T06:00")
    page.get_by_label("Urgency “AOG” means").select_option("urgent")
    button(page, "Keep the others with the orders").click()
    expect(page.locator("#preview")).to_contain_text(like("32 orders.*2 done. On hold: SO-2031.*SO-2032 is left out"))
    expect(page.locator("#preview")).not_to_contain_text(like("Not read|AOG"))
    look(page)
    button(page, "Describe the plant").click()
    describe_the_plant(page, HOLIDAYS)
    expect(page.locator("#first-work tr", has_text="BRAKE")).to_contain_text("200 h")
    expect(page.locator("#first-work tr", has_text="Welders")).to_contain_text("80 h")
    expect(field(page, "A due date alone means")).to_have_value("22:00")
    look(page)
    button(page, "Plan").click()


def verify_the_plan(api):
    gantt = api.get("schedule")["gantt"]
    rows = [row for row in gantt["operations"] if row["state"] == "planned"]
    assert len(rows) > 100
    assert {job["due"][11:16] for job in gantt["jobs"]} == {"22:00"}
    assert {row["job"] for row in gantt["blocked"]} == {"SO-2031"}
    for row in rows:
        start = datetime.fromisoformat(row["start"])
        closes = 14 if re.match("PUNCH|POWDER|ASSY|SUB|(BRAKE|WELD) 3", row["machine"]) else 22
        assert (start.weekday() < 5, 6 <= start.hour < closes, str(start.date()) in HOLIDAYS) == (True, True, False)
        assert ("needs" in row) != (row["machine"] == "SUB-GALV")
    most = {one["id"]: max((level["amount"] for level in one["use"]), default=0) for one in gantt["resources"]}
    assert (most.pop("Operators"), most.pop("Welders")) == (2, 1)
    assert 1 <= most.pop("Finishers") <= 2
    assert set(most.values()) == {1}
    centres = [one["id"].split()[0] for one in gantt["machines"]]
    assert (len(centres), centres) == (19, sorted(centres, key=centres.index))


def take_the_next_list(page, api):
    rows = [row for number in range(1, 30) for row in order_rows(number, steps_done=number in {2, 5, 6})]
    rows += [*order_rows(30, client=MARKUP), *order_rows(31), *order_rows(33)]
    rows[-1][14] = "M-new"
    button(page, "Import").click()
    choose_file(page, "tuesday.csv", report(rows))
    expect(page.locator("#preview")).to_contain_text(
        like("1 order is new: SO-2033.*1 order is (finished|cancelled): SO-2000")
    )
    assert page.locator("#questions label, #columns[open]").count() == 0
    button(page.locator("#import"), "Import").click()
    expect(page.locator("#import")).to_be_hidden()


def test_from_an_export_to_a_plan_and_the_next_morning(page, api):
    page.add_init_script(COUNT_CLICKS)
    page.goto("/")
    clicks_since_last_asked(page)
    import_and_describe(page)
    expect(page.locator("#headline")).to_contain_text(like(r"\d+ (orders )?are not planned yet"))
    commit_the_plan(page)
    assert 40 < clicks_since_last_asked(page) <= CLICKS_TO_THE_FIRST_PLAN
    verify_the_plan(api)
    look(page)
    take_the_next_list(page, api)
    assert 0 < clicks_since_last_asked(page) <= CLICKS_EACH_MORNING
    commit_the_plan(page)
    new = api.get("jobs/SO-2033")
    assert (new["pending"], new["job"]["due"][11:16], len(new["job"]["details"])) == (False, "22:00", 2)
    assert not api.get("schedule")["gantt"]["blocked"]

    menu(page, "Change", "Off sick")
    page.locator("#change [name=who]").select_option(label="Welders, on Late")
    button(page, "Apply").click()
    expect(page.locator("#notice")).to_contain_text("Done")
    [absence] = api.get("/v1/shops/s")["hours_changes"]
    assert (absence["resources"], absence["start"][11:16], absence["end"][11:16]) == (["Welders"], "14:00", "22:00")
    for view, width in (("Lists", 1400), ("Plant", 1400), ("Plant", 390)):
        page.set_viewport_size({"width": width, "height": 844})
        button(page, view).click()
        look(page)


def test_a_change_to_the_plant_shows_its_effect_and_can_be_undone(page, api):
    machines = [{"id": MARKUP, "setups": [{"from": "red", "to": "blue", "duration": 7}]}, {"id": "B"}]
    jobs = job("J", {MARKUP: 600}), job("K", {MARKUP: 60})
    api.create(shop(*jobs, machines=machines, schedule={"J.1": (MARKUP, 10), "K.1": (MARKUP, 610)}))
    before = api.get("/v1/shops/s")
    page.goto("/")
    button(page, "Plant").click()
    expect(button(page, "Review the changes…")).to_be_disabled()
    button(page, "Add a shift").click()
    field(page, f"{MARKUP}: Day").check()
    enter(page, f"{MARKUP}: machines", 2)
    field(page, "B: is a subcontractor").check()
    enter(page, "B: working days", 2)
    look(page)
    button(page, "Review the changes…").click()
    expect(page.locator("#change .effect")).to_contain_text("2 orders end later")
    button(page, "Apply").click()
    expect(button(page, "Review the changes…")).to_be_disabled()
    after = api.get("/v1/shops/s")
    first, outside, twin = after["machines"]
    as_described = before["machines"][0] | {"calendar": "Day", "groups": [MARKUP]}
    assert [first, twin] == [as_described | {"id": f"{MARKUP} {number}"} for number in (1, 2)]
    assert (outside["lead_days"], list(after["jobs"][1]["operations"][0]["machines"])) == (2, [first["id"], twin["id"]])
    button(page, "Undo").click()
    button(page.locator("#change"), "Undo").click()
    expect(field(page, f"{MARKUP}: machines")).to_have_value("1")
    assert api.get("/v1/shops/s")["machines"] == before["machines"]


def test_the_preview_shows_a_wrong_unit_and_can_leave_out_a_faulty_order(page, api):
    page.refusals.append("422")
    page.goto("/")
    button(page, "Import a spreadsheet").click()
    choose_file(page, "s.csv", b"WO,Op Seq,WC,Est Time\nJ,10,Saw,1.5\nK,10,Saw,0.5\nL,10,Saw,soon\n")
    button(page, "Leave these orders out").click()
    expect(page.locator("#preview")).to_contain_text(like("L is left out: row 4.*times are unusual"))
    page.get_by_label("Est Time is in").select_option("hours")
    expect(page.locator("#preview .work tbody")).to_contain_text("2 h")
    expect(page.locator("#preview .doubtful")).to_have_count(0)
    button(page, AS_IT_IS).click()
    expect(page.locator("#import")).to_be_hidden()
    assert [one["operations"][0]["machines"] for one in api.get("/v1/shops/s")["jobs"]] == [{"Saw": 90}, {"Saw": 30}]


def test_skills_and_an_oven_can_be_described(page, api):
    needing = {"id": "B", "needs": [{"skill": "weld", "amount": 0.5, "during": "run"}]}
    people = [{"id": "first", "skills": ["weld"]}]
    api.create(shop(job("J", {"A": 60}), machines=["A", needing], resources=people, schedule={"J.1": ("A", 10)}))
    page.goto("/")
    button(page, "Plant").click()
    enter(page, "Crew 1: skills", f"weld, {MARKUP}")
    enter(page, "A: as an oven, holds", 12)
    enter(page, "B: needs skills", f"weld, {MARKUP}")
    look(page)
    button(page, "Review the changes…").click()
    button(page, "Apply").click()
    expect(button(page, "Review the changes…")).to_be_disabled()
    after = api.get("/v1/shops/s")
    assert (after["resources"][0]["skills"], after["machines"][0]["batch_capacity"]) == (["weld", MARKUP], 12)
    assert after["machines"][1]["needs"] == [*needing["needs"], {"skill": MARKUP, "amount": 1, "during": "all"}]


def test_on_a_laptop_the_way_to_describe_the_plant_is_the_main_button_and_in_view(page):
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto("/")
    button(page, "Import a spreadsheet").click()
    choose_file(page, "s.csv", report([row for number in range(30) for row in order_rows(number)]))
    main = page.locator("#import button.primary")
    expect(main).to_have_text("Describe the plant")
    expect(main).to_be_in_viewport(ratio=1)


def test_things_are_renamed_and_removed_and_the_review_says_so(page, api):
    lathes = [
        {"id": f"Lathe {number}", "groups": ["Lathe"], "needs": [{"resource": "Tunrers"}]} for number in (1, 2, 3)
    ]
    order = job("J", {"group": "Lathe", "duration": 60})
    crews = [{"id": "Tunrers", "capacity": 2}]
    api.create(shop(order, machines=lathes, resources=crews, schedule={"J.1": ("Lathe 3", 10)}))
    page.goto("/")
    button(page, "Plant").click()
    enter(page, "Crew 1: name", "Turners")
    enter(page, "Lathe: machines", 2)
    expect(field(page, "How progress is known")).to_have_value("assumed")
    field(page, "How progress is known").select_option("reported")
    button(page, "Review the changes…").click()
    expect(page.locator("#change .summary li")).to_have_text(
        [like("^From now on: "), "The crew Tunrers is now Turners.", "The machine Lathe 3 is removed."]
    )
    look(page)
    button(page, "Apply").click()
    expect(button(page, "Review the changes…")).to_be_disabled()
    after = api.get("/v1/shops/s")
    assert [(one["id"], one["needs"][0]["resource"]) for one in after["machines"]] == [
        ("Lathe 1", "Turners"),
        ("Lathe 2", "Turners"),
    ]
    assert ([one["id"] for one in after["resources"]], after["progress"]) == (["Turners"], "reported")
