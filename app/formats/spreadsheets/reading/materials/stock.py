"""The table of the stock. A material may have a row for each bin or batch, and those add up."""

import re
from functools import partial
from typing import Any

from app.errors import pointer
from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.erp.report_rows import LONGEST_LABEL, TOTAL
from app.formats.spreadsheets.reading.layouts import DETAIL, name_of
from app.formats.spreadsheets.reading.tables import Row, Table
from app.formats.spreadsheets.reading.times import iso_duration
from app.messages.notes import Note
from app.shop.model.limits import DAY
from app.shop.model.materials.flows import in_parts, in_units
from app.shop.requests.fields import read_text
from app.shop.requests.routing.reader import DESCRIPTION

Body = dict[str, Any]

_NO_MATERIAL = re.compile(rf"({TOTAL})?[\s*=_`:-]*", re.IGNORECASE)  # With more words it is a name, as of an oil.


def has_own_heading(table: Table, column: str) -> bool:
    return column in table.columns and name_of(table.heading(column)) == name_of(column)


def rows_with_a_material(table: Table) -> list[tuple[Row, str]]:
    """An ERP's list also has totals and services, which name none."""
    rows = (row for row in table.rows() if row.has("material"))
    if not has_own_heading(table, "stock"):
        rows = (row for row in rows if not _NO_MATERIAL.fullmatch(cells.text(row.cell("material"))[:LONGEST_LABEL]))
    return [(row, name) for row in rows if (name := row.read("material", cells.identifier))]


def read_stock(book: Book, tables: list[Table], unit: int) -> dict[str, Body]:
    materials: dict[str, Body] = {}
    may_be_negative = False  # An ERP lets a stock go below zero. Reshop's own column must not.
    for table in tables:
        may_be_negative |= "stock" in table.columns and not has_own_heading(table, "stock")
        details = _details_in(table)
        for row, name in rows_with_a_material(table):
            if name not in materials:
                book.origins[pointer("materials", len(materials))] = row
            body = materials.setdefault(name, {"id": name})
            if "stock" in table.columns:
                stock = row.read("stock", book.conventions.number) or 0
                body["stock"] = in_units(in_parts(body.get("stock", 0)) + in_parts(stock))
            if "time_to_buy" in table.columns and body.get("time_to_buy") is None:
                body["time_to_buy"] = _time_to_buy(book, row, unit)
            for detail, column in details.items():
                if text := row.read(column, lambda cell: read_text(cells.as_detail(cell))):
                    body.setdefault("details", {}).setdefault(detail, text)
    if may_be_negative and (below := [name for name, body in materials.items() if body.get("stock", 0) < 0]):
        book.notes.append(Note.NEGATIVE_STOCK(materials=below))
        for name in below:
            materials[name]["stock"] = 0
    return materials


def _details_in(table: Table) -> dict[str, str]:
    """Returns the column of each, and has the table read those."""
    details = {DESCRIPTION: "description"} if "description" in table.columns else {}
    for place, heading in table.unread().items():
        if heading.lower().startswith(DETAIL.strip()):
            details[heading[len(DETAIL.strip()) :].strip()] = heading
            table.columns[heading] = place
    return details


def _time_to_buy(book: Book, row: Row, unit: int) -> str | None:
    """An ERP counts it in days, and writes 0 for none."""
    is_own = has_own_heading(row.table, "time_to_buy")
    named = row.table.unit("time_to_buy")
    seconds = row.read("time_to_buy", partial(book.conventions.seconds, unit=named or (unit if is_own else DAY)))
    return None if seconds is None or not (seconds or is_own) else iso_duration(seconds)
