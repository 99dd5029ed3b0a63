"""How a shop stands, as the rows that it is read from."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from app.formats.spreadsheets.reading.layouts import BREAKDOWNS, HOURS, PINS, REPORTS, SPLITS, STANDING, Layout
from app.formats.spreadsheets.reading.rows.entries import names_as_cell
from app.formats.spreadsheets.writing.cells import Cells, Rows
from app.shop.model.durations import Durations, work_left
from app.shop.model.links import followers_in, precedence
from app.shop.model.machines import shown
from app.shop.model.opening import hours_of, planned_hours
from app.shop.model.reports import Report, Reports, Statuses, in_force, not_overruled, with_status
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing
from app.shop.model.work import Job, Operation, Placement
from app.shop.timing.pushing.fixed.blocks import Course, booked_start, machine_of
from app.shop.timing.pushing.fixed.work import FixedWork
from app.shop.timing.retire import as_done, with_confirmed_repairs


class StandingSheets:
    def __init__(self, shop: Shop, placed: Mapping[Operation, Placement | None], *, is_alternative: bool) -> None:
        """An alternative has no pending work."""
        self.is_alternative = is_alternative
        self.shop, self.placed, self.time, self.durations = shop, placed, Cells(shop).time, Durations(shop)

    def tables(self, since: int) -> list[tuple[Layout, Rows]]:
        """Only those that have rows. No work is older than `since`."""
        time = self.time
        breakdowns = [
            [machine.id, "up" if report.is_up else "down", time(report.at), time(report.until)]
            for machine in self.shop.machines.values()
            for report in with_confirmed_repairs(machine, self.shop.clock)
        ]
        pins = [
            [step.job, step.id, step.pin.machine, time(step.pin.start)]
            for step in self.placed
            if step.pin and not step.reported
        ]
        splits = [[job.id, job.split_from] for job in self.shop.jobs.values() if self._is_a_part(job)]
        tables: list[tuple[Layout, Rows]] = [
            (HOURS, [*self._former_hours(since), *self._hours()]),
            (BREAKDOWNS, breakdowns),
            (REPORTS, list(self._reports())),
            (PINS, pins),
            (STANDING, list(self._work())),
            (SPLITS, splits),
        ]
        return [(layout, rows) for layout, rows in tables if rows]

    def _is_a_part(self, job: Job) -> bool:
        """Its order may have left the shop, or either may have lost its quantity."""
        order = self.shop.jobs.get(job.split_from) if job.split_from else None
        return order is not None and None not in {order.quantity, job.quantity}

    def _former_hours(self, since: int) -> Iterator[list[Any]]:
        """The hours that a machine kept under another calendar, as overtime and closures."""
        for name, hours in planned_hours(self.shop).items():
            until = max((end for end, _ in self.shop.machines[name].former_calendars), default=0)
            spans = (
                [("overtime", (since, until)), *(("closure", one) for one in hours.closures(since, until))]
                if until > since
                else []
            )
            yield from ([kind, *map(self.time, span), names_as_cell([name])] for kind, span in spans)

    def _hours(self) -> Iterator[list[Any]]:
        for one in self.shop.hours_changes:
            names = [names_as_cell(names) if names else None for names in (one.machines, one.resources)]
            kind = "overtime" if one.is_open else "closure"
            yield [kind, self.time(one.start), self.time(one.end), *names, one.amount, one.reason]

    def _reports(self) -> Iterator[list[Any]]:
        for step in self.placed:
            reports = step.reports or Reports()
            kinds = {
                "started": [reports.started],
                "progress": reports.progress,
                "paused": reports.pauses,
                "resumed": reports.resumes,
                "finished": [reports.finished],
            }
            for kind, of_kind in kinds.items():
                yield from (self._report(step, kind, report) for report in of_kind if report)
            for at, name, start, machine, quantity_done, _ in self._statuses(step):
                yield [
                    step.job,
                    step.id,
                    name,
                    self.time(at),
                    machine and shown(machine),
                    None,
                    quantity_done,
                    None,
                    self.time(start),
                ]

    def _report(self, step: Operation, kind: str, report: Report) -> list[Any]:
        machine, start = report.planned or (report.machine, self._counted_from(step, report))
        named_before = [one.machine for one in step.reports.in_order() if one.at <= report.at] if step.reports else []
        machine = report.machine if any(named_before) else machine
        counts = [*self._left(step, kind, report), report.scrap]
        return [
            step.job,
            step.id,
            kind,
            self.time(report.at),
            machine and shown(machine),
            *counts,
            self.time(start),
            self.time(report.until),
            names_as_cell(report.who) if report.who else None,
        ]

    def _counted_from(self, step: Operation, report: Report) -> int | None:
        """With no start and no estimate, its work is counted from its booked start, which the workbook lacks."""
        reports = step.reports or Reports()
        if report is not reports.in_order()[0] or report in {reports.started, reports.finished} or report.is_estimate:
            return None
        return min(booked_start(step, machine_of(step)), report.at)

    def _left(self, step: Operation, kind: str, report: Report) -> list[float | None]:
        """Returns `remaining` and `quantity_done`. Pieces stay pieces only if the sheet of operations has the rate."""
        amount = self.shop.units.amount
        place = step.last_place
        if report.quantity_done is None:
            return [None if report.remaining is None else amount(report.remaining), None]
        if kind == "finished" or not place or self.durations.follow_from_times(step, self.shop.jobs[step.job].quantity):
            return [None, report.quantity_done]
        return [amount(work_left(self.shop, step, place.machine, report) or 0), None]

    @cached_property
    def _courses(self) -> Mapping[Operation, Course]:
        """What the facts of the orders in the workbook show by themselves."""
        waits_for = precedence(self.shop)
        fixed = FixedWork(Staffing(self.shop), hours_of(self.shop), waits_for, followers_in(waits_for))
        return fixed.read_facts(list(waits_for), ())

    def _is_shown_by_facts(self, step: Operation, place: Placement) -> bool:
        course = self._courses[step]
        if not course.is_implied or course.block is None:
            return False
        return course.block.end == place.end and (step.reports is not None or course.block.start == place.start)

    def _statuses(self, step: Operation) -> Statuses:
        """Adds an end that only a finished order implies, as that order is not in the workbook."""
        statuses = not_overruled(step.statuses)
        place = step.placement
        if step.implied and place and not in_force(statuses, "done") and not self._is_shown_by_facts(step, place):
            return with_status(statuses, as_done(step, place))
        is_only_planned = not self.shop.progress_is_reported and step not in self._told_of
        return () if is_only_planned else statuses

    @cached_property
    def _told_of(self) -> set[Operation]:
        """The steps that a report or a list has had begun, and all that those wait for."""
        found = set()
        for step, awaited in reversed(precedence(self.shop).items()):
            if step in found or step.reports or any(one.name != "open" for one in not_overruled(step.statuses)):
                found.update([step, *awaited])
        return found

    def _work(self) -> Iterator[list[Any]]:
        for job in self.shop.jobs.values():
            is_pending = job.pending and not self.is_alternative
            if is_pending:
                yield [job.id, None, "pending"]
            if job.cancelled:
                yield [job.id, None, "cancelled"]
            for step in job.operations:
                place, parked, name = self.placed[step], step.parked, [job.id, step.id]
                if place and (place.setup_start < self.shop.clock or step.reported):
                    *how_it_began, end = self._place(place)
                    yield [*name, "begun", *how_it_began, None if step.pauses else end]  # Its pauses are found again.
                elif not place and parked and step.interrupted:
                    yield [*name, "interrupted", *self._place(parked)]
                elif not place and parked:
                    yield [*name, "blocked", shown(parked.machine), None, self.time(parked.start)]
                elif not place and not (is_pending and step.durations):
                    yield [*name, "blocked"]

    def _place(self, place: Placement) -> list[Any]:
        return [shown(place.machine), *map(self.time, (place.setup_start, place.start, place.end))]
