"""What the commands share."""

from collections.abc import Iterable, Sequence
from typing import Annotated

import typer

from app.service.context import Service
from app.settings import load_settings

DatabaseOption = Annotated[str | None, typer.Option(help="A SQLite file or a postgresql:// URL. Default: reshop.db")]
PortOption = Annotated[int | None, typer.Option(min=0, max=65535, help="Default: 8000")]
ShopsOption = Annotated[list[str] | None, typer.Option(help="Limit it to this shop. Repeatable.")]


def open_service(database: str | None) -> Service:
    return Service.open(load_settings(database=database))


def print_rows(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Never shortened, so that ids can be copied."""
    lines = [headings, *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        typer.echo("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())
