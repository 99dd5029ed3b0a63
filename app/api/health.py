"""Routes for whatever supervises the service."""

from fastapi import APIRouter

from app.api.problems import documented
from app.api.routing import Reshop
from app.errors import UnavailableError
from app.runs import reading

router = APIRouter(tags=["health"])


@router.get("/healthz")
async def alive() -> dict[str, str]:
    return {"status": "alive"}


@router.get("/readyz", responses=documented(UnavailableError))
def ready(service: Reshop) -> dict[str, str]:
    """The database answers, and a worker with a compiled solver is alive."""
    if not reading.count_workers(service):
        raise UnavailableError("no worker is ready; on its first start a worker compiles for up to a minute")
    return {"status": "ready"}
