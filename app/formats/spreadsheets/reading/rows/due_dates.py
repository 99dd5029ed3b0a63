"""A due date alone means the time of day at which the plant ships."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, time
from typing import Any

from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.cells import is_a_date_alone, is_blank, stands_for_no_date

END_OF_THE_DAY = "24:00"  # An order that is finished on the day of its due date is on time.


def due_date_reader(book: Book) -> Callable[[Any], str]:
    """Also tells the book whether there are such dates."""
    read, book.has_due_dates_alone = date_reader(book, book.operations.cells("due"), book.reading.due_time)
    return read


def date_reader(book: Book, column: Iterable[Any], time_of_day: str | None = None) -> tuple[Callable[[Any], str], bool]:
    """Also returns whether any of the column's cells is a date alone. That means `time_of_day`, or the day's end."""
    conventions = book.conventions
    due_time = time_of_day or END_OF_THE_DAY
    cells = {cell for cell in column if not is_blank(cell) and not stands_for_no_date(cell)}
    if book.is_an_export:  # Its times are exact, also at midnight.
        return conventions.moment, False
    # A database prints 00:00:00 after every date.
    are_all_midnight = all(_is_at_midnight(book, cell) for cell in cells)
    has_dates_alone = bool(cells) and (are_all_midnight or any(map(is_a_date_alone, cells)))

    def read(cell: Any) -> str:
        if are_all_midnight:
            day: date = conventions.date_and_time(cell).date()
            return conventions.moment(day, due_time)
        return conventions.moment(cell, due_time)

    return read, has_dates_alone


def _is_at_midnight(book: Book, cell: Any) -> bool:
    with suppress(ValueError):  # The fault is named when its row is read.
        found = book.conventions.date_and_time(cell)
        return found.tzinfo is None and found.time() == time()
    return True
