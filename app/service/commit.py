"""Committing an alternative."""

from app.errors import ConflictError
from app.service.context import Service
from app.service.ledger import Ledger, open_ledger
from app.service.reading import planned_for
from app.service.views import request_of
from app.shop.model import limits
from app.shop.planning.adopt import OvertakenError, adopt
from app.shop.planning.alternatives import frozen_until
from app.shop.requests.bodies import CommitRequest
from app.store import runs
from app.store.tables import UNFINISHED, RunRow

LEAST_RETRY_SECONDS = 30
JOBS_NAMED_IN_HISTORY = 10


def commit(
    service: Service, shop: str, run_id: str, alternative: str, request: CommitRequest, actor: str | None = None
) -> int:
    """Returns the version that holds the alternative."""
    with open_ledger(service, shop, actor) as ledger:
        run = runs.get_run(ledger.session, shop, run_id)
        named = run.recommended if alternative == "recommended" else alternative
        if run.committed_version and run.committed_alternative == named:
            return run.committed_version
        _require_committable(ledger, run)
        at = ledger.shop.units.instant(request.at, "/at") if request.at else ledger.shop.clock
        outcome = commit_or_rerun(ledger, run, alternative, at, automatic=False)
    if isinstance(outcome, ConflictError):
        raise outcome  # only now, so that the fresh run that it links is stored
    return outcome


def _require_committable(ledger: Ledger, run: RunRow) -> None:
    if run.what_if:
        raise ConflictError("a what-if cannot be committed; post the event without `what_if`")
    if run.committed_version:
        raise ConflictError(f"another alternative of this run was committed, as version {run.committed_version}")
    if run.superseded_by:
        live = runs.live_runs(ledger.session, run.shop)
        newer = live[-1].id if live else run.superseded_by
        raise ConflictError(f"run {run.id} was superseded; see run {newer}", (run.shop, newer))
    if run.status in UNFINISHED:
        raise ConflictError(f"run {run.id} is still {run.status}; wait for it, or cancel it to take the best so far")
    if run.status == "failed":
        raise ConflictError(f"run {run.id} failed; start another")


def commit_or_rerun(ledger: Ledger, run: RunRow, alternative: str, at: int, *, automatic: bool) -> int | ConflictError:
    snapshot = planned_for(run)
    chosen = runs.get_alternative(ledger.session, run, alternative)
    ledger.shop.advance_clock(at, int(ledger.now))
    try:
        adopt(ledger.shop, snapshot, chosen.timetable)
    except OvertakenError as error:
        ledger.discard_changes()
        ledger.shop.advance_clock(at, int(ledger.now))
        ledger.save()
        request = request_of(run)
        if automatic:  # a longer lead each time, so that a line with no planner cannot lose the race for ever
            lead = min(max(2 * (frozen_until(snapshot, request) - snapshot.clock), LEAST_RETRY_SECONDS), limits.DAY)
            request = request.model_copy(update={"decision_time": f"PT{lead}S"})
        fresh = ledger.start_run(request, event=run.event)
        return ConflictError(f"the floor has moved on: {error}; see the fresh run {fresh.id}", (run.shop, fresh.id))
    ledger.save()
    ledger.supersede_by(run)
    placed = [job.id for job in snapshot.jobs.values() if job.pending][:JOBS_NAMED_IN_HISTORY]
    cause = {"type": "commit", "run": run.id, "alternative": chosen.id, "event": run.event}
    version = ledger.add_version(
        {**cause, "moved": chosen.metrics["moved_operations"], "new_jobs": placed if ledger.row.version else []}
    )
    run.live, run.committed_alternative, run.committed_version = False, chosen.id, version
    ledger.announce(
        "schedule.committed", {"version": version, "run": run.id, "alternative": chosen.id, "by": ledger.actor}
    )
    return version
