"""Builds a shop that is under way. Its schedule counts as committed, and then flows around its facts."""

from collections.abc import Sequence
from datetime import datetime

from app.errors import InvalidError, pointer
from app.messages.message import Message, Warnings
from app.messages.notes import Note
from app.shop.model import limits
from app.shop.model.durations import Durations
from app.shop.model.machines import GATES, MachineReport
from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing
from app.shop.model.work import Booking, Operation, Pin, Placement
from app.shop.requests.bodies import JobRequest, PlacementRequest
from app.shop.requests.lookup import machine_in_a_row, named_job, named_machine, named_operation, require_machine
from app.shop.requests.new_jobs import check_size, read_jobs, take_each
from app.shop.requests.routing.links import check_links
from app.shop.requests.routing.reader import RoutingReader
from app.shop.requests.routing.scheduled import follow_the_schedule
from app.shop.requests.standing import (
    BreakdownRequest,
    HoursRequest,
    PinRequest,
    ReportRequest,
    SplitRequest,
    StandingRequest,
    StatusRequest,
)
from app.shop.requests.under_way import reports
from app.shop.requests.under_way.former import add_former_machines, add_former_resources
from app.shop.requests.under_way.materials import add_what_is_owed, add_what_was_taken
from app.shop.requests.under_way.statuses import StatusRecorder, is_listed_as_begun, statuses_in
from app.shop.timing.check.schedule import InfeasibleError
from app.shop.timing.pushing.breakdowns import add_report, settle_downtimes
from app.shop.timing.pushing.fixed.course import paused_since
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.rationing import send_unserved_to_the_back

A_MOMENT = 1  # The least by which two times can differ.


