"""A table in a grid. Its cells are read with errors that name row and column."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from xlsxwriter.utility import xl_col_to_name

from app.errors import Cause, Doubt, DoubtError, Question, pointer
from app.formats.spreadsheets.reading.cells import DASHES, is_error_value, stands_for_no_date, text
from app.formats.spreadsheets.reading.erp.profiles import Times
from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.headings.measures import measure_of
from app.formats.spreadsheets.reading.headings.words import LONGEST_HEADING
from app.formats.spreadsheets.reading.joining import Joined
from app.formats.spreadsheets.reading.layouts import DETAIL, MOST_COLUMNS, STEP_DETAIL, Layout

Value = TypeVar("Value")

NAMES = {"job", "operation", "machine", "after", "from", "to", "resource"}  # In these, a dash is not an empty cell.
DATES = {"due", "release", "start", "expected"}


class Table:
    """Faults are added to `causes`, so that the user gets all of them at once."""

    def __init__(
        self, layout: Layout, sheet: str, grid: Grid, causes: list[Cause], joined: Joined | None = None
    ) -> None:
        self.layout, self.sheet, self.grid, self.causes = layout, sheet, grid, causes
        self.joined = joined
        self.first = 0 if joined else layout.header_row(grid)
        self.header = grid[self.first] if grid else []
        self.heading_row = Row(self, self.first)
        self.match = layout.match(self.header)
        self.has_own_headings = layout.has_own_headings(self.header)
        self.order_of_row: dict[int, str] = {}  # By index.
        self.questions: list[Question] = []
        self._found = layout.columns(self.header)
        self.columns = {column: places[0] for column, places in self._found.items()}
        self._empty: set[int] = set()
        self.skipped: set[int] = set()  # The indexes of rows that are not read.

    @property
    def known_times(self) -> Times | None:
        """How its ERP gives them, unless a user has chosen other columns."""
        return self.match.times if self.match and not self.layout.has_a_chosen_time else None

    def ask(self, option: str, column: str, word: str | None = None) -> None:
        """Call it beside the fault that asks in words. A form can then offer the answers."""
        question = Question(option=option, column=column, word=word)
        if question not in self.questions:
            self.questions.append(question)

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

    def unknown(self) -> dict[int, str]:
        """Of the headings that are not read, those that no profile explains."""
        known = self.match.known if self.match else ()
        return {place: heading for place, heading in self.unread().items() if place not in known}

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
        """Without the empty ones. One with a flaw is a fault."""
        for row in self.rows_with_flaws():
            if flaw := row.flaw:
                row.fault(None, flaw)
            else:
                yield row

    def rows_with_flaws(self) -> Iterator["Row"]:
        rows = (Row(self, number) for number in self.indexes())
        return (row for row in rows if any(map(row.has, self.layout.names)) or row.flaw)

    def cells(self, *columns: str) -> list[Any]:
        return self.cells_at([self.columns[column] for column in columns if column in self.columns])

    def cells_at(self, places: list[int]) -> list[Any]:
        rows = (self.grid[number] for number in self.indexes())
        return [row[place] for row in rows for place in places if place < len(row)]


@dataclass(frozen=True)
class Row:
    table: Table
    index: int

    @property
    def flaw(self) -> str | None:
        """Why none of its cells can be trusted."""
        table = self.table
        if any(map(text, table.grid[self.index][len(table.header) :])):
            return "it has more cells than there are headings; put quotes around a value that holds the delimiter"
        return table.joined.flaws.get(self.index) if table.joined else None

    def cell(self, column: str) -> Any:
        return self.cell_at(self.table.columns.get(column))

    def cell_at(self, place: int | None) -> Any:
        cells = self.table.grid[self.index]
        return cells[place] if place is not None and place < len(cells) else ""

    def has(self, column: str) -> bool:
        typed = text(self.cell(column))
        if column in DATES and stands_for_no_date(typed):
            return False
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
            self.fault(column, error.doubt if isinstance(error, DoubtError) else str(error))
            return None

    def cause(self, column: str | None, detail: str) -> Cause:
        """It names the cell as the file has it, and the order."""
        table = self.table
        sheet, index, place = table.sheet, self.index, table.columns.get(column or "")
        if table.joined:
            sheet, index, place = table.joined.source_of(index, place)
        where = f"sheet {sheet}, row {index + 1}" if sheet else f"row {index + 1}"
        order = table.order_of_row.get(self.index)
        if order and self.has("job") and f"job {order}" not in detail:
            detail = f"{detail} (order {order})"
        path = pointer(table.sheet or "csv", self.index + 1)
        if column is None or place is None:
            return Cause(path, f"{where}: {detail}")
        heading = table.heading(column)[:LONGEST_HEADING]
        return Cause(path + pointer(column), f"{where}, column {xl_col_to_name(place)} ({heading}): {detail}")

    def fault(self, column: str | None, fault: str | Doubt) -> None:
        cause = self.cause(column, str(fault))
        if isinstance(fault, Doubt):
            located = fault._replace(text=self.cause(column, fault.text).detail)
            cause = located.as_cause(cause.pointer)._replace(detail=cause.detail)
        self.table.causes.append(cause)
