"""`reshop backup`."""

from pathlib import Path

import typer

from app.cli.options import DatabaseOption
from app.settings import load_settings
from app.store.engine.backup import back_up


def backup(target: Path, database: DatabaseOption = None) -> None:
    """Copy a SQLite database, also while it is in use."""
    back_up(load_settings(database=database).database, target)
    typer.echo(f"Backed up to {target}.")
