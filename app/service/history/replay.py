"""Does again, from an earlier state of a shop, all that its journal holds but for the entries that are taken back."""

from collections.abc import Collection
from functools import cached_property
from itertools import groupby

from app.errors import InvalidError
from app.service.history.record import Record
from app.shop.events.apply import apply, take_in
from app.shop.events.base import Event
from app.shop.events.operations.base import OperationReport
from app.shop.events.operations.pause import OperationPaused
from app.shop.model import limits
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.planning.adopt import adopt, plan_of
from app.shop.planning.owed_delay import safe_ends_after, without_owed_delay
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.retire import note_version
from app.store.states.image import Image
from app.store.tables import JournalRow

# What a version shows depends on the two changes before it, so the last two of a row of reports are timed in full.
REPORTS_TIMED_IN_FULL = 2


class Replay:
    """Nothing is lost with an entry but what depended on it. `misfits` names each later entry that lost something."""

    def __init__(self, record: Record, reach: int, left_out: Collection[int]) -> None:
        self.record = record
        self.archive = record.archive_at(reach)
        self.image = record.image_at(reach)
        self.floor = Floor(self.image.shop())
        self.misfits: dict[str, str] = {}  # Each entry in words, with the reason.
        # Entries that are left out end a row of reports too, as they may have changed the machines that were meant.
        entries = [(entry, self._event_in(entry)) for entry in record.entries_from(reach)]
        for are_reports, row in groupby(entries, lambda one: isinstance(one[1], OperationReport)):
            kept = [(entry, event) for entry, event in row if entry.before not in left_out]
            if are_reports:
                self._redo_reports([(entry, event) for entry, event in kept if isinstance(event, OperationReport)])
            else:
                for entry, event in kept:
                    self._redo(entry, event)

    @property
    def shop(self) -> Shop:
        return self.floor.shop

    def _event_in(self, entry: JournalRow) -> Event | None:
        """Returns None for a commit and for a retraction."""
        self.record.keep_alive()
        return self.record.event_of(entry) if entry.event is not None and entry.retracts is None else None

    def _redo(self, entry: JournalRow, event: Event | None) -> None:
        if event:
            self._redo_event(entry, event)
        elif entry.run is None:
            self._move_clock(entry, limits.MONTH)
        else:
            self._redo_commit(entry, entry.run)
            self._end_entry(entry)

    def _move_clock(self, entry: JournalRow, longest_leap: int) -> None:
        """A longer leap is taken to echo a wrong time that has been taken back."""
        clock = self.shop.clock
        at = clock if entry.at is None or entry.at > clock + longest_leap else max(entry.at, clock)
        self.floor.advance(at, entry.now)

    def _redo_event(self, entry: JournalRow, event: Event) -> None:
        self.image = Image.of(self.shop, self.image)
        losses: list[str] = []
        try:
            apply(self.floor, event, entry.now, self.archive, losses)
        except InvalidError as error:
            self.floor = Floor(self.image.shop())
            self._note_misfit(event, error)
        else:
            self._note_losses(f"event {event.id}", losses)
            self._end_entry(entry)

    def _redo_reports(self, reports: list[tuple[JournalRow, OperationReport]]) -> None:
        """The order of reports does not matter, so most need no schedule of their own."""
        if not reports:
            return
        then = _PlanThen(self.record, reports[0][0].before)
        for number, (entry, report) in enumerate(reports):
            clock = self.shop.clock
            losses: list[str] = []
            as_meant = self._as_meant(report, then, losses)
            try:
                if self._needs_the_schedule(report):
                    self.floor.follow([])
                if number < len(reports) - REPORTS_TIMED_IN_FULL:
                    self.floor.postpone(take_in(self.floor, as_meant, entry.now, self.archive, losses).reported)
                else:
                    apply(self.floor, as_meant, entry.now, self.archive, losses)
            except InvalidError as error:  # A report is refused before it changes anything but the clock.
                self.shop.clock = clock
                self._note_misfit(report, error)
            else:
                self._note_losses(f"event {report.id}", losses)
                self._end_entry(entry)
        self.floor.follow([])

    def _step_of(self, report: OperationReport) -> Operation | None:
        job = self.shop.jobs.get(report.job)
        return next((step for step in job.operations if step.id == report.operation), None) if job else None

    def _needs_the_schedule(self, report: OperationReport) -> bool:
        """A pause takes its start from the schedule, unless that was reported."""
        step = self._step_of(report) if isinstance(report, OperationPaused) else None
        return step is not None and not (step.reports and step.reports.started)

    def _as_meant(self, report: OperationReport, then: "_PlanThen", losses: list[str]) -> OperationReport:
        """A report that named no machine meant the planned one of its day. It keeps that, if the shop still has it."""
        step = self._step_of(report)
        if step is None or not step.durations:
            return report
        planned = step.held or step.booking
        planned_now = planned.machine if planned else None
        machine = report.machine
        if machine is None and not (step.reports and step.reports.machine):
            machine = then.machine_of(step)
            if machine == planned_now:
                return report
        if machine is not None and machine not in step.durations:
            duration = then.duration_of(step, machine)
            if machine in self.shop.machines and duration is not None:
                step.durations = {**step.durations, machine: duration}
            else:
                losses.append(f"there is no machine {machine}, so {step.name} is taken to have run on another")
                machine = None if planned else next(iter(step.durations))
        return report.model_copy(update={"machine": machine})

    def _redo_commit(self, entry: JournalRow, run_id: str) -> None:
        snapshot, chosen = self.record.commit_of(run_id)
        plan = plan_of(snapshot, chosen)
        mistaken = Floor(self.record.image_at(entry.before).shop())
        has_moved_the_clock = entry.at is not None and entry.at > mistaken.shop.clock
        self._move_clock(entry, limits.HORIZON // 2 if has_moved_the_clock else limits.MONTH)
        mistaken.advance(mistaken.shop.clock if entry.at is None else entry.at, entry.now)
        sooner = without_owed_delay(plan, mistaken.shop, self.shop)
        adoption = adopt(self.floor, sooner, safe_ends_after(chosen.safe_ends, plan, sooner), adapt=True)
        self._note_losses(f"the commit of version {entry.version}", adoption.misplaced)

    def _end_entry(self, entry: JournalRow) -> None:
        if entry.version:
            note_version(self.shop)
        self.record.keep_alive()

    def _note_misfit(self, event: Event, error: InvalidError) -> None:
        self.misfits[f"event {event.id}"] = error.detail

    def _note_losses(self, name: str, losses: list[str]) -> None:
        if losses:
            more = f" (and {len(losses) - 1:,} more)" if len(losses) > 1 else ""
            self.misfits[f"part of {name}"] = losses[0] + more


class _PlanThen:
    """The bookings of a stored revision. No report changes them, so they hold for all that follow it in a row."""

    def __init__(self, record: Record, revision: int) -> None:
        self._record = record
        self._revision = revision

    @cached_property
    def _steps(self) -> dict[tuple[str, str], Operation]:
        shop = self._record.image_at(self._revision).shop()
        return {(step.job, step.id): step for step in shop.operations()}

    def machine_of(self, step: Operation) -> str | None:
        then = self._steps.get((step.job, step.id))
        planned = (then.held or then.booking) if then else None
        if then and not planned and len(then.durations) == 1:
            return next(iter(then.durations))
        return planned.machine if planned else None

    def duration_of(self, step: Operation, machine: str) -> int | None:
        then = self._steps.get((step.job, step.id))
        return then.durations.get(machine) if then else None
