"""Connections and transactions, on SQLite or PostgreSQL."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from threading import Lock
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, make_url
from sqlalchemy.orm import Session

from app.errors import InvalidError, UnavailableError

BUSY_SECONDS = 20
# Without these, a connection whose server has silently gone would hang for many minutes.
POSTGRESQL_ARGUMENTS = {
    "connect_timeout": 5,
    "tcp_user_timeout": 20_000,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 2,
}


def database_url(setting: str) -> URL:
    """A URL, or the path of a SQLite file."""
    try:
        url = make_url(setting) if "://" in setting else URL.create("sqlite", database=setting)
    except (exc.ArgumentError, ValueError):
        raise InvalidError("the database must be a file's path or a postgresql:// URL") from None
    if url.get_backend_name() in {"postgresql", "postgres"}:
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() != "sqlite" or url.database in {None, "", ":memory:"}:
        raise InvalidError("the database must be a SQLite file or PostgreSQL")
    return URL.create("sqlite", database=str(Path(str(url.database)).expanduser().resolve()))


def cause_of(error: BaseException) -> str:
    return (str(getattr(error, "orig", None) or error).strip().splitlines() or [type(error).__name__])[0]


def _sqlite_engine(url: URL) -> Engine:
    engine = create_engine(
        url, connect_args={"timeout": BUSY_SECONDS}, pool_size=10, max_overflow=40, hide_parameters=True
    )

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _: Any) -> None:
        connection.isolation_level = None
        connection.execute("PRAGMA foreign_keys=ON")
        connection.execute("PRAGMA synchronous=FULL")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # A writer takes the lock up front, as SQLite cannot wait for it halfway through a transaction.
        connection.exec_driver_sql("BEGIN IMMEDIATE" if connection.get_execution_options().get("writes") else "BEGIN")

    return engine


class Database:
    def __init__(self, setting: str) -> None:
        self.url = database_url(setting)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        if self.is_sqlite:
            self.engine = self._reader = _sqlite_engine(self.url)
        else:
            self.engine = create_engine(
                self.url,
                connect_args=POSTGRESQL_ARGUMENTS,
                pool_pre_ping=True,
                pool_timeout=10,
                max_overflow=5,
                hide_parameters=True,
            )
            self._reader = self.engine.execution_options(isolation_level="REPEATABLE READ")
        self._writer = self.engine.execution_options(writes=True)
        # SQLite's own waiting for a lock sleeps in growing steps, so this process's writers queue here.
        self._turn: AbstractContextManager[Any] = Lock() if self.is_sqlite else nullcontext()

    def __str__(self) -> str:
        shown = self.url.set(drivername="postgresql", query={})
        return str(self.url.database) if self.is_sqlite else shown.render_as_string(hide_password=True)

    @contextmanager
    def read(self) -> Iterator[Session]:
        """One consistent view."""
        with self._transaction(self._reader) as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        """All or nothing."""
        with self._turn, self._transaction(self._writer) as session:
            yield session

    @contextmanager
    def _transaction(self, engine: Engine) -> Iterator[Session]:
        try:
            with Session(engine, expire_on_commit=False) as session, session.begin():
                yield session
        except (exc.OperationalError, exc.InterfaceError, exc.InternalError, exc.TimeoutError) as error:
            raise UnavailableError(f"the database is unavailable: {cause_of(error)}") from error
