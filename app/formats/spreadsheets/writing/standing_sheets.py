"""How a shop stands, as the rows that it is read from."""

from collections.abc import Iterator, Mapping
from typing import Any

from app.formats.spreadsheets.reading.layouts import BREAKDOWNS, HOURS, PINS, REPORTS, STANDING, Layout
from app.formats.spreadsheets.reading.rows.entries import names_as_cell
from app.formats.spreadsheets.writing.cells import Cells, Rows
from app.shop.model.durations import Durations, rate_on
from app.shop.model.opening import planned_hours
from app.shop.model.reports import Report
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Placement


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
            for report in machine.reports
        ]
        pins = [
            [step.job, step.id, step.pin.machine, time(step.pin.start)]
            for step in self.placed
            if step.pin and not step.reported
        ]
        tables: list[tuple[Layout, Rows]] = [
            (HOURS, [*self._former_hours(since), *self._hours()]),
            (BREAKDOWNS, breakdowns),
            (REPORTS, list(self._reports())),
            (PINS, pins),
            (STANDING, list(self._work())),
        ]
        return [(layout, rows) for layout, rows in tables if rows]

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
            if reports := step.reports:
                named = [("started", reports.started), *(("progress", one) for one in reports.progress)]
                for name, report in [*named, ("finished", reports.finished)]:
                    if report:
                        yield [step.job, step.id, name, self.time(report.at), report.machine, *self._left(step, report)]

    def _left(self, step: Operation, report: Report) -> list[float | None]:
        """Pieces stay pieces only if the sheet of operations has the step's rate."""
        quantity, amount, place = self.shop.jobs[step.job].quantity, self.shop.units.amount, step.last_place
        if report.quantity_done is None:
            return [None if report.remaining is None else amount(report.remaining)]
        if self.durations.follow_from_times(step, quantity) or not place:
            return [None, report.quantity_done]
        return [amount(max((quantity or 0) - report.quantity_done, 0) * rate_on(self.shop, step, place.machine))]

    def _work(self) -> Iterator[list[Any]]:
        for job in self.shop.jobs.values():
            is_pending = job.pending and not self.is_alternative
            if is_pending:
                yield [job.id, None, "pending"]
            for step in job.operations:
                place, parked, name = self.placed[step], step.parked, [job.id, step.id]
                if place and (place.setup_start < self.shop.clock or step.reported):
                    yield [*name, "begun", *self._place(place)]
                elif not place and parked and step.interrupted:
                    yield [*name, "interrupted", *self._place(parked)]
                elif not place and parked:
                    yield [*name, "blocked", parked.machine, None, self.time(parked.start)]
                elif not place and not is_pending:
                    yield [*name, "blocked"]

    def _place(self, place: Placement) -> list[Any]:
        return [place.machine, *map(self.time, (place.setup_start, place.start, place.end))]
