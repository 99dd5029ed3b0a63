"""Brings a database up to date. Any number of processes may do so at once."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib.resources import files

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from dbos import run_dbos_database_migrations
from sqlalchemy import exc, text

from app.errors import UnavailableError
from app.store.database import BUSY_SECONDS, Database, cause_of

MIGRATION_LOCK = 0x7265_7368_6F70


def alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(files("migrations")).replace("%", "%%"))
    return config


def migrate(database: Database) -> None:
    try:
        with _sole_access(database):
            with database.write() as session:
                config = alembic_config()
                config.attributes["connection"] = session.connection()
                command.upgrade(config, "head")
            run_dbos_database_migrations(database.url.render_as_string(hide_password=False))
    except (exc.DBAPIError, sqlite3.Error) as error:
        raise UnavailableError(f"cannot open the database {database}: {cause_of(error)}") from None
    except CommandError as error:
        raise UnavailableError(f"the database {database} was written by a newer Reshop: {error}") from None


@contextmanager
def _sole_access(database: Database) -> Iterator[None]:
    if database.is_sqlite:
        _use_write_ahead_log(str(database.url.database))
        yield
        return
    with database.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
        # Waiting inside a statement would deadlock with the holder's CREATE INDEX CONCURRENTLY.
        while not connection.scalar(text("SELECT pg_try_advisory_lock(:key)"), {"key": MIGRATION_LOCK}):
            time.sleep(0.1)
        try:
            yield
        finally:
            connection.execute(text("SELECT pg_advisory_unlock(:key)"), {"key": MIGRATION_LOCK})


def _use_write_ahead_log(path: str) -> None:
    deadline = time.monotonic() + BUSY_SECONDS
    with closing(sqlite3.connect(path, timeout=BUSY_SECONDS)) as connection:
        while True:
            try:
                connection.execute("PRAGMA journal_mode=WAL")
            except sqlite3.OperationalError as error:  # this one statement does not wait for a lock
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise
                time.sleep(0.05)
            else:
                return
