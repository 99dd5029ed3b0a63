"""Connections and transactions, on SQLite or PostgreSQL."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import URL, exc, make_url
from sqlalchemy.orm import Session

from app.errors import BusyError, InvalidError, UnavailableError
from app.store.engine.locks import Deadline, ShopTurns
from app.store.engine.postgresql import Postgresql
from app.store.engine.sqlite import Sqlite

LOCK_WAIT = 10.0
IDLE_WAITS = 3  # a transaction may be silent for this many times the lock wait
_OUTAGES = exc.OperationalError, exc.InterfaceError, exc.InternalError, exc.TimeoutError, sqlite3.OperationalError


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


class Database:
    def __init__(self, setting: str, lock_wait: float = LOCK_WAIT) -> None:
        self.url, self.lock_wait = database_url(setting), lock_wait
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self._kind = Sqlite(self.url) if self.is_sqlite else Postgresql(self.url, IDLE_WAITS * lock_wait)
        self.engine, self._shops = self._kind.engine, ShopTurns()

    def __str__(self) -> str:
        shown = self.url.set(drivername="postgresql", query={})
        return str(self.url.database) if self.is_sqlite else shown.render_as_string(hide_password=True)

    @contextmanager
    def read(self) -> Iterator[Session]:
        """One consistent view."""
        with _outages_named(), self._kind.read() as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        """All or nothing."""
        with _outages_named(), self._kind.write(Deadline(self.lock_wait), None) as session:
            yield session

    @contextmanager
    def change(self, shop: str, patience: float | None = None) -> Iterator[Session]:
        """As `write`, with the shop's lock. Every change to a shop or its runs holds it, which makes one commit win.

        Rows that are added or changed are written at the end, so that computing holds up no other shop.
        """
        deadline, turns = Deadline(self.lock_wait if patience is None else patience), self._shops.of(shop)
        with _outages_named(), turns.taken(deadline, BusyError(shop)), self._kind.write(deadline, shop) as session:
            session.autoflush = False
            yield session


@contextmanager
def _outages_named() -> Iterator[None]:
    try:
        yield
    except _OUTAGES as error:
        raise UnavailableError(f"the database is unavailable: {cause_of(error)}") from error
