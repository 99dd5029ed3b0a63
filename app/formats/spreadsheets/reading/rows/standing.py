"""The sheets that tell how a shop stands: closures, breakdowns, reports, pins, splits, and begun or blocked work."""

from collections.abc import Callable
from typing import Any

from app.errors import pointer
from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.layouts import STANDING_SHEETS
from app.formats.spreadsheets.reading.rows.entries import names_in
from app.formats.spreadsheets.reading.tables import Row

DURATIONS = {"remaining", "duration", "setup"}


def standing(book: Book, unit: int) -> dict[str, list[dict[str, Any]]]:
    """Each row is an entry of the request, and each column a field."""
    readers: dict[str, Callable[[Any], Any]] = {
        **dict.fromkeys(("job", "operation", "machine", "split_from"), cells.identifier),
        **dict.fromkeys(("resource", "skill", "shift", "calendar", "material"), cells.identifier),
        **dict.fromkeys(("type", "report", "status", "during"), lambda cell: cells.text(cell).lower()),
        **dict.fromkeys(("at", "until", "setup_start", "start", "end"), book.conventions.moment),
        **dict.fromkeys(("machines", "resources", "who", "skills"), names_in),
        **dict.fromkeys(("amount", "quantity_done", "scrap", "capacity", "batch_capacity"), book.conventions.number),
        "quantity": book.conventions.number,
        "efficiency": book.conventions.share,
        "outside": cells.flag,
        "reason": cells.text,
    }

    def value(row: Row, column: str) -> Any:
        return book.duration(row, unit, column) if column in DURATIONS else row.read(column, readers[column])

    found: dict[str, list[dict[str, Any]]] = {}
    for field, layout in STANDING_SHEETS.items():
        for row in book.rows(layout, may_be_other=True):
            entries = found.setdefault(field, [])
            book.origins[pointer("standing", field, len(entries))] = row
            entries.append({column: value(row, column) for column in layout.names if row.has(column)})
    return found
