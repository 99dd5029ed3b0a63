"""Committing an alternative."""

from typing import Any, NamedTuple

from app.errors import ConflictError, listed
from app.messages.message import Message, texts
from app.service.admin.keys import Identity
from app.service.context import Service
from app.service.ledger import Ledger, open_ledger
from app.service.quotes import ASK_AGAIN, post_its_event
from app.service.states import planned_for
from app.service.views import named_by, request_of
from app.shop.model import limits
from app.shop.model.shop import Shop
from app.shop.planning.adopt import OvertakenError, adopt, plan_of
from app.shop.planning.alternatives import Alternative
from app.shop.planning.terms import frozen_until
from app.shop.requests.bodies import CommitRequest
from app.shop.views.cutout import CutoutRequest, cutout_of
from app.store import journal, runs, shops
from app.store.tables import UNFINISHED, JournalRow, RunRow

LEAST_RETRY_SECONDS = 30
JOBS_NAMED_IN_HISTORY = 10


class Committed(NamedTuple):
    version: int
    warnings: list[Message]


def commit(
    service: Service,
    shop: str,
    run_id: str,
    alternative: str,
    request: CommitRequest,
    caller: Identity,
    cutout: CutoutRequest,
) -> Committed:
    """A bad `cutout` for the reply is refused before it is made."""
    with open_ledger(service, shop, caller.name) as ledger:
        run = runs.get_run(ledger.session, shop, run_id)
        named = run.recommended if alternative == "recommended" else alternative
        _require_not_taken_back(ledger, run)
        if run.committed_version and run.committed_alternative == named:
            cause = shops.get_version(ledger.session, shop, run.committed_version).cause
            return Committed(run.committed_version, cause.get("messages", []))
        _require_committable(ledger, run, request)
        snapshot = planned_for(service, ledger.session, run)
        cutout_of(snapshot, cutout)
        chosen = runs.get_alternative(ledger.session, run, alternative)
        at = snapshot.units.instant(request.at, "/at") if request.at else None
        if run.what_if:
            post_its_event(ledger, run, chosen, caller)
            return _commit_as_quoted(ledger, run, snapshot, chosen, at, adapt=request.adapt)
        outcome = commit_or_rerun(ledger, run, snapshot, chosen, at, automatic=False, adapt=request.adapt)
    if isinstance(outcome, ConflictError):
        raise outcome  # only now, so that the fresh run that it links is stored
    return outcome


def _require_not_taken_back(ledger: Ledger, run: RunRow) -> None:
    if run.committed_version:
        for entry, retraction in journal.retracted(ledger.session, run.shop):
            if entry.run == run.id:
                detail = f"the commit of run {run.id} was taken back by event {retraction}; commit a newer run"
                live = runs.live_runs(ledger.session, run.shop)
                raise ConflictError("commit-retracted", detail, (run.shop, live[-1].id) if live else None)


def _require_committable(ledger: Ledger, run: RunRow, request: CommitRequest) -> None:
    if run.what_if and not request.accept:
        raise ConflictError("what-if", "a what-if is committed only with `accept`, which also posts its event")
    if run.committed_version:
        detail = f"another alternative of this run was committed, as version {run.committed_version}"
        raise ConflictError("already-committed", detail)
    if run.superseded_by:
        live = runs.live_runs(ledger.session, run.shop)
        newer = live[-1].id if live else run.superseded_by
        raise ConflictError("run-superseded", f"run {run.id} was superseded; see run {newer}", (run.shop, newer))
    if run.status in UNFINISHED:
        detail = f"run {run.id} is still {run.status}; wait for it, or cancel it to take the best so far"
        raise ConflictError("run-unfinished", detail)
    if run.status == "failed":
        raise ConflictError("run-failed", f"run {run.id} failed; start another")


