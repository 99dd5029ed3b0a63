"""Importing spreadsheets. An import is an ordinary request, built from a file."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from app.formats.case import EVENT, SHOP
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.erp.vocabulary import WORD_COLUMNS
from app.formats.spreadsheets.reading.for_a_shop import event_body
from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.leniency import leniently
from app.formats.spreadsheets.reading.options import Columns, Reading
from app.formats.spreadsheets.reading.requests import shop_body
from app.messages.message import texts
from app.service import intake, shops
from app.service.admin.keys import Identity
from app.service.context import Service
from app.service.states import shop_now
from app.service.views import LeftOut, MaterialCounts, Preview, Receipt, RunView, ShopView, Understanding
from app.shop.events.apply import apply
from app.shop.model.shop import Shop
from app.shop.model.units import stamp
from app.shop.requests.explain import parse
from app.shop.requests.new_shop import new_shop
from app.shop.timing.pushing.floor import Floor
from app.shop.views.centres import centres_of, is_to_do
from app.store.archive import StoredArchive
from app.store.shops import get_shop


class Upload(NamedTuple):
    content: bytes | Grid
    reading: Reading
    is_preview: bool

    def to_remember(self, book: Book, remembered: Columns) -> dict[str, Any]:
        """An import that names no column leaves the shop's as they are. What the cells have shown is kept too."""
        shown = {"decimal": book.conventions.decimal, "date_order": book.conventions.date_order}
        names_columns = bool(self.reading.to_remember().keys() & {"column", "keep", "run_time"})
        unchanged = {} if names_columns else remembered.model_dump(include={"column", "keep"})
        return book.answers.to_remember() | book.reading.model_copy(update=unchanged | shown).to_remember()


def import_shop(service: Service, upload: Upload, fields: Mapping[str, Any], caller: Identity) -> ShopView | Preview:
    book = Book(upload.content, upload.reading)

    def attempt() -> ShopView | Preview:
        body = shop_body(book, fields)
        if "schedule" not in body:
            body.setdefault("start", stamp(int(service.now()) // 60 * 60))
        with book.naming_rows():
            request = parse(SHOP, body)
            caller.require_shop(request.id)
            if upload.is_preview:
                return _preview(book, body, new_shop(request, int(service.now()), book.notes))
            view = shops.create_shop(service, request, caller.name, upload.to_remember(book, Columns()))
        notes = [*book.notes, *view.get("messages", ())]
        return {**view, "notes": texts(notes), "messages": notes}

    return leniently(book, attempt)


def import_jobs(
    service: Service, shop_id: str, upload: Upload, fields: Mapping[str, Any], caller: Identity, *, source: str = ""
) -> RunView | Receipt | Preview:
    with service.database.read() as session:
        remembered = Columns.model_validate(get_shop(session, shop_id).columns or {})
    book = Book(upload.content, upload.reading, remembered, is_of_materials=fields["type"] == "material_sync")

    def attempt() -> RunView | Receipt | Preview:
        with service.database.read() as session:
            row = get_shop(session, shop_id)
            shop = shop_now(service, session, row)
        body = event_body(book, shop, fields)
        with book.naming_rows():
            event = parse(EVENT, body)
            if upload.is_preview:
                with service.database.read() as session:
                    apply(Floor(shop), event, int(service.now()), StoredArchive(session, shop_id, row.revision or 0))
                return _preview(book, body, shop)
            reply = intake.accept_event(service, shop_id, event, caller, source, upload.to_remember(book, remembered))
        reply["messages"] = [*reply["messages"], *book.notes]
        reply["warnings"] = texts(reply["messages"])
        return reply

    return leniently(book, attempt)


def _preview(book: Book, body: dict[str, Any], shop: Shop) -> Preview:
    """The `shop` has taken the body in."""
    names = [job["id"] for job in body.get("jobs", ()) if job["id"] not in book.left_out]
    jobs = [shop.jobs[name] for name in names if name in shop.jobs]
    steps = [step for job in jobs if not job.hold for step in job.operations if not step.dropped]
    to_do = sum(is_to_do(shop, step) for step in steps)
    unknown_words = book.vocabulary.unknown if book.has_orders else {}
    understood = Understanding(
        orders=len(names),
        steps_to_do=to_do,
        steps_done=len(steps) - to_do,
        on_hold=[job.id for job in jobs if job.hold],
        left_out=[LeftOut(job=name, reason=reason) for name, reason in book.left_out.items()],
        centres=centres_of(shop, jobs),
        unknown_words={column: list(words) for column, words in unknown_words.items() if column in WORD_COLUMNS},
        without_unit=book.without_a_unit() if book.has_orders else [],
        has_due_dates_alone=book.has_due_dates_alone,
        due_time=book.reading.due_time,
    )
    uses = [
        *body.get("uses", ()),
        *(use for job in body.get("jobs", ()) for step in job.get("operations", ()) for use in step.get("uses", ())),
    ]
    if uses or "materials" in body or "purchases" in body:
        described = [material for material in body.get("materials", ()) if len(material) > 1]  # Not only named.
        understood["materials"] = MaterialCounts(
            materials=len(described), purchases=len(body.get("purchases", ())), uses=len(uses)
        )
    return Preview(
        request=body, notes=texts(book.notes), messages=book.notes, columns=book.columns(), understood=understood
    )
