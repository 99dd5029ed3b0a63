"""Routes for materials."""

from typing import Annotated

from fastapi import APIRouter, Query

from app.api.guard import GuardedRoute, needs
from app.api.routes.parameters import AfterNumber, Limit, Name, Reshop, ShopId
from app.service.admin.keys import Role
from app.service.queries import materials
from app.shop.model import limits
from app.shop.views.materials.shapes import MaterialPage, MaterialView, Shortages

router = APIRouter(prefix="/shops/{shop}", route_class=GuardedRoute, tags=["shops"])


@router.get("/shortages", openapi_extra=needs(Role.VIEWER))
def read_shortages(service: Reshop, shop: ShopId) -> Shortages:
    """What no stock, purchase or order covers, and by when to order it."""
    return materials.read_shortages(service, shop)


@router.get("/materials", openapi_extra=needs(Role.VIEWER))
def list_materials(
    service: Reshop,
    shop: ShopId,
    search: Annotated[
        str | None, Query(max_length=limits.ID_LENGTH, description="Finds any material with this in its id or details")
    ] = None,
    after: AfterNumber = 0,
    limit: Limit = 100,
) -> MaterialPage:
    """The materials that open work uses, the most pressing first."""
    return materials.list_materials(service, shop, search, slice(after, after + limit))


@router.get("/materials/{material:path}", openapi_extra=needs(Role.VIEWER))
def read_material(service: Reshop, shop: ShopId, material: Name) -> MaterialView:
    """Its purchases, and its stock over time with the steps that take it."""
    return materials.read_material(service, shop, material)
