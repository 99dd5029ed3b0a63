"""Calendars, resources and machines change together. They are checked as a whole, and one retraction undoes all."""

from typing import Any, Literal

from pydantic import Field

from app.errors import InvalidError, pointer
from app.shop.events.base import Change, Event
from app.shop.events.hours.calendar_change import CalendarFields
from app.shop.events.machines.refitting import Description, describe_anew
from app.shop.events.resource_change import set_resource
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

    tells_null_from_absent = True

    def apply(self, change: Change) -> None:
        self._require_sense()
        shop = change.shop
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
        for subject, fault in all_unmet_needs(shop).items():
            if subject not in unmet_before and not change.is_replayed:
                raise InvalidError.at("/resources", fault)

    def _require_sense(self) -> None:
        if not (self.calendars or self.resources or self.machines):
            raise InvalidError.at("", "name at least one of `calendars`, `resources` and `machines`")
        for field, names in self.history_line().items():
            seen = set()
            for number, name in enumerate(names):
                if name in seen:
                    raise InvalidError.at(pointer(field, number, "id"), f"{name} is among the {field} twice")
                seen.add(name)
        for name in self.like.keys() - {machine.id for machine in self.machines}:
            raise InvalidError.at(pointer("like", name), f"machine {name} is not among the `machines`")

    def history_line(self) -> dict[str, Any]:
        names = {
            "calendars": list(self.calendars),
            "resources": [resource.id for resource in self.resources],
            "machines": [machine.id for machine in self.machines],
        }
        return {field: of_field for field, of_field in names.items() if of_field}
