"""An uploaded file as Reshop's tables, and the way back from a fault in a request to the row that caused it."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

from app.errors import Cause, Doubt, HeadingsError, InvalidError
from app.formats.spreadsheets.reading.cells import Conventions, text
from app.formats.spreadsheets.reading.erp.columns import guess_columns, keep_details
from app.formats.spreadsheets.reading.erp.profiles import LABOUR, UNIT_OF
from app.formats.spreadsheets.reading.erp.questions import (
    ask_about_units,
    ask_about_unknown_words,
    ask_about_unread_columns,
)
from app.formats.spreadsheets.reading.erp.report_rows import fill_in_the_orders, skip_totals
from app.formats.spreadsheets.reading.erp.sequence import settle_sequence
from app.formats.spreadsheets.reading.erp.vocabulary import WORD_COLUMNS, Vocabulary
from app.formats.spreadsheets.reading.grids import (
    HEADER_SEARCH_ROWS,
    Grid,
    files_in,
    is_workbook,
    read_csv,
    read_workbook,
)
from app.formats.spreadsheets.reading.joining import join
from app.formats.spreadsheets.reading.layouts import (
    DETAIL,
    MOST_COLUMNS,
    OPERATIONS,
    ORDERS_BY_PRODUCT,
    OTHER_ROUTINGS,
    OTHER_SHEET_NAMES,
    PRODUCT_STEPS,
    PROGRESS_COLUMNS,
    STEP_DETAIL,
    Layout,
)
from app.formats.spreadsheets.reading.materials.tables import material_sheets
from app.formats.spreadsheets.reading.options import TIME_COLUMNS, Columns, Reading
from app.formats.spreadsheets.reading.tables import Row, Table
from app.formats.spreadsheets.reading.time_columns import TimeColumns
from app.formats.spreadsheets.reading.times import iso_duration
from app.formats.text import decode
from app.messages.message import Message
from app.messages.notes import Note
from app.shop.model.limits import DAY
from app.shop.model.worktime.zones import zone_names

_ONLY_WRITTEN = re.compile(r"Changes|Dispatch .*", re.DOTALL)


class Book:
    def __init__(
        self,
        content: bytes | Grid,
        reading: Reading,
        remembered: Columns | None = None,
        *,
        is_of_materials: bool = False,
    ) -> None:
        """The `content` is a file, or a query's rows and headings. If it `is_of_materials`, it has no orders."""
        self._given = reading
        self._delimiter, remembered = "", remembered or Columns()
        self.notes: list[Message] = []
        self.grids = self._read_files(content, remembered) if isinstance(content, bytes) else {"": content}
        self.reading = reading.over(remembered, _first_cells(*self.grids.values()))
        layouts = material_sheets(self.grids, self._chosen_for_materials, is_expected=is_of_materials)
        self._material_sheets = {name: (layout, self.grids.pop(name)) for name, layout in layouts.items()}
        self.has_orders = not is_of_materials and (not layouts or any(self.grids.values()))
        self.layout = self._layout_of_the_orders()
        self._joined = None if reading.sheet or len(self.grids) <= 1 else join(self.grids, self.layout)
        if self._joined:
            self.notes.append(Note.JOINED(orders=self._joined.orders.name, steps=self._joined.steps.name))
        self._notes_on_the_file = list(self.notes)
        self.ignored_columns: dict[str, Message] = {}  # Each with the note that says why.
        self.faulty_orders: dict[str, str] = {}  # Those that are left out, each with its first fault.
        self.start_over()

    def _layout_of_the_orders(self) -> Layout:
        """They are orders by product only if no sheet shows any sign of their steps."""
        of_steps, by_product = (replace(one, chosen=self.reading.chosen) for one in (OPERATIONS, ORDERS_BY_PRODUCT))
        grids = list(self._sheets_of_orders().values())
        columns = {name for grid in grids for name in of_steps.likely_columns(grid[of_steps.header_row(grid)])}
        shows_steps = not columns.isdisjoint({"operation", "machine", "duration", "per_unit"})
        return by_product if not shows_steps and any(map(by_product.fits_outright, grids)) else of_steps

    def _sheets_of_orders(self) -> dict[str, Grid]:
        return {
            name: grid for name, grid in self.grids.items() if grid and name.strip().lower() not in OTHER_SHEET_NAMES
        }

    @property
    def is_by_product(self) -> bool:
        """Returns whether its orders have one row each, and no steps."""
        return "product" in self.layout.required

    def start_over(self) -> None:
        """Forgets all that was read, so that the file can be read again without its faulty orders or some columns."""
        self.causes: list[Cause] = []
        self.notes = [*self._notes_on_the_file, *self.ignored_columns.values()]
        self.origins: dict[str, Row] = {}  # by JSON pointer into the request that is being built
        self.left_out = dict(self.faulty_orders)
        self.has_due_dates_alone = False
        self.answers = Columns()  # What a workbook's shop had been told about other files.
        self.material_tables = [
            Table(layout, name, grid, self.causes) for name, (layout, grid) in self._material_sheets.items()
        ]
        if self.has_orders:
            self._find_the_operations()
        else:
            self.operations = Table(self.layout, "", [], self.causes)
            self.conventions = self._conventions()

    def _find_the_operations(self) -> None:
        joined = self._joined
        sheet, grid = (joined.name, joined.grid) if joined else self._operations_sheet(self.reading.sheet)
        self.operations = table = Table(self.layout, sheet, grid, self.causes, joined)
        self.vocabulary = Vocabulary(self.reading.meanings, table.match.profile if table.match else None)
        if table.match:
            self.notes.append(Note.PROFILE(erp=table.match.profile.name))
        self._leave_doubtful_progress()
        for column in self.ignored_columns:
            table.leave(column)
        kept = self.reading.keep or ()
        self.guessed = guess_columns(table, kept, self.ignored_columns, self.notes)
        skip_totals(table, self.notes)
        fill_in_the_orders(table, self.notes)
        if "sequence" not in self.ignored_columns and settle_sequence(table, kept):
            self.guessed.add("sequence")
        self.conventions = self._conventions()
        self.times = TimeColumns(table, self.reading, self.guessed, self.notes)
        self.details = keep_details(table, kept)
        self._require_named_headings()
        table.check_headings()
        self._read_sheets = {joined.orders.name, joined.steps.name} if joined else {table.sheet}

    @property
    def is_an_export(self) -> bool:
        """A workbook that names its shop is one, and its names and times are exact."""
        return "/id" in self.origins

    def _conventions(self) -> Conventions:
        """What the file's own cells show outranks what the shop remembers of an earlier one."""
        table = self.operations
        given = Conventions(self._given.decimal, self._given.date_order, self._delimiter == ",")
        numbers = table.cells("weight", "days_outside", LABOUR, *TIME_COLUMNS)
        times = table.cells("start", "release", "due")
        for other in self.material_tables:
            numbers += other.cells("stock", "quantity", "open", "received", "issued", "per_unit")
            times += other.cells("expected")
        shown = given.learn(numbers, times)
        decimal = shown.decimal or self.reading.decimal
        return replace(shown, decimal=decimal, date_order=shown.date_order or self.reading.date_order)

    def set_timezone(self, name: str) -> None:
        """One that is not known is refused later, with the request."""
        if name in zone_names():
            self.conventions = replace(self.conventions, timezone=name)

    def _read_files(self, content: bytes, remembered: Columns) -> dict[str, Grid]:
        """Each file of an archive is a sheet, or several."""
        grids: dict[str, Grid] = {}
        for name, file in files_in(content).items():
            stem = name.rpartition(".")[0]
            sheets = read_workbook(file) if is_workbook(file) else {stem: self._read_csv(file, remembered)}
            grids |= {f"{name}: {sheet}" if sheet in grids else sheet: grid for sheet, grid in sheets.items()}
        return grids

    def _read_csv(self, content: bytes, remembered: Columns) -> Grid:
        given = self._given
        decoded = decode(content, given.encoding, remembered.encoding)
        if not (given.encoding or remembered.encoding) and not decoded.encoding.startswith("utf"):
            self.notes.append(Note.ENCODING_GUESSED(encoding=decoded.encoding))
        layouts = [replace(OPERATIONS, chosen=one) for one in (given.chosen, remembered.chosen | given.chosen)]
        grid, self._delimiter = read_csv(decoded.characters, lambda row: max(one.score(row) for one in layouts))
        return grid

    def _chosen_for_materials(self, grid: Grid) -> dict[str, str]:
        return self.reading.chosen_for_materials(_first_cells(grid))

    def _leave_doubtful_progress(self) -> None:
        """A heading such as Status may mean anything. It is not read if it is to be kept as text, or comes twice."""
        table = self.operations
        found = self.layout.columns(table.header)
        for column in set(PROGRESS_COLUMNS) & found.keys() - self.reading.chosen.keys():
            if len(found[column]) > 1 or table.heading(column) in (self.reading.keep or ()):
                table.columns.pop(column)

    def _require_named_headings(self) -> None:
        table = self.operations
        known = {*map(text, table.header), *(detail.name for detail in self.details.values()), ""}
        for heading in [*self.reading.chosen.values(), *(self.reading.keep or ())]:
            if heading not in known:
                table.heading_row.fault(None, f"no column has the heading {heading}, which an option names")

    def columns(self) -> dict[str, str | None]:
        """For each heading of the main table, the column that it is read as: "detail" if it is kept, or None."""
        table = self.operations if self.has_orders or not self.material_tables else self.material_tables[0]
        read = {place: _shown(name) for name, place in table.columns.items()}
        headings = {place: table.heading_at(place) for place in read} | table.unread()
        return {headings[place]: read.get(place) for place in sorted(headings)}

    def _operations_sheet(self, wanted: str | None) -> tuple[str, Grid]:
        if wanted and "" not in self.grids:
            if wanted not in self.grids:
                raise InvalidError(f"the workbook has no sheet {wanted[:60]!r}")
            return wanted, self.grids[wanted]
        grids = {
            name: grid for name, grid in self.grids.items() if name.strip().lower() != OTHER_ROUTINGS.sheet.lower()
        }
        fitting = [name for name, grid in grids.items() if self.layout.fits_outright(grid)]
        fitting = fitting or [name for name, grid in grids.items() if self.layout.fits(grid)]
        names = [name for name in fitting if name.strip().lower() == "operations"] or fitting or list(self.grids)[:1]
        if not names:
            raise InvalidError("the workbook is empty")
        if len(names) > 1:
            doubt = Doubt(f"the sheets {', '.join(names)} all hold operations", "sheet", "set the option `sheet`")
            raise InvalidError.of([doubt.as_cause()])
        return names[0], self.grids[names[0]]

    def rows(self, layout: Layout, *, may_be_other: bool = False) -> Iterator[Row]:
        """Those of the sheet with the layout's name, if any. It `may_be_other`: a plant's own, of that name."""
        for name, grid in self.grids.items():
            if grid and name.strip().lower() == layout.sheet.lower() and name != self.operations.sheet:
                self._read_sheets.add(name)
                if may_be_other and not layout.fits(grid):
                    self.notes.append(Note.SHEET_LACKS_HEADINGS(sheet=name, headings=list(layout.required)))
                    continue
                table = Table(layout, name, grid, self.causes)
                table.check_headings()
                if layout in (PRODUCT_STEPS, OTHER_ROUTINGS):
                    keep_details(table, ())
                if unread := table.unread():
                    self.notes.append(Note.SHEET_COLUMNS_NOT_READ(sheet=name, headings=list(unread.values())))
                yield from table.rows()

    def has_sheet(self, layout: Layout) -> bool:
        return any(
            name.strip().lower() == layout.sheet.lower() and layout.fits(grid) for name, grid in self.grids.items()
        )

    def duration(self, row: Row, unit: int, column: str = "duration", day: float = DAY) -> str | None:
        seconds = row.read(column, self.seconds_reader(row, unit, column, day), required=True)
        return None if seconds is None else iso_duration(seconds)

    def seconds_reader(self, row: Row, unit: int, column: str, day: float = DAY) -> Callable[[Any], float]:
        """A unit that the column's heading names outranks the given one."""
        named = row.table.unit(column)
        return partial(self.conventions.seconds, unit=named or unit, is_unit_named=bool(named), day=day)

    def finish(self, body: dict[str, Any]) -> dict[str, Any]:
        self._ask_what_is_open()
        if self.causes:
            raise HeadingsError(InvalidError.of(self.causes), self.columns(), self.operations.questions)
        if not self.has_orders:
            return body
        self._note_what_is_assumed()
        if unread := self.operations.unread():
            self.notes.append(Note.COLUMNS_NOT_READ(headings=list(unread.values())))
        others = [name for name, grid in self.grids.items() if grid and name not in self._read_sheets]
        if others := [name for name in others if not _ONLY_WRITTEN.fullmatch(name)]:
            self.notes.append(Note.SHEETS_NOT_READ(sheets=others))
        return body

    def _ask_what_is_open(self) -> None:
        """A file with Reshop's own headings is not refused for a further column."""
        table = self.operations
        if table.has_own_headings or not table.grid:
            return
        ask_about_unknown_words(table, self.vocabulary)
        ask_about_unread_columns(table, self.vocabulary, allows_for_progress=self.times.is_what_remains)
        if table.known_times:  # That ERP has no usual unit, so the shop's would be a guess.
            ask_about_units(table, self.without_a_unit())

    def without_a_unit(self) -> list[str]:
        """Returns the columns of times that are read in the shop's unit, though their headings are not Reshop's own."""
        table = self.operations
        is_foreign = not OPERATIONS.fits_outright(table.grid)
        return [column for column in self.times.units.unnamed() if is_foreign or column in self.guessed]

    def _note_what_is_assumed(self) -> None:
        table = self.operations
        for column, words in self.vocabulary.unknown.items():
            note = Note.UNKNOWN_WORDS if column in WORD_COLUMNS else Note.UNKNOWN_VALUES
            self.notes.append(note(heading=table.heading(column), values=list(words)))
        if headings := [table.heading(column) for column in self.without_a_unit()]:
            self.notes.append(Note.UNIT_ASSUMED(headings=headings))
        if self.has_due_dates_alone and not self.reading.due_time:
            self.notes.append(Note.DUE_TIME_ASSUMED())
        if closed := [name for name in self.left_out if name not in self.faulty_orders]:
            self.notes.append(Note.CLOSED_ORDERS(jobs=closed))
        if self.faulty_orders:
            self.notes.append(Note.FAULTY_ORDERS(jobs=list(self.faulty_orders)))

    @contextmanager
    def naming_rows(self) -> Iterator[None]:
        """Turns the pointers of a refused request into the rows that it was built from."""
        try:
            yield
        except InvalidError as error:
            if error.kind != InvalidError.kind:  # It is located already, or is no fault of any row.
                raise
            located = InvalidError.of([self._located(cause) for cause in error.causes]) if error.causes else error
            raise HeadingsError(located, self.columns(), []) from None

    def _located(self, cause: Cause) -> Cause:
        place = cause.pointer
        while place and place not in self.origins:
            place = place.rpartition("/")[0]
        column = "start" if place.startswith("/schedule") else cause.pointer.rpartition("/")[2]
        if not place:
            return cause
        row = self.origins[place]
        headings = {f"`{name}`": f"`{row.table.heading(name)}`" for name in row.table.columns}
        return row.cause(column, re.sub(r"`\w+`", lambda field: headings.get(field[0], field[0]), cause.detail))


def _first_cells(*grids: Grid) -> set[str]:
    return {text(cell) for grid in grids for row in grid[:HEADER_SEARCH_ROWS] for cell in row[:MOST_COLUMNS]}


def _shown(column: str) -> str:
    if column.startswith((DETAIL, STEP_DETAIL)):
        return "detail"
    if column == LABOUR:
        return "per_unit"
    return "unit" if column.startswith(UNIT_OF) else column
