"""Checks materials and purchases, and builds them."""

from collections.abc import Mapping, Sequence

from app.errors import InvalidError, pointer
from app.shop.model import limits
from app.shop.model.materials.flows import in_parts, in_units
from app.shop.model.materials.stored import Material, Purchase
from app.shop.model.shop import Shop
from app.shop.requests.lookup import require_material
from app.shop.requests.materials.bodies import MaterialRequest, PurchaseRequest
from app.shop.requests.new_jobs import take_each


def stock_shop(shop: Shop, materials: Sequence[MaterialRequest], purchases: Sequence[PurchaseRequest]) -> None:
    """For a new shop. Both are as they stand at its clock."""
    require_distinct("material", materials, "/materials")
    require_distinct("purchase", purchases, "/purchases")
    read_materials: dict[str, Material] = {}
    read_purchases: dict[str, Purchase] = {}

    def take_material(request: MaterialRequest, place: str) -> None:
        read_materials[request.id] = read_material(shop, request, place)._replace(stock=request.stock or 0)

    def take_purchase(request: PurchaseRequest, place: str) -> None:
        read_purchases[request.id] = read_purchase(shop, request, place, shop.clock)

    take_each(materials, "/materials", take_material)
    shop.materials = read_materials
    take_each(purchases, "/purchases", take_purchase)
    shop.purchases = read_purchases
    if materials:
        shop.stock_listed_at = shop.clock


def require_distinct(kind: str, requests: Sequence[MaterialRequest | PurchaseRequest], place: str) -> None:
    seen = set()
    for number, request in enumerate(requests):
        if request.id in seen:
            raise InvalidError.at(place + pointer(number, "id"), f"{kind} {request.id} is in the list twice")
        seen.add(request.id)


def read_material(shop: Shop, request: MaterialRequest, place: str) -> Material:
    """Its stock stays as it is, as that takes a count."""
    material = shop.materials.get(request.id) or Material()
    if request.names("time_to_buy"):
        given = request.time_to_buy
        seconds = None if given is None else shop.units.seconds(given, f"{place}/time_to_buy", f"material {request.id}")
        material = material._replace(time_to_buy=seconds)
    if request.names("details"):
        details = {name: text for name, text in (request.details or {}).items() if text is not None}
        material = material._replace(details=details or None)
    return material


def read_purchase(shop: Shop, request: PurchaseRequest, place: str, said_at: int) -> Purchase:
    """What has come since it was said is no longer on order."""
    old = shop.purchases.get(request.id)
    name = f"purchase {request.id}"
    for field in ("material", "quantity", "expected") if old is None else ():
        if getattr(request, field) is None:
            raise InvalidError.at(
                f"{place}/{field}", f"{name} is new, so it needs `{field}`", "no_purchase", purchase=request.id
            )
    purchase = old or Purchase("", 0, 0, 0)
    if request.material is not None:
        require_material(shop, request.material, name, f"{place}/material")
        purchase = purchase._replace(material=request.material)
    if request.quantity is not None:
        later = tuple(receipt for receipt in purchase.receipts if receipt[0] > said_at)
        left = in_parts(request.quantity) - sum(in_parts(quantity) for _, quantity in later)
        purchase = purchase._replace(quantity=in_units(max(left, 0)), receipts=later)
    if request.expected is not None:
        expected = shop.units.instant(request.expected, f"{place}/expected")
        if expected > shop.clock + limits.HORIZON // 2:
            raise InvalidError.at(f"{place}/expected", f"{name} is expected too far ahead (the horizon limit)")
        is_still_overdue = purchase.is_overdue and expected == purchase.expected
        promised = old.promised if old and old.quantity else expected
        purchase = purchase._replace(expected=expected, promised=promised, is_overdue=is_still_overdue)
    is_overdue = (
        purchase.is_overdue
        or said_at > purchase.expected
        or bool(purchase.receipts and purchase.receipts[-1][0] >= purchase.expected)
    )
    return purchase._replace(is_overdue=is_overdue, is_assumed=False)


def require_room(materials: Mapping[str, Material], purchases: Mapping[str, Purchase]) -> None:
    if len(materials) > limits.MATERIALS:
        raise InvalidError.at("/materials", f"a shop may have {limits.MATERIALS:,} materials (the limit)")
    if len(purchases) > limits.PURCHASES:
        raise InvalidError.at("/purchases", f"a shop may have {limits.PURCHASES:,} purchases (the limit)")
