"""Counters and counts. They live in the database, so that every process reports the same."""

from collections.abc import Mapping

from sqlalchemy import func, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Session

from app.store.tables import CounterRow, DeliveryRow, RunRow


def add_to_counters(session: Session, amounts: Mapping[str, float]) -> None:
    """In a fixed order, so that two transactions cannot deadlock."""
    for name, amount in sorted(amounts.items()):
        is_sqlite = session.get_bind().dialect.name == "sqlite"
        insert = (sqlite.insert(CounterRow) if is_sqlite else postgresql.insert(CounterRow)).values(
            name=name, value=amount
        )
        session.execute(
            insert.on_conflict_do_update(index_elements=["name"], set_={"value": CounterRow.value + amount})
        )


def read_counters(session: Session) -> dict[str, float]:
    return {row.name: row.value for row in session.scalars(select(CounterRow))}


def runs_with_status(session: Session, status: str) -> tuple[int, float | None]:
    """Their number, and when the oldest was created."""
    count, oldest = session.execute(
        select(func.count(), func.min(RunRow.created_at)).where(RunRow.status == status)
    ).one()
    return count, oldest


def count_deliveries(session: Session) -> tuple[int, int]:
    """Those still to be tried, and those given up."""
    waiting, every = session.execute(select(func.count(DeliveryRow.due_at), func.count(DeliveryRow.id))).one()
    return waiting, every - waiting
