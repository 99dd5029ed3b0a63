"""Reads a shop as it is, as it was at a version, or as a run saw it. Each call gives a shop of its own."""

from datetime import datetime

from sqlalchemy.orm import Session

from app.errors import GoneError
from app.service.context import Service
from app.shop.model.shop import Shop
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.retire import as_planned
from app.shop.views.gantt import Places, placements_by_key
from app.store import shops
from app.store.states import delta, first_release
from app.store.tables import RunRow, ShopRow, VersionRow


def shop_now(service: Service, session: Session, row: ShopRow) -> Shop:
    if row.revision is None:
        return first_release.unpack_shop(row.state)
    return service.revisions.read(session, row.id, row.revision, row.token).image.shop()


def at_the_wall_clock(service: Service, shop: Shop, not_after: datetime | None = None) -> Shop:
    """Time passes without an event, and overdue work slides with it."""
    if shop.wall_clock:
        latest = shop.units.instant(not_after, "/at") if not_after else FOREVER
        Floor(shop).advance(shop.clock, min(int(service.now()), latest))
    return shop


def shop_of_version(service: Service, session: Session, row: VersionRow) -> Shop:
    if row.revision is None:
        return first_release.unpack_shop(row.state)
    return service.revisions.read(session, row.shop, row.revision).image.shop()


def expired(run: RunRow) -> GoneError:
    return GoneError(f"the alternatives of run {run.id} have expired; start another run")


def planned_for(service: Service, session: Session, run: RunRow) -> Shop:
    return seen_by(run, shop_of_run(service, session, run))


def seen_by(run: RunRow, whole: Shop) -> Shop:
    """Returns the part of its shop that the run plans. The first release stored no more than that."""
    return whole if run.revision is None else as_planned(whole)


def shop_of_run(service: Service, session: Session, run: RunRow) -> Shop:
    """The whole shop as it stood when the run was queued."""
    if run.state is None:
        raise expired(run)
    if run.revision is None:
        return first_release.unpack_shop(run.state)
    image = service.revisions.read(session, run.shop, run.revision).image
    return (delta.decode(image, [run.state]) if run.state else image).shop()


def places_in_version(service: Service, session: Session, shop: str, number: int) -> Places | None:
    """Enough to tell what the next version has changed. None before the first."""
    if not number:
        return None
    row = shops.get_version(session, shop, number)
    if row.revision is None:
        return placements_by_key(first_release.unpack_shop(row.state))
    columns = service.revisions.read(session, shop, row.revision).image.tables["operations"]
    rows = zip(*(columns[field] for field in ("job", "id", "placement", "parked")), strict=True)
    return {(job, name): place or parked for job, name, place, parked in rows if place or parked}
