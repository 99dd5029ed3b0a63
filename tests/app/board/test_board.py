"""The board in a real browser."""

from queue import Queue

from playwright.sync_api import expect

from app.formats.spreadsheets.reading.grids import read_workbook
from app.service.admin.keys import Role, create_key
from tests.support.browser import AS_IT_IS, MARKUP, button, choose_file, commit, like, menu
from tests.support.shops import QUICK, RUSH, at, daily, event, insertion, job, shop, small_shop, spans, step

ORDERS = f"""Job;Operation;Machine;Duration;Start;Due
{MARKUP};10;Saw;10;2027-01-04 06:00;2027-01-04 06:05
K;10;Saw;10;2027-01-04 06:10;
K;10;Mill;1,500;;
"""


def test_from_a_spreadsheet_to_a_committed_reschedule(page, api):
    page.refusals = ["status of 422"]
    page.goto("/")
    button(page, "Import a spreadsheet").click()
    page.get_by_label("Time zone").select_option("Asia/Tokyo")
    page.get_by_label("clock follows").select_option("event")
    choose_file(page, "s.csv", ORDERS.encode())
    expect(page.locator("#import .errors")).to_contain_text("row 4, column D (Duration)")
    page.get_by_label("Decimal").select_option("comma")
    expect(page.locator("#preview")).to_contain_text("Shop s: 2 orders, with 2 steps to do. It has 2 machines")
    expect(page.locator("#preview")).to_contain_text(MARKUP)
    page.locator("#import").get_by_role("button", name="Import", exact=True).click()
    expect(page.locator("#clock")).to_have_text("Mon 4 Jan 06:00 · Asia/Tokyo")
    assert api.get("/v1/shops/s")["defaults"] == {}
    expect(page.locator("#again select")).to_have_value("delivery")

    button(page, "Rush order").click()
    expect(page.locator("#order").get_by_label("Aim for")).to_have_value("delivery")
    page.locator("#order").get_by_label("Aim for").select_option("makespan")
    page.get_by_label("Order", exact=True).fill("R")
    page.get_by_label("Copy the routing").fill(MARKUP)
    expect(page.locator("#order").get_by_label("Duration", exact=True)).to_have_value("10")
    api.tell(event("operation_progress", 2, f"{MARKUP}.10", remaining=8) | {"at": "2027-01-04T06:02"})
    expect(page.locator("#clock")).to_contain_text("06:02")
    button(page, "Find schedules").click()
    expect(page.locator("#run-status")).to_contain_text("Planned from Mon 06:02")
    page.locator("#pareto .point").last.click()
    expect(page.locator("#sentence")).to_have_text(
        "R is done Mon 06:20. No other order becomes late. 1 order stays late. 1 edit to the machines' lists."
    )
    page.get_by_label("Compare with").select_option("keep")
    expect(page.locator("#lower h2")).to_have_text("Compared with: Keep the plan")
    expect(page.locator("#comparison tbody tr").first.locator("td")).to_have_text(["Mon 06:20", "Mon 06:30"])
    button(page, "K, 10: from Saw to Mill, first").click()
    expect(page.locator("#selection span")).to_contain_text("K, 10, on Mill")
    page.get_by_text("Why R ends").click()
    expect(page.locator("#card")).to_contain_text("Its bottleneck is Saw")
    expect(page.locator("#card ol")).to_contain_text(f"Mon 06:00: {MARKUP}, 10, runs on Saw")
    button(page, "Close").click()
    page.locator("#upper canvas").hover(position={"x": 200, "y": 95})
    expect(page.locator("#tooltip")).to_contain_text(f"{MARKUP}, 10, on Saw")
    commit(page)
    expect(page.locator("#upper h2")).to_have_text("Current plan, version 3")
    assert [row["machine"] for row in api.get("schedule")["gantt"]["operations"]] == ["Saw", "Mill", "Saw"]

    menu(page, "More", "History")
    expect(page.locator("#history tbody tr").first).to_contain_text(
        "An alternative was committed that moves 1 operation and places R"
    )
    button(page, "Show version 1").click()
    expect(page.locator("#upper h2")).to_contain_text("Version 1")
    menu(page, "More", "Export")
    with page.expect_download() as download:
        button(page, "Download").click()
    assert download.value.suggested_filename == "s-v1.xlsx"
    assert read_workbook(download.value.path().read_bytes())["Operations"][1][0] == MARKUP
    expect(page.locator("main img, dialog img")).to_have_count(0)


