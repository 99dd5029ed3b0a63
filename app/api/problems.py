"""Errors as RFC 9457 problem documents."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import Any, NotRequired
from urllib.parse import quote

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import TypeAdapter
from starlette.exceptions import HTTPException
from typing_extensions import TypedDict

from app.errors import Cause, ConflictError, HeadingsError, InvalidError, Question, ReshopError
from app.shop.requests.explain import explain

MEDIA_TYPE = "application/problem+json"
TYPE_PREFIX = "urn:reshop:problem:"


class ProblemCause(TypedDict):
    pointer: str
    detail: str
    code: NotRequired[str]
    values: NotRequired[dict[str, Any]]


class Problem(TypedDict):
    type: str
    title: str
    status: int
    detail: str
    errors: list[ProblemCause]
    values: NotRequired[dict[str, Any]]
    run: NotRequired[str]
    location: NotRequired[str]
    columns: NotRequired[dict[str, str | None]]
    questions: NotRequired[list[Question]]
    faulty_orders: NotRequired[list[str]]


def shop_path(shop: str) -> str:
    return f"/v1/shops/{quote(shop, safe='')}"


def run_path(shop: str, run: str) -> str:
    return f"{shop_path(shop)}/runs/{run}"


def documented(*errors: type[ReshopError]) -> dict[int | str, dict[str, Any]]:
    """The OpenAPI responses of a route that can raise `errors`."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {error.status: {"description": error.title, "content": content} for error in errors}


def problem_schemas() -> dict[str, Any]:
    schema = TypeAdapter(Problem).json_schema(ref_template="#/components/schemas/{model}")
    return {**schema.pop("$defs"), "Problem": schema}


def problem_response(error: ReshopError) -> JSONResponse:
    causes = list(map(_shown, error.causes))
    kind = TYPE_PREFIX + error.kind if error.kind else "about:blank"
    problem = Problem(type=kind, title=error.title, status=error.status, detail=error.detail, errors=causes)
    headers = dict(error.headers)
    if error.values:
        problem["values"] = dict(error.values)
    if isinstance(error, ConflictError) and error.run:
        problem["run"], problem["location"] = error.run[1], run_path(*error.run)
        headers["Link"] = f'<{problem["location"]}>; rel="successor-version"'
    if isinstance(error, HeadingsError):
        problem["columns"] = dict(error.columns)
        problem["questions"] = list(error.questions)
        problem["faulty_orders"] = list(error.faulty_orders)
    return _respond(problem, headers)


def _shown(cause: Cause) -> ProblemCause:
    shown = ProblemCause(pointer=cause.pointer, detail=cause.detail)
    if cause.code:
        shown["code"] = cause.code
        shown["values"] = dict(cause.values)
    return shown


def _respond(problem: Problem, headers: Mapping[str, str] | None) -> JSONResponse:
    return JSONResponse(problem, problem["status"], headers, MEDIA_TYPE)


def handle_errors(app: FastAPI) -> None:
    @app.exception_handler(ReshopError)
    async def known(_: Request, error: ReshopError) -> JSONResponse:
        return problem_response(error)

    @app.exception_handler(RequestValidationError)
    async def invalid(_: Request, error: RequestValidationError) -> JSONResponse:
        findings = list(error.errors())
        if outside := [one for one in findings if one["loc"][0] != "body"]:
            causes = [Cause("", f"{one['loc'][0]} parameter `{one['loc'][1]}`: {one['msg']}") for one in outside]
            return problem_response(InvalidError.of(causes))
        return problem_response(explain(({**one, "loc": one["loc"][1:]} for one in findings), error.body))

    @app.exception_handler(HTTPException)
    async def routing(_: Request, error: HTTPException) -> JSONResponse:
        status = HTTPStatus(error.status_code)
        problem = Problem(type="about:blank", title=status.phrase, status=status, detail=error.detail, errors=[])
        return _respond(problem, error.headers)

    @app.exception_handler(Exception)
    async def unexpected(_: Request, __: Exception) -> JSONResponse:
        return problem_response(ReshopError("something went wrong in Reshop; its log has the details"))
