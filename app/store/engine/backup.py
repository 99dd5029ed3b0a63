"""Copies a live SQLite database."""

import os
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from app.errors import InvalidError, UnavailableError
from app.store.engine.database import database_url
from app.store.engine.sqlite import BUSY_SECONDS


def back_up(setting: str, target: Path) -> None:
    """The target appears whole or not at all. It is one snapshot, and writers do not wait for it."""
    url = database_url(setting)
    if url.get_backend_name() != "sqlite":
        raise InvalidError("`reshop backup` is for SQLite; back up PostgreSQL with pg_dump")
    source = Path(str(url.database))
    if not source.is_file():
        raise InvalidError(f"there is no database {source}")
    if target.exists():
        raise InvalidError(f"{target} exists already")
    try:
        with tempfile.TemporaryDirectory(dir=target.parent) as folder:
            partial = Path(folder) / "backup"
            with closing(sqlite3.connect(source, timeout=BUSY_SECONDS)) as live:
                live.execute("VACUUM INTO ?", [str(partial)])
            with closing(sqlite3.connect(partial)) as copy:
                if (verdict := copy.execute("PRAGMA integrity_check").fetchone()[0]) != "ok":
                    raise UnavailableError(f"the copy is damaged: {verdict}")
            with partial.open("r+b") as file:
                os.fsync(file.fileno())
            partial.chmod(0o600)  # it holds the webhooks' secrets
            partial.rename(target)
    except (sqlite3.Error, OSError) as error:
        raise UnavailableError(f"cannot back up to {target}: {getattr(error, 'strerror', error)}") from None
