"""Brings finished jobs back when an event is about them, or may show that they had not finished."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.service.ledger import Ledger
from app.shop.events.base import Event
from app.shop.model.shop import Job
from app.store import shops


@dataclass(frozen=True)
class _Retired:
    session: Session
    shop: str

    def among(self, ids: Sequence[str]) -> Sequence[Job]:
        return shops.retired_among(self.session, self.shop, ids)

    def since(self, time: int) -> Sequence[Job]:
        return shops.retired_since(self.session, self.shop, time)


def recall_jobs(ledger: Ledger, event: Event) -> None:
    shop = ledger.shop
    recalled = {job.id: job for job in event.reopens(shop, _Retired(ledger.session, shop.id))}
    if recalled and not event.what_if:
        shops.unretire(ledger.session, shop.id, recalled)
    shop.jobs = recalled | shop.jobs