def test_pinning_by_keyboard_a_what_if_and_a_breakdown_on_a_tablet(page, api):
    api.create(small_shop())
    page.set_viewport_size({"width": 768, "height": 1024})
    page.goto("/")
    page.get_by_label("Rows").select_option("job")
    button(page, "Skip to the chart").press("Enter")
    for key in ("ArrowDown", "ArrowDown", "+"):
        page.keyboard.press(key)
    expect(page.locator("#selection span")).to_contain_text("K, 1, on A. Mon 06:10 to Mon 06:20, planned")
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#change select")).to_be_focused()
    page.keyboard.press("ArrowDown")
    expect(page.locator("#change .effect")).to_contain_text("1 edit to the lists of A, B")
    assert api.get("/v1/shops/s")["version"] == 1
    button(page, "Move and pin").press("Enter")
    expect(page.locator("#change")).to_have_count(0)
    expect(page.locator("#selection span")).to_contain_text(like("K, 1, on B.*Pinned to its machine"))
    page.get_by_label("Find in the chart").fill("k")
    expect(page.locator("#found")).to_contain_text("1 operation")

    menu(page, "Change", "Quote a date")
    page.get_by_label("Order", exact=True).fill("Q")
    page.get_by_label("Duration", exact=True).fill("5")
    button(page, "Find schedules").click()
    expect(page.locator("#run-status")).to_contain_text("the plan is untouched")
    expect(button(page, "Commit…")).to_be_hidden()
    button(page, "Back to the live plan").click()
    assert api.get("/v1/shops/s")["pending_jobs"] == []

    menu(page, "Change", "Breakdown")
    expect(page.locator("#change .effect")).to_contain_text("1 order is blocked: J")
    button(page, "Apply").click()
    expect(page.locator("#blocked")).to_contain_text("J, 1 needs A, which is down")
    assert page.evaluate("document.documentElement.scrollWidth") <= 768


def test_a_commit_adapts_to_work_that_began_meanwhile_and_names_who_is_late(page, api):
    api.create(small_shop())
    api.tell(insertion("e", 2, RUSH | {"due": at(25)}, solve=QUICK | {"objective": "makespan", "stability": "machine"}))
    page.goto("/")
    expect(page.locator("#run-status")).to_contain_text("Planned from")
    page.get_by_label("Move 1 operation").first.check()
    expect(page.locator("#sentence")).to_contain_text("1 edit")
    api.tell(event("operation_finished", 10, "J.1"))
    button(page, "Commit…").click()
    api.tell(event("operation_started", 10, "K.1"))
    button(page, "Commit").click()
    expect(page.locator("#notice")).to_contain_text("version 4. As the floor has moved on, this makes R late.")
    assert spans(api.get("schedule"))["R.1"] == ("A", 20, 30)


def test_a_conflict_is_explained_and_leads_to_the_newer_run(page, api):
    api.create(small_shop())
    api.tell(insertion("e", 2, RUSH))
    page.goto("/")
    expect(page.locator("#run-status")).to_contain_text("Planned from")
    button(page, "Commit…").click()
    api.tell(event("machine_down", 10, machine="B", until=at(12)))
    expect(page.locator("#commit")).to_contain_text(like("Something changed while you were choosing.*B went down"))
    expect(button(page, "Commit")).to_have_count(0)
    button(page, "Show what holds now").click()
    expect(page.locator("#run-status")).to_contain_text("Planned from Mon 06:10")
    commit(page)
    expect(page.locator("#notice")).to_contain_text("version 3")


