"""A machine breaks down. On one that is down already, this revises the estimate."""

from typing import Literal

from pydantic import Field

from app.errors import InvalidError
from app.shop.events.base import Change
from app.shop.events.lookup import named_machine
from app.shop.events.machines.base import MachineFact, take_downtime_at
from app.shop.model import limits
from app.shop.requests.fields import Time


class MachineDown(MachineFact):
    type: Literal["machine_down"]
    until: Time | None = Field(None, description="Default: until a machine_up")

    def apply(self, change: Change) -> None:
        machine, units, at = named_machine(change.shop, self.machine), change.shop.units, change.at
        until = units.instant(self.until, "/until") if self.until else None
        if until is not None and not at < until <= at + limits.HORIZON // 2:
            raise InvalidError.at(
                "/until", f"machine {machine.id}: `until` must lie after `at`, and within the horizon limit"
            )
        start = take_downtime_at(machine, at)
        repairs = [up for up, same in machine.downtimes if up == same and up > at and (until is None or up < until)]
        machine.downtimes.append((at if start is None else start, min(repairs, default=until)))
        if repairs:
            change.warnings.append(f"machine {machine.id} was reported up again at {units.stamp(min(repairs))}")
