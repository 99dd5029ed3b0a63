"""PostgreSQL, with every wait bounded. Settings last one transaction, so that a pooler may stand between."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import URL, create_engine, text
from sqlalchemy.orm import Session

from app.errors import BusyError
from app.store.engine.locks import Deadline, lock_number

# Without these, a connection whose server has silently gone would hang for many minutes.
CONNECTION_ARGUMENTS = {
    "connect_timeout": 5,
    "tcp_user_timeout": 20_000,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 2,
}
LONGEST_PAUSE = 0.05

_BEGIN = text(
    "SELECT coalesce(pg_try_advisory_xact_lock(:shop), true), set_config('lock_timeout', :wait, true), "
    "set_config('idle_in_transaction_session_timeout', :idle, true)"
)


class Postgresql:
    def __init__(self, url: URL, idle_seconds: float) -> None:
        self.engine = create_engine(
            url,
            connect_args=CONNECTION_ARGUMENTS,
            pool_pre_ping=True,
            pool_timeout=10,
            max_overflow=5,
            hide_parameters=True,
        )
        self._reader = self.engine.execution_options(isolation_level="REPEATABLE READ")
        self._idle = str(round(1000 * idle_seconds))

    @contextmanager
    def read(self) -> Iterator[Session]:
        with Session(self._reader, expire_on_commit=False) as session, session.begin():
            yield session

    @contextmanager
    def write(self, deadline: Deadline, shop: str | None) -> Iterator[Session]:
        """Holds no connection while it waits. The server ends the transaction of a process that freezes."""
        pause, number = 0.002, None if shop is None else lock_number(shop)
        while True:
            with Session(self.engine, expire_on_commit=False) as session, session.begin():
                if session.scalar(_BEGIN, {"shop": number, "wait": str(deadline.milliseconds), "idle": self._idle}):
                    yield session
                    return
            if not deadline.left:
                raise BusyError(str(shop))
            time.sleep(pause := min(1.5 * pause, LONGEST_PAUSE))
