"""Accepting events, and starting and cancelling runs."""

import hashlib
import json

from app.errors import ConflictError, InvalidError
from app.service.context import Service
from app.service.ledger import Ledger, open_ledger
from app.service.recall import recall_jobs
from app.service.views import Receipt, RunView, run_view
from app.shop.events.apply import apply
from app.shop.events.base import Event
from app.shop.requests.bodies import SolveRequest
from app.store import runs, shops
from app.store.tables import UNFINISHED, EventRow


def accept_event(
    service: Service, shop: str, event: Event, actor: str | None = None, source: str = ""
) -> RunView | Receipt:
    """Stores the event, what it changes and its queued run in one transaction."""
    # Defaults are left out, so that a retry still matches after an upgrade has added a field.
    essence = event.model_dump(mode="json", by_alias=True, exclude_defaults=True)
    digest = hashlib.sha256(json.dumps(essence, sort_keys=True).encode()).hexdigest()
    with open_ledger(service, shop, actor) as ledger:
        session = ledger.session
        row = shops.find_event(session, shop, source, event.id)
        if row is None:
            row = EventRow(
                shop=shop, source=source, id=event.id, type=event.type, digest=digest, body=event.as_posted()
            )
            row.serial, row.actor, row.created_at = shops.next_event_serial(session, shop), actor, ledger.now
            _carry_out(ledger, event, row)
            session.add(row)
        elif row.digest != digest:
            raise InvalidError.at("/id", f"event {event.id} was already accepted, with another body")
        if row.run is None:
            return Receipt(event=row.id, run=None, version=row.version, warnings=row.warnings)
        return run_view(runs.get_run(session, shop, row.run))


def _carry_out(ledger: Ledger, event: Event, row: EventRow) -> None:
    recall_jobs(ledger, event)
    row.warnings = apply(ledger.shop, event, int(ledger.now))
    if not event.what_if:
        ledger.save()
    if event.solve or event.what_if or not event.is_report:
        request = event.solve or SolveRequest()
        run = ledger.start_run(
            request, event=event.id, warnings=row.warnings, what_if=event.what_if, supersedes=not event.is_report
        )
        row.run = run.id
    if event.changes_schedule and ledger.row.version and not event.what_if:
        row.version = ledger.add_version({"event": event.id, "type": event.type, **event.history_line()})


def solve_again(service: Service, shop: str, request: SolveRequest, actor: str | None = None) -> RunView:
    with open_ledger(service, shop, actor) as ledger:
        ledger.shop.advance_clock(ledger.shop.clock, int(ledger.now))
        ledger.save()
        return run_view(ledger.start_run(request))


def cancel_run(service: Service, shop: str, run_id: str) -> RunView:
    """The run keeps the alternatives that it has shown, and its jobs stay pending."""
    with open_ledger(service, shop, None) as ledger:
        run = runs.get_run(ledger.session, shop, run_id)
        if run.status in UNFINISHED:
            ledger.end_run(run, "cancelled")
        elif run.status != "cancelled":
            raise ConflictError(f"run {run_id} has already ended as {run.status}")
        return run_view(run)
