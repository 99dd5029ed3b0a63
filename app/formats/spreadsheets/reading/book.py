"""An uploaded file as Reshop's tables, and the way back from a fault in a request to the row that caused it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pydantic import BaseModel, Field

from app.errors import Cause, InvalidError
from app.formats.spreadsheets.reading.cells import Conventions, DateOrder, DecimalMark
from app.formats.spreadsheets.reading.grids import Grid, is_workbook, read_csv, read_workbook
from app.formats.spreadsheets.reading.tables import Layout, Row, Table
from app.formats.text import guess_code_page

OPERATIONS = Layout(
    "Operations",
    ["job", "operation", "machine", "duration"],
    ["start", "release", "due", "weight", "family", "after", "pausable"],
)
MACHINES = Layout("Machines", ["machine"], ["groups", "calendar"])
SHIFTS = Layout("Shifts", ["calendar", "days", "from", "to"])
CLOSURES = Layout("Closures", ["calendar", "start", "end"])
CHANGEOVERS = Layout("Changeovers", ["machine", "from", "to", "duration"])
SETTINGS = Layout("Shop", ["setting", "value"])
RUN_DECISION_TIME = "run_decision_time"  # the setting for `defaults.decision_time`


class Reading(BaseModel):
    """The options that settle what a file leaves open."""

    decimal: DecimalMark | None = Field(None, description="Settles numbers such as 1,500")
    date_order: DateOrder | None = Field(None, description="Settles dates such as 03/04/2027")
    encoding: str | None = Field(
        None, pattern=r"^[\w-]{1,20}$", description="Of a CSV file that is not Unicode, such as cp1250"
    )
    sheet: str | None = Field(None, description="The sheet of operations, if several could be")


class Book:
    def __init__(self, content: bytes, reading: Reading) -> None:
        self.causes: list[Cause] = []
        self.notes: list[str] = []
        self.origins: dict[str, Row] = {}  # by JSON pointer into the request that is being built
        delimiter = None
        if is_workbook(content):
            self.grids = read_workbook(content)
        else:
            if guess := None if reading.encoding else guess_code_page(content):
                self.notes.append(
                    f"The file is not Unicode, and was read as {guess}. If names look wrong, set the option `encoding`."
                )
            grid, delimiter = read_csv(content, reading.encoding or guess, OPERATIONS.score)
            self.grids = {"": grid}
        self.operations = Table(OPERATIONS, *self._operations_sheet(reading.sheet), self.causes)
        self.conventions = Conventions(reading.decimal, reading.date_order, delimiter == ",").learn(
            self.operations.cells("duration", "weight"), self.operations.cells("start", "release", "due")
        )

    def _operations_sheet(self, wanted: str | None) -> tuple[str, Grid]:
        if wanted and "" not in self.grids:
            if wanted not in self.grids:
                raise InvalidError(f"the workbook has no sheet {wanted[:60]!r}")
            return wanted, self.grids[wanted]
        fitting = [name for name, grid in self.grids.items() if OPERATIONS.fits(grid)]
        names = [name for name in fitting if name.strip().lower() == "operations"] or fitting or list(self.grids)[:1]
        if len(names) != 1:
            raise InvalidError(
                f"the sheets {', '.join(names)} all hold operations; set the option `sheet`"
                if names
                else "the workbook is empty"
            )
        return names[0], self.grids[names[0]]

    def rows(self, layout: Layout) -> Iterator[Row]:
        """Those of the sheet with the layout's name, if there is one."""
        for name, grid in self.grids.items():
            if grid and name.strip().lower() == layout.sheet.lower() and name != self.operations.sheet:
                yield from Table(layout, name, grid, self.causes).rows()

    def duration(self, row: Row, unit: int, column: str = "duration") -> str | None:
        seconds = row.read(
            column, lambda cell: self.conventions.seconds(cell, row.table.unit(column) or unit), required=True
        )
        return None if seconds is None else f"PT{seconds:.3f}".rstrip("0").rstrip(".") + "S"

    def finish(self, body: dict[str, Any]) -> dict[str, Any]:
        if self.causes:
            raise InvalidError.of(self.causes)
        return body

    @contextmanager
    def naming_rows(self) -> Iterator[None]:
        """Turns the pointers of a refused request into the rows that it was built from."""
        try:
            yield
        except InvalidError as error:
            raise (
                InvalidError.of([self._located(cause) for cause in error.causes]) if error.causes else error
            ) from None

    def _located(self, cause: Cause) -> Cause:
        place = cause.pointer
        while place and place not in self.origins:
            place = place.rpartition("/")[0]
        column = "start" if place.startswith("/schedule") else cause.pointer.rpartition("/")[2]
        return self.origins[place].cause(column, cause.detail) if place else cause
