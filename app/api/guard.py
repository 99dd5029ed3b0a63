"""Every route's door: who is calling and whether they may, decided before the body is read."""

from collections.abc import Callable, Coroutine
from contextlib import nullcontext, suppress
from ipaddress import ip_address
from typing import Annotated, Any

from fastapi import Depends, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.routing import APIRoute

from app.api.bodies import MEGABYTE, ReadRequest
from app.errors import ForbiddenError, UnavailableError
from app.service.admin import keys
from app.service.admin.keys import HOW_TO_MAKE_A_KEY, Identity, Role

CHECKED_APART = 1 << 16  # bytes; FastAPI checks a body in the event loop, where a large one holds up every request
PUBLIC: dict[str, Any] = {"x-role": None, "security": []}


def needs(role: Role) -> dict[str, Any]:
    """A route's `openapi_extra`. The guard reads the role from there, so the documentation cannot be wrong."""
    return {"x-role": role.value, "security": [{"key": []}]}


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host.strip("[]").removeprefix("::ffff:")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _is_local(request: Request) -> bool:
    """Also false for a request that a web page, a rebound DNS name or a proxy sends through this machine."""
    host, origin = request.headers.get("host", ""), request.headers.get("origin")
    name, _, port = host.rpartition(":")
    proxied = "forwarded" in request.headers or "x-forwarded-for" in request.headers
    from_here = request.client is not None and is_loopback(request.client.host) and not proxied
    return from_here and is_loopback(name if port.isdecimal() else host) and origin in {None, f"http://{host}"}


async def _admit(request: Request, role: str | None) -> None:
    service = request.app.state.service
    # A public route, such as the liveness probe, must not fail for want of the database.
    with suppress(UnavailableError) if role is None else nullcontext():
        if not _is_local(request) and not await run_in_threadpool(keys.has_keys, service):
            refusal = "with no API key, Reshop refuses another machine, Host or Origin"
            raise ForbiddenError(f"{refusal}; {HOW_TO_MAKE_A_KEY}")
    if role is None:
        return
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    caller = await run_in_threadpool(keys.identify, service, token.strip() if scheme.lower() == "bearer" else None)
    request.app.state.rate_limit.admit(caller.name)
    caller.require_role(Role(role))
    if "shop" in request.path_params:
        caller.require_shop(request.path_params["shop"])
    request.state.caller = caller


class GuardedRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        role, handle = (self.openapi_extra or {})["x-role"], super().get_route_handler()

        async def guarded(original: Request) -> Response:
            await _admit(original, role)
            request, state = ReadRequest(original.scope, original.receive), original.app.state
            if request.method == "POST":
                await request.read(state.service.settings.max_body_mb)
            shop = request.path_params.get("shop") if request.method != "GET" else None
            async with (
                state.shop_queues.turn(shop) if shop else nullcontext(),
                # Large bodies take turns too, as each needs many times its size in memory.
                state.large_bodies if len(request.content) > MEGABYTE else nullcontext(),
            ):
                if self.body_field:
                    await self.prepare(request)
                if self.body_field and len(request.content) > CHECKED_APART:
                    checked, faults = await run_in_threadpool(self.body_field.validate, request.document)
                    request.document = request.document if faults else checked
                return await handle(request)

        return guarded

    async def prepare(self, request: ReadRequest) -> None:
        await request.parse()


async def _caller(request: Request) -> Identity:
    caller: Identity = request.state.caller
    return caller


Caller = Annotated[Identity, Depends(_caller)]
