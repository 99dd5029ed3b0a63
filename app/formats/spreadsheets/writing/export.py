"""A schedule as sheets: the shop as it is imported, the changes, and a dispatch list for each machine."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from app.formats.spreadsheets.reading.book import (
    CHANGEOVERS,
    CLOSURES,
    MACHINES,
    OPERATIONS,
    RUN_DECISION_TIME,
    SETTINGS,
    SHIFTS,
)
from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.job_rows import names_as_cell
from app.formats.spreadsheets.reading.tables import Layout
from app.formats.spreadsheets.writing.link_sheets import link_tables
from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Placement
from app.shop.model.zones import zone
from app.shop.requests.describe import describe_calendar, describe_machine
from app.shop.views.gantt import Places, dispatch_lists, gantt
from app.shop.views.shapes import GanttOperation

DISPATCH = ["machine", "job", "operation", "changeover from", "start", "end", "state", "change"]
CHANGES = ["job", "operation", "change", "machine", "start", "previous machine", "previous start"]


def headed(layout: Layout, rows: Sequence[Sequence[Any]]) -> Grid:
    return [[*layout.required, *layout.optional], *map(list, rows)]


class Export:
    def __init__(self, shop: Shop, placements: Sequence[Placement | None], before: Places | None) -> None:
        self.shop, self.chart = shop, gantt(shop, placements, before)
        self.placed = dict(zip(shop.operations(), placements, strict=True))
        self._jobs = [job for job in shop.jobs.values() if not job.pending or any(map(self.placed.get, job.operations))]
        self._details = list(dict.fromkeys(name for job in shop.jobs.values() for name in job.details))
        self._has_quantities = any(job.quantity is not None for job in shop.jobs.values())

    def _about_headings(self) -> list[str]:
        """The prefix keeps a detail from being read as the column that has its name."""
        return [*(["quantity"] if self._has_quantities else []), *(f"detail: {name}" for name in self._details)]

    def _about(self, job: Job) -> list[Any]:
        return [*([job.quantity] if self._has_quantities else []), *map(job.details.get, self._details)]

    def _time(self, stamp: str | int | None) -> datetime | str | None:
        """The shop's wall time. In the hour that a clock change repeats, text with the offset."""
        if stamp is None:
            return None
        written = self.shop.units.stamp(stamp) if isinstance(stamp, int) else stamp
        local = datetime.fromisoformat(written).astimezone(zone(self.shop.units.timezone))
        return (
            local.replace(tzinfo=None)
            if local.utcoffset() == local.replace(fold=1 - local.fold).utcoffset()
            else written
        )

    def operations(self) -> Grid:
        """Finished work carries the time that it really took. Jobs that await a commit are left out."""
        rows, amount, hours = [], self.shop.units.amount, hours_of(self.shop)
        for job in self._jobs:
            for step in job.operations:
                place, durations = self.placed[step], dict(step.durations)
                if place and step.reported and durations[place.machine]:
                    durations[place.machine] = hours[place.machine].worked(place.start, place.end)
                rest = [
                    self._time(job.release),
                    self._time(job.due),
                    job.weight,
                    step.family,
                    names_as_cell(step.after),
                ]
                for machine, duration in durations.items():
                    start = self._time(place.start) if place and place.machine == machine else None
                    rows.append(
                        [
                            job.id,
                            step.id,
                            machine,
                            amount(duration),
                            start,
                            *rest,
                            "yes" if step.pausable else "no",
                            *self._about(job),
                        ]
                    )
        grid = headed(OPERATIONS, rows)
        grid[0] = [*grid[0][:3], f"duration ({self.shop.units.time_unit}s)", *grid[0][4:], *self._about_headings()]
        return grid

    def changes(self) -> Grid:
        rows = [
            [
                row["job"],
                row["operation"],
                row["change"],
                row["machine"],
                self._time(row["start"]),
                row.get("previous_machine"),
                self._time(row.get("previous_start")),
            ]
            for row in self.chart["operations"]
            if row["change"] != "none"
        ]
        return [CHANGES, *rows, *([row["job"], row["operation"], "blocked"] for row in self.chart["blocked"])]

    def _dispatch(self, operations: Sequence[GanttOperation]) -> Grid:
        rows = [
            [
                row["machine"],
                row["job"],
                row["operation"],
                *map(self._time, (row.get("setup_start"), row["start"], row["end"])),
                row["state"],
                row["change"],
                *self._about(self.shop.jobs[row["job"]]),
            ]
            for row in operations
        ]
        return [[*DISPATCH, *self._about_headings()], *rows]

    def dispatch(self) -> Grid:
        """All machines in one table."""
        return self._dispatch([row for rows in dispatch_lists(self.chart).values() for row in rows])

    def _defaults(self) -> dict[str, Any]:
        units, defaults = self.shop.units, dict(self.shop.defaults)
        for name, setting in {"tolerance": "tolerance", "decision_time": RUN_DECISION_TIME}.items():
            if (duration := defaults.pop(name, None)) is not None:
                defaults[setting] = units.amount(units.seconds(duration, "", name))
        return defaults

    def sheets(self) -> list[tuple[str, Grid]]:
        shop, units = self.shop, self.shop.units
        machines = [describe_machine(shop, machine) for machine in shop.machines.values()]
        calendars = {name: describe_calendar(shop, calendar) for name, calendar in shop.calendars.items()}
        settings = {
            "id": shop.id,
            "start": self._time(shop.start),
            "timezone": units.timezone,
            "time_unit": units.time_unit,
            "clock": "wall" if shop.wall_clock else "event",
            "progress": "reported" if shop.progress_is_reported else "assumed",
            "decision_time": units.amount(shop.decision_time),
            **self._defaults(),
        }
        tables: list[tuple[Layout, Sequence[Sequence[Any]]]] = [
            (
                MACHINES,
                [
                    [one["id"], names_as_cell(one["groups"]) if one["groups"] else None, one["calendar"]]
                    for one in machines
                ],
            ),
            (SHIFTS, [row for name, one in calendars.items() for row in _shift_rows(name, one["weekly"])]),
            (
                CLOSURES,
                [
                    [name, self._time(span["start"]), self._time(span["end"])]
                    for name, one in calendars.items()
                    for span in one["closed"]
                ],
            ),
            (CHANGEOVERS, [[one["id"], *rule.values()] for one in machines for rule in one["setups"]]),
            *link_tables(shop, self._jobs, self._time),
            (SETTINGS, list(settings.items())),
        ]
        return [
            (OPERATIONS.sheet, self.operations()),
            ("Changes", self.changes()),
            *((layout.sheet, headed(layout, rows)) for layout, rows in tables),
            *((f"Dispatch {machine}", self._dispatch(rows)) for machine, rows in dispatch_lists(self.chart).items()),
        ]


def _shift_rows(calendar: str, weekly: Sequence[Mapping[str, Any]] | None) -> list[list[str]]:
    return [[calendar, ", ".join(shift["days"]), shift["from"], shift["to"]] for shift in weekly or ()] or [[calendar]]
