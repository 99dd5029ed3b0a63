"""A machine is added, or described anew. Its breakdowns and its begun work stay."""

from typing import Any, Literal

from pydantic import Field

from app.shop.events.base import Change, Event
from app.shop.events.machines.refitting import Description, describe_anew
from app.shop.requests.bodies import MachineRequest
from app.shop.requests.fields import Id


class MachineChange(Event):
    type: Literal["machine_change"]
    machine: MachineRequest
    like: Id | None = Field(None, description="It can also do the open work of this machine, in the same times")

    def apply(self, change: Change) -> None:
        describe_anew(change, [Description(self.machine, "/machine", self.like, "/like")])

    def history_line(self) -> dict[str, Any]:
        return {"machine": self.machine.id}
