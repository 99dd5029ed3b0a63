from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
from alembic import command
from alembic.migration import MigrationContext
from alembic.operations import Operations
from sqlalchemy import Column, Integer

from app.errors import UnavailableError
from app.store.engine.database import Database
from app.store.engine.migrate import MIGRATION_LOCK, alembic_config, migrate, schema_change
from tests.support.processes import eventually
from tests.support.shops import RUSH, insertion, small_shop


def test_the_migrations_make_exactly_the_tables_of_the_code(any_api, capsys):
    config = alembic_config()
    config.print_stdout = print
    with any_api.service.database.write() as session:
        config.attributes["connection"] = session.connection()
        command.check(config)
    assert "No new upgrade operations" in capsys.readouterr().out


def test_copying_a_table_to_change_it_erases_no_history(api):
    api.create(small_shop())
    api.solve(insertion("e", 2, RUSH, solve={"commit": "keep"}))
    before = [api.get(path) for path in ("versions", "events", "runs", "schedule")]
    with schema_change(api.service.database) as connection:
        for name in ("shops", "runs"):
            with Operations(MigrationContext.configure(connection)).batch_alter_table(name, recreate="always") as table:
                table.add_column(Column("spare", Integer))
    assert [api.get(path) for path in ("versions", "events", "runs", "schedule")] == before


def test_an_upgrade_that_would_leave_orphans_is_undone(api):
    api.create(small_shop())

    def upgrade():
        with schema_change(api.service.database) as connection:
            connection.exec_driver_sql("CREATE TABLE spare (id)")
            connection.exec_driver_sql("DELETE FROM shops")

    with pytest.raises(UnavailableError, match="undone"):
        upgrade()
    assert api.get("schedule")["version"] == 1


def test_a_process_that_waits_for_its_turn_never_holds_up_the_upgrade(postgresql_database, monkeypatch):
    """The queue builds its indexes concurrently, which waits out any transaction that it meets in mid-statement."""
    monkeypatch.setattr("app.store.engine.migrate.POLL_SECONDS", 0)
    database = Database(postgresql_database)
    asking = "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND pid != pg_backend_pid()"
    with ThreadPoolExecutor() as pool, psycopg.connect(postgresql_database, autocommit=True) as upgrader:
        upgrader.execute(
            f"SELECT pg_advisory_lock({MIGRATION_LOCK}); SET lock_timeout = '20s'; CREATE TABLE spare (id int)"
        )
        waiting = pool.submit(migrate, database)
        eventually(lambda: upgrader.execute(asking).fetchone())
        for _ in range(100):
            upgrader.execute("CREATE INDEX CONCURRENTLY ON spare (id)")
        assert not waiting.done()
    waiting.result()
    database.engine.dispose()
