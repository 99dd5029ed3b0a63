"""What Reshop needs of a database. Each is checked at the start, so that none fails with the first order."""

import sqlite3

from sqlalchemy import Connection, inspect

from app.errors import UnavailableError

OLDEST_SQLITE = 3, 35  # for RETURNING
SUBSECOND_SQLITE = 3, 42


def require_sqlite_version() -> None:
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        version = ".".join(map(str, sqlite3.sqlite_version_info))
        raise UnavailableError(f"this Python has SQLite {version}, and Reshop needs 3.35 or newer, or PostgreSQL")


def suit_file_to_sqlite(connection: Connection) -> None:
    """Under 3.42 or later the queue gives its columns a default that earlier versions take for NULL.

    SQLite's manual describes this way of changing a default, under ALTER TABLE.
    """
    newer, portable = "unixepoch('subsec')", "strftime('%s','now')"
    affected = "type = 'table' AND instr(sql, ?)"
    if sqlite3.sqlite_version_info >= SUBSECOND_SQLITE:
        return
    if connection.exec_driver_sql(f"SELECT 1 FROM sqlite_master WHERE {affected}", (newer,)).first():
        version = connection.exec_driver_sql("PRAGMA schema_version").scalar_one()
        connection.exec_driver_sql("PRAGMA writable_schema=ON")
        connection.exec_driver_sql(
            f"UPDATE sqlite_master SET sql = replace(sql, ?, ?) WHERE {affected}", (newer, portable, newer)
        )
        connection.exec_driver_sql(f"PRAGMA schema_version={version + 1}")
        connection.exec_driver_sql("PRAGMA writable_schema=OFF")


def require_utf8(connection: Connection) -> None:
    """One that Reshop has used before stays open, and refuses only the text that it cannot hold."""
    encoding = connection.exec_driver_sql("SHOW server_encoding").scalar()
    if encoding != "UTF8" and not inspect(connection).has_table("alembic_version"):
        raise UnavailableError(f"the database's encoding is {encoding}; create it with ENCODING 'UTF8'")
