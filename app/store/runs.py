"""Queries on runs and their alternatives."""

from collections.abc import Sequence
from typing import Any, cast

from pydantic import TypeAdapter
from sqlalchemy import delete, func, insert, select
from sqlalchemy.orm import Session

from app.errors import NotFoundError
from app.shop.planning.alternatives import Alternative, Choice, Prospects
from app.shop.timing.metrics import Metrics
from app.store.shops import get_shop
from app.store.tables import UNFINISHED, AlternativeRow, RunRow

PROSPECTS = "prospects"
SWITCHES = "switches"
_PROSPECTS: TypeAdapter[Prospects | None] = TypeAdapter(Prospects | None)


def get_run(session: Session, shop: str, run: str) -> RunRow:
    row = session.get(RunRow, run)
    if row is None or row.shop != shop:
        get_shop(session, shop)
        raise NotFoundError(f"shop {shop} has no run {run}")
    return row


def shop_of(session: Session, run: str) -> str:
    shop = session.scalar(select(RunRow.shop).where(RunRow.id == run))
    if shop is None:
        raise NotFoundError(f"there is no run {run}")
    return shop


def live_runs(session: Session, shop: str) -> Sequence[RunRow]:
    return session.scalars(select(RunRow).where(RunRow.shop == shop, RunRow.live == True).order_by(RunRow.id)).all()  # noqa: E712


def list_runs(session: Session, shop: str, before: str | None, limit: int) -> Sequence[RunRow]:
    query = select(RunRow).where(RunRow.shop == shop).order_by(RunRow.id.desc()).limit(limit)
    return session.scalars(query if before is None else query.where(RunRow.id < before)).all()


def unfinished_runs(session: Session) -> Sequence[RunRow]:
    return session.scalars(select(RunRow).where(RunRow.status.in_(UNFINISHED))).all()


def count_unfinished(session: Session, shop: str) -> int:
    return session.scalar(select(func.count()).where(RunRow.status.in_(UNFINISHED), RunRow.shop == shop)) or 0


def is_a_plan_awaited(session: Session, since: float) -> bool:
    """In any shop. A search for remedies makes no plan."""
    waiting = select(RunRow.to_save).where(RunRow.status == "queued", RunRow.created_at <= since)
    return any(to_save is None for to_save in session.scalars(waiting))


def write_choice(session: Session, run: RunRow, choice: Choice) -> None:
    session.execute(delete(AlternativeRow).where(AlternativeRow.run == run.id))
    rows = [
        {"run": run.id, "id": one.id, "position": position, "metrics": _figures(one), "timetable": one.packed}
        for position, one in enumerate([choice.keep, *choice.alternatives])
    ]
    session.execute(insert(AlternativeRow), rows)
    run.recommended = choice.recommended


def _figures(alternative: Alternative) -> dict[str, Any]:
    """Its prospects and its switches are stored among its metrics."""
    return {**alternative.metrics, PROSPECTS: alternative.prospects, SWITCHES: alternative.switches}


def _alternative(row: AlternativeRow) -> Alternative:
    metrics = dict(row.metrics)
    prospects = _PROSPECTS.validate_python(metrics.pop(PROSPECTS, None))
    switches = metrics.pop(SWITCHES, {})
    return Alternative(row.id, cast(Metrics, metrics), row.timetable, prospects, switches)


def read_choice(session: Session, run: RunRow) -> Choice | None:
    rows = session.scalars(select(AlternativeRow).where(AlternativeRow.run == run.id).order_by(AlternativeRow.position))
    found = [_alternative(row) for row in rows]
    return Choice(found[1:], found[0], run.recommended) if run.recommended else None


def get_alternative(session: Session, run: RunRow, alternative: str) -> Alternative:
    row = session.get(AlternativeRow, (run.id, run.recommended or "" if alternative == "recommended" else alternative))
    if row is None:
        raise NotFoundError(f"run {run.id} has no alternative {alternative}")
    return _alternative(row)


def shops_with_expiring_runs(session: Session, ended_before: float) -> Sequence[str]:
    return session.scalars(select(RunRow.shop).where(RunRow.expires_from < ended_before).distinct()).all()


def expire_alternatives(session: Session, shop: str, ended_before: float, limit: int) -> int:
    """A committed alternative stays, with the state that it needs to be read. Returns the number of runs."""
    found = session.scalars(
        select(RunRow).where(RunRow.shop == shop, RunRow.expires_from < ended_before).limit(limit)
    ).all()
    for run in found:
        others = AlternativeRow.id != (run.committed_alternative or "")
        session.execute(delete(AlternativeRow).where(AlternativeRow.run == run.id, others))
        run.expired, run.expires_from, run.remedies = True, None, None
        if not run.committed_alternative:
            run.state = None
    return len(found)
