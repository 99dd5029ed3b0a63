"""The table of open purchases. Each of its lines is a purchase of its own."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Set
from itertools import chain, count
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
    """Returns what is left of its quantity. `settled` is the column of what has been received or issued."""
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
    read_date, has_dates_alone = date_reader(book, table.cells("expected"))
    if has_dates_alone:
        book.notes.append(Note.PURCHASE_TIME_ASSUMED(heading=table.heading("expected")))
    for row, material in rows_with_a_material(table):
        if quantity := still_open(book, row, "received"):
            parts = [row.read("purchase", cells.identifier, required=True), row.read("line", cells.identifier)]
            expected = _date_in(row, read_date)
            name = "/".join(filter(None, parts))
            yield row, {"id": name, "material": material, "quantity": quantity, "expected": expected}


def _date_in(row: Row, read_date: Callable[[Any], str]) -> str | None:
    """An ERP has no date for what the supplier has not confirmed. Reshop's own column must have one."""
    if has_own_heading(row.table, "expected"):
        return row.read("expected", read_date, required=True)
    if cells.stands_for_no_date(row.cell("expected")):
        return None
    date = row.read("expected", read_date)
    return date if date and date < YEAR_OF_NO_DATE else None


def _tell_apart(bodies: list[dict[str, Any]], known: Mapping[str, str]) -> None:
    """Lines with one number get their material too, and then a count. Each keeps its id from an earlier list."""
    sharing = Counter(body["id"] for body in bodies)
    given: set[str] = set()
    for body in sorted(bodies, key=lambda one: one["expected"]):
        plain = body["id"]
        with_material = f"{plain}/{body['material']}"
        is_known_as_plain = known.get(plain) == body["material"]
        is_alone = sharing[plain] == 1 and with_material not in known
        body["id"] = _first_free(plain if is_known_as_plain or is_alone else with_material, given)
        given.add(body["id"])


def _first_free(name: str, taken: Set[str]) -> str:
    numbered = (f"{name}/{number}" for number in count(2))
    return next(one for one in chain([name], numbered) if one not in taken)
