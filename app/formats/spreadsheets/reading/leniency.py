"""A file that is refused may still be usable without some of its columns or orders."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import time
from typing import TypeVar

from app.errors import Cause, HeadingsError, pointer
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.cells import is_blank
from app.formats.spreadsheets.reading.layouts import SETTINGS
from app.formats.spreadsheets.reading.tables import Row
from app.messages.notes import Note

Result = TypeVar("Result")

MOST_ATTEMPTS = 20  # A refused request names only so many faults at a time.


def leniently(book: Book, use: Callable[[], Result]) -> Result:
    """`use` reads the book, and must leave nothing behind if it is refused."""
    if not book.has_orders:
        return use()
    if not book.has_sheet(SETTINGS) and _has_rough_starts(book) and _shares_a_start(book):
        _drop_starts(book)
        book.start_over()
    for _ in range(MOST_ATTEMPTS):
        try:
            return use()
        except HeadingsError as error:
            causes = book.causes or error.causes
            if not (_drop_rough_starts(book, causes) or _drop_guesses(book, causes) or _drop_orders(book, causes)):
                error.faulty_orders = list(_faulty_orders(book, causes))
                raise
            book.start_over()
    return use()


def _place_of(book: Book, cause: Cause) -> tuple[int, str] | None:
    """Returns the index of its row and its column, if it lies in the sheet of operations."""
    sheet = pointer(book.operations.sheet or "csv") + "/"
    number, _, column = cause.pointer.removeprefix(sheet).partition("/")
    return (int(number) - 1, column) if cause.pointer.startswith(sheet) and number.isdecimal() else None


def _has_rough_starts(book: Book) -> bool:
    """An ERP plans by the day, as if every machine were free. All its starts then have the same time of day."""
    cells = {cell for cell in book.operations.cells("start") if not is_blank(cell)}
    with suppress(ValueError):
        times = {book.conventions.date_and_time(cell).time() for cell in cells}
        return len(times) == 1 and (len(cells) > 1 or times == {time()})
    return False


def _shares_a_start(book: Book) -> bool:
    """Returns whether two steps of an order, or two on a machine, are to start together."""
    rows = [Row(book.operations, index) for index in book.operations.indexes()]
    rows = [row for row in rows if row.has("start")]
    columns = ["machine"] if book.operations.has_values("after") else ["machine", "job"]
    return any(len({(row.cell(column), row.cell("start")) for row in rows}) < len(rows) for column in columns)


def _drop_starts(book: Book) -> None:
    heading = book.operations.heading("start")
    book.ignored_columns["start"] = Note.STARTS_TOO_ROUGH(heading=heading)


def _drop_rough_starts(book: Book, causes: Sequence[Cause]) -> bool:
    is_about_starts = any(cause.pointer.endswith("/start") or cause.pointer.startswith("/schedule") for cause in causes)
    if not is_about_starts or book.is_an_export or not _has_rough_starts(book):
        return False
    _drop_starts(book)
    return True


def _drop_guesses(book: Book, causes: Sequence[Cause]) -> bool:
    """A file with Reshop's own headings is not refused for a further column that Reshop only took to be one of its."""
    places = [_place_of(book, cause) for cause in causes]
    columns = {place[1]: cause for place, cause in zip(places[::-1], causes[::-1], strict=True) if place}
    if None in places or not columns.keys() <= book.guessed or not book.layout.fits_outright(book.operations.grid):
        return False
    for column, cause in columns.items():
        book.ignored_columns[column] = Note.COLUMN_NOT_USED(
            heading=book.operations.heading(column), reason=cause.detail
        )
    return bool(columns)


def _faulty_orders(book: Book, causes: Sequence[Cause]) -> dict[str, str]:
    """Returns each order's first fault, or nothing unless every fault belongs to an order."""
    faults: dict[str, str] = {}
    for cause in causes:
        place = _place_of(book, cause)
        order = book.operations.order_of_row.get(place[0]) if place else None
        if order is None:
            return {}
        faults.setdefault(order, cause.detail)
    return faults


def _drop_orders(book: Book, causes: Sequence[Cause]) -> bool:
    """Only at the planner's word."""
    faults = _faulty_orders(book, causes)
    if not book.reading.leave_out_faulty or faults.keys() <= book.faulty_orders.keys():
        return False
    for order, fault in faults.items():
        book.faulty_orders.setdefault(order, fault)
    return True
