"""PostgreSQL, with every wait bounded. Nothing outlasts a transaction, so that a pooler may stand between."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy import URL, Dialect, Engine, create_engine, event, text
from sqlalchemy.orm import Session

from app.errors import BusyError
from app.store.engine.locks import Deadline

LONGEST_PAUSE = 0.05
LEAST_ROW_WAIT = 500  # milliseconds, for any other lock

_CONNECTION_ARGUMENTS = {
    "client_encoding": "utf8",
    "prepare_threshold": None,  # behind PgBouncer, the next transaction may have another server
    # Without these, a connection whose server has silently gone would hang for many minutes.
    "connect_timeout": 5,
    "tcp_user_timeout": 20_000,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 2,
}
_BEGIN = text(
    "SELECT EXISTS (SELECT FROM shops WHERE id = :shop FOR UPDATE SKIP LOCKED) "
    "OR NOT EXISTS (SELECT FROM shops WHERE id = :shop), "
    "set_config('lock_timeout', :wait, true), set_config('idle_in_transaction_session_timeout', :idle, true)"
)


@event.listens_for(Engine, "do_connect")
def _add_arguments(dialect: Dialect, _record: Any, _given: Any, arguments: dict[str, Any]) -> None:
    """For every engine, as the queue makes its own."""
    if dialect.name == "postgresql":
        arguments.update(_CONNECTION_ARGUMENTS | arguments | {"prepare_threshold": None})


class Postgresql:
    def __init__(self, url: URL, idle_seconds: float) -> None:
        self.engine = create_engine(url, pool_pre_ping=True, pool_timeout=10, max_overflow=5, hide_parameters=True)
        self._reader = self.engine.execution_options(isolation_level="REPEATABLE READ")
        self._idle = str(round(1000 * idle_seconds))

    @contextmanager
    def read(self) -> Iterator[Session]:
        with Session(self._reader, expire_on_commit=False) as session, session.begin():
            yield session

    @contextmanager
    def write(self, deadline: Deadline, shop: str | None) -> Iterator[Session]:
        """Holds no connection while it waits. The server ends the transaction of a process that freezes."""
        pause = 0.002
        while True:
            with Session(self.engine, expire_on_commit=False) as session, session.begin():
                wait = max(deadline.milliseconds, LEAST_ROW_WAIT)
                if session.scalar(_BEGIN, {"shop": shop, "wait": str(wait), "idle": self._idle}):
                    yield session
                    return
            if not deadline.left:
                raise BusyError(str(shop))
            time.sleep(pause := min(1.5 * pause, LONGEST_PAUSE))
