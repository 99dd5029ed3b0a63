"""Orders may bring tools that the shop has not heard of, as an ERP names a mould only where it is needed."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from app.errors import pointer
from app.messages.warnings import Warn
from app.shop.events.base import Change
from app.shop.events.plant.resource_change import set_resource
from app.shop.model import limits
from app.shop.model.former.removed import present_plant
from app.shop.requests.bodies import ResourceRequest
from app.shop.requests.fields import Id

Tools = Annotated[
    list[Id],
    Field(
        max_length=limits.RESOURCES, fail_fast=True, description="Any that the shop lacks is added, as one of a kind"
    ),
]


def add_tools(change: Change, names: Sequence[str]) -> None:
    known = present_plant(change.shop).resources
    new = {name: number for number, name in enumerate(names) if name not in known}
    for name, number in new.items():
        set_resource(change.shop, ResourceRequest(id=name, stays=True), pointer("tools", number))
    if new:
        change.floor.replan(change.past)
        change.warnings.add(Warn.NEW_TOOLS(tools=list(new)))
