"""A shop's materials and purchases, in the form in which they are posted."""

from app.shop.model.materials.flows import counted_at, in_parts, in_units, is_assumed_received, is_overdue
from app.shop.model.materials.ledger import Account, Ledger
from app.shop.model.materials.stored import Use
from app.shop.model.shop import Shop
from app.shop.requests.described import MaterialBody, PurchaseBody, UseBody


def describe_use(use: Use) -> UseBody:
    body = UseBody(material=use.material)
    if use.quantity or use.per_unit is None:
        body["quantity"] = use.quantity
    if use.per_unit is not None:
        body["per_unit"] = use.per_unit
    return body


class Inventory:
    """What a new shop must be told at this one's clock to count on the same.

    A purchase that is only assumed to have come is not in the stock, but is expected now. So its receipt can still be
    reported, and no unit counts twice.
    """

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        made = {job.makes for job in shop.jobs.values() if job.makes}
        self._ledger = Ledger(shop, also={*shop.stock_moves, *made})
        self._levels = {name: self._known_level(account) for name, account in self._ledger.accounts.items()}

    def _known_level(self, account: Account) -> int:
        clock = self._shop.clock
        come = [lot for lot in account.lots if lot.kind == "purchase" and lot.time <= clock and not lot.is_in_doubt]
        level = account.level_at(clock) - self._ledger.missed_by_a_count(account.material, clock)
        return level - sum(lot.quantity for lot in come)

    def _level(self, name: str) -> int:
        return self._levels[name] if name in self._levels else in_parts(self._shop.materials[name].stock)

    def materials(self) -> list[MaterialBody]:
        bodies = []
        for name, material in self._shop.materials.items():
            body = MaterialBody(id=name, stock=in_units(max(self._level(name), 0)))
            if material.time_to_buy is not None:
                body["time_to_buy"] = self._shop.units.amount(material.time_to_buy)
            if material.details:
                body["details"] = dict(material.details)
            bodies.append(body)
        return bodies

    def owed(self) -> dict[str, float]:
        return {name: in_units(-level) for name in self._shop.materials if (level := self._level(name)) < 0}

    def purchases(self) -> list[PurchaseBody]:
        shop = self._shop
        bodies = []
        for name, purchase in shop.purchases.items():
            expected = purchase.expected
            if is_assumed_received(shop, purchase):
                if expected < counted_at(shop, purchase.material):
                    continue
                expected = shop.clock
            elif is_overdue(shop, purchase):
                expected = min(expected, shop.clock - 1)  # One that is expected in this very second is not overdue.
            if purchase.quantity:
                stamp = shop.units.stamp(expected)
                bodies.append(
                    PurchaseBody(id=name, material=purchase.material, quantity=purchase.quantity, expected=stamp)
                )
        return bodies
