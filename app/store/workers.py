"""Heartbeats. They use the database's clock, on which all machines agree."""

from sqlalchemy import ColumnElement, Double, cast, delete, func, select
from sqlalchemy.orm import Session

from app.store.tables import WorkerRow

UNIX_EPOCH_AS_JULIAN_DAY = 2440587.5


def _now(session: Session) -> ColumnElement[float]:
    if session.get_bind().dialect.name == "sqlite":
        return cast((func.julianday("now") - UNIX_EPOCH_AS_JULIAN_DAY) * 86_400, Double)
    return cast(func.extract("epoch", func.clock_timestamp()), Double)


def beat(session: Session, worker: str) -> None:
    session.merge(WorkerRow(id=worker, seen_at=session.scalar(select(_now(session)))))


def living_workers(session: Session, silence: float) -> set[str]:
    return set(session.scalars(select(WorkerRow.id).where(WorkerRow.seen_at > _now(session) - silence)))


def forget_worker(session: Session, worker: str) -> None:
    session.execute(delete(WorkerRow).where(WorkerRow.id == worker))


def forget_silent_workers(session: Session, silence: float) -> None:
    session.execute(delete(WorkerRow).where(WorkerRow.seen_at < _now(session) - silence))
