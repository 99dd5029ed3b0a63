"""Routes for events."""

from typing import Annotated

from fastapi import APIRouter, Body, Response

from app.api import examples
from app.api.problems import run_path, shop_path
from app.api.routing import AfterNumber, JsonRoute, Limit, Reshop, ShopId
from app.runs import intake, listing
from app.runs.views import EventPage, Receipt, RunView
from app.shop.events import Event

router = APIRouter(prefix="/shops/{shop}/events", route_class=JsonRoute, tags=["events"])


def located(response: Response, shop: str, reply: RunView | Receipt) -> RunView | Receipt:
    run = reply.get("id")
    response.headers["Location"] = run_path(shop, str(run)) if run else f"{shop_path(shop)}/schedule"
    return reply


@router.post("", status_code=202)
def post_event(
    service: Reshop, shop: ShopId, event: Annotated[Event, Body(openapi_examples=examples.EVENTS)], response: Response
) -> RunView | Receipt:
    """Safe to repeat: the same `id` with the same body returns the same run."""
    return located(response, shop, intake.accept_event(service, shop, event))


@router.get("")
def list_events(service: Reshop, shop: ShopId, after: AfterNumber = 0, limit: Limit = 100) -> EventPage:
    return listing.list_events(service, shop, after, limit)
