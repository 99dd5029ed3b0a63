"""Brings a database up to date. Any number of processes may do so at once."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib.resources import files

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from dbos import DBOS
from dbos import error as queue_error
from sqlalchemy import Connection, NullPool, create_engine, exc

from app.errors import UnavailableError
from app.store.engine.database import Database, cause_of
from app.store.engine.requirements import require_sqlite_version, require_utf8, suit_file_to_sqlite
from app.store.engine.sqlite import BUSY_SECONDS

UPGRADE_SECONDS = 600  # that one process waits for another's upgrade
POLL_SECONDS = 0.1
INSUFFICIENT_PRIVILEGE = "42501"
MIGRATION_LOCK = 0x7265_7368_6F70


def alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(files("migrations")).replace("%", "%%"))
    return config


def migrate(database: Database) -> None:
    try:
        with _sole_access(database):
            with schema_change(database) as connection:
                (suit_file_to_sqlite if database.is_sqlite else require_utf8)(connection)
                config = alembic_config()
                config.attributes["connection"] = connection
                command.upgrade(config, "head")
            DBOS.migrate(database.url.render_as_string(hide_password=False))
    except (exc.DBAPIError, sqlite3.Error, queue_error.DBOSException) as error:
        lacks_right = getattr(getattr(error, "orig", None), "sqlstate", None) == INSUFFICIENT_PRIVILEGE
        advice = (
            "; to install or upgrade, its role needs CREATE on the database and on its schema" if lacks_right else ""
        )
        raise UnavailableError(f"cannot open the database {database}: {cause_of(error)}{advice}") from None
    except CommandError as error:
        raise UnavailableError(f"the database {database} was written by a newer Reshop: {error}") from None


@contextmanager
def schema_change(database: Database) -> Iterator[Connection]:
    """One transaction, so that an upgrade that is interrupted can simply be run again."""
    if not database.is_sqlite:
        with database.engine.begin() as connection:
            yield connection
        return
    # Alembic changes a table by copying and dropping it. With foreign keys on, the drop would cascade through history.
    engine = create_engine(
        database.url, connect_args={"timeout": UPGRADE_SECONDS, "isolation_level": None}, poolclass=NullPool
    )
    with engine.begin() as connection:
        connection.exec_driver_sql("PRAGMA foreign_keys=OFF")
        connection.exec_driver_sql("BEGIN IMMEDIATE")
        schema = connection.exec_driver_sql("PRAGMA schema_version").scalar()
        yield connection
        is_changed = connection.exec_driver_sql("PRAGMA schema_version").scalar() != schema
        if is_changed and (orphan := connection.exec_driver_sql("PRAGMA foreign_key_check").first()):
            raise UnavailableError(f"the upgrade is undone, as it would leave rows of {orphan[0]} without {orphan[2]}")


@contextmanager
def _sole_access(database: Database) -> Iterator[None]:
    if database.is_sqlite:
        require_sqlite_version()
        _use_write_ahead_log(str(database.url.database))
        yield
        return
    # The lock lasts for a transaction, as a pooler gives no session to hold one in. CREATE INDEX CONCURRENTLY waits
    # out every transaction that it sees with a snapshot. So each try has its own, and sends no parameters, which
    # would keep a snapshot open.
    while True:
        with database.engine.begin() as connection:
            connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = 0")
            if connection.exec_driver_sql(f"SELECT pg_try_advisory_xact_lock({MIGRATION_LOCK})").scalar():
                yield
                return
        time.sleep(POLL_SECONDS)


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
