"""Lists, a page at a time. A page's `next` is the `after` of the following one."""

from collections.abc import Sequence

from app.service.context import Service
from app.service.views import (
    EventPage,
    FailurePage,
    FailureView,
    RunPage,
    ShopPage,
    ShopSummary,
    VersionPage,
    event_view,
    run_view,
    version_view,
)
from app.shop.model.units import stamp
from app.store import journal, outbox, runs, shops


def _next(cursors: Sequence[str | int], limit: int) -> str | None:
    """One row more than `limit` is fetched, to learn whether there is another page."""
    return str(cursors[limit - 1]) if len(cursors) > limit else None


def list_shops(service: Service, only: Sequence[str] | None, after: str | None, limit: int) -> ShopPage:
    with service.database.read() as session:
        rows = shops.list_shops(session, only, after, limit + 1)
    found = [ShopSummary(id=row.id, version=row.version) for row in rows[:limit]]
    return ShopPage(shops=found, next=_next([row.id for row in rows], limit))


def list_versions(service: Service, shop: str, after: int, limit: int) -> VersionPage:
    with service.database.read() as session:
        rows = shops.list_versions(session, shops.get_shop(session, shop).id, after, limit + 1)
        retracted = {entry.version: by for entry, by in journal.retracted(session, shop)}
    return VersionPage(
        versions=[version_view(row, retracted.get(row.number)) for row in rows[:limit]],
        next=_next([row.number for row in rows], limit),
    )


def list_events(service: Service, shop: str, after: int, limit: int) -> EventPage:
    with service.database.read() as session:
        rows = shops.list_events(session, shops.get_shop(session, shop).id, after, limit + 1)
        retracted = {entry.event: by for entry, by in journal.retracted(session, shop)}
    return EventPage(
        events=[event_view(row, retracted.get(row.serial)) for row in rows[:limit]],
        next=_next([row.serial for row in rows], limit),
    )


def list_runs(service: Service, shop: str, after: str | None, limit: int) -> RunPage:
    """Newest first."""
    with service.database.read() as session:
        rows = runs.list_runs(session, shops.get_shop(session, shop).id, after, limit + 1)
    return RunPage(runs=[run_view(row) for row in rows[:limit]], next=_next([row.id for row in rows], limit))


def list_webhook_failures(service: Service, after: str | None, limit: int) -> FailurePage:
    with service.database.read() as session:
        rows = outbox.list_failures(session, after, limit + 1)
    failures = [
        FailureView(
            id=row.id,
            webhook=row.webhook,
            type=row.type,
            attempts=row.attempts,
            error=row.error,
            next_attempt=None if row.due_at is None else stamp(int(row.due_at)),
        )
        for row in rows[:limit]
    ]
    return FailurePage(failures=failures, next=_next([row.id for row in rows], limit))
