"""Reading materials, as they stand at the shop's clock."""

from app.errors import NotFoundError
from app.service.context import Service
from app.service.states import at_the_wall_clock, shop_now
from app.shop.model.shop import Shop
from app.shop.views.materials.shapes import MaterialPage, MaterialView, Shortages
from app.shop.views.materials.shortages import shortages_of
from app.shop.views.materials.stock import material_page, material_view
from app.store import shops


def read_shortages(service: Service, shop_id: str) -> Shortages:
    return Shortages(shortages=shortages_of(_shop(service, shop_id)))


def list_materials(service: Service, shop_id: str, search: str | None, page: slice) -> MaterialPage:
    return material_page(_shop(service, shop_id), search, page)


def read_material(service: Service, shop_id: str, name: str) -> MaterialView:
    shop = _shop(service, shop_id)
    if name not in shop.materials:
        raise NotFoundError(f"shop {shop_id} has no material {name}")
    return material_view(shop, name)


def _shop(service: Service, shop_id: str) -> Shop:
    with service.database.read() as session:
        shop = shop_now(service, session, shops.get_shop(session, shop_id))
    return at_the_wall_clock(service, shop)
