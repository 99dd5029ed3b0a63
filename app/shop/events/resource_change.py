"""A resource is added, or described anew."""

from typing import Any, Literal

from app.errors import InvalidError
from app.shop.events.base import Change, Event
from app.shop.model import limits
from app.shop.requests.bodies import ResourceRequest
from app.shop.requests.equipment import read_resource


class ResourceChange(Event):
    type: Literal["resource_change"]
    resource: ResourceRequest

    def apply(self, change: Change) -> None:
        shop = change.shop
        shop.resources = {**shop.resources, self.resource.id: read_resource(shop, self.resource, "/resource")}
        if len(shop.resources) > limits.RESOURCES:
            raise InvalidError.at("/resource", f"a shop may have {limits.RESOURCES:,} resources (the limit)")

    def history_line(self) -> dict[str, Any]:
        return {"resource": self.resource.id}
