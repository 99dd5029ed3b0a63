"""A table in a grid. Its cells are read with errors that name row and column."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from xlsxwriter.utility import xl_col_to_name

from app.errors import Cause, pointer
from app.formats.spreadsheets.reading.cells import DASHES, is_error_value, text
from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.headings.measures import measure_of
from app.formats.spreadsheets.reading.layouts import DETAIL, MOST_COLUMNS, STEP_DETAIL, Layout

Value = TypeVar("Value")

NAMES = {"job", "operation", "machine", "after", "from", "to", "resource"}  # In these, a dash is not an empty cell.


class Table:
    """Faults are added to `causes`, so that the user gets all of them at once."""

    def __init__(self, layout: Layout, sheet: str, grid: Grid, causes: list[Cause]) -> None:
        self.layout, self.sheet, self.grid, self.causes = layout, sheet, grid, causes
        self.first = layout.header_row(grid)
        self.header = grid[self.first] if grid else []
        self.heading_row = Row(self, self.first)
        self._found = layout.columns(self.header)
        self.columns = {column: places[0] for column, places in self._found.items()}
        self._empty: set[int] = set()
        self.skipped: set[int] = set()  # The indexes of rows that are not read.

    def leave(self, column: str) -> None:
        """It is not read after all. If it is empty, that is not worth a word."""
        if column in self.columns and not self.has_values(column):
            self._empty.add(self.columns[column])
        self.columns.pop(column, None)

    def give(self, column: str, place: int) -> None:
        """The column is read from that place, whatever its heading seemed to be."""
        for other in [other for other, taken in self.columns.items() if taken == place]:
            del self.columns[other]
        self._found.pop(column, None)
        self.columns[column] = place

    def check_headings(self) -> None:
        if missing := self.layout.missing(self.columns):
            self.grid, wanted = [], ", ".join(self.layout.missing([]))
            self.heading_row.fault(None, f"no column {', '.join(missing)}; the headings must include {wanted}")
        for column, places in self._found.items():
            if len(places) > 1 and column in self.columns:
                self.heading_row.fault(column, f"there are {len(places)} columns for {column}; rename all but one")

    def heading(self, column: str) -> str:
        return self.heading_at(self.columns[column])

    def heading_at(self, place: int) -> str:
        return text(self.header[place]) or f"column {xl_col_to_name(place)}"

    def unit(self, column: str) -> int | None:
        return measure_of(self.heading(column)).unit if column in self.columns else None

    def unread(self) -> dict[int, str]:
        """The headings of the columns that are not read, by place. One that has values and no heading is named too."""
        known = {*self.columns.values(), *self._empty}
        places = [place for place in range(len(self.header[:MOST_COLUMNS])) if place not in known]
        return {
            place: self.heading_at(place)
            for place in places
            if text(self.header[place]) or any(map(text, self.cells_at([place])))
        }

    def position_of(self, cause: Cause) -> tuple[int, int]:
        """The row and the column of one of this table's faults."""
        _, _, row, *column = cause.pointer.split("/")
        return int(row), self.columns.get("".join(column), -1)

    def has_values(self, column: str) -> bool:
        return column in self.columns and any(Row(self, number).has(column) for number in self.indexes())

    def indexes(self) -> Iterator[int]:
        """Those of the rows below the headings, without headings that are repeated further down."""
        below = range(self.first + 1, len(self.grid))
        return (number for number in below if number not in self.skipped and self.grid[number] != self.header)

    def rows(self) -> Iterator["Row"]:
        """Without the empty ones."""
        for number in self.indexes():
            row, cells = Row(self, number), self.grid[number]
            if any(text(cell) for cell in cells[len(self.header) :]):
                row.fault(
                    None,
                    "it has more cells than there are headings; put quotes around a value that holds the delimiter",
                )
            elif any(map(row.has, self.layout.names)):
                yield row

    def cells(self, *columns: str) -> list[Any]:
        return self.cells_at([self.columns[column] for column in columns if column in self.columns])

    def cells_at(self, places: list[int]) -> list[Any]:
        rows = (self.grid[number] for number in self.indexes())
        return [row[place] for row in rows for place in places if place < len(row)]


@dataclass(frozen=True)
class Row:
    table: Table
    index: int

    def cell(self, column: str) -> Any:
        return self.cell_at(self.table.columns.get(column))

    def cell_at(self, place: int | None) -> Any:
        cells = self.table.grid[self.index]
        return cells[place] if place is not None and place < len(cells) else ""

    def has(self, column: str) -> bool:
        typed = text(self.cell(column))
        return bool(typed) and (typed not in DASHES or column in NAMES or column.startswith((DETAIL, STEP_DETAIL)))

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
