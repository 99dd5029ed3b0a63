"""Routes for whoever, or whatever, looks after the service."""

from fastapi import APIRouter
from fastapi.responses import PlainTextResponse

from app.api.guard import PUBLIC, Caller, GuardedRoute, needs
from app.api.routes.parameters import AfterName, Limit, Reshop
from app.errors import UnavailableError
from app.service.admin import monitoring
from app.service.admin.keys import Identity, Role
from app.service.queries import listing, reading
from app.service.views import FailurePage

router = APIRouter(route_class=GuardedRoute, tags=["operation"])


@router.get("/healthz", openapi_extra=PUBLIC)
async def alive() -> dict[str, str]:
    return {"status": "alive"}


@router.get("/readyz", openapi_extra=PUBLIC)
def ready(service: Reshop) -> dict[str, str]:
    """The database answers, and a worker with a compiled solver is alive."""
    if not reading.count_workers(service):
        raise UnavailableError("no worker is ready; on its first start a worker compiles for up to a minute")
    return {"status": "ready"}


@router.get("/metrics", response_class=PlainTextResponse, openapi_extra=needs(Role.VIEWER))
def read_metrics(service: Reshop, caller: Caller) -> PlainTextResponse:
    caller.require_every_shop()
    return PlainTextResponse(monitoring.render_metrics(service), media_type="text/plain; version=0.0.4")


@router.get("/v1/me", openapi_extra=needs(Role.VIEWER))
async def read_caller(caller: Caller) -> Identity:
    """The key's name and role, and its shops if it is limited to some."""
    return caller


@router.get("/v1/webhook-failures", openapi_extra=needs(Role.ADMIN))
def list_webhook_failures(service: Reshop, caller: Caller, after: AfterName = None, limit: Limit = 100) -> FailurePage:
    caller.require_every_shop()
    return listing.list_webhook_failures(service, after, limit)
