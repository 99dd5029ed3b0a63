"""Routes for spreadsheets in and out. An upload is the file itself, as the request's body."""

from datetime import UTC, datetime
from typing import Annotated, Any, Literal
from urllib.parse import quote

from fastapi import APIRouter, Depends, Query, Request, Response
from pydantic import ConfigDict, Field

from app.api.guard import Caller, GuardedRoute, needs
from app.api.problems import documented, shop_path
from app.api.routes.events import located
from app.api.routes.parameters import Name, Reshop, ShopId, Since, Version
from app.errors import ConflictError, GoneError, UnsupportedTypeError
from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.options import Reading
from app.formats.spreadsheets.writing.export import Export
from app.formats.spreadsheets.writing.files import write_csv, write_workbook
from app.formats.spreadsheets.writing.template import template_sheets
from app.service import spreadsheets
from app.service.admin.keys import Role
from app.service.queries import exports
from app.service.views import Preview, Receipt, RunView, ShopView
from app.shop.model.units import TimeUnit
from app.shop.requests.bodies import ObjectiveName, Stability

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
BYTES = "application/octet-stream"  # the one type that generated clients take for a file; uploads may have any
_FILE = {"schema": {"type": "string", "format": "binary"}}
_EXAMPLE = {"example": "job,operation,machine,duration\nJ9,10,M1,5\n"}
UPLOAD = {"requestBody": {"required": True, "content": {BYTES: _FILE | _EXAMPLE}}}
DOWNLOAD: dict[int | str, dict[str, Any]] = {200: {"content": {BYTES: _FILE, "text/csv": _FILE, XLSX: _FILE}}}
PREVIEW: dict[int | str, dict[str, Any]] = {
    200: {"model": Preview, "description": "The request that the file stands for"}
}

Format = Annotated[Literal["xlsx", "csv"], Query(alias="format")]
Sheet = Annotated[Literal["operations", "dispatch", "changes"], Query(description="Which table a CSV file holds")]

router = APIRouter(route_class=GuardedRoute, tags=["spreadsheets"])


class Importing(Reading):
    preview: bool = Field(False, description="Check the file and store nothing")
    model_config = ConfigDict(extra="forbid")


class ShopImport(Importing):
    id: str | None = Field(None, examples=["imported"])
    start: str | None = Field(None, description="Default: the file's first start, or now")
    timezone: str | None = None
    time_unit: TimeUnit | None = None
    clock: Literal["event", "wall"] | None = None
    progress: Literal["assumed", "reported"] | None = None
    default_id: str | None = Field(None, description="These three count only where the file is silent")
    default_timezone: str | None = None
    default_clock: Literal["event", "wall"] | None = None
    objective: ObjectiveName | None = Field(None, description="These two go to the shop's `defaults`")
    stability: Stability | None = None


class JobsImport(Importing):
    id: str = Field(description="The event's id", examples=["upload-1"])
    at: str = Field(examples=["2027-01-04T06:05:00Z"])
    objective: ObjectiveName | None = Field(None, description="Default: the shop's")
    what_if: bool = False
    type: Literal["job_insertion", "job_sync", "material_sync"] = Field(
        "job_insertion", description="`job_sync`: every open order. `material_sync`: stock, purchases or bills"
    )
    confirm: bool = Field(False, description="The list is whole, though it ends most of the orders")


async def _upload(request: Request) -> bytes:
    if request.headers.get("content-type", "").lower().startswith("multipart/"):
        raise UnsupportedTypeError("send the file itself as the body, not a form: curl --data-binary @FILE")
    return await request.body()


File = Annotated[bytes, Depends(_upload)]


@router.post(
    "/shops/import",
    status_code=201,
    responses=PREVIEW | documented(ConflictError),
    openapi_extra=needs(Role.ADMIN) | UPLOAD,
)
def import_shop(
    service: Reshop, caller: Caller, file: File, options: Annotated[ShopImport, Query()], response: Response
) -> ShopView | Preview:
    """A new shop from CSV or Excel. Options outrank the workbook's own settings."""
    fields = options.model_dump(exclude=set(Importing.model_fields))
    reply = spreadsheets.import_shop(service, spreadsheets.Upload(file, options, options.preview), fields, caller)
    if options.preview:
        response.status_code = 200
    else:
        response.headers["Location"] = shop_path(str(reply.get("id")))
    return reply


@router.post("/shops/{shop}/events/import", status_code=202, responses=PREVIEW, openapi_extra=needs(Role.MES) | UPLOAD)
def import_jobs(
    service: Reshop,
    caller: Caller,
    shop: ShopId,
    file: File,
    options: Annotated[JobsImport, Query()],
    response: Response,
) -> RunView | Receipt | Preview:
    """New orders, the list of all open ones, or lists of materials, from CSV or Excel."""
    solve = {"objective": options.objective} if options.objective else {}
    fields = options.model_dump(include={"type", "id", "at", "what_if"})
    if options.confirm:
        fields["confirm"] = True
    if solve or options.type == "job_insertion":  # a list that changes nothing starts no run, unless it asks for one
        fields["solve"] = solve
    reply = spreadsheets.import_jobs(service, shop, spreadsheets.Upload(file, options, options.preview), fields, caller)
    if "request" in reply:
        response.status_code = 200
        return reply
    return located(response, shop, reply)


def download(name: str, sheets: list[tuple[str, Grid]], kind: str) -> Response:
    content, media_type = (write_workbook(sheets), XLSX) if kind == "xlsx" else (write_csv(sheets[0][1]), "text/csv")
    return Response(
        content,
        media_type=media_type,
        headers={"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}.{kind}"},
    )


def _exported(name: str, export: Export, kind: str, sheet: str) -> Response:
    if kind == "xlsx":
        return download(name, export.sheets(), kind)
    table = {"operations": export.operations, "dispatch": export.dispatch, "changes": export.changes}[sheet]
    return download(f"{name}-{sheet}", [(sheet, table())], kind)


@router.get("/template", response_class=Response, responses=DOWNLOAD, openapi_extra=needs(Role.VIEWER))
def download_template(service: Reshop, kind: Format = "xlsx") -> Response:
    return download("reshop-template", template_sheets(datetime.fromtimestamp(service.now(), UTC).date()), kind)


@router.get(
    "/shops/{shop}/schedule/export", response_class=Response, responses=DOWNLOAD, openapi_extra=needs(Role.VIEWER)
)
def export_version(
    service: Reshop,
    shop: ShopId,
    version: Version = None,
    kind: Format = "xlsx",
    sheet: Sheet = "operations",
    since: Since = None,
) -> Response:
    return _exported(*exports.export_version(service, shop, version, since), kind, sheet)


@router.get(
    "/shops/{shop}/runs/{run}/alternatives/{alternative}/export",
    response_class=Response,
    responses=DOWNLOAD | documented(GoneError),
    openapi_extra=needs(Role.VIEWER),
)
def export_alternative(
    service: Reshop, shop: ShopId, run: Name, alternative: Name, kind: Format = "xlsx", sheet: Sheet = "operations"
) -> Response:
    return _exported(*exports.export_alternative(service, shop, run, alternative), kind, sheet)
