"""Puts the routes together."""

from collections.abc import Callable
from importlib.metadata import version

from fastapi import FastAPI

from app.api import events, health, runs, shops
from app.api.problems import documented, handle_errors, problem_schemas
from app.errors import InvalidError, NotFoundError, UnavailableError, UnsupportedTypeError
from app.runs.service import Service

SUMMARY = "What a rush order will cost: a few schedules, from moving nothing to the fastest possible."


def create_app(service: Service, is_stopping: Callable[[], bool] = lambda: False) -> FastAPI:
    app = FastAPI(
        title="Reshop",
        summary=SUMMARY,
        version=version("reshop"),
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service, app.state.is_stopping = service, is_stopping
    handle_errors(app)
    common = documented(NotFoundError, UnsupportedTypeError, InvalidError, UnavailableError)
    for router in (shops.router, events.router, runs.router):
        app.include_router(router, prefix="/v1", responses=common)
    app.include_router(health.router)
    app.openapi()["components"]["schemas"].update(problem_schemas())
    return app
