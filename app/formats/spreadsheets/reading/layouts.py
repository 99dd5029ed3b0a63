"""The sheets that Reshop reads, and how their columns are told by their headings."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from app.formats.spreadsheets.reading.cells import UNITS, text
from app.formats.spreadsheets.reading.grids import HEADER_SEARCH_ROWS, Grid

MOST_COLUMNS = 1000
_PIECE = "(?:pcs?|pieces?|units?|parts?|ea|each)"
_UNIT_IN_HEADING = re.compile(
    rf"[\s_(\[]+(?:in\s+)?({'|'.join(UNITS)})(\s*(?:/|per)\s*{_PIECE})?[)\]]?$|\s*[(\[]{_PIECE}\.?[)\]]$"
)
_OTHER_NAMES = {
    "job": ["jobid", "jobno", "order", "orderid", "orderno", "workorder"],
    "operation": ["op", "operationid", "operationno", "step"],
    "machine": ["machineid", "resource", "workcenter", "workcentre"],
    "duration": ["processingtime", "runtime"],
    "start": ["starttime", "startdate", "plannedstart"],
    "release": ["releasedate", "releasetime"],
    "due": ["duedate", "duetime", "deadline"],
    "after": ["predecessor", "predecessors"],
    "groups": ["group"],
    "quantity": ["qty", "orderqty", "orderquantity", "lotsize"],
    "setup": ["setuptime"],
    "per_unit": [
        "cycletime",
        *(f"{time}{per}{piece}" for time in ("runtime", "time") for per in ("per", "") for piece in ("unit", "piece")),
    ],
}


class Heading(NamedTuple):
    name: str  # in lower case, with letters and digits only
    unit: int | None  # in seconds, such as that of "Duration (h)"


def heading_of(cell: Any) -> Heading:
    typed = unicodedata.normalize("NFKC", text(cell)[:100]).lower()
    unit = _UNIT_IN_HEADING.search(typed)
    name = re.sub(r"[\W_]+", "", typed[: unit.start()] if unit else typed)
    if unit and unit[2] and name in {"runtime", "time"}:  # such as "Run time (min/pc)"
        name += "perunit"
    return Heading(name, UNITS.get(unit[1]) if unit else None)


@dataclass(frozen=True)
class Layout:
    sheet: str
    required: Sequence[str]
    optional: Sequence[str] = ()
    chosen: Mapping[str, str] = field(default_factory=dict)  # the heading that a user gave a column; "" for none

    @property
    def names(self) -> list[str]:
        return [*self.required, *self.optional]

    def columns(self, row: Sequence[Any]) -> dict[str, list[int]]:
        """Another name counts only where the column's own is absent."""
        typed, taken = [text(cell) for cell in row[:MOST_COLUMNS]], set(self.chosen.values())
        names = ["" if one in taken else heading_of(one).name for one in typed]
        found = {
            column: [n for n, name in enumerate(names) if name == column.replace("_", "")]
            or [n for n, name in enumerate(names) if name in _OTHER_NAMES.get(column, ())]
            for column in self.names
        }
        for column, heading in self.chosen.items():
            found[column] = [n for n, one in enumerate(typed) if one and one == heading]
        return {column: places for column, places in found.items() if places}

    def missing(self, columns: Mapping[str, object]) -> list[str]:
        """A time for each piece will do for a duration."""
        has_rate = "per_unit" in columns
        return [name for name in self.required if name not in columns and not (name == "duration" and has_rate)]

    def score(self, row: Sequence[Any]) -> tuple[int, int]:
        """Where no heading is known, the row with the most words is likeliest to hold them."""
        known = len(self.required) - len(self.missing(self.columns(row)))
        words = sum(isinstance(cell, str) and any(map(str.isalpha, cell[:100])) for cell in row[:MOST_COLUMNS])
        return known, 0 if known == len(self.required) else words

    def header_row(self, grid: Grid) -> int:
        return max(range(min(len(grid), HEADER_SEARCH_ROWS)), key=lambda number: self.score(grid[number]), default=0)

    def fits(self, grid: Grid) -> bool:
        return bool(grid) and not self.missing(self.columns(grid[self.header_row(grid)]))


PROGRESS_COLUMNS = ("status", "quantity_done", "hold")
OPERATIONS = Layout(
    "Operations",
    ["job", "operation", "machine", "duration"],
    [
        "start",
        "release",
        "due",
        "weight",
        "family",
        "after",
        "pausable",
        "quantity",
        "setup",
        "per_unit",
        "via_group",
        *PROGRESS_COLUMNS,
    ],
)
MACHINES = Layout("Machines", ["machine"], ["groups", "calendar"])
SHIFTS = Layout("Shifts", ["calendar", "days", "from", "to"], ["valid_from"])
CLOSURES = Layout("Closures", ["calendar", "start", "end"])
CHANGEOVERS = Layout("Changeovers", ["machine", "from", "to", "duration"])
SETTINGS = Layout("Shop", ["setting", "value"])

RESOURCES = Layout("Resources", ["resource", "capacity"], ["shift", "calendar", "stays"])
NEEDS = Layout("Needs", ["job", "operation", "resource"], ["amount", "during"])
LINKS = Layout("Links", ["job", "operation"], ["after_job", "after_operation", "wait", "release", "pass_on"])
TRANSPORT = Layout("Transport", ["from", "to", "duration"])

HOURS = Layout("Hours", ["type", "start", "end"], ["machines", "resources", "amount", "reason"])
BREAKDOWNS = Layout("Breakdowns", ["machine", "report", "at"], ["until"])
REPORTS = Layout(
    "Reports",
    ["job", "operation", "report", "at"],
    ["machine", "remaining", "quantity_done", "scrap", "start", "until"],
)
PINS = Layout("Pins", ["job", "operation", "machine"], ["start"])
STANDING = Layout("Standing", ["job", "operation", "status"], ["machine", "setup_start", "start", "end"])
STANDING_SHEETS = {"hours_changes": HOURS, "breakdowns": BREAKDOWNS, "reports": REPORTS, "pins": PINS, "work": STANDING}

RUN_DECISION_TIME = "run_decision_time"  # the setting for `defaults.decision_time`
DETAIL = "detail: "  # before a detail's name, lest it be read as the column that has that name
