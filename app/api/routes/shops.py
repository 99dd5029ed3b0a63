"""Routes for shops and their schedules."""

import hashlib
from typing import Annotated

from fastapi import APIRouter, Body, Header, Query, Response
from pydantic_core import to_json

from app.api.guard import Caller, GuardedRoute, needs
from app.api.problems import documented, shop_path
from app.api.routes import examples
from app.api.routes.parameters import (
    LARGEST_NUMBER,
    AfterName,
    AfterNumber,
    Limit,
    Name,
    Part,
    Reshop,
    ShopId,
    Since,
    Version,
)
from app.errors import ConflictError, InvalidError
from app.service import shops
from app.service.admin.keys import Role
from app.service.queries import connections, delivery, dispatch, history, listing, pulse, reading
from app.service.views import Changes, DispatchList, JobView, OutlookView, ScheduleView, ShopPage, ShopView, VersionPage
from app.shop.requests.bodies import ShopRequest
from app.shop.requests.fields import Time
from app.shop.views.results import Results

router = APIRouter(prefix="/shops", route_class=GuardedRoute, tags=["shops"])


@router.post("", status_code=201, responses=documented(ConflictError), openapi_extra=needs(Role.ADMIN))
def create_shop(
    service: Reshop,
    caller: Caller,
    body: Annotated[ShopRequest, Body(openapi_examples=examples.SHOPS)],
    response: Response,
) -> ShopView:
    """With `schedule`, that is version 1. Without, `run` is the run that plans and commits version 1."""
    response.headers["Location"] = shop_path(body.id)
    caller.require_shop(body.id)
    return shops.create_shop(service, body, caller.name)


@router.get("", openapi_extra=needs(Role.VIEWER))
def list_shops(service: Reshop, caller: Caller, after: AfterName = None, limit: Limit = 100) -> ShopPage:
    return listing.list_shops(service, caller.shops or None, after, limit)


@router.get("/{shop}", openapi_extra=needs(Role.VIEWER))
def read_shop(
    service: Reshop, shop: ShopId, *, jobs: Annotated[bool, Query(description="With its jobs")] = True
) -> ShopView:
    return shops.read_shop(service, shop, with_jobs=jobs)


@router.get("/{shop}/jobs/{job:path}", openapi_extra=needs(Role.VIEWER))
def read_job(service: Reshop, shop: ShopId, job: Name) -> JobView:
    """Its routing, and why it ends when it does in the current schedule."""
    return reading.read_job(service, shop, job)


@router.delete("/{shop}", status_code=204, openapi_extra=needs(Role.ADMIN))
def delete_shop(service: Reshop, shop: ShopId) -> None:
    """Deletes its versions, events and runs too."""
    shops.delete_shop(service, shop)


@router.get(
    "/{shop}/schedule",
    response_model=ScheduleView,
    responses={304: {"description": "Not modified"}},
    openapi_extra=needs(Role.VIEWER),
)
def read_schedule(
    service: Reshop,
    shop: ShopId,
    part: Part,
    version: Version = None,
    since: Since = None,
    present: Annotated[bool, Query(description="As it stands at the shop's clock, and not at its version's")] = False,
    if_none_match: Annotated[str, Header()] = "",
) -> Response:
    if present and (version or since):
        raise InvalidError("`present` excludes `version` and `since`")
    if present:
        body = to_json(reading.read_present_schedule(service, shop, part))
    else:
        body = to_json(reading.read_schedule(service, shop, version, part, since))
    headers = {"ETag": f'"{hashlib.sha256(body).hexdigest()[:24]}"'}
    if headers["ETag"] in if_none_match or if_none_match == "*":
        return Response(status_code=304, headers=headers)
    return Response(body, headers=headers, media_type="application/json")


@router.get("/{shop}/pulse", openapi_extra=needs(Role.VIEWER))
def read_pulse(service: Reshop, shop: ShopId) -> pulse.Pulse:
    """Tells whether anything has changed. It is cheap enough to poll."""
    return pulse.read_pulse(service, shop)


@router.get("/{shop}/history", openapi_extra=needs(Role.VIEWER))
def read_history(
    service: Reshop,
    shop: ShopId,
    after: Annotated[
        int | None, Query(ge=-LARGEST_NUMBER, le=LARGEST_NUMBER, description="The `next` of the previous page")
    ] = None,
    limit: Limit = 100,
    reports: Annotated[bool, Query(description="With the reports on operations")] = True,
) -> history.HistoryPage:
    """All that has changed the shop, newest first: its versions, and the events that made none."""
    return history.read_history(service, shop, after, limit, with_reports=reports)


@router.get("/{shop}/outlook", openapi_extra=needs(Role.VIEWER))
def read_outlook(service: Reshop, shop: ShopId) -> OutlookView:
    """When each order is likely to end, and its chance of being on time, if the current schedule is followed."""
    return delivery.read_outlook(service, shop)


@router.get("/{shop}/connections", openapi_extra=needs(Role.VIEWER))
def read_connections(service: Reshop, shop: ShopId) -> connections.ConnectionsView:
    """How its sources and targets are doing. Only the command line can change them."""
    return connections.read_connections(service, shop)


@router.get("/{shop}/results", openapi_extra=needs(Role.VIEWER))
def read_results(
    service: Reshop,
    shop: ShopId,
    since: Annotated[Time | None, Query(alias="from", description="Default: 13 weeks before `to`")] = None,
    to: Annotated[Time | None, Query(description="Default: the shop's clock")] = None,
) -> Results:
    """What really happened: orders on time, lead times, quotes kept, and true times against the planned ones."""
    return delivery.read_results(service, shop, since, to)


@router.get("/{shop}/versions", openapi_extra=needs(Role.VIEWER))
def list_versions(service: Reshop, shop: ShopId, after: AfterNumber = 0, limit: Limit = 100) -> VersionPage:
    return listing.list_versions(service, shop, after, limit)


@router.get("/{shop}/changes", openapi_extra=needs(Role.VIEWER))
def read_changes(
    service: Reshop,
    shop: ShopId,
    since: Annotated[int, Query(alias="from", ge=1, le=LARGEST_NUMBER)],
    to: Version = None,
) -> Changes:
    """The operations that differ between two versions."""
    return dispatch.read_changes(service, shop, since, to)


@router.get("/{shop}/machines/{machine:path}/dispatch", openapi_extra=needs(Role.VIEWER))
def read_dispatch_list(
    service: Reshop, shop: ShopId, machine: Name, version: Version = None, after: AfterNumber = 0, limit: Limit = 100
) -> DispatchList:
    """What one machine is running and has to run, in order."""
    return dispatch.read_dispatch_list(service, shop, machine, version, slice(after, after + limit))
