"""Puts the routes together."""

import asyncio
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

from fastapi import FastAPI

from app import errors
from app.api.head import HeadAsGet
from app.api.problems import documented, handle_errors, problem_schemas
from app.api.rate import RateLimit
from app.api.routes import board, events, lists, materials, operation, products, remedies, runs, shops, spreadsheets
from app.api.shop_queues import ShopQueues
from app.api.tracing import Tracing
from app.service.context import Service

SUMMARY = "What a rush order will cost: a few schedules, from moving nothing to the fastest possible."
LARGE_BODIES_AT_ONCE = 2
ANYWHERE = documented(
    errors.UnauthorizedError,
    errors.ForbiddenError,
    errors.NotFoundError,
    errors.TooLargeError,
    errors.UnsupportedTypeError,
    errors.InvalidError,
    errors.TooManyError,
    errors.UnavailableError,
)


class _Application(FastAPI):
    def openapi(self) -> dict[str, Any]:
        """Worked out when it is first asked for, as that takes longer than all the rest of a start."""
        if self.openapi_schema is None:
            _complete_schema(super().openapi())
        return super().openapi()


def create_app(service: Service, is_stopping: Callable[[], bool] = lambda: False) -> FastAPI:
    app = _Application(
        title="Reshop",
        summary=SUMMARY,
        version=version("reshop"),
        docs_url=None,
        redoc_url=None,
        responses=ANYWHERE,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service, app.state.is_stopping = service, is_stopping
    app.state.rate_limit = RateLimit(service.settings.requests_per_second)
    app.state.large_bodies = asyncio.Semaphore(LARGE_BODIES_AT_ONCE)
    app.state.shop_queues = ShopQueues(service.settings.lock_wait)
    app.add_middleware(HeadAsGet)
    app.add_middleware(Tracing)
    handle_errors(app)
    for router in (part.router for part in (shops, materials, products, events, runs, remedies, lists, spreadsheets)):
        app.include_router(router, prefix="/v1")
    app.include_router(operation.router)
    app.include_router(board.router)
    return app


def _complete_schema(schema: dict[str, Any]) -> None:
    for route in (route for methods in schema["paths"].values() for route in methods.values()):
        # For an optional body that may also be null, generated clients send their marker for "unset".
        body = route.get("requestBody", {}).get("content", {}).get("application/json", {})
        if {"type": "null"} in body.get("schema", {}).get("anyOf", ()):
            body["schema"] = body["schema"]["anyOf"][0]
    components = schema["components"]
    components["schemas"].update(problem_schemas())
    components["securitySchemes"] = {"key": {"type": "http", "scheme": "bearer"}}
