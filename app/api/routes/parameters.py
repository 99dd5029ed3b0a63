"""The parameters that routes share."""

from typing import Annotated

from fastapi import Depends, Path, Query, Request

from app.service.context import Service
from app.shop.requests.fields import Time
from app.shop.views.cutout import CutoutRequest

LARGEST_NUMBER = 2**53
PRINTABLE = r"^[^\x00-\x1f]*$"


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


async def _cutout(
    start: Annotated[Time | None, Query(alias="from", description="Only the Gantt data from this time on")] = None,
    end: Annotated[Time | None, Query(alias="to", description="Only the Gantt data before this time")] = None,
    machine: Annotated[list[str] | None, Query(description="Only this machine's Gantt data. Repeatable")] = None,
) -> CutoutRequest:
    return CutoutRequest(start, end, machine)


Part = Annotated[CutoutRequest, Depends(_cutout)]
Reshop = Annotated[Service, Depends(_service)]
ShopId = Annotated[str, Path(pattern=PRINTABLE, examples=["example"])]
Name = Annotated[str, Path(pattern=PRINTABLE)]
Limit = Annotated[int, Query(ge=1, le=1000, description="Entries on a page")]
AfterName = Annotated[str | None, Query(pattern=PRINTABLE, description="The `next` of the previous page")]
AfterNumber = Annotated[int, Query(ge=0, le=LARGEST_NUMBER, description="The `next` of the previous page")]
Version = Annotated[int | None, Query(ge=1, le=LARGEST_NUMBER, description="Default: the current one")]
Wait = Annotated[float, Query(ge=0, le=600, allow_inf_nan=False, description="Seconds to wait for the run to end")]
Since = Annotated[
    int | None, Query(ge=1, le=LARGEST_NUMBER, description="The version to compare with. Default: the one before")
]
