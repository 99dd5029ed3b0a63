"""Reads request bodies, within the size limit and strictly, and writes large replies."""

from typing import Any

from fastapi import Request, Response
from fastapi.concurrency import run_in_threadpool
from pydantic_core import to_json
from starlette.datastructures import MutableHeaders
from starlette.requests import ClientDisconnect

from app.errors import InvalidError, TooLargeError, UnsupportedTypeError
from app.formats.json_text import is_json_type, read_json

MEGABYTE = 1 << 20


class ReadRequest(Request):
    """A request whose body is at hand."""

    content = b""
    document: Any = None

    async def body(self) -> bytes:
        return self.content

    async def json(self) -> Any:
        return self.document

    async def read(self, limit_mb: float) -> None:
        """Counts as it goes, since a chunked body does not announce its size."""
        too_large = TooLargeError(f"a request's body may have {limit_mb:g} MB (the body size limit)")
        announced, received = self.headers.get("content-length", ""), bytearray()
        if announced.isdecimal() and float(announced) > limit_mb * MEGABYTE:
            raise too_large
        try:
            async for chunk in self.stream():
                received += chunk
                if len(received) > limit_mb * MEGABYTE:
                    raise too_large
        except ClientDisconnect:
            raise InvalidError("the body was cut short") from None
        self.content = bytes(received)

    async def parse(self) -> None:
        if "ce-specversion" in self.headers and not self.headers.get("content-type"):  # a binary CloudEvent needs none
            self._headers = MutableHeaders(raw=list(self.headers.raw))
            self._headers["content-type"] = "application/json"
        if self.content and not is_json_type(self.headers.get("content-type", "")):
            raise UnsupportedTypeError("send the body with the header Content-Type: application/json")
        if self.content:
            self.document = await run_in_threadpool(read_json, self.content)


def as_json(view: object) -> Response:
    """Written in the route's own thread. FastAPI would check a large reply row by row, and hold up the event loop."""
    return Response(to_json(view), media_type="application/json")
