"""One locked shop within one transaction: where its states and versions are added and its runs begin and end."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from typing import Any

from sqlalchemy.orm import Session

from app.errors import TooManyError
from app.messages.message import Message
from app.service.admin import webhooks
from app.service.admin.monitoring import count_endings
from app.service.context import Service
from app.shop.model.shop import Shop
from app.shop.planning.terms import frozen_until
from app.shop.requests.defaults import require_good_durations, with_defaults
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.retire import note_version, take_out_old_jobs
from app.store import archive, runs, shops
from app.store.ids import new_id
from app.store.states import delta, first_release
from app.store.states.image import Image
from app.store.states.revisions import NONE_YET, Revision
from app.store.tables import UNFINISHED, JournalRow, RunRow, ShopRow, Status, VersionRow


class Ledger:
    def __init__(self, service: Service, session: Session, row: ShopRow, actor: str | None) -> None:
        self.service, self.session, self.row, self.actor = service, session, row, actor
        self.now = service.now()
        self.last_writes: list[Callable[[], None]] = []  # statements, which unlike rows would be written at once
        self._endings: list[tuple[Status, float | None]] = []
        self._saved: Floor | None = None

    @cached_property
    def revision(self) -> Revision:
        """The one last saved. A shop from the first release gets its first."""
        row = self.row
        if row.revision is not None:
            return self.service.revisions.read(self.session, row.id, row.revision, row.token)
        shop, row.state = first_release.unpack_shop(row.state), b""
        return self._add_revision(NONE_YET, shop)

    @cached_property
    def floor(self) -> Floor:
        """Changes to it are stored only by `save`."""
        return self.service.floors.take(self.row.id, self.revision)

    @property
    def shop(self) -> Shop:
        return self.floor.shop

    def copy(self) -> Floor:
        """As it was last saved."""
        return Floor(self.revision.image.shop())

    def archive(self) -> archive.StoredArchive:
        return archive.StoredArchive(self.session, self.row.id, self.revision.number)

    def begin_with(self, shop: Shop) -> None:
        self.revision, self.floor = NONE_YET, Floor(shop)

    def save(self) -> None:
        self.revision, self._saved = self._add_revision(self.revision, self.shop), self.floor

    def _add_revision(self, previous: Revision, shop: Shop) -> Revision:
        revision = self.service.revisions.add(self.session, shop.id, previous, Image.of(shop, previous.image))
        self.row.revision, self.row.token = revision.number, revision.token
        return revision

    def add_entry(self, **fields: Any) -> JournalRow:
        """Before the change that it records is saved."""
        entry = JournalRow(shop=self.row.id, before=self.revision.number, now=int(self.now), **fields)
        self.session.add(entry)
        return entry

    def add_version(self, cause: dict[str, Any]) -> int:
        """Saves the shop."""
        shop, row = self.shop, self.row
        if cause["type"] != "retraction":  # whose version shows the jobs that the last one would have
            note_version(shop)
        old_jobs = take_out_old_jobs(self.floor)
        self.save()
        archive.add_jobs(self.session, row.id, old_jobs, self.revision.number)
        row.version += 1
        self.session.add(
            VersionRow(
                shop=row.id,
                number=row.version,
                at=shop.units.stamp(shop.clock),
                cause=cause,
                actor=self.actor,
                created_at=self.now,
                revision=self.revision.number,
            )
        )
        return row.version

    def start_run(
        self,
        named: Mapping[str, Any],
        *,
        inherited: Mapping[str, Any] | None = None,
        unnamed: Mapping[str, Any] | None = None,
        event: str | None = None,
        warnings: Sequence[Message] = (),
        what_if: Shop | None = None,
        supersedes: bool = True,
        may_commit: bool = True,
    ) -> RunRow:
        """Queues a run on the shop as it was last saved, or on `what_if`. `named` are the given fields of `solve`.

        The `unnamed` are set by Reshop, and no run that takes this one's place inherits them.
        """
        shop, is_live, inherited = what_if or self.shop, what_if is None, inherited or {}
        named = {**inherited, **named}
        fields = {**named, **(unnamed or {})}
        if not self.row.version and fields.get("decision_time") is None:
            fields["decision_time"] = 0  # nobody chooses a first plan
        if not may_commit:
            fields["commit"] = None
        request = with_defaults(shop, fields)
        require_good_durations(shop, request, "solve")  # now, rather than in the worker
        saved = self.revision.image
        run = RunRow(
            id=new_id(),
            shop=shop.id,
            status="queued",
            live=is_live,
            what_if=not is_live,
            event=event,
            request=request.model_dump(mode="json"),
            named=dict(named),
            effective_at=shop.units.stamp(shop.clock),
            decide_by=shop.units.stamp(frozen_until(shop, request)),
            messages=list(warnings),
            actor=self.actor,
            progress=0.0,
            created_at=self.now,
            revision=self.revision.number,
            state=b"" if is_live else delta.encode(saved, Image.of(shop, saved)),
        )
        if supersedes and is_live:
            self.supersede_by(run)
            runs_ahead = 0
        elif (runs_ahead := runs.count_unfinished(self.session, shop.id)) >= self.service.settings.max_queued_runs:
            detail = f"shop {shop.id} already has {runs_ahead} runs waiting (the limit on queued runs)"
            raise TooManyError(detail).of_kind("too-many-runs")
        self.session.add(run)
        self.last_writes.append(partial(self.service.queue.put, self.session, run, runs_ahead))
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
            self._endings.append((status, self.now - run.started_at if run.started_at and status == "done" else None))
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

    def close(self) -> None:
        self.session.flush()
        for write in self.last_writes:
            write()
        count_endings(self.session, self.row.id, self._endings)
        if self._saved:  # should the transaction fail yet, no row will ever name this revision
            self.service.floors.keep(self.revision, self._saved)


@contextmanager
def open_ledger(service: Service, shop: str, actor: str | None, patience: float | None = None) -> Iterator[Ledger]:
    with service.database.change(shop, patience) as session:
        ledger = Ledger(service, session, shops.get_shop(session, shop), actor)
        yield ledger
        ledger.close()


@contextmanager
def open_run(
    service: Service, shop: str, run_id: str, patience: float | None = None
) -> Iterator[tuple[Ledger, RunRow]]:
    """For the worker, which acts for whoever started the run."""
    with open_ledger(service, shop, None, patience) as ledger:
        run = runs.get_run(ledger.session, shop, run_id)
        ledger.actor = run.actor
        yield ledger, run
