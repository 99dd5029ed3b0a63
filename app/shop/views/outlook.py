"""When orders are likely to end, as a planner reads it."""

from app.shop.model.shop import Shop
from app.shop.model.units import Units
from app.shop.model.worktime.spans import FOREVER
from app.shop.planning.forecast.outlook import Outlook, current_outlook
from app.shop.timing.retire import last_end
from app.shop.views.shapes import JobOutlook


def outlook_rows(shop: Shop) -> list[JobOutlook]:
    """Returns one for each unfinished order. Give it the whole shop."""
    outlooks = current_outlook(shop)
    unfinished = [job for job in shop.jobs.values() if not job.cancelled and not shop.has_finished(job)]
    return [outlook_row(shop.units, job.id, last_end(job), outlooks.get(job.id)) for job in unfinished]


def outlook_row(units: Units, job: str, end: int, outlook: Outlook | None) -> JobOutlook:
    return JobOutlook(
        job=job,
        end=units.stamp(end) if 0 <= end < FOREVER else None,
        likely_end=units.stamp(outlook.likely_end) if outlook else None,
        safe_end=units.stamp(outlook.safe_end) if outlook else None,
        on_time_chance=outlook.on_time_chance if outlook else None,
    )
