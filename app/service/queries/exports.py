"""Schedules as spreadsheets."""

from app.formats.spreadsheets.writing.export import Export
from app.service.context import Service
from app.service.queries import reading
from app.service.states import shop_now
from app.shop.timing.retire import as_exported
from app.store.shops import get_shop


def export_version(service: Service, shop_id: str, version: int | None, since: int | None) -> tuple[str, Export]:
    """With no `version`, it is the shop as it stands: new orders make no version, and nor does the clock."""
    with service.database.read() as session:
        row = get_shop(session, shop_id)
        latest = as_exported(shop_now(service, session, row)) if version is None else None
    number, shop, before = reading.load_version(service, shop_id, row.version if latest else version, since)
    shop = latest or shop
    placements = [operation.placement for operation in shop.operations()]
    export = Export(shop, placements, before)
    export.answers = row.columns or {}
    return f"{shop_id}-v{number}", export


def export_alternative(service: Service, shop_id: str, run: str, alternative: str) -> tuple[str, Export]:
    shop, found = reading.load_alternative(service, shop_id, run, alternative)
    export = Export.of_alternative(shop, found)
    with service.database.read() as session:
        export.answers = get_shop(session, shop_id).columns or {}
    return f"{shop_id}-{found.id}", export
