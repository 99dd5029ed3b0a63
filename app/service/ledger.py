"""One locked shop within one transaction: where its versions are added and its runs begin and end."""

import secrets
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from sqlalchemy.orm import Session

from app.errors import TooManyError
from app.service.admin import webhooks
from app.service.admin.monitoring import count_endings
from app.service.context import Service
from app.shop.model.shop import Shop
from app.shop.planning.alternatives import frozen_until, tolerance_of
from app.shop.requests.bodies import SolveRequest
from app.shop.requests.defaults import with_defaults
from app.shop.timing.retire import retire_finished
from app.store import runs, shops
from app.store.codec import pack_shop, unpack_shop
from app.store.tables import UNFINISHED, RunRow, ShopRow, Status, VersionRow


class Ledger:
    def __init__(self, service: Service, session: Session, row: ShopRow, actor: str | None) -> None:
        self.service, self.session, self.row, self.actor = service, session, row, actor
        self.now = service.now()
        self.endings: list[tuple[Status, float | None]] = []

    @cached_property
    def shop(self) -> Shop:
        """Changes to it are stored only by `save`."""
        return unpack_shop(self.row.state)

    def discard_changes(self) -> None:
        del self.shop

    def save(self) -> None:
        self.row.state = pack_shop(self.shop)

    def add_version(self, cause: dict[str, Any]) -> int:
        """Of the shop as it was last saved."""
        shop, row = self.shop, self.row
        row.version += 1
        at = shop.units.stamp(shop.clock)
        self.session.add(
            VersionRow(
                shop=row.id,
                number=row.version,
                at=at,
                cause=cause,
                actor=self.actor,
                created_at=self.now,
                state=row.state,
            )
        )
        if finished := retire_finished(shop):
            shops.retire_jobs(self.session, row.id, finished, shop.clock)
            self.save()
        return row.version

    def start_run(
        self,
        request: SolveRequest,
        *,
        event: str | None = None,
        warnings: Sequence[str] = (),
        what_if: bool = False,
        supersedes: bool = True,
    ) -> RunRow:
        """Queues a run on the shop as it was last saved; a what-if, on the unsaved shop."""
        shop = self.shop
        if not self.row.version and request.decision_time is None:
            request = request.model_copy(update={"decision_time": 0})  # nobody chooses a first plan
        request = with_defaults(shop, request)
        tolerance_of(shop, request)  # refuses a bad one now, rather than in the worker
        run = RunRow(
            id=f"{time.time_ns():016x}{secrets.token_hex(4)}",
            shop=shop.id,
            status="queued",
            live=not what_if,
            what_if=what_if,
            event=event,
            request=request.model_dump(mode="json"),
            effective_at=shop.units.stamp(shop.clock),
            decide_by=shop.units.stamp(frozen_until(shop, request)),
            warnings=list(warnings),
            actor=self.actor,
            created_at=self.now,
            state=pack_shop(shop) if what_if else self.row.state,
        )
        if supersedes and not what_if:
            self.supersede_by(run)
            runs_ahead = 0
        elif (runs_ahead := runs.count_unfinished(self.session, shop.id)) >= self.service.settings.max_queued_runs:
            raise TooManyError(f"shop {shop.id} already has {runs_ahead} runs waiting (the limit on queued runs)")
        self.session.add(run)
        self.session.flush()
        self.service.queue.put(self.session, run, runs_ahead)
        return run

    def supersede_by(self, winner: RunRow) -> None:
        for run in runs.live_runs(self.session, self.row.id):
            if run is not winner:
                run.live, run.superseded_by = False, winner.id
                if run.status not in {"failed", "cancelled"}:
                    self.end_run(run, "superseded")

    def end_run(self, run: RunRow, status: Status) -> None:
        if run.status in UNFINISHED:
            run.finished_at = run.expires_from = self.now
            self.endings.append((status, self.now - run.started_at if run.started_at and status == "done" else None))
        run.status = status
        if status in {"done", "failed"}:
            kind = "run.finished" if status == "done" else "run.failed"
            self.announce(kind, {"run": run.id, "event": run.event, "what_if": run.what_if, "error": run.error})

    def announce(self, kind: str, data: dict[str, Any]) -> None:
        webhooks.announce(self.session, kind, {"shop": self.row.id, **data}, self.now)

    def fail_run(self, run: RunRow, reason: str) -> None:
        """Its jobs stay pending, for the next run."""
        run.error = reason
        self.end_run(run, "failed")


@contextmanager
def open_ledger(service: Service, shop: str, actor: str | None) -> Iterator[Ledger]:
    with service.database.write() as session:
        ledger = Ledger(service, session, shops.get_shop(session, shop, lock=True), actor)
        yield ledger
        count_endings(session, ledger.endings)


@contextmanager
def open_run(service: Service, run_id: str) -> Iterator[tuple[Ledger, RunRow]]:
    """For the worker, which acts for whoever started the run."""
    with service.database.write() as session:
        run = runs.lock_run(session, run_id)
        ledger = Ledger(service, session, shops.get_shop(session, run.shop), run.actor)
        yield ledger, run
        count_endings(session, ledger.endings)
