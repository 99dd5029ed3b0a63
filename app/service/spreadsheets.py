"""Importing and exporting spreadsheets. An import is an ordinary request, built from a file."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from app.formats.case import EVENT, SHOP
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.layouts import LINKS
from app.formats.spreadsheets.reading.options import Columns, Reading
from app.formats.spreadsheets.reading.requests import inserted_jobs, shop_body
from app.formats.spreadsheets.writing.export import Export
from app.service import intake, shops
from app.service.admin.keys import Identity
from app.service.context import Service
from app.service.queries import reading
from app.service.states import shop_now
from app.service.views import Preview, Receipt, RunView, ShopView
from app.shop.events.apply import apply
from app.shop.model.units import stamp
from app.shop.requests.describe import describe_machine
from app.shop.requests.explain import parse
from app.shop.requests.new_shop import new_shop
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.retire import as_shown
from app.shop.views.gantt import placements_by_key
from app.store.archive import StoredArchive
from app.store.shops import get_shop


class Upload(NamedTuple):
    content: bytes
    reading: Reading
    is_preview: bool

    def columns_to_remember(self, book: Book) -> dict[str, Any] | None:
        """An import that names no column leaves the shop's as they are."""
        return book.reading.to_remember() if self.reading.to_remember() else None


def import_shop(service: Service, upload: Upload, fields: Mapping[str, Any], caller: Identity) -> ShopView | Preview:
    book = Book(upload.content, upload.reading)
    body = shop_body(book, fields)
    if "schedule" not in body:
        body.setdefault("start", stamp(int(service.now()) // 60 * 60))
    with book.naming_rows():
        request = parse(SHOP, body)
        caller.require_shop(request.id)
        if not upload.is_preview:
            view = shops.create_shop(service, request, caller.name, upload.columns_to_remember(book))
            return {**view, "notes": [*book.notes, *view.get("notes", ())]}
        new_shop(request, int(service.now()), book.notes)
    return Preview(request=body, notes=book.notes, columns=book.columns())


def import_jobs(
    service: Service, shop_id: str, upload: Upload, fields: Mapping[str, Any], caller: Identity
) -> RunView | Receipt | Preview:
    with service.database.read() as session:
        row = get_shop(session, shop_id)
        shop = shop_now(service, session, row)
    book = Book(upload.content, upload.reading, Columns.model_validate(row.columns or {}))
    machines = [describe_machine(shop, machine) for machine in shop.machines.values()]
    jobs = inserted_jobs(book, shop.units.time_unit, machines)
    if fields["type"] == "job_sync":
        for step in (step for job in jobs for step in job["operations"]):
            step.setdefault("per_unit", None)  # or a rate that the shop has would be added to the file's whole time
    body = {**fields, "jobs": jobs}
    if fields["type"] == "job_sync" and book.operations.has_values("after") and not book.has_sheet(LINKS):
        body["keep_links"] = True
    with book.naming_rows():
        event = parse(EVENT, body)
        if not upload.is_preview:
            reply = intake.accept_event(service, shop_id, event, caller, columns=upload.columns_to_remember(book))
            reply["warnings"] = [*reply["warnings"], *book.notes]
            return reply
        with service.database.read() as session:
            apply(Floor(shop), event, int(service.now()), StoredArchive(session, shop_id, row.revision or 0))
    return Preview(request=body, notes=book.notes, columns=book.columns())


def export_version(service: Service, shop_id: str, version: int | None, since: int | None) -> tuple[str, Export]:
    """With no `version`, it is the shop as it stands: new orders make no version, and nor does the clock."""
    with service.database.read() as session:
        row = get_shop(session, shop_id)
        latest = as_shown(shop_now(service, session, row)) if version is None else None
    number, shop, before = reading.load_version(service, shop_id, row.version if latest else version, since)
    shop = latest or shop
    placements = [operation.placement for operation in shop.operations()]
    return f"{shop_id}-v{number}", Export(shop, placements, before)


def export_alternative(service: Service, shop_id: str, run: str, alternative: str) -> tuple[str, Export]:
    shop, found = reading.load_alternative(service, shop_id, run, alternative)
    return f"{shop_id}-{found.id}", Export(
        shop, found.timetable.placements(shop), placements_by_key(shop), is_alternative=True
    )