class Restoration:
    def __init__(self, shop: Shop, standing: StandingRequest, now: int, notes: list[Message]) -> None:
        self.shop, self.standing, self.notes = shop, standing, notes
        clock = max(shop.start, self._time(standing.now, "/standing/now")) if standing.now else shop.start
        shop.clock = min(clock, max(now, shop.start)) if shop.wall_clock else clock
        for machine in shop.machines.values():
            machine.set_up_at = shop.clock
        self.latest_fact = max(shop.clock, now) + limits.CLOCK_SKEW if shop.wall_clock else shop.clock
        self.given: dict[Operation, tuple[str, int]] = {}
        self.unplaced: set[Operation] = set()
        self._parts = {row.job for row in standing.splits}

    def run(self, jobs: Sequence[JobRequest], schedule: Sequence[PlacementRequest] | None) -> None:
        shop, standing = self.shop, self.standing
        add_former_resources(shop, standing.former_resources)
        take_each(standing.hours_changes, "/standing/hours_changes", self._add_hours)
        take_each(standing.breakdowns, "/standing/breakdowns", self._add_breakdown)
        settle_downtimes(shop)
        blocked = {(row.job, row.operation) for row in standing.work if row.status == "blocked"}
        begun = {(row.job, row.operation) for row in standing.work if row.status in {"begun", "interrupted"}}
        begun |= {(row.job, row.operation) for row in standing.reports if row.report != "open"}
        reader = RoutingReader(shop, {row.job for row in standing.work}, stranded=blocked, begun=begun)
        read_jobs(reader, jobs, shop.start)
        follow_the_schedule(shop, schedule or ())
        self.hours, self.staffing = hours_of(shop), Staffing(shop)
        add_former_machines(shop, standing.former_machines)
        add_what_was_taken(shop, standing.taken)
        add_what_is_owed(shop, standing.owed)
        for job in shop.jobs.values():
            job.pending = schedule is None
        take_each(schedule or (), "/schedule", self._book)
        for step, (_, start) in self.given.items():
            reader.durations.follow_the_shifts(step, start)
        take_each(standing.work, "/standing/work", self._set_status)
        self._book_other_gates()
        self._cancel_what_has_not_begun()
        take_each(standing.splits, "/standing/splits", self._note_split)
        take_each(standing.reports, "/standing/reports", self._add_report)
        self._settle_reported_work(reader.durations)
        take_each(standing.pins, "/standing/pins", self._pin)
        self._take_statuses(jobs)
        self._require_every_place()
        check_size(shop)
        check_links(shop, reader.steps_with_new_needs())
        self._let_flow()

    def _time(self, time: datetime, place: str) -> int:
        instant = self.shop.units.instant(time, place)
        if abs(instant - self.shop.clock) > limits.HORIZON // 2:
            raise InvalidError.at(place, "this is more than 10 years from the shop's clock (the horizon limit)")
        return instant

    def _time_of_fact(self, time: datetime, place: str) -> int:
        if (at := self._time(time, f"{place}/at")) > self.latest_fact:
            raise InvalidError.at(
                f"{place}/at", f"this report lies after `now`, {self.shop.units.stamp(self.shop.clock)}"
            )
        return at

    def _step(self, row: PlacementRequest | StatusRequest | ReportRequest | PinRequest, place: str) -> Operation:
        job = named_job(self.shop, row.job, f"{place}/job")
        if row.operation is None:
            raise InvalidError.at(f"{place}/operation", f"job {row.job} needs an `operation` here")
        step = named_operation(job, row.operation, f"{place}/operation")
        if row.machine is not None:
            require_machine(step, row.machine, f"{place}/machine")
        return step

    def _add_hours(self, row: HoursRequest, place: str) -> None:
        row.add_to(self.shop, is_open=row.type == "overtime", amount=row.amount, reason=row.reason, place=place)

    def _add_breakdown(self, row: BreakdownRequest, place: str) -> None:
        machine = named_machine(self.shop, row.machine, f"{place}/machine")
        at, until = self._time_of_fact(row.at, place), self._time(row.until, f"{place}/until") if row.until else None
        if until is not None and (until <= at or row.report == "up"):
            raise InvalidError.at(f"{place}/until", "`until` belongs to a machine that is down, and lies after `at`")
        add_report(machine, MachineReport(at, row.report == "up", until))

    def _book(self, row: PlacementRequest, place: str) -> None:
        step, start, clock = self._step(row, place), self._time(row.start, f"{place}/start"), self.shop.clock
        if step in self.given:
            raise InvalidError.at(place, f"{step.name} is in the schedule twice")
        machine = machine_in_a_row(step, row.machine, f"{place}/machine")
        self.given[step] = machine, start
        step.booking = Booking(machine, start, start, clock if start >= clock else 0)

    def _book_other_gates(self) -> None:
        """A schedule need not have them, as each begins when the steps before it end."""
        for job in self.shop.jobs.values():
            for step in () if job.pending else job.operations:
                if step.awaits and not step.booking and step not in self.given:
                    step.booking = Booking(GATES, self.shop.start, self.shop.start)

    def _set_status(self, row: StatusRequest, place: str) -> None:
        if row.status == "pending":
            named_job(self.shop, row.job, f"{place}/job").pending = True
            return
        if row.status == "cancelled":
            named_job(self.shop, row.job, f"{place}/job").cancelled = True
            return
        step, clock = self._step(row, place), self.shop.clock
        start = self._time(row.start, f"{place}/start") if row.start else None
        machine = GATES if step.awaits else row.machine
        if row.status != "begun":
            self.unplaced.add(step)
        if self.given.get(step) != (None if step in self.unplaced else (machine, start)):
            raise InvalidError.at(
                f"{place}/start", f"{step.name} is {row.status}, which its start in the schedule contradicts"
            )
        if row.status == "blocked":
            if machine and start is not None:
                turn = max(start, clock) + A_MOMENT  # It comes after all that has begun, and is no load's.
                step.booking = Booking(machine, start, turn, clock)
        elif machine and start is not None:
            end = self._time(row.end, f"{place}/end") if row.end else max(start, clock + A_MOMENT)
            self._hold(step, Placement(machine, start, start, end), row, place)
        else:
            raise InvalidError.at(place, f"{step.name} is {row.status}, so it needs `machine` and `start`")

    def _hold(self, step: Operation, run: Placement, row: StatusRequest, place: str) -> None:
        setup_start = self._time(row.setup_start, f"{place}/setup_start") if row.setup_start else run.start
        if not setup_start <= run.start <= run.end:
            raise InvalidError.at(place, f"{step.name}: `setup_start`, `start` and `end` must be in that order")
        setup = self.staffing.hours(step, run.machine, self.hours[run.machine]).setup.worked(setup_start, run.start)
        clock = self.shop.clock
        end = run.end if row.status == "begun" else max(run.end, clock + A_MOMENT)  # or it would pass for finished
        step.held = step.placement = Placement(run.machine, setup_start, run.start, end, setup)
        turn = min(run.start, clock - A_MOMENT) if setup_start < clock else run.start  # Ahead of all that is open.
        step.booking = Booking(run.machine, run.start, turn)

    def _cancel_what_has_not_begun(self) -> None:
        for step in self.shop.operations():
            if self.shop.jobs[step.job].cancelled:
                step.cancel(self.shop.clock, has_begun=step.held is not None)

    def _add_report(self, row: ReportRequest, place: str) -> None:
        step = self._step(row, place)
        reports.add_report(self.shop, step, row, self._time_of_fact(row.at, place), place, self._time)

    def _settle_reported_work(self, durations: Durations) -> None:
        for job in self.shop.jobs.values():
            durations.allow_for_scrap(job)
            for step in job.operations:
                since = None if job.cancelled else paused_since(step)  # Cancelled work has no rest.
                if since is not None and step.booking and step.booking.start >= since:
                    step.booked_for_pause = since  # What the schedule gives of paused work is its rest.
                elif step.held and (step.reports or is_listed_as_begun(step)):  # It stands fixed, and needs no turn.
                    step.booking = None

    def _pin(self, row: PinRequest, place: str) -> None:
        step = self._step(row, place)
        step.pin = Pin(row.machine, self._time(row.start, f"{place}/start") if row.start else None)
        if step.reports or (step.held and step.held.machine != row.machine):
            raise InvalidError.at(place, f"{step.name} has already begun")
        if step.booking:
            step.booking = step.booking._replace(machine=row.machine)
        elif row.start:
            raise InvalidError.at(
                f"{place}/start", f"{step.name} is not in the schedule, so its start cannot be pinned"
            )

    def _note_split(self, row: SplitRequest, place: str) -> None:
        part = named_job(self.shop, row.job, f"{place}/job")
        order = named_job(self.shop, row.split_from, f"{place}/split_from")
        if order.id in self._parts:
            detail = f"job {order.id} is a part itself; name the order that the ERP lists"
            raise InvalidError.at(f"{place}/split_from", detail)
        if part.split_from:
            raise InvalidError.at(f"{place}/job", f"job {part.id} is split off an order twice")
        if part.quantity is None or order.quantity is None:
            raise InvalidError.at(place, f"jobs {part.id} and {order.id} need a `quantity` to be parts of one lot")
        part.split_from = order.id

    def _take_statuses(self, jobs: Sequence[JobRequest]) -> None:
        """The given schedule is the plan from which they take their starts and their machines."""
        entries = [entry for job in jobs for entry in statuses_in(self.shop.jobs[job.id], job)]
        if not entries:
            return
        for step, (machine, start) in self.given.items():
            step.placement = step.placement or Placement(machine, start, start, start)
        warnings = Warnings()
        StatusRecorder(self.shop, self.shop.clock, warnings).record(entries)
        self.notes += warnings
        for step, name, _ in entries:
            if name == "open" and step.booking and not step.reports and not step.awaits:
                step.booking = step.booking._replace(not_before=self.shop.clock)
                step.held = None

    def _require_every_place(self) -> None:
        for number, job in enumerate(self.shop.jobs.values()):
            for position, step in enumerate(() if job.pending else job.operations):
                needs_no_place = step in self.unplaced or job.hold or is_listed_as_begun(step) or step.awaits
                if step not in self.given and not needs_no_place:
                    place = pointer("jobs", number, "operations", position)
                    raise InvalidError.at(place, f"{step.name} is missing from the schedule")

    def _let_flow(self) -> None:
        shop, floor = self.shop, Floor(self.shop)
        shop.forgotten_before = shop.clock if self.standing.work else 0  # so finished work stays as it is given
        starts = {step: Placement(machine, start, start, start) for step, (machine, start) in self.given.items()}
        send_unserved_to_the_back(shop, starts)
        floor.retime()
        try:
            floor.check()
        except InfeasibleError as error:
            raise InvalidError.at("/standing", f"the shop cannot stand so: {str(error).partition(': ')[2]}") from None
        moved = [
            step.job
            for step, given in self.given.items()
            if not shop.jobs[step.job].hold
            and (not step.placement or (step.placement.machine, step.placement.start) != given)
        ]
        self.notes += floor.warnings
        if moved:
            self.notes.append(Note.WORK_PUSHED(jobs=list(dict.fromkeys(moved))))
