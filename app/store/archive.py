"""Jobs that finished long ago. Rows are only added, so the archive can be read as it was at any revision."""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pydantic import TypeAdapter
from sqlalchemy import ColumnElement, exists, or_, select, update
from sqlalchemy.orm import Session, aliased

from app.shop.model.work import Job
from app.shop.timing.retire import left_at
from app.store.states import first_release
from app.store.tables import RetiredJobRow

IDS_A_QUERY = 5000
_JOB = TypeAdapter(Job)


def add_jobs(session: Session, shop: str, jobs: Iterable[Job], revision: int) -> None:
    """`revision` is the first that lacks them."""
    for job in jobs:
        state = zlib.compress(_JOB.dump_json(job, exclude_defaults=True))
        session.add(RetiredJobRow(shop=shop, id=job.id, revision=revision, retired_at=left_at(job), state=state))


def withdraw(session: Session, shop: str, after: int, revision: int) -> None:
    """A retraction has gone back to the revision `after`, in which these jobs were still in the shop, or unknown."""
    rows = RetiredJobRow
    added_since = rows.shop == shop, rows.revision > after, rows.revision < revision, rows.withdrawn_in.is_(None)
    session.execute(update(rows).where(*added_since).values(withdrawn_in=revision))


@dataclass(frozen=True)
class StoredArchive:
    session: Session
    shop: str
    revision: int

    def among(self, ids: Sequence[str]) -> list[Job]:
        batches = (ids[first : first + IDS_A_QUERY] for first in range(0, len(ids), IDS_A_QUERY))
        return [job for batch in batches for job in self._jobs(RetiredJobRow.id.in_(batch))]

    def since(self, time: int) -> list[Job]:
        return self._jobs(RetiredJobRow.retired_at >= time)

    def _holds(self, rows: type[RetiredJobRow]) -> ColumnElement[bool]:
        is_in_force = or_(rows.withdrawn_in.is_(None), rows.withdrawn_in > self.revision)
        return (rows.shop == self.shop) & (rows.revision <= self.revision) & is_in_force

    def _jobs(self, wanted: ColumnElement[bool]) -> list[Job]:
        rows, newer = RetiredJobRow, aliased(RetiredJobRow)
        is_outdated = exists().where(self._holds(newer), newer.id == rows.id, newer.revision > rows.revision)
        query = select(rows.revision, rows.retired_at, rows.state).where(self._holds(rows), wanted, ~is_outdated)
        return [
            _JOB.validate_json(zlib.decompress(state)) if revision else first_release.unpack_job(state, retired_at)
            for revision, retired_at, state in self.session.execute(query.order_by(rows.retired_at, rows.id))
        ]
