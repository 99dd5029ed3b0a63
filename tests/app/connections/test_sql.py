"""From a view in the ERP's database, and back to a table there."""

import socket
import stat
from datetime import date, datetime

import pytest

from app.errors import InvalidError
from tests.support.connections import QUERY
from tests.support.plant_side import free_port
from tests.support.shops import QUICK, ZERO, event, job, shop

ODD_NAME = "x'); DROP TABLE open_steps; -- 100% :ü😀"


def monday(time):
    return datetime.fromisoformat(f"2027-01-04T{time}")


def commit_the_list(api):
    run, _ = api.finish(api.get("runs")["runs"][-1]["id"])
    api.commit(run, "recommended")


def test_orders_come_from_a_view_and_their_dates_go_back(plant, api, erp):
    erp.add("J", due=date(2027, 1, 8))
    erp.add(ODD_NAME, "B", 12.5)
    source, target = plant.add_query(erp.address), plant.add("target", "--sql", erp.address)
    assert "It has 2 orders, with 2 steps to do." in plant.command("sources", "test", "s").stdout
    assert "reshop_plan will be made" in plant.command("targets", "test", target).stdout
    assert plant.orders() == []
    assert plant.attend(source) is None
    commit_the_list(api)
    assert plant.attend(target) is None
    columns = "job, operation, machine, planned_start, planned_end"
    assert erp.run(f"SELECT {columns} FROM reshop_plan ORDER BY machine") == [
        ("J", "1", "A", monday("06:00"), monday("06:30")),
        (ODD_NAME, "1", "B", monday("06:00"), monday("06:12:30")),
    ]
    assert erp.run("SELECT count(*) FROM reshop_plan WHERE safe_end >= likely_end") == [(2,)]


def test_a_target_has_open_steps_only_in_the_shops_time_and_leaves_other_shops_rows(plant, api, erp):
    jobs = job("J", {"A": 30}, {"B": 30})
    api.create(shop(jobs, schedule={"J.1": ("A", 0), "J.2": ("B", 30)}, id="S", timezone="Europe/Berlin"))
    api.post("/v1/shops/S/events", event("operation_finished", 30, "J.1"), 202)
    assert plant.attend(plant.add("target", "--sql", erp.address, shop="S")) is None
    assert plant.attend(plant.add("target", "--sql", erp.address)) is None
    assert erp.run("SELECT shop, operation, planned_start FROM reshop_plan") == [("S", "2", monday("07:30"))]


def test_somebody_elses_table_is_left_alone(plant, erp):
    erp.add("J")
    target = plant.add("target", "--sql", erp.address, "--table", "open_steps")
    assert plant.attend(target) == "the table open_steps has other columns than Reshop's own, and is left alone"
    assert len(erp.run(QUERY)) == 1


def test_an_unchanged_list_makes_no_event_no_version_and_no_run(plant, api, sqlite_erp):
    for name in "JK":
        sqlite_erp.add(name)
    source = plant.add_query(sqlite_erp.address, f"{QUERY} ORDER BY random()")
    plant.attend(source)
    commit_the_list(api)
    before = plant.counts()
    for _ in range(3):
        assert plant.attend(source) is None
    assert plant.counts() == before


def test_a_list_that_is_as_it_was_earlier_is_read_again(plant, api, sqlite_erp):
    sqlite_erp.add("J")
    source = plant.add_query(sqlite_erp.address)
    for minutes in (30, 40, 30):
        sqlite_erp.run(f"UPDATE open_steps SET minutes = {minutes}")
        plant.attend(source)
        assert api.get("jobs/J")["job"]["operations"][0]["machines"] == {"A": minutes}


def test_an_empty_result_and_a_missing_view_change_nothing(plant, api, erp):
    erp.add("J")
    source = plant.add_query(erp.address)
    plant.attend(source)
    before, good = plant.counts(), api.get("connections")["connections"][0]["last_good"]
    erp.run("DELETE FROM open_steps")
    assert plant.attend(source) == "the query has returned no rows"
    erp.run("ALTER TABLE open_steps RENAME TO elsewhere")
    assert "open_steps" in plant.attend(source)
    assert (plant.counts(), api.get("connections")["connections"][0]["last_good"]) == (before, good)
    assert (
        f'reshop_connection_failing{{id="{source}",kind="sql",role="source",shop="s"}} 1'
        in api.send("GET", "/metrics").text
    )
    erp.run("ALTER TABLE elsewhere RENAME TO open_steps")
    erp.add("J")
    assert plant.attend(source) is None


