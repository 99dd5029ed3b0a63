"""A machine is repaired."""

from typing import Literal

from app.shop.events.base import Change
from app.shop.events.lookup import named_machine
from app.shop.events.machines.base import MachineFact, take_downtime_at


class MachineUp(MachineFact):
    type: Literal["machine_up"]

    def apply(self, change: Change) -> None:
        machine = named_machine(change.shop, self.machine)
        start = take_downtime_at(machine, change.at)
        # An empty downtime is kept too, in case the report of the breakdown is still on its way.
        machine.downtimes.append((change.at if start is None else start, change.at))
        if start is None:
            change.warnings.append(f"machine {machine.id} was not down")
