"""An uploaded file as Reshop's tables, and the way back from a fault in a request to the row that caused it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from app.errors import Cause, HeadingsError, InvalidError, listed
from app.formats.spreadsheets.reading.cells import Conventions, text
from app.formats.spreadsheets.reading.grids import HEADER_SEARCH_ROWS, Grid, is_workbook, read_csv, read_workbook
from app.formats.spreadsheets.reading.layouts import DETAIL, MOST_COLUMNS, OPERATIONS, PROGRESS_COLUMNS, Layout
from app.formats.spreadsheets.reading.options import Columns, Reading
from app.formats.spreadsheets.reading.tables import Row, Table
from app.formats.spreadsheets.reading.times import TimeColumns, iso_duration
from app.formats.text import guess_code_page

_ONLY_WRITTEN = re.compile(r"Changes|Dispatch .*", re.DOTALL)


class Book:
    def __init__(self, content: bytes, reading: Reading, remembered: Columns | None = None) -> None:
        self.causes: list[Cause] = []
        self.notes: list[str] = []
        self.origins: dict[str, Row] = {}  # by JSON pointer into the request that is being built
        self._delimiter, remembered = "", remembered or Columns()
        self.grids = (
            read_workbook(content) if is_workbook(content) else {"": self._read_csv(content, reading, remembered)}
        )
        self.reading = reading.over(remembered, self._first_cells())
        self.layout = replace(OPERATIONS, chosen=self.reading.chosen)
        self.operations = table = Table(self.layout, *self._operations_sheet(reading.sheet), self.causes)
        self._leave_doubtful_progress()
        self.conventions = Conventions(reading.decimal, reading.date_order, self._delimiter == ",").learn(
            table.cells("duration", "weight", "setup", "per_unit"), table.cells("start", "release", "due")
        )
        self.times = TimeColumns(table, self.conventions, self.reading.run_time, self.notes)
        self.details = self._keep_details()
        self._require_named_headings()
        table.check_headings()
        self._read_sheets = {table.sheet}

    def _read_csv(self, content: bytes, reading: Reading, remembered: Columns) -> Grid:
        if guess := None if reading.encoding else guess_code_page(content):
            self.notes.append(
                f"The file is not Unicode, and was read as {guess}. If names look wrong, set the option `encoding`."
            )
        layouts = [replace(OPERATIONS, chosen=one) for one in (reading.chosen, remembered.chosen | reading.chosen)]
        grid, self._delimiter = read_csv(
            content, reading.encoding or guess, lambda row: max(one.score(row) for one in layouts)
        )
        return grid

    def _first_cells(self) -> set[str]:
        rows = (row for grid in self.grids.values() for row in grid[:HEADER_SEARCH_ROWS])
        return {text(cell) for row in rows for cell in row[:MOST_COLUMNS]}

    def _leave_doubtful_progress(self) -> None:
        """A heading such as Status may mean anything. It is not read if it is to be kept as text, or comes twice."""
        table = self.operations
        found = self.layout.columns(table.header)
        for column in set(PROGRESS_COLUMNS) & found.keys() - self.reading.chosen.keys():
            if len(found[column]) > 1 or table.heading(column) in (self.reading.keep or ()):
                table.columns.pop(column)

    def _keep_details(self) -> dict[str, str]:
        """The name of the detail that each such column holds."""
        details: dict[str, str] = {}
        for place, heading in self.operations.unread().items():
            is_marked = heading.lower().startswith(DETAIL.strip())
            name = heading[len(DETAIL.strip()) :].strip() if is_marked else heading
            if name and (is_marked or heading in (self.reading.keep or ())) and name not in details.values():
                self.operations.columns[DETAIL + name], details[DETAIL + name] = place, name
        return details

    def _require_named_headings(self) -> None:
        table = self.operations
        known = {*map(text, table.header), *self.details.values(), ""}
        for heading in [*self.reading.chosen.values(), *(self.reading.keep or ())]:
            if heading not in known:
                table.heading_row.fault(None, f"no column has the heading {heading}, which an option names")

    def columns(self) -> dict[str, str | None]:
        """For each heading of the operations, the column that it is read as: "detail" if it is kept, or None."""
        table = self.operations
        read = {place: "detail" if name in self.details else name for name, place in table.columns.items()}
        headings = {place: table.heading_at(place) for place in read} | table.unread()
        return {headings[place]: read.get(place) for place in sorted(headings)}

    def _operations_sheet(self, wanted: str | None) -> tuple[str, Grid]:
        if wanted and "" not in self.grids:
            if wanted not in self.grids:
                raise InvalidError(f"the workbook has no sheet {wanted[:60]!r}")
            return wanted, self.grids[wanted]
        fitting = [name for name, grid in self.grids.items() if self.layout.fits(grid)]
        names = [name for name in fitting if name.strip().lower() == "operations"] or fitting or list(self.grids)[:1]
        if len(names) != 1:
            raise InvalidError(
                f"the sheets {', '.join(names)} all hold operations; set the option `sheet`"
                if names
                else "the workbook is empty"
            )
        return names[0], self.grids[names[0]]

    def rows(self, layout: Layout, *, may_be_other: bool = False) -> Iterator[Row]:
        """Those of the sheet with the layout's name, if any. It `may_be_other`: a plant's own, of that name."""
        for name, grid in self.grids.items():
            if grid and name.strip().lower() == layout.sheet.lower() and name != self.operations.sheet:
                self._read_sheets.add(name)
                if may_be_other and not layout.fits(grid):
                    self.notes.append(
                        f"The sheet {name} is ignored: it lacks the headings {', '.join(layout.required)}."
                    )
                    continue
                table = Table(layout, name, grid, self.causes)
                table.check_headings()
                if unread := table.unread():
                    self.notes.append(f"Not read in the sheet {name}: {', '.join(unread.values())}.")
                yield from table.rows()

    def has_sheet(self, layout: Layout) -> bool:
        return any(
            name.strip().lower() == layout.sheet.lower() and layout.fits(grid) for name, grid in self.grids.items()
        )

    def duration(self, row: Row, unit: int, column: str = "duration") -> str | None:
        seconds = row.read(
            column, lambda cell: self.conventions.seconds(cell, row.table.unit(column) or unit), required=True
        )
        return None if seconds is None else iso_duration(seconds)

    def finish(self, body: dict[str, Any]) -> dict[str, Any]:
        if self.causes:
            raise HeadingsError(InvalidError.of(self.causes), self.columns())
        if unread := self.operations.unread():
            self.notes.append(
                f"Not read: {', '.join(unread.values())}. The option `keep` keeps such a column in the orders' details."
            )
        others = [name for name, grid in self.grids.items() if grid and name not in self._read_sheets]
        if others := [name for name in others if not _ONLY_WRITTEN.fullmatch(name)]:
            self.notes.append(f"Not read: the {listed('sheet', others)}.")
        return body

    @contextmanager
    def naming_rows(self) -> Iterator[None]:
        """Turns the pointers of a refused request into the rows that it was built from."""
        try:
            yield
        except InvalidError as error:
            located = InvalidError.of([self._located(cause) for cause in error.causes]) if error.causes else error
            raise HeadingsError(located, self.columns()) from None

    def _located(self, cause: Cause) -> Cause:
        place = cause.pointer
        while place and place not in self.origins:
            place = place.rpartition("/")[0]
        column = "start" if place.startswith("/schedule") else cause.pointer.rpartition("/")[2]
        return self.origins[place].cause(column, cause.detail) if place else cause
