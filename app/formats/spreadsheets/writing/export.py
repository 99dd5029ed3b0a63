"""A schedule as sheets: the shop as it is imported, the changes, and a dispatch list for each machine."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.layouts import (
    ANSWERS,
    CHANGEOVERS,
    CLOSURES,
    MACHINES,
    OPERATIONS,
    RUN_DECISION_TIME,
    SET_UP,
    SETTINGS,
    SHIFTS,
    Layout,
)
from app.formats.spreadsheets.reading.rows.answers import answer_rows
from app.formats.spreadsheets.reading.rows.entries import names_as_cell
from app.formats.spreadsheets.writing.cells import Cells, headed
from app.formats.spreadsheets.writing.former_sheets import former_tables
from app.formats.spreadsheets.writing.link_sheets import link_tables
from app.formats.spreadsheets.writing.material_sheets import material_sheets
from app.formats.spreadsheets.writing.operation_sheet import OperationSheet
from app.formats.spreadsheets.writing.routing_sheets import RoutingSheets
from app.formats.spreadsheets.writing.standing_sheets import StandingSheets
from app.shop.model.durations import Durations
from app.shop.model.former.removed import with_the_plant_it_needs
from app.shop.model.routings.whole import whole_steps
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Placement
from app.shop.planning.alternatives import Alternative
from app.shop.requests.bodies import SOLVE_DURATIONS
from app.shop.requests.describe import describe_calendar, describe_machines
from app.shop.views.edits import edits_since
from app.shop.views.gantt import Places, dispatch_lists, gantt, placements_by_key
from app.shop.views.materials.shapes import UseView
from app.shop.views.shapes import GanttOperation

DISPATCH = ["machine", "job", "operation", "changeover from", "start", "end", "state", "change"]
CHANGES = ["job", "operation", "change", "machine", "start", "previous machine", "previous start"]


class Export:
    def __init__(
        self, shop: Shop, placements: Sequence[Placement | None], before: Places | None, *, is_alternative: bool = False
    ) -> None:
        self.is_alternative = is_alternative
        shop = with_the_plant_it_needs(shop)
        self.answers: Mapping[str, Any] = {}  # What the shop remembers of the files that were imported to it.
        self.shop, self.chart = shop, gantt(shop, placements, before)
        self.placed = dict(zip(shop.operations(), placements, strict=True))
        self.cells = Cells(shop)
        self.edits = {(edit["job"], edit["operation"]): edit for edit in edits_since(shop, placements, before or {})}

    @classmethod
    def of_alternative(cls, planned_for: Shop, alternative: Alternative) -> Self:
        shop = alternative.shop_from(planned_for)
        return cls(shop, alternative.timetable.placements(shop), placements_by_key(planned_for), is_alternative=True)

    def operations(self) -> Grid:
        """As a file of its own. Jobs that await a commit are left out."""
        whole, placed = self._with_all_steps
        jobs = [job for job in whole.jobs.values() if not job.pending or any(map(placed.get, job.operations))]
        return OperationSheet(whole, placed, stands_alone=True).grid(jobs)

    @cached_property
    def _with_all_steps(self) -> tuple[Shop, dict[Operation, Placement | None]]:
        """Returns the shop with the steps that are left out of the plan too, and the place of each."""
        shop = self.shop
        durations = Durations(shop)
        jobs = {name: replace(job, operations=whole_steps(job, durations)) for name, job in shop.jobs.items()}
        places = {(step.job, step.id): place for step, place in self.placed.items()}
        whole = replace(shop, jobs=jobs)
        return whole, {step: places.get((step.job, step.id)) for step in whole.operations()}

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
                *self.cells.about_step(row.get("details")),
                self._edit(row),
                *(cell(row) for cell in self._more_columns.values()),
            ]
            for row in operations
        ]
        headings = [*DISPATCH, *self.cells.about_headings(), *self.cells.step_headings(), "edit", *self._more_columns]
        return [headings, *rows]

    @cached_property
    def _more_columns(self) -> dict[str, Callable[[GanttOperation], str | None]]:
        """Only those that the shop has a use for."""
        cells = {"who": _who, "load": _load, "uses": _uses}
        return {name: cell for name, cell in cells.items() if any(name in row for row in self.chart["operations"])}

    def _edit(self, row: GanttOperation) -> str | None:
        """What the machine's operator must change in the old list. Times that drift are no edit."""
        if edit := self.edits.get((row["job"], row["operation"])):
            on_its_machine = "new load" if "load" in row else "new place"
            return on_its_machine if edit["previous_machine"] == edit["machine"] else f"from {edit['previous_machine']}"
        return "new" if row["change"] == "new" else None

    def dispatch(self) -> Grid:
        """All machines in one table."""
        return self._dispatch([row for rows in dispatch_lists(self.chart).values() for row in rows])

    def _defaults(self) -> dict[str, Any]:
        units, defaults = self.shop.units, dict(self.shop.defaults)
        for name in SOLVE_DURATIONS:
            setting = RUN_DECISION_TIME if name == "decision_time" else name
            if (duration := defaults.pop(name, None)) is not None:
                defaults[setting] = units.amount(units.seconds(duration, "", name))
        return defaults

    def sheets(self) -> list[tuple[str, Grid]]:
        shop, units = self.shop, self.shop.units
        whole, placed = self._with_all_steps
        jobs = list(whole.jobs.values())
        first = shop.first_work
        machines = describe_machines(shop)
        calendars = {name: describe_calendar(shop, calendar, first) for name, calendar in shop.calendars.items()}
        settings = {
            "id": shop.id,
            "start": self.cells.time(shop.start),
            "timezone": units.timezone,
            "time_unit": units.time_unit,
            "clock": "wall" if shop.wall_clock else "event",
            "progress": "reported" if shop.progress_is_reported else "assumed",
            "decision_time": units.amount(shop.decision_time),
            **self._defaults(),
            **({"now": self.cells.time(shop.clock)} if shop.clock > shop.start else {}),
        }
        settings_of_machines = [row for machine in machines for row in _setting_rows(machine)]
        tables: list[tuple[Layout, Sequence[Sequence[Any]]]] = [
            (MACHINES, list(map(_machine_row, machines))),
            (SHIFTS, [row for name, one in calendars.items() for row in self._shift_rows(name, one)]),
            (
                CLOSURES,
                [
                    [name, self.cells.time(span["start"]), self.cells.time(span["end"])]
                    for name, one in calendars.items()
                    for span in one["closed"]
                ],
            ),
            (CHANGEOVERS, [[one["id"], *rule.values()] for one in machines for rule in one["setups"]]),
            *([(SET_UP, settings_of_machines)] if settings_of_machines else []),
            *link_tables(shop, jobs, self.cells.time),
            *StandingSheets(shop, self.placed, is_alternative=self.is_alternative).tables(first),
            *former_tables(shop, self.cells.time),
            (SETTINGS, list(settings.items())),
            *([(ANSWERS, answer_rows(self.answers))] if self.answers else []),
        ]
        return [
            (OPERATIONS.sheet, OperationSheet(whole, placed, stands_alone=False).grid(jobs)),
            ("Changes", self.changes()),
            *((layout.sheet, headed(layout, rows)) for layout, rows in tables),
            *material_sheets(shop, whole.operations(), self.cells.time),
            *RoutingSheets(shop).sheets(),
            *((f"Dispatch {machine}", self._dispatch(rows)) for machine, rows in dispatch_lists(self.chart).items()),
        ]

    def _shift_rows(self, name: str, calendar: Mapping[str, Any]) -> Iterator[list[Any]]:
        for era in (calendar, *calendar.get("changes", ())):
            shifts = [[", ".join(shift["days"]), shift["from"], shift["to"]] for shift in era["weekly"] or ()]
            yield from ([name, *shift, self.cells.time(era.get("from"))] for shift in shifts or [[None] * 3])


