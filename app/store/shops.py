"""Queries on shops, their versions, events and retired jobs."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from sqlalchemy import delete, exc, func, select
from sqlalchemy.orm import Session, undefer

from app.errors import ConflictError, NotFoundError
from app.shop.model.shop import Job
from app.store.codec import pack_job, unpack_job
from app.store.tables import EventRow, RetiredJobRow, ShopRow, VersionRow

IDS_A_QUERY = 5000


def get_shop(session: Session, shop: str, *, lock: bool = False) -> ShopRow:
    """Every change to a shop or its runs holds this lock, which is what makes one commit win."""
    row = session.get(ShopRow, shop, with_for_update=lock or None)
    if row is None:
        raise NotFoundError(f"there is no shop {shop}")
    return row


def add_shop(session: Session, row: ShopRow) -> None:
    session.add(row)
    try:
        session.flush()
    except exc.IntegrityError:
        raise ConflictError(f"there is already a shop {row.id}") from None


def delete_shop(session: Session, shop: str) -> None:
    session.delete(get_shop(session, shop, lock=True))


def list_shops(session: Session, only: Sequence[str] | None, after: str | None, limit: int) -> Sequence[ShopRow]:
    query = select(ShopRow).order_by(ShopRow.id).limit(limit)
    if only is not None:
        query = query.where(ShopRow.id.in_(only))
    return session.scalars(query if after is None else query.where(ShopRow.id > after)).all()


def get_version(session: Session, shop: str, number: int) -> VersionRow:
    row = session.get(VersionRow, (shop, number))
    if row is None:
        raise NotFoundError(f"shop {shop} has no version {number}" if number else f"shop {shop} has no schedule yet")
    return row


def list_versions(session: Session, shop: str, after: int, limit: int) -> Sequence[VersionRow]:
    query = select(VersionRow).where(VersionRow.shop == shop, VersionRow.number > after)
    return session.scalars(query.order_by(VersionRow.number).limit(limit)).all()


def find_event(session: Session, shop: str, source: str, event: str) -> EventRow | None:
    return session.get(EventRow, (shop, source, event))


def next_event_serial(session: Session, shop: str) -> int:
    return 1 + (session.scalar(select(func.max(EventRow.serial)).where(EventRow.shop == shop)) or 0)


def list_events(session: Session, shop: str, after: int, limit: int) -> Sequence[EventRow]:
    query = select(EventRow).options(undefer(EventRow.body)).where(EventRow.shop == shop, EventRow.serial > after)
    return session.scalars(query.order_by(EventRow.serial).limit(limit)).all()


def retire_jobs(session: Session, shop: str, jobs: Iterable[Job], at: int) -> None:
    session.add_all(RetiredJobRow(shop=shop, id=job.id, retired_at=at, state=pack_job(job)) for job in jobs)


def _batches(ids: Iterable[str]) -> Iterator[list[str]]:
    remaining = iter(ids)
    while batch := list(islice(remaining, IDS_A_QUERY)):
        yield batch


def retired_among(session: Session, shop: str, ids: Iterable[str]) -> list[Job]:
    query = select(RetiredJobRow.state).where(RetiredJobRow.shop == shop)
    return [
        unpack_job(state)
        for batch in _batches(ids)
        for state in session.scalars(query.where(RetiredJobRow.id.in_(batch)))
    ]


def retired_since(session: Session, shop: str, since: int, until: int | None = None) -> list[Job]:
    """The jobs that were still in the shop at `since`."""
    query = select(RetiredJobRow.state).where(RetiredJobRow.shop == shop, RetiredJobRow.retired_at >= since)
    if until is not None:
        query = query.where(RetiredJobRow.retired_at <= until)
    return [unpack_job(state) for state in session.scalars(query.order_by(RetiredJobRow.retired_at, RetiredJobRow.id))]


def unretire(session: Session, shop: str, ids: Iterable[str]) -> None:
    for batch in _batches(ids):
        session.execute(delete(RetiredJobRow).where(RetiredJobRow.shop == shop, RetiredJobRow.id.in_(batch)))
