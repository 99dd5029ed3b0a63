"""The ERP's lists of the stock and of the open purchases. Either may come alone."""

from collections import Counter
from collections.abc import Sequence

from app.messages.warnings import Warn
from app.shop.events.base import Change
from app.shop.events.jobs.leaving import require_few_ended
from app.shop.events.materials.counting import take_counts
from app.shop.events.materials.listed_purchases import ListedPurchases
from app.shop.model.materials.flows import counted_at
from app.shop.requests.materials.bodies import MaterialRequest, PurchaseRequest
from app.shop.requests.materials.reading import read_material, require_distinct, require_room
from app.shop.requests.new_jobs import take_each

OUTCOMES = ("inserted", "changed", "received", "withdrawn", "ignored")


class MaterialLists:
    """First describe the materials, so that anything may name them. Then take the rest, and replan."""

    def __init__(
        self,
        change: Change,
        materials: Sequence[MaterialRequest] | None,
        purchases: Sequence[PurchaseRequest] | None,
        *,
        is_confirmed: bool,
    ) -> None:
        require_distinct("material", materials or (), "/materials")
        require_distinct("purchase", purchases or (), "/purchases")
        self._change = change
        self._shop = change.shop
        self._materials = materials
        self._purchases = purchases
        self.is_confirmed = is_confirmed or change.is_replayed
        self.drawn_up = max(change.known_at, change.shop.start)
        self.counts = Counter(dict.fromkeys(OUTCOMES, 0))
        self.changes_a_time_to_buy = False

    @property
    def _is_outdated(self) -> bool:
        return self.drawn_up < self._shop.stock_listed_at

    def describe_materials(self) -> None:
        """Adds the new ones, and gives the others all but their stock."""
        shop = self._shop
        if not self._materials:
            return
        materials = dict(shop.materials)

        def take(request: MaterialRequest, place: str) -> None:
            old = shop.materials.get(request.id)
            new = read_material(shop, request, place)
            if old is None:
                materials[request.id] = new._replace(stock=request.stock or 0, counted_at=self.drawn_up)
                self.counts["inserted"] += 1
            elif self._is_outdated or (new == old and request.stock in {None, old.stock}):
                self.counts["ignored"] += 1
            else:
                materials[request.id] = new
                self.counts["changed"] += 1
                self.changes_a_time_to_buy |= new.time_to_buy != old.time_to_buy

        take_each(self._materials, "/materials", take, self._change.losses)
        shop.materials = materials

    def take_stock_and_purchases(self) -> None:
        """The purchases come first, as they tell what can have started by the time of the count."""
        change = self._change
        if self._purchases is not None:
            purchases = ListedPurchases(change, self.drawn_up, self.counts)
            purchases.take(self._purchases, is_confirmed=self.is_confirmed)
            if purchases.corrects_an_assumption:
                change.floor.follow([])
                change.past = change.floor.past()
        if self._materials is not None and _tells_the_stock(self._materials):
            self._count(self._materials)
        require_room(self._shop.materials, self._shop.purchases)

    def _count(self, requests: Sequence[MaterialRequest]) -> None:
        """An ERP lists no empty bin, so a material that is left out has no stock. It stays known, for later orders."""
        shop = self._shop
        if self._is_outdated:
            self._change.warnings.add(Warn.MATERIAL_LIST_OUTDATED(newer=shop.units.stamp(shop.stock_listed_at)))
            return
        if not self.is_confirmed:
            self._require_whole({request.id for request in requests})
        counts = dict.fromkeys(shop.materials, 0.0)
        for request in requests:
            if request.names("stock"):
                counts[request.id] = request.stock or 0
            else:
                counts.pop(request.id, None)
        materials = dict(shop.materials)
        for name, material in shop.materials.items():
            if counted_at(shop, name) > self.drawn_up:
                counts.pop(name, None)
            own_time = None if name in counts else counted_at(shop, name)
            if material.counted_at != own_time:
                materials[name] = material._replace(counted_at=own_time)
        take_counts(shop, materials, counts, self.drawn_up)
        shop.materials = materials
        shop.stock_listed_at = self.drawn_up

    def _require_whole(self, named: set[str]) -> None:
        in_stock = [name for name, material in self._shop.materials.items() if material.stock > 0]
        require_few_ended(sum(name not in named for name in in_stock), len(in_stock), "stocks", "/materials")


def _tells_the_stock(requests: Sequence[MaterialRequest]) -> bool:
    """A list that has no `stock` at all, such as one of the times to buy, takes none away."""
    return not requests or any(request.names("stock") for request in requests)
