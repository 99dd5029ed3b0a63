"""Routes for shops and their schedules."""

import hashlib
from typing import Annotated

from fastapi import APIRouter, Body, Header, Response
from pydantic_core import to_json

from app.api import examples
from app.api.problems import documented, shop_path
from app.api.routing import AfterName, AfterNumber, JsonRoute, Limit, Reshop, ShopId, Version
from app.errors import ConflictError
from app.runs import listing, reading, shops
from app.runs.views import ScheduleView, ShopPage, ShopView, VersionPage
from app.shop.requests import ShopRequest

router = APIRouter(prefix="/shops", route_class=JsonRoute, tags=["shops"])


@router.post("", status_code=201, responses=documented(ConflictError))
def create_shop(
    service: Reshop, body: Annotated[ShopRequest, Body(openapi_examples=examples.SHOPS)], response: Response
) -> ShopView:
    """With `schedule`, that is version 1. Without, `run` is the run that plans and commits version 1."""
    response.headers["Location"] = shop_path(body.id)
    return shops.create_shop(service, body)


@router.get("")
def list_shops(service: Reshop, after: AfterName = None, limit: Limit = 100) -> ShopPage:
    return listing.list_shops(service, None, after, limit)


@router.get("/{shop}")
def read_shop(service: Reshop, shop: ShopId) -> ShopView:
    return shops.read_shop(service, shop)


@router.delete("/{shop}", status_code=204)
def delete_shop(service: Reshop, shop: ShopId) -> None:
    """Deletes its versions, events and runs too."""
    shops.delete_shop(service, shop)


@router.get("/{shop}/schedule", response_model=ScheduleView, responses={304: {"description": "Not modified"}})
def read_schedule(
    service: Reshop, shop: ShopId, version: Version = None, if_none_match: Annotated[str, Header()] = ""
) -> Response:
    body = to_json(reading.read_schedule(service, shop, version))
    headers = {"ETag": f'"{hashlib.sha256(body).hexdigest()[:24]}"'}
    if headers["ETag"] in if_none_match or if_none_match == "*":
        return Response(status_code=304, headers=headers)
    return Response(body, headers=headers, media_type="application/json")


@router.get("/{shop}/versions")
def list_versions(service: Reshop, shop: ShopId, after: AfterNumber = 0, limit: Limit = 100) -> VersionPage:
    return listing.list_versions(service, shop, after, limit)
