"""Writes grids as CSV and Excel. Text never becomes a formula."""

import csv
import io
import re
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import xlsxwriter

from app.errors import TooLargeError
from app.formats.spreadsheets.reading.cells import is_error_value, text
from app.formats.spreadsheets.reading.grids import Grid, guarded

SHEET_NAME_LENGTH = 31
EXCEL_ROWS = 1_048_576


def _literal(cell: str) -> str:
    """Text that reads like an error value gets an invisible mark, so that importing takes it for text."""
    return f"\u200b{cell}" if is_error_value(cell) else cell


def _csv_cell(cell: Any) -> str:
    if isinstance(cell, str):
        return guarded(_literal(cell))
    return "" if cell is None else text(cell)


def write_csv(grid: Grid) -> bytes:
    """With a byte-order mark, without which Excel misreads UTF-8. Text is quoted, whatever delimiter Excel expects."""
    output = io.StringIO()
    csv.writer(output, quoting=csv.QUOTE_ALL).writerows([_csv_cell(cell) for cell in row] for row in grid)
    return output.getvalue().encode("utf-8-sig")


def _sheet_name(wanted: str, taken: set[str]) -> str:
    base = (
        re.sub(r"[\[\]:*?/\\']", "_", wanted).encode("utf-16-le")[: 2 * SHEET_NAME_LENGTH].decode("utf-16-le", "ignore")
    )
    name = base if base.lower() not in taken else f"{base[:12]} ({len(taken)})"
    while name.lower() in taken:
        name += "+"
    taken.add(name.lower())
    return name


def write_workbook(sheets: Sequence[tuple[str, Grid]]) -> bytes:
    output, taken = io.BytesIO(), set[str]()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bg_color": "#E4E9F0", "bottom": 1})
        moment, as_text = book.add_format({"num_format": "yyyy-mm-dd hh:mm"}), book.add_format({"num_format": "@"})
        for name, grid in sheets:
            if len(grid) > EXCEL_ROWS:
                raise TooLargeError(f"{len(grid):,} rows are more than Excel can hold; export CSV")
            sheet = book.add_worksheet(_sheet_name(name, taken))
            sheet.freeze_panes(1, 0)
            for column, title in enumerate(grid[0]):
                width = max(len(str(row[column] or "")) for row in grid[:200] if column < len(row))
                # Columns of ids are text, so that a typed 0010 stays 0010.
                sheet.set_column(
                    column,
                    column,
                    min(width, 50) + 3,
                    as_text if title in {"job", "operation", "machine", "after"} else None,
                )
            for number, row in enumerate(grid):
                for column, cell in enumerate(row):
                    if isinstance(cell, str):
                        sheet.write_string(number, column, _literal(cell), None if number else heading)
                    elif isinstance(cell, datetime):
                        sheet.write_datetime(number, column, cell, moment)
                    elif cell is not None:
                        sheet.write_number(number, column, cell)
    return output.getvalue()
