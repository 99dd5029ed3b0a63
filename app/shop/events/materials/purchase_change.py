"""A purchase is placed, gets another date or quantity, or is withdrawn."""

from typing import Any, Literal

from app.shop.events.base import Change
from app.shop.events.materials.base import MaterialEvent
from app.shop.requests.materials.bodies import PurchaseRequest
from app.shop.requests.materials.reading import read_purchase, require_room


class PurchaseChange(MaterialEvent):
    type: Literal["purchase_change"]
    purchase: PurchaseRequest

    def change_materials(self, change: Change) -> None:
        shop = change.shop
        purchase = read_purchase(shop, self.purchase, "/purchase", change.known_at)
        shop.purchases = {**shop.purchases, self.purchase.id: purchase._replace(decided_at=change.known_at)}
        require_room(shop.materials, shop.purchases)

    def history_line(self) -> dict[str, Any]:
        given = self.purchase.model_dump(mode="json", exclude_none=True)
        return {"purchase": given.pop("id"), **given}
