"""Finds a table in a grid by its headings, and reads its cells with errors that name row and column."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from xlsxwriter.utility import xl_col_to_name

from app.errors import Cause, pointer
from app.formats.spreadsheets.reading.cells import UNITS, is_error_value, text
from app.formats.spreadsheets.reading.grids import HEADER_SEARCH_ROWS, Grid

Value = TypeVar("Value")

_UNIT_IN_HEADING = re.compile(rf"[\s_(\[]+(?:in\s+)?({'|'.join(UNITS)})[)\]]?$")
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
}


def _heading(cell: Any) -> tuple[str, int | None]:
    """The bare name, and the seconds of a unit such as that of "Duration (h)"."""
    typed = text(cell)[:100].lower()
    unit = _UNIT_IN_HEADING.search(typed)
    return re.sub(r"[\W_]+", "", typed[: unit.start()] if unit else typed), UNITS[unit[1]] if unit else None


@dataclass(frozen=True)
class Layout:
    sheet: str
    required: Sequence[str]
    optional: Sequence[str] = ()

    def columns(self, row: Sequence[Any]) -> dict[str, list[int]]:
        """Another name counts only where the column's own is absent."""
        names = [_heading(cell)[0] for cell in row[:1000]]
        found = {
            column: [n for n, name in enumerate(names) if name == column.replace("_", "")]
            or [n for n, name in enumerate(names) if name in _OTHER_NAMES.get(column, ())]
            for column in (*self.required, *self.optional)
        }
        return {column: places for column, places in found.items() if places}

    def score(self, row: Sequence[Any]) -> int:
        return len(self.columns(row).keys() & set(self.required))

    def header_row(self, grid: Grid) -> int:
        return max(range(min(len(grid), HEADER_SEARCH_ROWS)), key=lambda number: self.score(grid[number]), default=0)

    def fits(self, grid: Grid) -> bool:
        return bool(grid) and self.score(grid[self.header_row(grid)]) == len(self.required)


class Table:
    """Faults are added to `causes`, so that the user gets all of them at once."""

    def __init__(self, layout: Layout, sheet: str, grid: Grid, causes: list[Cause]) -> None:
        self.sheet, self.grid, self.causes, self.first = sheet, grid, causes, layout.header_row(grid)
        self.header = grid[self.first] if grid else []
        found = layout.columns(self.header)
        self.columns = {column: places[0] for column, places in found.items()}
        heading = Row(self, self.first)
        if missing := [column for column in layout.required if column not in found]:
            self.grid = []
            heading.fault(
                None, f"no column {', '.join(missing)}; the headings must include {', '.join(layout.required)}"
            )
        for column in (column for column, places in found.items() if len(places) > 1):
            heading.fault(column, f"there are {len(found[column])} columns for {column}; rename all but one")

    def unit(self, column: str) -> int | None:
        return _heading(self.header[self.columns[column]])[1] if column in self.columns else None

    def rows(self) -> Iterator["Row"]:
        """Without empty rows, and headings repeated further down."""
        for number in range(self.first + 1, len(self.grid)):
            row, cells = Row(self, number), self.grid[number]
            if any(text(cell) for cell in cells[len(self.header) :]):
                row.fault(
                    None,
                    "it has more cells than there are headings; put quotes around a value that holds the delimiter",
                )
            elif cells != self.header and any(row.has(column) for column in self.columns):
                yield row

    def cells(self, *columns: str) -> list[Any]:
        places = [self.columns[column] for column in columns if column in self.columns]
        return [row[place] for row in self.grid[self.first + 1 :] for place in places if place < len(row)]


@dataclass(frozen=True)
class Row:
    table: Table
    index: int

    def cell(self, column: str) -> Any:
        cells, place = self.table.grid[self.index], self.table.columns.get(column)
        return cells[place] if place is not None and place < len(cells) else ""

    def has(self, column: str) -> bool:
        return bool(text(self.cell(column)))

    def read(self, column: str, reader: Callable[[Any], Value], *, required: bool = False) -> Value | None:
        if not self.has(column):
            if required:
                self.fault(column, "it is empty")
            return None
        if is_error_value(self.cell(column)):
            self.fault(column, f"{text(self.cell(column))} is an error value; mend its formula, or type the value")
            return None
        try:
            return reader(self.cell(column))
        except ValueError as error:
            self.fault(column, str(error))
            return None

    def cause(self, column: str | None, detail: str) -> Cause:
        table, number = self.table, self.index + 1
        where = f"sheet {table.sheet}, row {number}" if table.sheet else f"row {number}"
        if column not in table.columns:
            return Cause(pointer(table.sheet or "csv", number), f"{where}: {detail}")
        where += f", column {xl_col_to_name(table.columns[column])} ({column})"
        return Cause(pointer(table.sheet or "csv", number, column), f"{where}: {detail}")

    def fault(self, column: str | None, detail: str) -> None:
        self.table.causes.append(self.cause(column, detail))
