"""Routes for the lists that the machines hold on paper."""

from typing import Annotated

from fastapi import APIRouter, Body, Query, Response

from app.api.bodies import as_json
from app.api.guard import Caller, GuardedRoute, needs
from app.api.routes import examples
from app.api.routes.parameters import Reshop, ShopId
from app.api.routes.spreadsheets import DOWNLOAD, download
from app.formats.spreadsheets.writing.list_sheets import list_sheets
from app.service import lists
from app.service.admin.keys import Role
from app.service.lists import WhichLists
from app.shop.views.lists.shapes import MachineLists

router = APIRouter(prefix="/shops/{shop}/lists", route_class=GuardedRoute, tags=["lists"])


@router.get("", response_model=MachineLists, openapi_extra=needs(Role.VIEWER))
def read_lists(service: Reshop, shop: ShopId, which: Annotated[WhichLists, Query()]) -> Response:
    """Each machine's open work, with all that differs from the list that it was last handed."""
    return as_json(lists.read_lists(service, shop, which))


@router.get("/export", response_class=Response, responses=DOWNLOAD, openapi_extra=needs(Role.VIEWER))
def export_lists(service: Reshop, shop: ShopId, which: Annotated[WhichLists, Query()]) -> Response:
    """The same for Excel, with a sheet for each machine."""
    found = lists.read_lists(service, shop, which)
    return download(f"{shop}-lists-v{found['version']}", list_sheets(found), "xlsx")


@router.post("/handouts", status_code=204, openapi_extra=needs(Role.MES))
def hand_out_lists(
    service: Reshop,
    caller: Caller,
    shop: ShopId,
    which: Annotated[WhichLists | None, Body(openapi_examples=examples.HANDOUTS)] = None,
) -> None:
    """Notes that these machines now hold these lists. Safe to repeat."""
    lists.hand_out(service, shop, which or WhichLists(), caller.name)
