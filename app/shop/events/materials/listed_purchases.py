"""The ERP's list of open purchases. It does not say why one has left it, so that one's date tells."""

from collections import Counter
from collections.abc import Sequence

from app.messages.warnings import Warn
from app.shop.events.base import Change
from app.shop.events.jobs.leaving import require_few_ended
from app.shop.events.materials.receipts import add_to_stock, note_slips
from app.shop.model.materials.flows import counted_at, has_likely_happened_by, in_parts, in_units, is_assumed_received
from app.shop.model.materials.stored import Move, Purchase
from app.shop.model.shop import Shop
from app.shop.requests.materials.bodies import PurchaseRequest
from app.shop.requests.materials.reading import read_purchase
from app.shop.requests.new_jobs import take_each


class ListedPurchases:
    def __init__(self, change: Change, drawn_up: int, counts: Counter[str]) -> None:
        self._change = change
        self._shop = change.shop
        self._at = drawn_up
        self._counts = counts
        self._is_outdated = drawn_up < change.shop.purchases_listed_at
        self._purchases = dict(change.shop.purchases)
        self._receipts: list[tuple[str, Move]] = []
        self._outranked: list[str] = []
        self.corrects_an_assumption = False  # A purchase that was assumed to have come has not.

    def take(self, requests: Sequence[PurchaseRequest], *, is_confirmed: bool) -> None:
        shop = self._shop
        take_each(requests, "/purchases", self._take, self._change.losses)
        if self._is_outdated:
            self._change.warnings.add(Warn.MATERIAL_LIST_OUTDATED(newer=shop.units.stamp(shop.purchases_listed_at)))
        else:
            self._end_those_that_left({request.id for request in requests}, is_confirmed=is_confirmed)
            shop.purchases_listed_at = self._at
        if self._outranked:
            self._change.warnings.add(Warn.MATERIAL_LIST_OUTRANKED(purchases=self._outranked))
        add_to_stock(shop, self._receipts)
        shop.purchases = self._purchases

    def _take(self, request: PurchaseRequest, place: str) -> None:
        old = self._shop.purchases.get(request.id)
        new = read_purchase(self._shop, request, place, self._at)
        if old and (self._is_outdated or old.decided_at > self._at):
            if not self._is_outdated and _terms_of(new) != _terms_of(old):
                self._outranked.append(request.id)
            self._counts["ignored"] += 1
            return
        self._purchases[request.id] = new
        self._counts["inserted" if old is None else "ignored" if _terms_of(new) == _terms_of(old) else "changed"] += 1
        if old:
            self.corrects_an_assumption |= is_assumed_received(self._shop, old) and new != old
            self._note_arrival(old, in_units(in_parts(old.quantity) - in_parts(new.quantity)))

    def _note_arrival(self, old: Purchase, quantity: float) -> None:
        """What is no longer on order has come, if it was due. A count may hold it already, if that came first."""
        shop = self._shop
        if quantity <= 0 or old.expected > self._at:
            return
        last_open = max(old.expected, old.decided_at, shop.purchases_listed_at)
        if is_assumed_received(shop, old):
            self._receipts.append((old.material, Move(old.expected, quantity)))
        elif not _is_counted_since(shop, old.material, last_open, self._at):
            self._receipts.append((old.material, Move(self._at, quantity)))

    def _end_those_that_left(self, named: set[str], *, is_confirmed: bool) -> None:
        shop = self._shop
        still_open = {name: one for name, one in shop.purchases.items() if one.quantity}
        leavers = {name: one for name, one in still_open.items() if name not in named and one.decided_at <= self._at}
        if not is_confirmed:
            require_few_ended(len(leavers), len(still_open), "open purchases", "/purchases")
        arrived = [one for one in leavers.values() if one.expected <= self._at]
        for name, purchase in leavers.items():
            self._note_arrival(purchase, purchase.quantity)
            self._purchases[name] = purchase._replace(quantity=0, decided_at=self._at)
        self._counts.update(received=len(arrived), withdrawn=len(leavers) - len(arrived))
        note_slips(shop, map(self._slip_of, arrived))

    def _slip_of(self, purchase: Purchase) -> int:
        """It came between two lists. If its first date lies between them too, nothing shows that it was late."""
        last_list = self._shop.purchases_listed_at
        return (last_list + self._at) // 2 - purchase.promised if purchase.promised < last_list else 0


def _is_counted_since(shop: Shop, material: str, last_open: int, at: int) -> bool:
    count = counted_at(shop, material)
    return count > last_open and has_likely_happened_by(count, last_open, at)


def _terms_of(purchase: Purchase) -> tuple[str, float, int]:
    return purchase.material, purchase.quantity, purchase.expected
