"""Runs when Reshop starts, or by `alembic revision --autogenerate` on the database in RESHOP_DATABASE."""

from alembic import context
from sqlalchemy import Connection

from app.settings import Settings
from app.store.engine.database import Database
from app.store.engine.migrate import schema_change
from app.store.tables import Base


def is_ours(name: str | None, kind: str, _: object) -> bool:
    """On SQLite the queue's tables lie beside ours."""
    return kind != "table" or name in Base.metadata.tables


def run(connection: Connection) -> None:
    context.configure(connection, target_metadata=Base.metadata, include_name=is_ours, render_as_batch=True)
    context.run_migrations()


if "connection" in context.config.attributes:
    run(context.config.attributes["connection"])
else:
    with schema_change(Database(Settings().database)) as own_connection:
        run(own_connection)
