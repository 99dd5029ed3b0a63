"""Routes that say what would save a late order."""

from typing import Annotated

from fastapi import APIRouter, Body, Depends, Response

from app.api.bodies import as_json
from app.api.guard import Caller, GuardedRoute, needs
from app.api.problems import documented, run_path
from app.api.routes import examples
from app.api.routes.parameters import Name, Reshop, ShopId
from app.api.routes.runs import awaited_run
from app.errors import ConflictError, GoneError
from app.service import remedies
from app.service.admin.keys import Role
from app.service.views import RunView
from app.shop.remedies.shapes import Remedies
from app.shop.requests.bodies import RemedyRequest

router = APIRouter(prefix="/shops/{shop}", route_class=GuardedRoute, tags=["runs"])


@router.post("/remedies", status_code=202, responses=documented(ConflictError), openapi_extra=needs(Role.PLANNER))
def start_remedies(
    service: Reshop,
    caller: Caller,
    shop: ShopId,
    response: Response,
    body: Annotated[RemedyRequest | None, Body(openapi_examples=examples.REMEDIES)] = None,
) -> RunView:
    """Starts a run that looks for what would save late orders. It changes nothing."""
    run = remedies.start_remedies(service, shop, body or RemedyRequest(), caller.name)
    response.headers["Location"] = run_path(shop, run["id"])
    return run


@router.get(
    "/runs/{run}/remedies",
    response_model=Remedies,
    dependencies=[Depends(awaited_run)],
    responses=documented(GoneError),
    openapi_extra=needs(Role.VIEWER),
)
def list_remedies(service: Reshop, shop: ShopId, run: Name) -> Response:
    """By kind, and the cheapest of each kind first. There are none until the run is done."""
    return as_json(remedies.read_remedies(service, shop, run))
