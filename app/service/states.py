"""Reads a shop as it is, as it was at a version, or as a run saw it. Each call gives a shop of its own."""

from sqlalchemy.orm import Session

from app.errors import GoneError
from app.service.context import Service
from app.shop.model.shop import Shop
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.retire import as_planned
from app.store.states import delta, first_release
from app.store.tables import RunRow, ShopRow, VersionRow


def shop_now(service: Service, session: Session, row: ShopRow) -> Shop:
    if row.revision is None:
        return first_release.unpack_shop(row.state)
    return service.revisions.read(session, row.id, row.revision, row.token).image.shop()


def at_the_wall_clock(service: Service, shop: Shop) -> Shop:
    """Time passes without an event, and overdue work slides with it."""
    Floor(shop).advance(shop.clock, int(service.now()))
    return shop


def shop_of_version(service: Service, session: Session, row: VersionRow) -> Shop:
    if row.revision is None:
        return first_release.unpack_shop(row.state)
    return service.revisions.read(session, row.shop, row.revision).image.shop()


def expired(run: RunRow) -> GoneError:
    return GoneError(f"the alternatives of run {run.id} have expired; start another run")


def planned_for(service: Service, session: Session, run: RunRow) -> Shop:
    """The shop as it stood when the run was queued."""
    if run.state is None:
        raise expired(run)
    if run.revision is None:
        return first_release.unpack_shop(run.state)
    image = service.revisions.read(session, run.shop, run.revision).image
    return as_planned((delta.decode(image, [run.state]) if run.state else image).shop())
