"""Somebody has counted a material."""

from typing import Any, Literal

from pydantic import Field

from app.messages.warnings import Warn
from app.shop.events.base import Change
from app.shop.events.materials.base import MaterialEvent
from app.shop.events.materials.counting import take_counts
from app.shop.model.materials.flows import counted_at
from app.shop.requests.fields import Id, Quantity
from app.shop.requests.lookup import require_material


class StockCount(MaterialEvent):
    type: Literal["stock_count"]
    material: Id
    quantity: Quantity = Field(description="What was free at that time")

    is_fact = True
    is_for_operators = False

    def change_materials(self, change: Change) -> None:
        require_material(change.shop, self.material, None, "/material")
        count_one(change, self.material, self.quantity)

    def history_line(self) -> dict[str, Any]:
        return {"material": self.material, "quantity": self.quantity}


def count_one(change: Change, name: str, quantity: float) -> None:
    shop = change.shop
    at = max(change.known_at, shop.start)
    if at < (last := counted_at(shop, name)):
        change.warnings.add(Warn.COUNT_OUTDATED(material=name, at=shop.units.stamp(last)))
        return
    materials = dict(shop.materials)
    steps = take_counts(shop, materials, {name: quantity}, at)
    materials[name] = materials[name]._replace(counted_at=at)
    shop.materials = materials
    change.floor.follow(steps)
