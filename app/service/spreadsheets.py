"""Importing and exporting spreadsheets. An import is an ordinary request, built from a file."""

from collections.abc import Mapping
from typing import Any

from app.formats.case import EVENT, SHOP
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.requests import inserted_jobs, shop_body
from app.formats.spreadsheets.writing.export import Export
from app.service import intake, reading, shops
from app.service.admin.keys import Identity
from app.service.context import Service
from app.service.states import shop_now
from app.service.views import Preview, Receipt, RunView, ShopView
from app.shop.events.apply import apply
from app.shop.model.units import stamp
from app.shop.requests.explain import parse
from app.shop.requests.new_shop import new_shop
from app.shop.timing.pushing.floor import Floor
from app.shop.views.gantt import placements_by_key
from app.store.archive import StoredArchive
from app.store.shops import get_shop


def import_shop(
    service: Service, book: Book, fields: Mapping[str, Any], caller: Identity, *, preview: bool
) -> ShopView | Preview:
    body = shop_body(book, fields)
    if "schedule" not in body:
        body.setdefault("start", stamp(int(service.now()) // 60 * 60))
    with book.naming_rows():
        request = parse(SHOP, body)
        caller.require_shop(request.id)
        if not preview:
            return {**shops.create_shop(service, request, caller.name), "notes": book.notes}
        new_shop(request, int(service.now()))
    return Preview(request=body, notes=book.notes)


def import_jobs(
    service: Service, shop_id: str, book: Book, fields: Mapping[str, Any], caller: Identity, *, preview: bool
) -> RunView | Receipt | Preview:
    shop = shops.read_shop(service, shop_id)
    body = {"type": "job_insertion", **fields, "jobs": inserted_jobs(book, shop["time_unit"], shop["machines"])}
    with book.naming_rows():
        event = parse(EVENT, body)
        if not preview:
            reply = intake.accept_event(service, shop_id, event, caller)
            reply["warnings"] = [*reply["warnings"], *book.notes]
            return reply
        with service.database.read() as session:
            row = get_shop(session, shop_id)
            trial = Floor(shop_now(service, session, row))
            apply(trial, event, int(service.now()), StoredArchive(session, shop_id, row.revision or 0))
    return Preview(request=body, notes=book.notes)


def export_version(service: Service, shop_id: str, version: int | None) -> tuple[str, Export]:
    number, shop, before = reading.load_version(service, shop_id, version)
    placements = [operation.placement for operation in shop.operations()]
    return f"{shop_id}-v{number}", Export(shop, placements, before)


def export_alternative(service: Service, shop_id: str, run: str, alternative: str) -> tuple[str, Export]:
    shop, found = reading.load_alternative(service, shop_id, run, alternative)
    return f"{shop_id}-{found.id}", Export(shop, found.timetable.placements(shop), placements_by_key(shop))
