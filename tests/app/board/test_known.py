"""The board shows no assumption as a fact, keeps a quote, and overwrites no colleague."""

from playwright.sync_api import expect

from tests.support.browser import button, choose_file, menu
from tests.support.connections import command
from tests.support.shops import at, event, insertion, job, minute, shop, time_passes


def test_orders_says_what_is_only_assumed_and_what_is_cancelled(page, api):
    jobs = [job(name, {machine: 60}, due=at(10)) for name, machine in zip("JKLM", "ABCD", strict=True)]
    starts = {f"{name}.1": (machine, 0) for name, machine in zip("JKLM", "ABCD", strict=True)}
    api.create(shop(*jobs, machines=[{"id": name} for name in "ABCD"], schedule=starts))
    api.tell(event("operation_started", 0, "L.1"))
    api.tell(event("job_cancellation", 30, jobs=["M"]))
    api.tell(event("operation_finished", 70, "K.1"))
    page.goto("/")
    button(page, "Orders").click()
    expect(page.locator("#orders-title")).to_have_text("1 open order: 1 late")
    verdicts = page.locator("#orders tbody td:nth-last-child(2)")
    expect(verdicts).to_have_text(["1 h late", "done, 1 h late", "assumed done, 50 min late", "cancelled"])


def test_an_accepted_quote_becomes_the_due_date(page, api):
    api.create(shop(job("J", {"A": 60}), schedule={"J.1": ("A", 0)}))
    api.tell(time_passes(1))
    page.goto("/")
    menu(page, "Change", "Quote a date")
    page.get_by_label("Order", exact=True).fill("Q")
    page.get_by_label("Duration", exact=True).fill("30")
    button(page, "Find schedules").click()
    expect(page.locator("#run-status")).to_contain_text("the plan is untouched")
    button(page, "Insert this order").click()
    expect(page.locator("#notice")).to_contain_text("Inserted as quoted")
    quoted = api.get("schedule")["gantt"]["jobs"][-1]
    assert (quoted["id"], minute(quoted["end"]), minute(quoted["due"]) > 90) == ("Q", 90, True)
    button(page, "Undo").click()
    page.locator("#change").get_by_role("button", name="Undo").click()
    expect(page.locator("#notice")).to_contain_text("Done: Undo the order Q")
    assert [one["id"] for one in api.get("/v1/shops/s")["jobs"]] == ["J"]


def test_a_planner_may_change_a_new_order_twice(page, api):
    api.create(shop(job("J", {"A": 10}), schedule={"J.1": ("A", 5)}))
    api.tell(insertion("e", 0, job("R", {"A": 10})))
    page.goto("/")
    for hour in (8, 9):
        button(page, "Orders").click()
        button(page, "Change R").click()
        page.locator("#change").get_by_label("Due").fill(f"2027-01-04T0{hour}:00")
        button(page, "Apply").click()
        expect(page.locator("#change")).to_have_count(0)
    assert api.get("jobs/R")["job"]["due"] == at(180)


def test_a_list_that_seems_cut_off_is_taken_only_on_the_planners_word(page, api):
    page.refusals = ["422"]
    starts = {f"J{number}.1": ("A", 100 + 10 * number) for number in range(14)}
    api.create(shop(*(job(f"J{number}", {"A": 10}) for number in range(14)), schedule=starts))
    api.tell(time_passes(1))
    page.goto("/")
    button(page, "Import").click()
    choose_file(page, "list.csv", b"job,operation,machine,duration\nJ0,1,A,10\n")
    expect(page.locator("#import .errors")).to_contain_text("would end 13 of the 14")
    button(page, "The list is whole").click()
    expect(page.locator("#preview")).to_contain_text("13 orders are cancelled")
    page.locator("#import").get_by_role("button", name="Import").click()
    expect(page.locator("#notice")).to_contain_text("0 finished, 13 cancelled")


def test_a_failing_source_is_shown_until_a_good_list_comes(page, api, tmp_path):
    api.create(shop(job("J", {"A": 60}), schedule={"J.1": ("A", 0)}))
    inbox = tmp_path / "inbox"
    inbox.mkdir()
    command(api.service.settings.database, "sources", "add", "s", "--folder", inbox)
    (inbox / "<b>.csv").write_text("order,step,machine,minutes\n")
    page.goto("/")
    expect(page.locator("#connections")).to_contain_text("From the folder: <b>.csv:")
    expect(page.locator("#connections")).to_contain_text("No good list has come yet.")
    (inbox / "open.csv").write_text("order,step,machine,minutes\nJ,1,A,60\n")
    expect(page.locator("#connections")).to_be_hidden()
