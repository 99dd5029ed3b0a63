"""Counters and counts. They live in the database, so that every process reports the same."""

from collections import defaultdict
from collections.abc import Mapping

from sqlalchemy import func, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Session

from app.store.engine.locks import short_name
from app.store.tables import CounterRow, DeliveryRow, RunRow


def add_to_counters(session: Session, shop: str, amounts: Mapping[str, float]) -> None:
    """Each shop has rows of its own, so that none waits for another's lock. They outlive it: totals only grow."""
    for name, amount in amounts.items():
        is_sqlite = session.get_bind().dialect.name == "sqlite"
        insert = (sqlite.insert(CounterRow) if is_sqlite else postgresql.insert(CounterRow)).values(
            name=f"{name}@{short_name(shop)}", value=amount
        )
        session.execute(
            insert.on_conflict_do_update(index_elements=["name"], set_={"value": CounterRow.value + amount})
        )


def read_counters(session: Session) -> dict[str, float]:
    totals: dict[str, float] = defaultdict(float)
    for name, value in session.execute(select(CounterRow.name, CounterRow.value)):
        totals[name.partition("@")[0]] += value
    return totals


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
