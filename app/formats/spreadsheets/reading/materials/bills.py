"""The table of what the orders use, by order or by product. A line with no operation is taken at the first step."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple

from app.errors import InvalidError
from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.materials.purchases import still_open
from app.formats.spreadsheets.reading.materials.stock import Body, has_own_heading, rows_with_a_material
from app.formats.spreadsheets.reading.tables import Row, Table
from app.messages.notes import Note

NO_PRODUCTS = (
    "these bills are by product, but no order names one; import the orders with their part number kept as text, "
    "as with the option keep=Part"
)


class Order(NamedTuple):
    steps: Sequence[str]
    products: Set[str]  # What it may be for: what it makes, and what its row or its details name.
    has_quantity: bool
    makes: str | None


class Line(NamedTuple):
    row: Row
    job: str
    operation: str
    use: Body


def read_bills(book: Book, tables: list[Table], orders: Mapping[str, Order]) -> list[Line]:
    """An ERP's list also has lines for orders and steps that are not planned. Reshop's own sheet must not."""
    of_product = defaultdict(list)
    for name, order in orders.items():
        for product in order.products:
            of_product[product].append(name)
    lines: list[Line] = []
    unknown: dict[str, None] = {}
    for table in tables:
        is_own = all(has_own_heading(table, column) for column in ("job", "operation", "material")) and book.has_orders
        is_by_order = "job" in table.columns
        if orders and not is_by_order and not of_product:
            raise InvalidError(NO_PRODUCTS)
        for row, material in rows_with_a_material(table):
            owner = row.read("job" if is_by_order else "product", cells.identifier, required=True) or ""
            for job in [owner] if is_by_order else of_product[owner]:
                step = _step_named(row, orders[job], is_exact=is_own) if job in orders else None
                if step:
                    if amount := _amount(book, row, orders[job]):
                        lines.append(Line(row, job, step, {"material": material, **amount}))
                elif is_own and job not in book.left_out:
                    row.fault("operation" if job in orders else "job", f"the operations have no such step of job {job}")
                elif job not in book.left_out:
                    unknown[job] = None
    if unknown:
        book.notes.append(Note.USES_NOT_PLANNED(jobs=list(unknown)))
    if makers := _possible_makers(lines, orders):
        book.notes.append(Note.MAY_MAKE_A_MATERIAL(jobs=makers))
    return lines


def _possible_makers(lines: Sequence[Line], orders: Mapping[str, Order]) -> list[str]:
    """An order's details may as well name what it is made of, so that is not guessed."""
    takers = defaultdict(set)
    for line in lines:
        takers[line.use["material"]].add(line.job)
    return [
        name
        for name, order in orders.items()
        if not order.makes and any(name not in takers[product] for product in order.products & takers.keys())
    ]


def _step_named(row: Row, order: Order, *, is_exact: bool) -> str | None:
    """0010 and 10.0 are step 10, and step 0 is none.

    A number that the order lacks stands for its next step, or its last. One below them all is of a finished step.
    """
    name = row.read("operation", cells.identifier) or "0"
    if name in order.steps:
        return name
    if (number := _as_number(name)) == 0:
        return next(iter(order.steps), None)
    steps = {own: step for step in order.steps if (own := _as_number(step)) is not None}
    if number is None or is_exact or not steps or number < min(steps):
        return None
    return steps[min((own for own in steps if own >= number), default=max(steps))]


def _as_number(name: str) -> int | None:
    found = re.fullmatch(r"(\d{1,9})([.,]0+)?", name)
    return int(found[1]) if found else None


def _amount(book: Book, row: Row, order: Order) -> Body | None:
    """Returns None if all of it has been issued. The ERP's stock lacks that already."""
    table = row.table
    number = book.conventions.number
    if "job" not in table.columns:  # A product's bill is for one piece.
        amount = row.read("per_unit" if row.has("per_unit") else "quantity", number, required=True)
        return {"per_unit" if order.has_quantity else "quantity": amount}
    if has_own_heading(table, "per_unit") or not table.columns.keys() & {"quantity", "open"}:
        if given := {column: row.read(column, number) for column in ("quantity", "per_unit") if row.has(column)}:
            return given
        empty_column = "quantity" if "quantity" in table.columns else "per_unit"
        return {"quantity": row.read(empty_column, number, required=True)}  # This names the fault.
    quantity = still_open(book, row, "issued")
    return {"quantity": quantity} if quantity else None