def test_sign_in_a_live_search_a_failure_and_the_docs(page, api):
    page.refusals = ["status of 401", "status of 404", "ERR_FAILED"]
    api.create(small_shop())
    api.tell(
        insertion(
            "e", 2, job("R", {"A": 10}, due=at(5)), solve={**QUICK, "algorithm": "djaya-paper", "iterations": 1_000_000}
        )
    )
    key = create_key(api.service, "wall display", Role.VIEWER)
    page.goto("/")
    for attempt in ("wrong", key):
        page.get_by_label("Key", exact=True).fill(attempt)
        button(page, "Sign in").click()
        if attempt == "wrong":
            expect(page.locator("#sign-in .errors")).to_contain_text("unknown or revoked")
    expect(page.locator("#pareto .point")).to_have_count(3)
    expect(page.locator("#run-status")).to_contain_text("best so far")
    expect(page.locator("#sentence")).to_contain_text(like(r"R is done Mon 06:\d\d, \d+ min late"))
    expect(button(page, "Rush order")).to_be_hidden()
    page.route("**/v1/me", lambda route: route.abort(), times=1)
    page.reload()
    button(page, "Try again").click()
    expect(page.locator("#board")).to_be_visible()
    page.goto("/docs")
    expect(page.get_by_text("/v1/shops/{shop}/events", exact=True).first).to_be_visible()


def test_a_copied_routing_keeps_its_rate_its_needs_and_its_wait(page, api):
    rules = {"needs": [{"resource": "crew", "amount": 1, "during": "all"}], "wait": 5}
    copied = job("K", step({"B": 2}, per_unit=3, after=[{"job": "J", "operation": "1"}], **rules), quantity=4)
    schedule = {"J.1": ("A", 0), "K.1": ("B", 10)}
    api.create(shop(job("J", {"A": 10}), copied, schedule=schedule, resources=[{"id": "crew"}]))
    page.goto("/")
    button(page, "Rush order").click()
    page.get_by_label("Order", exact=True).fill("R")
    page.get_by_label("Copy the routing").fill("K")
    expect(page.get_by_label("Duration", exact=True)).to_have_value("14")
    page.get_by_label("Quantity", exact=True).fill("5")
    expect(page.get_by_label("Duration", exact=True)).to_have_value("17")
    button(page, "Find schedules").click()
    expect(page.locator("#run-status")).to_contain_text("Planned from")
    (made,) = api.get("/v1/shops/s")["jobs"][-1]["operations"]
    assert {"machines": {"B": 2}, "per_unit": 3, "after": [], **rules}.items() <= made.items()


def test_late_due_marks_lie_on_top_and_the_chart_is_one_tab_away(page, api):
    jobs = job("late", {"A": 60}, due=at(30)), job("on time", {"B": 5}, due=at(30))
    api.create(shop(*jobs, schedule={"late.1": ("A", 0), "on time.1": ("B", 0)}))
    page.goto("/")
    expect(page.locator("#headline")).to_contain_text("1 order is late")
    row_of_marks = "canvas => [...canvas.getContext('2d').getImageData(200, 26, canvas.width - 200, 1).data]"
    pixels = page.locator("#upper canvas").evaluate(row_of_marks)
    assert list(zip(*[iter(pixels)] * 4, strict=True)).count((179, 38, 30, 255)) >= 6
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#upper .scroller")).to_be_focused()


def test_the_aim_outlasts_a_reload_and_a_banner_goes_with_its_cause(page, api):
    page.refusals = ["ERR_FAILED"]
    api.create(small_shop())
    page.goto("/")
    page.locator("#again").get_by_label("Aim for").select_option("total_flow_time")
    page.reload()
    expect(page.locator("#aim")).to_have_value("total_flow_time")
    page.route("**/runs", lambda route: route.abort(), times=1)
    button(page, "Solve again").click()
    expect(page.locator("#notice")).to_contain_text("does not answer")
    api.tell(event("machine_down", 1, machine="B"))
    expect(page.locator("#notice")).to_be_hidden()


def test_the_current_plan_is_shown_while_an_alternative_is_on_its_way(page, api):
    api.create(small_shop())
    api.solve(insertion("e", 2, RUSH))
    held = Queue()
    page.route("**/alternatives/*", held.put_nowait, times=1)
    with page.expect_request("**/alternatives/*"):
        page.goto("/")
    expect(page.locator("#upper h2")).to_have_text("Current plan, version 1")
    expect(button(page, "Commit…")).to_be_hidden()
    held.get_nowait().continue_()
    expect(page.locator("#upper h2")).to_contain_text("Alternative")
    expect(page.locator("#lower h2")).to_have_text("Current plan, version 1")


