"""Serves the board and the API's documentation, with nothing from another host."""

from functools import cache
from importlib.resources import files
from pathlib import Path

from fastapi import APIRouter, Response
from fastapi.openapi.docs import get_swagger_ui_html

from app.api.guard import PUBLIC, GuardedRoute
from app.errors import NotFoundError

STATIC = Path(str(files("app.board"))) / "static"
SWAGGER = Path(str(files("fastapi_offline"))) / "static"
MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".html": "text/html", ".svg": "image/svg+xml"}
ASSETS = {
    **{path.relative_to(STATIC).as_posix(): path for path in STATIC.rglob("*") if path.suffix in MEDIA_TYPES},
    **{path.name: path for path in SWAGGER.glob("swagger-ui*")},
}
HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'; base-uri 'none'",
    "Cache-Control": "no-cache",
}

router = APIRouter(route_class=GuardedRoute, include_in_schema=False)


@router.get("/", openapi_extra=PUBLIC)
async def board() -> Response:
    return await asset("index.html")


@router.get("/machine", openapi_extra=PUBLIC)
async def machine_page() -> Response:
    return await asset("machine.html")


@router.get("/static/{name:path}", openapi_extra=PUBLIC)
async def asset(name: str) -> Response:
    if name not in ASSETS:
        raise NotFoundError("there is no such file")
    return Response(_content_of(name), media_type=MEDIA_TYPES.get(ASSETS[name].suffix), headers=HEADERS)


@cache
def _content_of(name: str) -> bytes:
    """The board asks for some fifty small files at once."""
    return ASSETS[name].read_bytes()


@router.get("/docs", openapi_extra=PUBLIC)
async def docs() -> Response:
    return get_swagger_ui_html(
        openapi_url="openapi.json",
        title="Reshop API",
        swagger_js_url="static/swagger-ui-bundle.js",
        swagger_css_url="static/swagger-ui.css",
        swagger_favicon_url="static/icon.svg",
        swagger_ui_parameters={"validatorUrl": None},
    )
