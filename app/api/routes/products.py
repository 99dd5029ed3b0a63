"""Routes for products."""

from fastapi import APIRouter

from app.api.guard import GuardedRoute, needs
from app.api.routes.parameters import Name, Reshop, ShopId
from app.service.admin.keys import Role
from app.service.queries import products
from app.service.queries.products import ProductList, ProductView

router = APIRouter(prefix="/shops/{shop}", route_class=GuardedRoute, tags=["shops"])


@router.get("/products", openapi_extra=needs(Role.VIEWER))
def list_products(service: Reshop, shop: ShopId) -> ProductList:
    """The ids of all of them."""
    return products.list_products(service, shop)


@router.get("/products/{product:path}", openapi_extra=needs(Role.VIEWER))
def read_product(service: Reshop, shop: ShopId, product: Name) -> ProductView:
    """Its steps, and the chances that Reshop has learned for them."""
    return products.read_product(service, shop, product)