def test_a_question_is_shown_and_an_option_answers_it(plant, sqlite_erp):
    sqlite_erp.add("J")
    query = "SELECT *, 'Q7' AS status FROM open_steps"
    assert "Q7" in plant.attend(plant.add_query(sqlite_erp.address, query))
    assert plant.orders() == []
    assert plant.attend(plant.add_query(sqlite_erp.address, query, "--option", "word=status:Q7=open")) is None
    assert plant.orders() == ["J"]


def test_a_query_that_hangs_is_ended_in_the_database_too(plant, api, erp):
    erp.add("J")
    api.service.settings.query_seconds = 0.5
    sleep = "pg_sleep(600)" if erp.engine.name == "postgresql" else "sleep(600)"
    error = plant.attend(plant.add_query(erp.address, f"SELECT *, {sleep} FROM open_steps"))
    assert "statement timeout" in error or "max_statement_time exceeded" in error
    assert plant.orders() == []


def test_a_server_that_never_answers_holds_up_no_other_shop(plant, api, sqlite_erp):
    sqlite_erp.add("J")
    api.create(shop(schedule={}, defaults=QUICK, id="other"))
    with socket.create_server(("127.0.0.1", 0)) as silent:
        stuck = plant.add_query(f"mariadb://127.0.0.1:{silent.getsockname()[1]}/erp")
        plant.keeper.make_a_round()
        assert plant.attend(plant.add_query(sqlite_erp.address, shop="other")) is None
        assert (plant.orders("other"), plant.row(stuck).holder) == (["J"], "tester")
        api.service.settings.query_seconds = 0.1
        other = plant.add_query(f"mariadb://127.0.0.1:{silent.getsockname()[1]}/erp", shop="other")
        assert plant.attend(other) == "the database has not answered in 0.1 seconds"
    assert plant.until(lambda: plant.row(stuck).error).startswith("the database says")


def test_a_database_that_is_away_is_named_without_its_secrets(plant, api, caplog):
    address = f"postgresql://planner:s3%40cret@127.0.0.1:{free_port()}/erp?sslpassword=hunter22"
    source = plant.add_query(address)
    assert "Connection refused" in plant.attend(source)
    tried = plant.command("sources", "test", source)
    shown = plant.command("sources", "list").stdout + tried.output + caplog.text + str(api.get("connections"))
    assert (tried.exit_code, "planner:***@127.0.0.1" in shown) == (1, True)
    assert [secret for secret in ("cret", "hunter22") if secret in shown] == []
    assert {file.stat().st_mode & stat.S_IROTH for file in plant.folder.glob("reshop.db*") if file.is_file()} == {0}


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM open_steps",
        "SELECT 1; COMMIT; DELETE FROM open_steps",
        "WITH gone AS (DELETE FROM open_steps RETURNING *) SELECT * FROM gone",
        "SELECT * INTO copy FROM open_steps",
        "",
    ],
)
def test_a_query_that_would_write_is_refused(plant, sqlite_erp, query):
    with pytest.raises(InvalidError, match=r"one SELECT|may only read"):
        plant.add_query(sqlite_erp.address, query)


def test_a_query_cannot_write_through_a_function(plant, erp):
    erp.add("J")
    if erp.engine.name == "postgresql":
        erp.run("CREATE FUNCTION purge_all() RETURNS int AS 'DELETE FROM open_steps; SELECT 1' LANGUAGE sql")
    else:
        erp.run("CREATE FUNCTION purge_all() RETURNS int BEGIN DELETE FROM open_steps; RETURN 1; END")
    error = plant.attend(plant.add_query(erp.address, "SELECT purge_all()"))
    assert "read only transaction" in error.lower().replace("-", " ")
    assert len(erp.run(QUERY)) == 1


def test_a_query_may_have_comments_colons_and_percent_signs(plant, erp):
    erp.add("J")
    assert plant.attend(plant.add_query(erp.address, f"-- open; all\n{QUERY} WHERE machine NOT LIKE '%:x;%';")) is None
    assert plant.orders() == ["J"]


def test_the_same_open_purchases_are_news_once_one_is_overdue(plant, api, sqlite_erp):
    now = ZERO.timestamp()
    api.service.now = lambda: now
    query = """SELECT 'P1' AS purchase, 'seal' AS material, 4 AS quantity, '2027-01-04 06:30' AS expected"""
    source = plant.add_query(sqlite_erp.address, query)
    assert "1 purchases" in plant.command("sources", "test", "s").stdout
    assert [plant.attend(source), plant.attend(source), plant.counts()[0]] == [None, None, 1]
    now += 3600
    assert plant.attend(source) is None
    assert [one["state"] for one in api.get("materials/seal")["purchases"]] == ["overdue"]
