"""What a retraction reads of a shop's past."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from app.formats.case import EVENT
from app.service.ledger import Ledger
from app.service.states import planned_for
from app.shop.events.apply import Archive
from app.shop.events.base import Event
from app.shop.model.shop import Shop
from app.shop.planning.alternatives import Alternative
from app.shop.requests.explain import parse
from app.store import journal, runs, shops
from app.store.archive import StoredArchive
from app.store.states.image import Image
from app.store.tables import JournalRow


class Record(Protocol):
    def image_at(self, revision: int) -> Image: ...

    def archive_at(self, revision: int) -> Archive: ...

    def entries_from(self, revision: int) -> Sequence[JournalRow]: ...

    def event_of(self, entry: JournalRow) -> Event: ...

    def commit_of(self, run_id: str) -> tuple[Shop, Alternative]:
        """Returns the shop that the run saw, and the alternative that was committed."""

    def keep_alive(self) -> None:
        """A long replay calls it now and then."""


@dataclass(frozen=True)
class StoredRecord:
    ledger: Ledger

    def image_at(self, revision: int) -> Image:
        ledger = self.ledger
        return ledger.service.revisions.read(ledger.session, ledger.row.id, revision).image

    def archive_at(self, revision: int) -> Archive:
        return StoredArchive(self.ledger.session, self.ledger.row.id, revision)

    def entries_from(self, revision: int) -> Sequence[JournalRow]:
        return journal.entries_from(self.ledger.session, self.ledger.row.id, revision)

    def event_of(self, entry: JournalRow) -> Event:
        return parse(EVENT, shops.event_numbered(self.ledger.session, entry.shop, entry.event or 0).body)

    def commit_of(self, run_id: str) -> tuple[Shop, Alternative]:
        session = self.ledger.session
        run = runs.get_run(session, self.ledger.row.id, run_id)
        chosen = runs.get_alternative(session, run, str(run.committed_alternative))
        return planned_for(self.ledger.service, session, run), chosen

    def keep_alive(self) -> None:
        self.ledger.service.database.keep_alive(self.ledger.session)
