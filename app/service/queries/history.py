"""All that has changed a shop, as a planner looks back on it."""

from typing import Any, NotRequired, Required, cast

from sqlalchemy.orm import Session
from typing_extensions import TypedDict

from app.formats.case import EVENT
from app.service.commit import JOBS_NAMED_IN_HISTORY
from app.service.context import Service
from app.service.views import Page
from app.shop.events.kinds import REPORT_TYPES
from app.shop.model.units import Units
from app.shop.requests.explain import parse
from app.shop.requests.fields import read_time
from app.store import history, journal, shops
from app.store.tables import EventRow, VersionRow


class Cause(TypedDict, total=False):
    """An event, a `commit`, or the schedule that was `given`. Each has the fields that tell it from its like."""

    type: Required[str]
    event: str | None
    job: str
    operation: str
    machine: str | None
    resource: str
    calendar: str
    material: str
    purchase: str
    product: str
    chance: float | None
    expected: str
    jobs: list[str]
    machines: list[str]
    resources: list[str]
    calendars: list[str]
    renamed: list[list[str]]  # each old name, with its new one
    removed: list[str]
    progress: str
    fields: list[str]
    quantity: float
    new_job: str
    reason: str
    moved: int
    new_jobs: list[str]
    inserted: int
    changed: int
    finished: int
    cancelled: int
    received: int
    withdrawn: int
    retracted_event: str
    retracted_version: int
    events: list["Cause"]


class HistoryEntry(TypedDict):
    position: int  # A later entry has a higher one.
    version: int | None
    at: str
    by: str | None
    cause: Cause
    is_retracted: bool
    takes_back: NotRequired[Cause]


class HistoryPage(Page):
    entries: list[HistoryEntry]


def read_history(service: Service, shop_id: str, after: int | None, limit: int, *, with_reports: bool) -> HistoryPage:
    with service.database.read() as session:
        reader = _Reader(service, session, shop_id)
        versions = history.versions_before(session, shop_id, after, () if with_reports else REPORT_TYPES, limit + 1)
        rows: list[tuple[int, VersionRow | EventRow]] = [(history.position_of(row), row) for row in versions]
        rows += history.events_without_a_version(session, shop_id, after, limit + 1)
        rows.sort(key=lambda row: row[0], reverse=True)
        entries = [reader.entry(position, row) for position, row in rows[:limit]]
    return HistoryPage(entries=entries, next=str(entries[-1]["position"]) if len(rows) > limit else None)


class _Reader:
    def __init__(self, service: Service, session: Session, shop_id: str) -> None:
        self._service = service
        self._session = session
        self._shop = shops.get_shop(session, shop_id)
        retracted = [entry for entry, _ in journal.retracted(session, shop_id)]
        self._retracted_versions = {entry.version for entry in retracted}
        self._retracted_events = {entry.event for entry in retracted}

    def entry(self, position: int, row: VersionRow | EventRow) -> HistoryEntry:
        if isinstance(row, VersionRow):
            version, at, is_retracted = row.number, row.at, row.number in self._retracted_versions
        else:
            version, at, is_retracted = None, self._time_of(row), row.serial in self._retracted_events
        cause = _cause_of(row)
        entry = HistoryEntry(
            position=position, version=version, at=at, by=row.actor, cause=cause, is_retracted=is_retracted
        )
        if target := self._target_of(cause):
            entry["takes_back"] = _cause_of(target)
        return entry

    def _time_of(self, event: EventRow) -> str:
        """Only the units are read, as the whole shop may be large."""
        shop = self._shop
        image = self._service.revisions.read(self._session, shop.id, shop.revision or 0, shop.token).image
        units: Units = image.tables["shop"]["units"][0]
        return units.stamp(units.instant(read_time(event.body["at"]), "/at"))

    def _target_of(self, cause: Cause) -> VersionRow | EventRow | None:
        if "retracted_version" in cause:
            return shops.get_version(self._session, self._shop.id, cause["retracted_version"])
        if "retracted_event" not in cause:
            return None
        events = shops.events_with_id(self._session, self._shop.id, cause["retracted_event"])
        event = max(events, key=lambda one: one.serial in self._retracted_events)  # Sources may share an id.
        return shops.get_version(self._session, self._shop.id, event.version) if event.version else event


def _cause_of(row: VersionRow | EventRow) -> Cause:
    if isinstance(row, VersionRow):
        return cast("Cause", row.cause)
    line: dict[str, Any] = {"event": row.id, "type": row.type, **(row.counts or {})}
    if row.type == "job_insertion":  # A list of orders is too long to be checked again, only to be named.
        jobs = row.body["jobs"]
        line |= {"jobs": [job["id"] for job in jobs[:JOBS_NAMED_IN_HISTORY]], "inserted": len(jobs)}
    elif row.type not in {"job_sync", "material_sync"}:
        line |= parse(EVENT, row.body).history_line()
    return cast("Cause", line)
