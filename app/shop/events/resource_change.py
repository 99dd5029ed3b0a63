"""A resource is added, or described anew."""

from dataclasses import replace
from typing import Any, Literal

from app.errors import InvalidError
from app.shop.events.base import Change, Event
from app.shop.model import limits
from app.shop.model.calendars import rules_until
from app.shop.requests.bodies import ResourceRequest
from app.shop.requests.equipment import read_resource
from app.shop.requests.routing.links import unmet_needs


class ResourceChange(Event):
    type: Literal["resource_change"]
    resource: ResourceRequest

    def apply(self, change: Change) -> None:
        shop, new = change.shop, read_resource(change.shop, self.resource, "/resource")
        if old := shop.resources.get(new.id):
            was = old.crews, old.calendar
            new = replace(
                new, former=old.former if was == (new.crews, new.calendar) else rules_until(old.former, was, shop.clock)
            )
        unmet_before = unmet_needs(shop, shop.operations())
        shop.resources = {**shop.resources, new.id: new}
        for step, fault in unmet_needs(shop, shop.operations()).items():
            if step not in unmet_before and not change.is_replayed:
                raise InvalidError.at("/resource/capacity", fault)
        if len(shop.resources) > limits.RESOURCES:
            raise InvalidError.at("/resource", f"a shop may have {limits.RESOURCES:,} resources (the limit)")

    def history_line(self) -> dict[str, Any]:
        return {"resource": self.resource.id}
