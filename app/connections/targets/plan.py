"""A shop's plan as the targets get it: one row for each step that is not over."""

from datetime import datetime
from typing import Any, NamedTuple

from app.connections.duty import Duty
from app.service.states import at_the_wall_clock, shop_now
from app.shop.model.machines import shown
from app.shop.model.worktime.spans import FOREVER
from app.shop.model.worktime.zones import zone
from app.shop.planning.forecast.outlook import current_outlook
from app.store import shops


class PlannedStep(NamedTuple):
    """A step that is blocked or waits for a commit has no machine and no times. The last two are its order's."""

    job: str
    operation: str
    machine: str | None
    planned_start: datetime | None
    planned_end: datetime | None
    likely_end: datetime | None
    safe_end: datetime | None


class Plan(NamedTuple):
    shop: str
    version: int
    machines: list[str]
    steps: list[PlannedStep]

    def rows(self) -> list[dict[str, Any]]:
        """With wall times in the shop's zone, which is how an ERP keeps its dates."""
        return [
            {
                "shop": self.shop,
                **{name: _wall(value) for name, value in step._asdict().items()},
                "version": self.version,
            }
            for step in self.steps
        ]


COLUMNS = ["shop", *PlannedStep._fields, "version"]


def plan_for(duty: Duty) -> Plan:
    service = duty.service
    with service.database.read() as session:
        row = shops.get_shop(session, duty.row.shop)
        shop = at_the_wall_clock(service, shop_now(service, session, row))
    outlooks = current_outlook(shop)

    def moment(instant: int) -> datetime | None:
        return datetime.fromtimestamp(instant, zone(shop.units.timezone)) if instant < FOREVER else None

    steps = []
    for step in shop.operations():
        place = step.placement
        if not step.dropped and not shop.has_ended(step, place):
            outlook = outlooks.get(step.job)
            times = [place.start, place.end] if place else [FOREVER] * 2
            times += [outlook.likely_end, outlook.safe_end] if outlook else [FOREVER] * 2
            steps.append(PlannedStep(step.job, step.id, shown(place.machine) if place else None, *map(moment, times)))
    former_names = [name for renaming in shop.renamings for name in renaming.machines]  # Their lists are emptied.
    return Plan(shop.id, row.version, list(dict.fromkeys([*shop.real_machines, *former_names])), steps)


def _wall(value: Any) -> Any:
    return value.replace(tzinfo=None) if isinstance(value, datetime) else value
