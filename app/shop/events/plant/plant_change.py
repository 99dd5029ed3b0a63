"""Calendars, resources and machines change together. They are checked as a whole, and one retraction undoes all."""

from typing import Any, Literal

from pydantic import Field

from app.errors import InvalidError, pointer
from app.shop.events.base import Change, Event
from app.shop.events.hours.calendar_change import CalendarFields
from app.shop.events.machines.refitting import Description, describe_anew
from app.shop.events.plant.progress import set_progress
from app.shop.events.plant.removals import Removals
from app.shop.events.plant.renames import Renames
from app.shop.events.plant.resource_change import set_resource
from app.shop.model import limits
from app.shop.requests.bodies import MachineRequest, ResourceRequest
from app.shop.requests.fields import Id
from app.shop.requests.routing.needs import all_unmet_needs


class PlantChange(Event):
    type: Literal["plant_change"]
    calendars: dict[Id, CalendarFields] = Field({}, max_length=limits.CALENDARS)
    resources: list[ResourceRequest] = Field([], max_length=limits.RESOURCES, fail_fast=True)
    machines: list[MachineRequest] = Field([], max_length=limits.MACHINES, fail_fast=True)
    like: dict[Id, Id] = Field({}, description="For any of the `machines`, another whose open work it can do too")
    rename: Renames = Field(Renames(), description="It comes first, so the other fields use the new names")
    remove: Removals = Field(Removals(), description="It comes last")
    progress: Literal["assumed", "reported"] | None = Field(None, description="As in a new shop, from now on")

    tells_null_from_absent = True

    def apply(self, change: Change) -> None:
        self._require_sense()
        shop = change.shop
        self.rename.carry_out(change)
        if self.progress:
            set_progress(change, is_reported=self.progress == "reported")
        unmet_before = all_unmet_needs(shop)
        for name, calendar in self.calendars.items():
            calendar.set_calendar(change, name, pointer("calendars", name))
        for number, resource in enumerate(self.resources):
            set_resource(shop, resource, pointer("resources", number))
        descriptions = [
            Description(machine, pointer("machines", number), self.like.get(machine.id), pointer("like", machine.id))
            for number, machine in enumerate(self.machines)
        ]
        describe_anew(change, descriptions)
        self.remove.carry_out(change)
        for subject, fault in all_unmet_needs(shop).items():
            if subject not in unmet_before and not change.is_replayed:
                raise InvalidError.at("/resources", fault)

    def _require_sense(self) -> None:
        if not self.history_line():
            fields = "`calendars`, `resources`, `machines`, `rename`, `remove` and `progress`"
            raise InvalidError.at("", f"name at least one of {fields}")
        for field, names in self._described().items():
            seen = set()
            for number, name in enumerate(names):
                if name in seen:
                    raise InvalidError.at(pointer(field, number, "id"), f"{name} is among the {field} twice")
                seen.add(name)
        for name in self.like.keys() - {machine.id for machine in self.machines}:
            raise InvalidError.at(pointer("like", name), f"machine {name} is not among the `machines`")

    def _described(self) -> dict[str, list[str]]:
        return {
            "calendars": list(self.calendars),
            "resources": [resource.id for resource in self.resources],
            "machines": [machine.id for machine in self.machines],
        }

    def history_line(self) -> dict[str, Any]:
        line = {
            **self._described(),
            "renamed": [list(pair) for _, names in self.rename for pair in names.items()],
            "removed": [name for _, names in self.remove for name in names],
            "progress": self.progress,
        }
        return {field: value for field, value in line.items() if value}
