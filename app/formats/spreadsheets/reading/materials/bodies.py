"""Puts a file's stock, purchases and bills of material into a request."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from app.errors import InvalidError, pointer
from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.headings.words import meanings_of
from app.formats.spreadsheets.reading.layouts import MATERIALS, PURCHASES, USES, Layout
from app.formats.spreadsheets.reading.materials.bills import Order, read_bills
from app.formats.spreadsheets.reading.materials.purchases import read_purchases
from app.formats.spreadsheets.reading.materials.stock import Body, read_stock, rows_with_a_material
from app.formats.spreadsheets.reading.tables import Row, Table
from app.messages.notes import Note
from app.shop.model.shop import Shop
from app.shop.model.units import SECONDS_IN

NO_TABLE = (
    "the file has no table of stock, purchases or bills of material; if only its headings differ, "
    "name them in the option `material_column`"
)


def _tables(book: Book, layout: Layout) -> list[Table]:
    """A template's empty sheet says nothing."""
    own = (table for table in book.material_tables if table.layout.sheet == layout.sheet)
    return [table for table in own if next(table.rows_with_flaws(), None) or not book.has_orders]


def material_sync_body(book: Book, shop: Shop, fields: Mapping[str, Any]) -> Body:
    """For a file with no orders."""
    if not book.material_tables:
        raise InvalidError(NO_TABLE)
    book.set_timezone(shop.units.timezone)
    body = {**fields, "type": "material_sync", **_lists(book, shop, SECONDS_IN[shop.units.time_unit])}
    if tables := _tables(book, USES):
        if "materials" not in body and not shop.materials:
            raise InvalidError("bills of material need the stock, or every order would be blocked; send that first")
        lines = read_bills(book, tables, _orders_of(shop))
        body["uses"] = [{"job": line.job, "operation": line.operation, **line.use} for line in lines]
        book.origins.update({pointer("uses", number): line.row for number, line in enumerate(lines)})
    _add_unlisted(book, shop, body, body.get("uses", ()))
    _note_what_is_read(book)
    book.finish(body)
    if not fields.get("confirm") and not any(map(rows_with_a_material, book.material_tables)):
        detail = (
            "this list has no rows with a material, so it may have been cut off; if it is whole, send it with `confirm`"
        )
        raise InvalidError(detail).of_kind("list-too-short")
    return body


def add_materials(book: Book, shop: Shop | None, body: Body, unit: int, *, is_whole: bool) -> None:
    """For a file of orders, whose `jobs` the body has. Unless it `is_whole`, it has no say in the stock."""
    if is_whole:
        body |= _lists(book, shop, unit)
    else:
        _leave_unread(book, [*_tables(book, MATERIALS), *_tables(book, PURCHASES)])
    if "materials" not in body and not (shop and shop.materials):  # Every order would be blocked.
        _leave_unread(book, [*_tables(book, USES), *_tables(book, PURCHASES)], Note.USES_WITHOUT_STOCK)
        body.pop("purchases", None)
        for job in body["jobs"]:
            job.pop("makes", None)
        return
    uses = _add_uses(book, body["jobs"], is_a_list=shop is not None and is_whole)
    if is_whole:
        made = [{"material": job["makes"]} for job in body["jobs"] if job.get("makes")]
        _add_unlisted(book, shop, body, [*uses, *made])
    _note_what_is_read(book)


def _leave_unread(book: Book, tables: list[Table], note: Note = Note.SHEETS_NOT_READ) -> None:
    book.material_tables = [table for table in book.material_tables if table not in tables]
    if tables:
        book.notes.append(note(sheets=[table.sheet for table in tables]))


def _lists(book: Book, shop: Shop | None, unit: int) -> Body:
    body: Body = {}
    if tables := _tables(book, MATERIALS):
        body["materials"] = list(read_stock(book, tables, unit).values())
    if tables := _tables(book, PURCHASES):
        known = {name: one.material for name, one in shop.purchases.items()} if shop else {}
        body["purchases"] = read_purchases(book, tables, known)
    return body


def _add_uses(book: Book, jobs: list[Body], *, is_a_list: bool) -> list[Body]:
    """In a list, a step keeps what is left out. So it is told if it uses nothing."""
    tables = _tables(book, USES)
    steps = {
        (job["id"], step["id"]): (pointer("jobs", number, "operations", position, "uses"), step)
        for number, job in enumerate(jobs)
        for position, step in enumerate(job.get("operations", ()))
    }
    if is_a_list and tables:
        for _, step in steps.values():
            step["uses"] = []
    if is_a_list and "makes" in book.operations.columns:
        for job in jobs:
            job.setdefault("makes", None)
    lines = read_bills(book, tables, _orders_in(book, jobs)) if tables else []
    for line in lines:
        place, step = steps[line.job, line.operation]
        uses = step.setdefault("uses", [])
        book.origins[place + pointer(len(uses))] = line.row
        uses.append(line.use)
    return [line.use for line in lines]


def _orders_in(book: Book, jobs: list[Body]) -> dict[str, Order]:
    table = book.operations
    places = [place for place, heading in enumerate(table.header) if "part" in meanings_of(cells.text(heading))]
    products: defaultdict[str, set[str]] = defaultdict(set)
    for index, name in table.order_of_row.items():
        products[name].update(cells.text(Row(table, index).cell_at(place)) for place in places)
    return {
        job["id"]: Order(
            [step["id"] for step in job.get("operations", ())],
            {*products[job["id"]], *job.get("details", {}).values(), job.get("makes") or "", job.get("product") or ""}
            - {""},
            job.get("quantity") is not None,
            job.get("makes"),
        )
        for job in jobs
    }


def _orders_of(shop: Shop) -> dict[str, Order]:
    """The ERP knows nothing of the parts of a split order."""
    return {
        job.id: Order(
            [step.id for step in job.operations],
            {*job.details.values(), job.makes or "", job.product or ""} - {""},
            job.quantity is not None,
            job.makes,
        )
        for job in shop.jobs.values()
        if not job.cancelled and not job.split_from
    }


def _add_unlisted(book: Book, shop: Shop | None, body: Body, uses: Iterable[Body]) -> None:
    """An ERP's stock has no row for what has run out, and that is just what is on order.

    Those that the shop knows are added too, so that the same file always makes the same event.
    """
    materials = body.get("materials", [])
    listed = {material["id"] for material in materials}
    named = dict.fromkeys(entry["material"] for entry in (*body.get("purchases", ()), *uses))
    unlisted = [name for name in named if name not in listed]
    none_in_stock = {"stock": 0} if any("stock" in material for material in materials) else {}
    if unlisted:
        body["materials"] = [*materials, *({"id": name, **none_in_stock} for name in unlisted)]
    if new := [name for name in unlisted if not (shop and name in shop.materials)]:
        book.notes.append(Note.MATERIALS_NOT_IN_STOCK(materials=new))


def _note_what_is_read(book: Book) -> None:
    for table in book.material_tables:
        if unread := table.unread():
            headings = list(unread.values())
            note = Note.SHEET_COLUMNS_NOT_READ(sheet=table.sheet or table.layout.sheet, headings=headings)
            book.notes.append(note)