def _who(row: GanttOperation) -> str | None:
    return ", ".join(dict.fromkeys(one["resource"] for one in row.get("who", ()))) or None


def _load(row: GanttOperation) -> str | None:
    return f"{row['load']['job']} / {row['load']['operation']}" if "load" in row else None


def _uses(row: GanttOperation) -> str | None:
    def told(use: UseView) -> str:
        source = use["from"]
        where = "to buy" if source["kind"] == "to_buy" else source.get("id", "stock")
        return f"{use['quantity']:.15g} {use['material']} ({where})"

    return "; ".join(map(told, row.get("uses", ()))) or None


def _machine_row(machine: Mapping[str, Any]) -> list[Any]:
    groups = names_as_cell(machine["groups"]) if machine["groups"] else None
    outside = "yes" if machine.get("outside") else None
    figures = map(machine.get, ("lead_time", "efficiency", "batch_capacity", "lead_days"))
    return [machine["id"], groups, machine["calendar"], outside, *figures]


def _setting_rows(machine: Mapping[str, Any]) -> Iterator[list[Any]]:
    setting = machine.get("set_up_for", {})
    if "family" in setting or machine.get("set_up_for") == {}:
        yield [machine["id"], setting.get("family")]
    yield from ([machine["id"], value, name] for name, value in setting.get("attributes", {}).items())
