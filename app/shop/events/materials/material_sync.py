"""The ERP's lists of the stock and of the open purchases are read again. Either may come alone."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal, Self

from pydantic import Field, StrictBool, model_validator

from app.messages.warnings import Warn
from app.shop.events.base import Change
from app.shop.events.jobs.job_sync import require_not_ahead
from app.shop.events.materials.base import MaterialEvent
from app.shop.events.materials.counting import take_counts
from app.shop.events.materials.listed_purchases import ListedPurchases, require_few_ended
from app.shop.model.materials.flows import counted_at
from app.shop.model.shop import Shop
from app.shop.requests.materials.bodies import MaterialRequest, Materials, Purchases
from app.shop.requests.materials.reading import read_material, require_distinct, require_room
from app.shop.requests.new_jobs import take_each

OUTCOMES = ("inserted", "changed", "received", "withdrawn", "ignored")


class MaterialSync(MaterialEvent):
    type: Literal["material_sync"]
    materials: Materials | None = Field(None, description="All that are in stock. One that is left out has none")
    purchases: Purchases | None = Field(None, description="Every open purchase")
    confirm: StrictBool = Field(False, description="The list is whole, though it lacks most of what the shop has")

    @model_validator(mode="after")
    def _has_a_list(self) -> Self:
        if self.materials is None and self.purchases is None:
            raise ValueError("give `materials`, `purchases` or both")
        return self

    def change_materials(self, change: Change) -> None:
        """The purchases come before the stock, as they tell what can have started by the time of the count."""
        shop = change.shop
        require_distinct("material", self.materials or (), "/materials")
        require_distinct("purchase", self.purchases or (), "/purchases")
        require_not_ahead(change)
        drawn_up = max(change.known_at, shop.start)
        is_confirmed = self.confirm or change.is_replayed
        counts = Counter(dict.fromkeys(OUTCOMES, 0))
        if self.materials is not None:
            _describe(change, self.materials, drawn_up, counts)
        if self.purchases is not None:
            purchases = ListedPurchases(change, drawn_up, counts)
            purchases.take(self.purchases, is_confirmed=is_confirmed)
            if purchases.corrects_an_assumption:
                change.floor.follow([])
                change.past = change.floor.past()
        if self.materials is not None and _tells_the_stock(self.materials):
            _count(change, self.materials, drawn_up, is_confirmed=is_confirmed)
        require_room(shop.materials, shop.purchases)
        change.counts = dict(counts)


def _tells_the_stock(requests: Sequence[MaterialRequest]) -> bool:
    """A list that has no `stock` at all, such as one of the times to buy, takes none away."""
    return not requests or any(request.names("stock") for request in requests)


def _describe(change: Change, requests: Sequence[MaterialRequest], drawn_up: int, counts: Counter[str]) -> None:
    """Adds the new materials, and gives the others all but their stock."""
    shop = change.shop
    materials = dict(shop.materials)
    is_outdated = drawn_up < shop.stock_listed_at

    def take(request: MaterialRequest, place: str) -> None:
        old = shop.materials.get(request.id)
        new = read_material(shop, request, place)
        if old is None:
            materials[request.id] = new._replace(stock=request.stock or 0, counted_at=drawn_up)
        elif not is_outdated and new != old:
            materials[request.id] = new
        is_same = old is not None and (is_outdated or (new == old and request.stock in {None, old.stock}))
        counts["inserted" if old is None else "ignored" if is_same else "changed"] += 1

    take_each(requests, "/materials", take, change.losses)
    shop.materials = materials


def _count(change: Change, requests: Sequence[MaterialRequest], drawn_up: int, *, is_confirmed: bool) -> None:
    """An ERP lists no empty bin, so a material that is left out has no stock. It stays known, for later orders."""
    shop = change.shop
    if drawn_up < shop.stock_listed_at:
        change.warnings.add(Warn.MATERIAL_LIST_OUTDATED(newer=shop.units.stamp(shop.stock_listed_at)))
        return
    if not is_confirmed:
        _require_whole(shop, {request.id for request in requests})
    counts = dict.fromkeys(shop.materials, 0.0)
    for request in requests:
        if request.names("stock"):
            counts[request.id] = request.stock or 0
        else:
            counts.pop(request.id, None)
    materials = dict(shop.materials)
    for name, material in shop.materials.items():
        if counted_at(shop, name) > drawn_up:
            counts.pop(name, None)
        own_time = None if name in counts else counted_at(shop, name)
        if material.counted_at != own_time:
            materials[name] = material._replace(counted_at=own_time)
    take_counts(shop, materials, counts, drawn_up)
    shop.materials = materials
    shop.stock_listed_at = drawn_up


def _require_whole(shop: Shop, named: set[str]) -> None:
    in_stock = [name for name, material in shop.materials.items() if material.stock > 0]
    require_few_ended(sum(name not in named for name in in_stock), len(in_stock), "materials in stock", "/materials")
