"""SQLite has one writer. So a change computes under its shop's lock, and takes the writer's only to write."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout
from sqlalchemy import URL, Connection, create_engine, event
from sqlalchemy.orm import Session

from app.errors import BusyError, UnavailableError
from app.store.engine.locks import Deadline, Turns, short_name

BUSY_SECONDS = 20
POLL_SECONDS = 0.005
LEAST_WRITER_WAIT = 0.5


class Sqlite:
    def __init__(self, url: URL) -> None:
        self.engine = create_engine(
            url, connect_args={"timeout": BUSY_SECONDS}, pool_size=10, max_overflow=90, hide_parameters=True
        )
        self._locks = Path(str(url.database)).with_name(f".{Path(str(url.database)).name}-locks")
        self._writers = Turns()  # SQLite's own waiting sleeps in growing steps, so this process's writers queue here
        event.listen(self.engine, "connect", _configure)
        event.listen(self.engine, "begin", _begin)
        event.listen(self.engine, "before_cursor_execute", _begin_writing)

    @contextmanager
    def read(self) -> Iterator[Session]:
        with Session(self.engine, expire_on_commit=False) as session, session.begin():
            yield session

    @contextmanager
    def write(self, deadline: Deadline, shop: str | None) -> Iterator[Session]:
        with ExitStack() as locks, Session(self.engine, expire_on_commit=False) as session, session.begin():

            def begin_writing(driver: Any) -> None:
                waiting = Deadline(patience)
                locks.enter_context(
                    self._writers.taken(waiting, UnavailableError("the database is locked by a writer"))
                )
                driver.execute(f"PRAGMA busy_timeout={waiting.milliseconds}")
                driver.execute("BEGIN IMMEDIATE")

            connection = session.connection(execution_options={"begin_writing": begin_writing})
            if shop is not None and connection.exec_driver_sql("SELECT 1 FROM shops WHERE id = ?", (shop,)).first():
                locks.enter_context(self._lock_of(shop, deadline))
            patience = max(deadline.left, LEAST_WRITER_WAIT)  # the time spent on computing is no waiting
            if shop is None:
                begin_writing(connection.connection.driver_connection)
            yield session

    def _lock_of(self, shop: str, deadline: Deadline) -> Any:
        """A file, so that it binds other processes too, and ends with one that is killed."""
        try:
            return FileLock(self._locks / short_name(shop)).acquire(deadline.left, POLL_SECONDS)
        except Timeout:
            raise BusyError(shop) from None
        except OSError as error:
            raise UnavailableError(f"cannot lock a file in {self._locks}: {error.strerror}") from None


def _configure(driver: Any, _: Any) -> None:
    driver.isolation_level = None
    driver.execute("PRAGMA foreign_keys=ON")
    driver.execute("PRAGMA synchronous=FULL")


def _begin(connection: Connection) -> None:
    if "begin_writing" not in connection.get_execution_options():
        connection.exec_driver_sql("BEGIN")


def _begin_writing(connection: Connection, cursor: Any, statement: str, *_: Any) -> None:
    begin = connection.get_execution_options().get("begin_writing")
    if begin and not cursor.connection.in_transaction and not statement.startswith("SELECT"):
        begin(cursor.connection)
