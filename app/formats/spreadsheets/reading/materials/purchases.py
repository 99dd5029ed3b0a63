"""The table of open purchases. Each of its lines is a purchase of its own."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from app.errors import pointer
from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.materials.stock import Body, has_own_heading, rows_with_a_material
from app.formats.spreadsheets.reading.rows.due_dates import date_reader
from app.formats.spreadsheets.reading.tables import Row, Table
from app.messages.notes import Note
from app.shop.model.materials.flows import in_parts, in_units

YEAR_OF_NO_DATE = "2099"  # Buyers enter its last day where the ERP demands a date.


def still_open(book: Book, row: Row, settled: str) -> float | None:
    """Returns what is left of its quantity. `settled` is the column of what is not."""
    number = book.conventions.number
    if "open" in row.table.columns:
        return row.read("open", number) or 0
    quantity = row.read("quantity", number, required=True)
    done = row.read(settled, number)
    return quantity if quantity is None or not done else in_units(max(in_parts(quantity) - in_parts(done), 0))


def read_purchases(book: Book, tables: list[Table], known: Mapping[str, str]) -> list[Body]:
    """`known` has the material of each purchase that the shop has."""
    lines = [line for table in tables for line in _open_lines(book, table)]
    if undated := [body["id"] for _, body in lines if not body["expected"]]:
        book.notes.append(Note.PURCHASES_WITHOUT_DATE(purchases=undated))
        lines = [(row, body) for row, body in lines if body["expected"]]
    _tell_apart([body for _, body in lines], known)
    for number, (row, _) in enumerate(lines):
        book.origins[pointer("purchases", number)] = row
    return [body for _, body in lines]


def _open_lines(book: Book, table: Table) -> Iterator[tuple[Row, Body]]:
    """An ERP has no date for what the supplier has not confirmed. Reshop's own column must have one."""
    read_date, has_dates_alone = date_reader(book, table.cells("expected"))
    if has_dates_alone:
        book.notes.append(Note.PURCHASE_TIME_ASSUMED(heading=table.heading("expected")))
    needs_a_date = has_own_heading(table, "expected")
    for row, material in rows_with_a_material(table):
        if quantity := still_open(book, row, "received"):
            parts = [row.read("purchase", cells.identifier, required=True), row.read("line", cells.identifier)]
            has_a_date = needs_a_date or not cells.stands_for_no_date(row.cell("expected"))
            expected = row.read("expected", read_date, required=needs_a_date) if has_a_date else None
            if expected and expected >= YEAR_OF_NO_DATE and not needs_a_date:
                expected = None
            name = "/".join(filter(None, parts))
            yield row, {"id": name, "material": material, "quantity": quantity, "expected": expected}


def _tell_apart(bodies: list[dict[str, Any]], known: Mapping[str, str]) -> None:
    """Lines with one number get their material too, and then a count. Each keeps its id from an earlier list."""
    sharing = Counter(body["id"] for body in bodies)
    given: set[str] = set()
    for body in sorted(bodies, key=lambda one: one["expected"]):
        plain, long = body["id"], f"{body['id']}/{body['material']}"
        is_known_as_plain = known.get(plain) == body["material"]
        first = plain if is_known_as_plain or (sharing[plain] == 1 and long not in known) else long
        body["id"] = next(name for name in (first if n == 1 else f"{first}/{n}" for n in count(1)) if name not in given)
        given.add(body["id"])
