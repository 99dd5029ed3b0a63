"""A shop's versions, and the events that made none, in one order."""

from collections.abc import Collection, Sequence

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.store.tables import EventRow, JournalRow, VersionRow

# An entry's position is the revision that it made. The first release kept none, so its versions count from here.
BEFORE_ALL_REVISIONS = -(2**40)


def position_of(version: VersionRow) -> int:
    return BEFORE_ALL_REVISIONS + version.number if version.revision is None else version.revision


def versions_before(
    session: Session, shop: str, position: int | None, left_out_types: Collection[str], limit: int
) -> Sequence[VersionRow]:
    """Newest first."""
    query = select(VersionRow).where(VersionRow.shop == shop).order_by(VersionRow.number.desc()).limit(limit)
    if position is not None:
        query = query.where(func.coalesce(VersionRow.revision, VersionRow.number + BEFORE_ALL_REVISIONS) < position)
    if left_out_types:
        query = query.where(VersionRow.cause["type"].as_string().not_in(left_out_types))
    return session.scalars(query).all()


def events_without_a_version(
    session: Session, shop: str, position: int | None, limit: int
) -> list[tuple[int, EventRow]]:
    """Newest first, each with its position. One that changed nothing has started no run, and is left out."""
    has_the_event = (EventRow.shop == JournalRow.shop) & (EventRow.serial == JournalRow.event)
    query = (
        select(JournalRow.before + 1, EventRow)
        .join(EventRow, has_the_event)
        .where(JournalRow.shop == shop, JournalRow.version.is_(None), EventRow.run.is_not(None))
        .order_by(JournalRow.before.desc())
        .limit(limit)
    )
    if position is not None:
        query = query.where(JournalRow.before + 1 < position)
    return [(place, event) for place, event in session.execute(query)]
