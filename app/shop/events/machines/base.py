"""What the facts about one machine share."""

from collections.abc import Sequence
from typing import Any

from app.shop.events.base import Event, FinishedJobs
from app.shop.model.shop import Job, Machine, Shop
from app.shop.requests.fields import Id


class MachineFact(Event):
    machine: Id

    is_fact = True

    def history_line(self) -> dict[str, Any]:
        return {"machine": self.machine}

    def reopens(self, shop: Shop, finished: FinishedJobs) -> Sequence[Job]:
        return finished.since(shop.units.instant(self.at, "/at"))


def take_downtime_at(machine: Machine, at: int) -> int | None:
    """Removes the downtime that covers `at`, and returns its start."""
    covering = [(start, until) for start, until in machine.downtimes if start <= at and (until is None or at < until)]
    machine.downtimes = [downtime for downtime in machine.downtimes if downtime not in covering]
    return min((start for start, _ in covering), default=None)
