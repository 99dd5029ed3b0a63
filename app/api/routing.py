"""What the routes share: strict JSON bodies, and their common parameters."""

from collections.abc import Callable, Coroutine
from typing import Annotated, Any

from fastapi import Depends, Path, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.routing import APIRoute

from app.errors import UnsupportedTypeError
from app.formats.json_text import read_json
from app.runs.service import Service

LARGEST_NUMBER = 2**53
PRINTABLE = r"^[^\x00-\x1f]*$"


class _ParsedRequest(Request):
    document: Any

    async def json(self) -> Any:
        return self.document


class JsonRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def handle_strictly(original: Request) -> Response:
            request = _ParsedRequest(original.scope, original.receive)
            if self.body_field and (body := await request.body()):
                if (
                    not request.headers.get("content-type", "")
                    .split(";")[0]
                    .strip()
                    .lower()
                    .endswith(("/json", "+json"))
                ):
                    raise UnsupportedTypeError("send the body with the header Content-Type: application/json")
                request.document = await run_in_threadpool(read_json, body)
            return await handle(request)

        return handle_strictly


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Reshop = Annotated[Service, Depends(_service)]
ShopId = Annotated[str, Path(pattern=PRINTABLE, examples=["example"])]
Name = Annotated[str, Path(pattern=PRINTABLE)]
Limit = Annotated[int, Query(ge=1, le=1000, description="Entries on a page")]
AfterName = Annotated[str | None, Query(pattern=PRINTABLE, description="The `next` of the previous page")]
AfterNumber = Annotated[int, Query(ge=0, le=LARGEST_NUMBER, description="The `next` of the previous page")]
Version = Annotated[int | None, Query(ge=1, le=LARGEST_NUMBER, description="Default: the current one")]
Wait = Annotated[float, Query(ge=0, le=600, description="Seconds to wait for the run to end")]
