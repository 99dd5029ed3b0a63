"""What an event does to a shop."""

from dataclasses import dataclass, field

from app.shop.events import Event
from app.shop.model import Shop
from app.shop.new_jobs import add_jobs


@dataclass
class Outcome:
    changes_schedule: bool
    warnings: list[str] = field(default_factory=list)


def apply(shop: Shop, event: Event, now: int) -> Outcome:
    """After an error the shop is in no state to be stored."""
    at = shop.units.instant(event.at, "/at")
    shop.advance_clock(at, now)
    add_jobs(shop, event.jobs, at)
    return Outcome(changes_schedule=False)