def test_unknown_headings_are_assigned_and_the_first_click_on_import_counts(page, api):
    page.refusals = ["status of 422"]
    page.goto("/")
    button(page, "Import a spreadsheet").click()
    content = f"Ordre;{MARKUP};Machine;Qty;Run time\nJ;10;A;4;5\n".encode()
    choose_file(page, "x.csv", content)
    for heading, meaning, fault in [
        ("Ordre", "job", "no column job"),
        (MARKUP, "operation", "for the lot or for a piece"),
    ]:
        expect(page.locator("#import .errors")).to_contain_text(fault)
        page.locator("#columns").get_by_label(heading).select_option(meaning)
    page.get_by_label("A run time beside").select_option("piece")
    page.get_by_label("Shop's name").press_sequentially("s")
    expect(page.locator("#preview")).to_contain_text(like(r"Shop s:.*A \(20 min\)"))
    confirm = button(page, AS_IT_IS)
    confirm.hover()
    page.mouse.down()
    page.mouse.up()
    expect(page.locator("#shops")).to_have_value("s")
    button(page, "Import").click()
    choose_file(page, "y.csv", content.replace(b"J;", b"K;"))
    expect(page.locator("#preview")).to_contain_text("A (20 min)")
    expect(page.get_by_label("It holds")).to_have_value("job_insertion")


def test_a_slow_preview_does_not_land_in_the_dialog_that_was_opened_after_it(page):
    held = Queue()
    page.route("**/shops/import?*", held.put_nowait, times=1)
    page.goto("/")
    button(page, "Import a spreadsheet").click()
    with page.expect_request("**/shops/import?*"):
        choose_file(page, "old.csv", b"Job;Operation;Machine;Duration\nJ;10;A;5\n")
    button(page, "Cancel").click()
    button(page, "Import a spreadsheet").click()
    choose_file(page, "new.csv", b"Job;Operation;Machine;Duration\nK;10;B;7\n")
    expect(page.locator("#preview")).to_contain_text("Shop new")
    slow = held.get_nowait()
    with page.expect_request_finished(lambda request: request == slow.request):
        slow.continue_()
    page.evaluate("fetch('/healthz').then((reply) => reply.text())")  # by when the page has read the slow reply
    expect(page.locator("#preview")).to_contain_text("Shop new")


def test_the_causes_of_an_orders_end_add_up_to_all_its_time(page, api):
    minutes = {"A": 50, "B": 45, "C": 40, "D": 35, "E": 30, "F": 10, "G": 5}
    part = job("part", *({machine: length} for machine, length in minutes.items()))
    api.create(shop(part, job("J", {"A": 2}, after=["part"]), machines=minutes))
    api.work()
    page.goto("/")
    button(page, "Orders").click()
    button(page, "J").click()
    expect(page.locator("#card ul li")).to_have_text(
        [*(f"{minutes[machine]} min: other orders on {machine}" for machine in "ABCDE"), "17 min: 3 smaller causes"]
    )


def test_load_is_use_against_the_open_hours_of_each_day(page, api):
    machines = [{"id": name, "groups": ["pair"], "calendar": "days"} for name in "AB"]
    body = shop(
        job("J", step({"A": 600}, needs=[{"resource": "crew"}])),
        machines=machines,
        calendars={"days": daily(("07:00", "15:00"))},
        resources=[{"id": "crew", "capacity": 4, "calendar": "days"}],
        timezone="Europe/Berlin",
        schedule={"J.1": ("A", 0)},
    )
    api.create(body)
    api.tell(event("machine_down", 0, machine="B", until=at(240)))
    page.goto("/")
    button(page, "Load").click()
    expect(page.locator("#load tbody tr")).to_have_text(
        [
            "pair36%10 of 28 h67%8 of 12 h13%2 of 16 h",
            "crew16%10 of 64 h25%8 of 32 h6%2 of 32 h",
            "A63%10 of 16 h100%8 of 8 h25%2 of 8 h",
            "B0%0 of 12 h0%0 of 4 h0%0 of 8 h",
        ]
    )
    expect(page.locator("#load-title")).to_have_text("The bottleneck is the group pair, at 36%")
