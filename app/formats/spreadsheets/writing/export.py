"""A schedule as sheets: the shop as it is imported, the changes, and a dispatch list for each machine."""

from collections.abc import Mapping, Sequence
from typing import Any

from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.layouts import (
    CHANGEOVERS,
    CLOSURES,
    MACHINES,
    OPERATIONS,
    RUN_DECISION_TIME,
    SETTINGS,
    SHIFTS,
    Layout,
)
from app.formats.spreadsheets.reading.rows.entries import names_as_cell
from app.formats.spreadsheets.writing.cells import Cells, headed
from app.formats.spreadsheets.writing.link_sheets import link_tables
from app.formats.spreadsheets.writing.operation_sheet import OperationSheet
from app.shop.model.shop import Shop
from app.shop.model.work import Placement
from app.shop.requests.describe import describe_calendar, describe_machine
from app.shop.views.gantt import Places, dispatch_lists, gantt
from app.shop.views.shapes import GanttOperation

DISPATCH = ["machine", "job", "operation", "changeover from", "start", "end", "state", "change"]
CHANGES = ["job", "operation", "change", "machine", "start", "previous machine", "previous start"]


class Export:
    def __init__(self, shop: Shop, placements: Sequence[Placement | None], before: Places | None) -> None:
        self.shop, self.chart = shop, gantt(shop, placements, before)
        self.placed = dict(zip(shop.operations(), placements, strict=True))
        self._jobs = [job for job in shop.jobs.values() if not job.pending or any(map(self.placed.get, job.operations))]
        self.cells = Cells(shop)

    def operations(self) -> Grid:
        """As a file of its own. Jobs that await a commit are left out."""
        return OperationSheet(self.shop, self.placed, stands_alone=True).grid(self._jobs)

    def changes(self) -> Grid:
        rows = [
            [
                row["job"],
                row["operation"],
                row["change"],
                row["machine"],
                self.cells.time(row["start"]),
                row.get("previous_machine"),
                self.cells.time(row.get("previous_start")),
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
                *map(self.cells.time, (row.get("setup_start"), row["start"], row["end"])),
                row["state"],
                row["change"],
                *self.cells.about(self.shop.jobs[row["job"]]),
            ]
            for row in operations
        ]
        return [[*DISPATCH, *self.cells.about_headings()], *rows]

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
            "start": self.cells.time(shop.start),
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
                    [name, self.cells.time(span["start"]), self.cells.time(span["end"])]
                    for name, one in calendars.items()
                    for span in one["closed"]
                ],
            ),
            (CHANGEOVERS, [[one["id"], *rule.values()] for one in machines for rule in one["setups"]]),
            *link_tables(shop, self._jobs, self.cells.time),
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
