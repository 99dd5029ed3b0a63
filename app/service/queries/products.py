"""Reading products."""

from typing_extensions import TypedDict

from app.errors import NotFoundError
from app.service.context import Service
from app.service.states import shop_now
from app.shop.model.routings.chances import is_unsure, learned_routings
from app.shop.model.shop import Shop
from app.shop.requests.describe import describe_product
from app.shop.requests.described import ProductBody
from app.store import shops


class ProductList(TypedDict):
    products: list[str]


class ProductView(TypedDict):
    product: ProductBody  # as it was given
    chances: dict[str, float]  # by step: those that an order would get now


def list_products(service: Service, shop_id: str) -> ProductList:
    return ProductList(products=sorted(_shop(service, shop_id).products))


def read_product(service: Service, shop_id: str, name: str) -> ProductView:
    shop = _shop(service, shop_id)
    if name not in shop.products:
        raise NotFoundError(f"shop {shop_id} has no product {name}")
    steps = (step for routing in learned_routings(shop, name) for step in routing.steps)
    chances = {step.id: step.chance for step in steps if step.chance and is_unsure(step)}
    return ProductView(product=describe_product(shop, name, shop.products[name].routings), chances=chances)


def _shop(service: Service, shop_id: str) -> Shop:
    with service.database.read() as session:
        return shop_now(service, session, shops.get_shop(session, shop_id))