def _commit_as_quoted(
    ledger: Ledger, run: RunRow, snapshot: Shop, chosen: Alternative, at: int | None, *, adapt: bool
) -> Committed:
    """A refusal undoes the event too. Unless it is to `adapt`, no date that the quote kept may be missed."""
    entry = ledger.add_entry(at=at)
    ledger.floor.advance(ledger.shop.clock if at is None else at, int(ledger.now))
    try:
        adoption = adopt(ledger.floor, plan_of(snapshot, chosen), chosen.safe_ends, adapt=adapt)
    except OvertakenError as error:
        raise ConflictError("stale", f"the floor has moved on: {error}; {ASK_AGAIN}") from None
    if adoption.made_late and not adapt:
        news = f"this would now make {listed('job', adoption.made_late)} late"
        raise ConflictError("stale", f"the floor has moved on: {news}; {ASK_AGAIN}")
    return _store(ledger, entry, run, snapshot, chosen, adoption.warnings)


def commit_or_rerun(
    ledger: Ledger, run: RunRow, snapshot: Shop, chosen: Alternative, at: int | None, *, automatic: bool, adapt: bool
) -> Committed | ConflictError:
    """`snapshot` is the shop that the run saw."""
    entry, time = ledger.add_entry(at=at), ledger.shop.clock if at is None else at
    is_far_ahead = not ledger.shop.wall_clock and time > ledger.shop.clock + limits.MONTH
    ledger.floor.advance(time, int(ledger.now))
    try:
        warnings = adopt(ledger.floor, plan_of(snapshot, chosen), chosen.safe_ends, adapt=adapt).warnings
    except OvertakenError as error:
        if is_far_ahead:  # The clock would leap with nothing that a retraction could name.
            detail = f"`at` is over a month ahead, and by then {error}; nothing was changed"
            raise ConflictError("overtaken", detail) from None
        ledger.floor = ledger.copy()
        ledger.floor.advance(time, int(ledger.now))
        ledger.save()
        taken = ledger.shop.clock - snapshot.clock if at is None else at - snapshot.clock
        fresh = _start_afresh(ledger, run, snapshot, None if automatic else taken)
        fresh.adapts = automatic
        detail = f"the floor has moved on: {error}; see the fresh run {fresh.id}"
        return ConflictError("overtaken", detail, (run.shop, fresh.id))
    return _store(ledger, entry, run, snapshot, chosen, warnings)


def _store(
    ledger: Ledger, entry: JournalRow, run: RunRow, snapshot: Shop, chosen: Alternative, warnings: list[Message]
) -> Committed:
    ledger.supersede_by(run)
    placed = [job.id for job in snapshot.jobs.values() if job.pending][:JOBS_NAMED_IN_HISTORY]
    cause: dict[str, Any] = {"type": "commit", "run": run.id, "alternative": chosen.id, "event": run.event}
    if warnings:
        cause |= {"warnings": texts(warnings), "messages": warnings}
    version = ledger.add_version(
        {**cause, "moved": chosen.metrics["moved_operations"], "new_jobs": placed if ledger.row.version else []}
    )
    entry.run, entry.version = run.id, version
    run.live, run.committed_alternative, run.committed_version = False, chosen.id, version
    ledger.announce(
        "schedule.committed", {"version": version, "run": run.id, "alternative": chosen.id, "by": ledger.actor}
    )
    return Committed(version, warnings)


def _start_afresh(ledger: Ledger, run: RunRow, snapshot: Shop, planner_took: int | None) -> RunRow:
    """With a longer lead, so that neither a slow planner nor a line with none loses the race for ever."""
    lead, named = frozen_until(snapshot, request_of(run)) - snapshot.clock, named_by(run)
    longer = min(max(2 * lead, LEAST_RETRY_SECONDS), limits.DAY) if planner_took is None else planner_took
    if longer > lead:
        named["decision_time"] = f"PT{min(longer, limits.DURATION)}S"
    may_commit = request_of(run).commit is not None
    return ledger.start_run(named, event=run.event, may_commit=may_commit)
