"""A purchase has come, or some of it."""

from typing import Any, Literal

from pydantic import Field

from app.errors import InvalidError
from app.messages.warnings import Warn
from app.shop.events.base import Change, Event
from app.shop.events.materials.receipts import add_to_stock, note_slips
from app.shop.model.materials.flows import counted_at, in_parts, in_units
from app.shop.model.materials.stored import Move, Purchase
from app.shop.requests.fields import Id, Quantity


class PurchaseReceived(Event):
    type: Literal["purchase_received"]
    purchase: Id
    quantity: Quantity | None = Field(None, description="Default: all that is on order. What is left stays so")

    is_fact = is_report = True
    is_for_operators = False

    def apply(self, change: Change) -> None:
        shop = change.shop
        old = shop.purchases.get(self.purchase)
        if old is None:
            raise InvalidError.at(
                "/purchase", f"there is no purchase {self.purchase}", "no_purchase", purchase=self.purchase
            )
        at = max(change.at, shop.start)
        if self.quantity is None and not old.quantity:
            change.warnings.add(Warn.NOTHING_ON_ORDER(purchase=self.purchase))
        elif self.quantity is not None and at < shop.purchases_listed_at:
            change.warnings.add(Warn.RECEIPT_BEFORE_LIST(purchase=self.purchase))
        else:
            self._receive(change, old, at, old.quantity if self.quantity is None else self.quantity)

    def _receive(self, change: Change, old: Purchase, at: int, quantity: float) -> None:
        shop = change.shop
        if quantity > old.quantity:
            change.warnings.add(Warn.MORE_THAN_PURCHASED(purchase=self.purchase, quantity=quantity, open=old.quantity))
        if at < (counted := counted_at(shop, old.material)):
            change.warnings.add(Warn.RECEIPT_BEFORE_COUNT(purchase=self.purchase, at=shop.units.stamp(counted)))
        add_to_stock(shop, [(old.material, Move(at, quantity))])
        new = old._replace(
            quantity=in_units(max(in_parts(old.quantity) - in_parts(quantity), 0)),
            is_overdue=old.is_overdue or at >= old.expected,
            receipts=tuple(sorted([*old.receipts, (at, quantity)])),
        )
        shop.purchases = {**shop.purchases, self.purchase: new}
        if old.quantity and not new.quantity:
            note_slips(shop, [at - old.promised])

    def retime(self, change: Change) -> None:
        change.floor.follow([])

    def history_line(self) -> dict[str, Any]:
        return {"purchase": self.purchase} | ({} if self.quantity is None else {"quantity": self.quantity})
