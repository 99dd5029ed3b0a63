"""Gives each request an id, a line in the log, and the headers that every reply carries."""

import logging
import re
import secrets
import time

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.logs import logging_as

log = logging.getLogger("reshop.requests")

_REQUEST_ID = re.compile(r"[A-Za-z0-9._-]{1,64}")
_RUN_IN_PATH = re.compile(r"/runs/([0-9a-f]{24})")


class Tracing:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        given, began = Headers(scope=scope).get("x-request-id", ""), time.monotonic()
        request_id = given if _REQUEST_ID.fullmatch(given) else secrets.token_hex(8)

        async def send_traced(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers["X-Request-ID"], headers["X-Content-Type-Options"] = request_id, "nosniff"
                run = _RUN_IN_PATH.search(headers.get("location") or scope["path"])
                caller = scope.get("state", {}).get("caller")
                fields = {
                    "status": message["status"],
                    "milliseconds": round(1000 * (time.monotonic() - began), 1),
                    "by": caller and caller.name,
                    "run_id": run and run[1],
                }
                log.info("%s %s", scope["method"], scope["path"], extra={"fields": fields})
            await send(message)

        with logging_as(request_id=request_id):
            await self.app(scope, receive, send_traced)
