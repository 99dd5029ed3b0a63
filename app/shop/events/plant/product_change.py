"""A product is added, or described anew. The orders that have a copy of it keep theirs."""

from typing import Any, Literal

from app.shop.events.base import Change, Event
from app.shop.requests.bodies import ProductRequest
from app.shop.requests.routing.reader import RoutingReader
from app.shop.requests.routing.ways import WayReader, require_room_for_products


class ProductChange(Event):
    type: Literal["product_change"]
    product: ProductRequest

    def apply(self, change: Change) -> None:
        shop = change.shop
        WayReader(RoutingReader(shop, losses=change.losses)).add_product(self.product, "/product")
        require_room_for_products(list(shop.products.values()), "/product")

    def history_line(self) -> dict[str, Any]:
        return {"product": self.product.id}
