"""Accepting events, and starting and cancelling runs."""

import hashlib
import json
from typing import Any

from app.errors import ConflictError, InvalidError
from app.formats.case import EVENT
from app.messages.warnings import Warn
from app.service.admin.keys import LOCAL, Identity, Role
from app.service.context import Service
from app.service.history.retraction import retract
from app.service.history.staleness import Basis
from app.service.ledger import Ledger, open_ledger
from app.service.views import Receipt, RunView, named_by, reply_to, run_view
from app.shop.events.apply import apply
from app.shop.events.base import Change, Event
from app.shop.events.retraction import Retraction
from app.shop.planning.drift import terms_of_a_run
from app.shop.requests.bodies import SolveRequest
from app.shop.requests.explain import parse
from app.store import runs, shops
from app.store.tables import UNFINISHED, EventRow, JournalRow, RunRow


def accept_event(
    service: Service,
    shop: str,
    event: Event,
    caller: Identity = LOCAL,
    source: str = "",
    columns: dict[str, Any] | None = None,
) -> RunView | Receipt:
    """Stores the event, what it changes, its queued run and the `columns` of its file in one transaction."""
    require_role_to_send(caller, event)
    if field := event.committing_field():
        caller.require_role(Role.PLANNER, f"`{field}`")
    with open_ledger(service, shop, caller.name) as ledger:
        session = ledger.session
        if row := shops.find_event(session, shop, source, event.id):
            # The digest leaves defaults out, so that of an event from before an upgrade may differ.
            if row.digest != _digest(event) and parse(EVENT, row.body).essence != event.essence:
                raise InvalidError.at("/id", f"event {event.id} was already accepted, with another body").of_kind(
                    "event-id-reused"
                )
            run = runs.get_run(session, shop, row.run) if row.run else None
        else:
            row = new_event_row(ledger, event, source)
            run = carry_out(ledger, event, row, caller)
        if columns is not None:
            ledger.row.columns = columns
        return reply_to(row, run)


def require_role_to_send(caller: Identity, event: Event) -> None:
    """An operator tells what has happened at a step or a machine, and has no say in what follows from that."""
    if not (event.is_fact and event.is_for_operators):
        caller.require_role(Role.MES, f"a {event.type}")
    if event.what_if or event.solve is not None:
        caller.require_role(Role.MES, "`what_if`" if event.what_if else "`solve`")


def _digest(event: Event) -> str:
    return hashlib.sha256(json.dumps(event.essence, sort_keys=True).encode()).hexdigest()


def new_event_row(ledger: Ledger, event: Event, source: str) -> EventRow:
    shop = ledger.row.id
    row = EventRow(shop=shop, source=source, id=event.id, type=event.type, body=event.as_posted(), messages=[])
    row.digest = _digest(event)
    row.serial = shops.next_event_serial(ledger.session, shop)
    row.actor = ledger.actor
    row.created_at = ledger.now
    ledger.session.add(row)
    return row


def carry_out(
    ledger: Ledger, event: Event, row: EventRow, caller: Identity, *, has_its_run: bool = False
) -> RunRow | None:
    """Applies the event and stores what it has changed. Returns the run that it starts, if any."""
    basis = Basis(ledger.service, ledger.session, ledger.row, event)
    basis.require_unchanged_lists()
    entry = JournalRow(now=int(ledger.now)) if event.what_if else ledger.add_entry(event=row.serial)
    if isinstance(event, Retraction):
        change = retract(ledger, event, entry, row.source, caller)
    else:
        change = apply(ledger.copy() if event.what_if else ledger.floor, event, int(ledger.now), ledger.archive())
    basis.require_unchanged_fields(change.shop)
    row.messages = list(change.warnings)
    row.counts = change.counts
    changes_schedule = (event.makes_version or change.has_facts) and not change.is_empty
    makes_version = changes_schedule and ledger.row.version and not event.what_if
    terms = None if has_its_run else _terms_of_its_run(ledger, event, change)
    if not event.what_if and (terms is not None or not makes_version):
        ledger.save()
    run = None if terms is None else _start_run(ledger, event, change, terms)
    if run:
        row.run = run.id
    if makes_version:
        cause = {"event": event.id, "type": event.type, **event.history_line(), **(change.counts or {})}
        row.version = entry.version = ledger.add_version(cause)
    return run


def _terms_of_its_run(ledger: Ledger, event: Event, change: Change) -> dict[str, Any] | None:
    """Returns None if it needs no run, and else the fields that Reshop itself sets for that."""
    if event.solve or event.what_if:
        return {}
    if not event.is_report:
        return None if change.is_empty else {}
    return terms_of_a_run(ledger.shop, ledger.floor.hours, change.reported) if _may_replan(ledger) else None


def _may_replan(ledger: Ledger) -> bool:
    """A run that anyone may still be choosing from is left in peace."""
    shop = ledger.shop
    if shop.defaults.get("replan") != "auto":
        return False
    has_room = runs.count_unfinished(ledger.session, shop.id) < ledger.service.settings.max_queued_runs
    return has_room and all(run.status == "failed" for run in runs.live_runs(ledger.session, shop.id))


def _start_run(ledger: Ledger, event: Event, change: Change, terms: dict[str, Any]) -> RunRow:
    own = event.solve.named() if event.solve else {}
    supersedes = not (event.what_if or event.is_report or change.is_empty)
    inherited = _inheritance(ledger) if supersedes else {}
    may_commit = not isinstance(event, Retraction) or own.get("commit") is not None
    if not may_commit and {**change.shop.defaults, **inherited}.get("commit"):
        change.warnings.add(Warn.AWAITS_A_PLANNER())
        inherited.pop("commit", None)
    return ledger.start_run(
        own,
        inherited=inherited,
        unnamed=terms,
        event=event.id,
        warnings=list(change.warnings),
        what_if=change.shop if event.what_if else None,
        supersedes=supersedes,
        may_commit=may_commit,
    )


def _inheritance(ledger: Ledger) -> dict[str, Any]:
    """What was asked of the runs that are about to be superseded still stands, unless a planner cancelled them."""
    waiting = [run for run in runs.live_runs(ledger.session, ledger.row.id) if run.status != "cancelled"]
    return {name: value for run in waiting for name, value in named_by(run).items()}


def solve_again(service: Service, shop: str, request: SolveRequest, actor: str | None = None) -> RunView:
    with open_ledger(service, shop, actor) as ledger:
        ledger.floor.advance(ledger.shop.clock, int(ledger.now))
        ledger.save()
        return run_view(ledger.start_run(request.named()))


def cancel_run(service: Service, shop: str, run_id: str) -> RunView:
    """The run keeps the alternatives that it has shown, and its jobs stay pending."""
    with open_ledger(service, shop, None) as ledger:
        run = runs.get_run(ledger.session, shop, run_id)
        if run.status in UNFINISHED:
            ledger.end_run(run, "cancelled")
        elif run.status != "cancelled":
            raise ConflictError("run-ended", f"run {run_id} has already ended as {run.status}")
        return run_view(run)
