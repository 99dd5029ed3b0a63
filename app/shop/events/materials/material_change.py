"""A material is added, or described anew."""

from typing import Any, Literal

from app.shop.events.base import Change
from app.shop.events.materials.base import MaterialEvent
from app.shop.events.materials.stock_count import count_one
from app.shop.requests.materials.bodies import MaterialRequest
from app.shop.requests.materials.reading import read_material, require_room


class MaterialChange(MaterialEvent):
    type: Literal["material_change"]
    material: MaterialRequest

    def change_materials(self, change: Change) -> None:
        shop = change.shop
        name = self.material.id
        material = read_material(shop, self.material, "/material")
        if name not in shop.materials:
            material = material._replace(counted_at=max(change.known_at, shop.start))
        shop.materials = {**shop.materials, name: material}
        require_room(shop.materials, shop.purchases)
        if self.material.stock is not None:
            count_one(change, name, self.material.stock)
            change.past = change.floor.past()

    def history_line(self) -> dict[str, Any]:
        return {"material": self.material.id}
