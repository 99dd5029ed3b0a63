"""Whether orders will be on time, and whether they were."""

from datetime import datetime

from app.errors import InvalidError
from app.service.context import Service
from app.service.states import at_the_wall_clock, shop_now
from app.service.views import OutlookView
from app.shop.model import limits
from app.shop.model.former.renaming import as_named_now
from app.shop.views.outlook import outlook_rows
from app.shop.views.results import Results, results_of
from app.store import shops
from app.store.archive import StoredArchive

USUAL_PERIOD = 13 * 7 * limits.DAY


def read_outlook(service: Service, shop_id: str) -> OutlookView:
    with service.database.read() as session:
        row = shops.get_shop(session, shop_id)
        shop = shop_now(service, session, row)
    return OutlookView(version=row.version, jobs=outlook_rows(at_the_wall_clock(service, shop)))


def read_results(service: Service, shop_id: str, since: datetime | None, until: datetime | None) -> Results:
    """The period is cut to the shop's own life."""
    with service.database.read() as session:
        row = shops.get_shop(session, shop_id)
        shop = at_the_wall_clock(service, shop_now(service, session, row))
        end = shop.units.instant(until, "") if until else shop.clock
        start = shop.units.instant(since, "") if since else min(end, shop.clock) - USUAL_PERIOD
        if since and until and end <= start:
            raise InvalidError("`to` must lie after `from`")
        archived = StoredArchive(session, shop_id, row.revision or 0).since(start)
    jobs = [*(job for job in as_named_now(shop, archived) if job.id not in shop.jobs), *shop.jobs.values()]
    places = [step.placement.start for job in jobs for step in job.operations if step.placement and step.reported]
    first_moment = min([shop.start, *places])
    return results_of(shop, jobs, (max(start, first_moment), min(end, shop.clock)))
