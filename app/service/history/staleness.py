"""An event that is `based_on` a version overwrites nothing that was decided since."""

from functools import cached_property

from sqlalchemy.orm import Session

from app.errors import ConflictError, InvalidError
from app.service.context import Service
from app.service.views import request_of
from app.shop.events.base import Event
from app.shop.events.decisions import Decisions, changed, decisions_of, overwritten
from app.shop.events.kinds import FACT_TYPES
from app.shop.events.schedule_change import ScheduleChange
from app.shop.model import limits
from app.shop.model.shop import Shop
from app.store import journal, runs, shops
from app.store.tables import EventRow, JournalRow, ShopRow

Entry = tuple[JournalRow, EventRow | None]  # A commit has no event.


class Basis:
    """What has been decided since the version that an event is based on. Make it before the event is applied."""

    def __init__(self, service: Service, session: Session, row: ShopRow, event: Event) -> None:
        self._service = service
        self._session = session
        self._shop = row.id
        self._revision = row.revision or 0
        self._events = event.included()
        self._remedies = {one.of_remedy for one in self._events} - {None}
        self._version = min((one.based_on for one in self._events if one.based_on is not None), default=None)
        if self._version is not None and self._version > row.version:
            raise InvalidError.at("/based_on", f"there is no version {self._version}; the newest is {row.version}")

    @cached_property
    def _seen_revision(self) -> int:
        return shops.get_version(self._session, self._shop, self._version).revision or 0 if self._version else 0

    @cached_property
    def _since(self) -> list[Entry]:
        """Newest first, without what was taken back, and without the doings of the event's own remedy."""
        if self._version is None:
            return []
        most = limits.DECISIONS_SINCE
        span = self._seen_revision, self._revision
        entries = journal.decisions_between(self._session, self._shop, *span, FACT_TYPES, most + 1)
        if len(entries) > most:
            raise self._stale(f"over {most:,} decisions (the limit) have been made")
        taken_back = journal.taken_back(journal.retractions(self._session, self._shop)) if entries else {}
        return [entry for entry in entries if entry[0].before not in taken_back and not self._is_own(entry)]

    def _is_own(self, entry: Entry) -> bool:
        row, event = entry
        if not self._remedies:
            return False
        if event:
            return event.body.get("of_remedy") in self._remedies
        run = runs.get_run(self._session, self._shop, str(row.run))
        is_automatic = request_of(run).commit is not None
        causes = shops.events_with_id(self._session, self._shop, run.event) if run.event and is_automatic else []
        return any(cause.body.get("of_remedy") in self._remedies for cause in causes)

    def require_unchanged_lists(self) -> None:
        """All of a remedy's events serve its lists, so none is taken once those are stale."""
        rows = [row for one in self._events if isinstance(one, ScheduleChange) for row in one.schedule]
        if not rows and not self._remedies:
            return
        steps = {(row.job, row.operation) for row in rows}
        for row, event in self._since:
            if event is None:
                committer = shops.get_version(self._session, self._shop, row.version or 0).actor
                raise self._stale(f"{committer or 'somebody'} committed version {row.version}").about(by=committer)
            if _sets_lists(event, steps):
                raise self._stale(f"{event.actor or 'somebody'} changed the lists with event {event.id}").about(
                    by=event.actor
                )

    def require_unchanged_fields(self, after: Shop) -> None:
        """`after` is the shop once the event is applied."""
        events = [(row, event) for row, event in self._since if event and event.type != "job_insertion"]
        if not events:
            return
        before = self._shop_at(self._revision)
        subjects = overwritten(before, after)
        jobs = {subject.name for subject in subjects if subject.kind == "job"}

        def decisions_at(revision: int) -> Decisions:
            return decisions_of(self._shop_at(revision), jobs)

        if self._seen_revision:  # What was changed and changed back is as the sender saw it.
            seen, now = decisions_at(self._seen_revision), decisions_of(before, jobs)
            subjects = {one for one in subjects if one not in seen or seen[one] != now.get(one)}
        for row, event in events if subjects else ():
            if clashes := subjects & changed(decisions_at(row.before), decisions_at(row.before + 1)):
                subject = min(clashes)
                error = self._stale(f"{event.actor or 'somebody'} changed {subject} with event {event.id}")
                raise error.about(by=event.actor, kind=subject.kind, name=subject.name, field=subject.field)

    def _shop_at(self, revision: int) -> Shop:
        return self._service.revisions.read(self._session, self._shop, revision).image.shop()

    def _stale(self, news: str) -> ConflictError:
        return ConflictError("stale", f"since version {self._version}, {news}; look at the shop again")


def _sets_lists(event: EventRow, steps: set[tuple[str, str]]) -> bool:
    if event.type == "pin":
        return (event.body["job"], event.body["operation"]) in steps
    if event.type == "remedy":
        return any(one["type"] == "schedule_change" for one in event.body["events"])
    return event.type == "schedule_change"
