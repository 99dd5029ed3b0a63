"""A tab follows what colleagues and the MES do, also behind a dialog, and keeps what its planner has typed."""

import re

from playwright.sync_api import expect

from tests.support.browser import button, commit, like, look, menu
from tests.support.first_plant import enter, field
from tests.support.shops import RUSH, at, event, insertion, job, minute, on_weekdays, shop, small_shop, spans


def two_due_orders(api):
    jobs = job("J", {"A": 60}, due=at(90)), job("K", {"A": 60}, due=at(150))
    api.create(shop(*jobs, schedule={"J.1": ("A", 10), "K.1": ("A", 70)}))


def report_a_breakdown(page, machine, until):
    menu(page, "Change", "Breakdown")
    page.locator("#change [name=machine]").select_option(machine)
    page.locator("#change [name=until]").fill(until)
    button(page, "Apply").click()
    expect(page.locator("#notice")).to_contain_text("Done")


def test_a_quote_follows_a_colleagues_breakdown_and_its_date_is_kept(page, new_page, api):
    two_due_orders(api)
    colleague = new_page()
    for tab in (page, colleague):
        tab.goto("/")
    menu(page, "Change", "Quote a date")
    page.get_by_label("Order", exact=True).fill("Q")
    page.get_by_label("Duration", exact=True).fill("30")
    button(page, "Find schedules").click()
    expect(page.locator("#sentence")).to_contain_text(like(r"Q is done Mon 0[68]:\d\d.* safe to promise"))

    report_a_breakdown(colleague, "A", "2027-01-04T11:00")
    expect(page.locator("#headline")).to_contain_text("2 orders are late")
    expect(page.locator("#news")).to_have_text("Meanwhile: A went down")
    expect(page.locator("#run-warnings")).to_contain_text("The shop has moved on, so this was worked out again.")
    expect(page.locator("#sentence")).to_contain_text(like(r"Q is done Mon 1[1-3]:\d\d.* safe to promise"))
    look(page)

    promised = re.search(r"safe to promise for Mon (\d\d:\d\d)", page.locator("#sentence").inner_text())[1]
    button(page, "Insert this order").click()
    expect(page.locator("#notice")).to_contain_text("Inserted as quoted")
    assert api.get("jobs/Q")["job"]["due"][11:16] == promised
    for key, (_, start, end) in sorted(spans(api.get("schedule")).items(), key=lambda item: item[1]):
        api.tell(event("operation_started", start, key))
        api.tell(event("operation_finished", end, key))
    button(colleague, "Orders").click()
    expect(colleague.locator("#orders tr", has_text="Q").locator("td:nth-last-child(2)")).to_have_text("done")


def test_an_open_dialog_works_out_its_effect_again_while_the_mes_posts(page, api):
    two_due_orders(api)
    page.goto("/")
    menu(page, "Change", "Maintenance")
    for name, value in {"start": "2027-01-04T08:30", "end": "2027-01-04T10:00", "reason": "oil"}.items():
        page.locator(f"#change [name={name}]").fill(value)
    expect(page.locator("#change .effect")).to_contain_text("No order becomes late")

    api.tell(event("operation_progress", 20, "J.1", remaining=75))
    expect(page.locator("#clock")).to_contain_text("06:20")
    expect(page.locator("#change .effect")).to_contain_text(like("Worked out again.*K"))
    expect(page.locator("#change [name=reason]")).to_have_value("oil")
    page.reload()
    expect(page.locator("#change [name=reason]")).to_have_value("oil")
    button(page, "Apply").click()
    expect(page.locator("#notice")).to_contain_text("Done")
    assert spans(api.get("schedule"))["K.1"] == ("A", 95, 245)


def test_a_planner_is_told_when_a_colleague_solves_again(page, new_page, api):
    api.create(small_shop())
    api.solve(insertion("e", 2, RUSH))
    colleague = new_page()
    for tab in (page, colleague):
        tab.goto("/")
    page.get_by_role("radio", name="Keep the plan").check()
    expect(page.locator("#upper h2")).to_contain_text("Keep the plan")
    button(colleague, "Solve again").click()
    expect(page.locator("#run-warnings")).to_contain_text("has solved again, and what you had picked is no longer")
    expect(colleague.locator("#run-status")).to_contain_text("Planned from")
    expect(colleague.locator("#run-warnings")).to_be_hidden()

    button(page, "Commit…").click()
    commit(colleague)
    expect(page.locator("#commit")).to_contain_text("committed")
    expect(button(page, "Commit")).to_have_count(0)


def test_the_plants_form_outlasts_a_colleagues_change_and_a_reload(page, new_page, api):
    api.create(shop(job("J", {"A": 60}), schedule={"J.1": ("A", 10)}, **on_weekdays("A", "B")))
    colleague = new_page()
    for tab in (page, colleague):
        tab.goto("/")
        button(tab, "Plant").click()
    enter(page, "A: speed in percent", 50)
    enter(colleague, "B: machines", 2)
    button(colleague, "Review the changes…").click()
    button(colleague, "Apply").click()
    expect(field(page, "B: machines")).to_have_value("2")
    expect(page.locator("#plant-view")).to_contain_text("Somebody has changed the plant meanwhile")
    page.reload()
    expect(field(page, "A: speed in percent")).to_have_value("50")
    button(page, "Review the changes…").click()
    expect(page.locator("#change .summary li")).to_have_text(["A: speed 100% → 50%."])
    button(page, "Apply").click()
    expect(button(page, "Review the changes…")).to_be_disabled()
    machines = api.get("/v1/shops/s")["machines"]
    assert {one["id"]: one.get("efficiency", 1) for one in machines} == {"A": 0.5, "B 1": 1, "B 2": 1}


def test_a_colleagues_due_date_is_overwritten_only_knowingly(page, api):
    page.refusals = ["409"]
    api.create(shop(job("J", {"A": 10}, due=at(60)), schedule={"J.1": ("A", 5)}))
    page.goto("/")
    button(page, "Orders").click()
    button(page, "Change J").click()
    page.locator("#change").get_by_label("Due").fill("2027-01-04T09:00")
    expect(button(page, "Apply")).to_be_enabled()
    api.tell(event("job_change", 0, job="J", due=at(600)))
    expect(page.locator("#change .errors")).to_contain_text("changed the due date of order J")
    expect(button(page, "Apply")).to_be_disabled()
    button(page, "Use mine all the same").click()
    button(page, "Apply").click()
    expect(page.locator("#notice")).to_contain_text("Done")
    assert minute(api.get("jobs/J")["job"]["due"]) == 180
