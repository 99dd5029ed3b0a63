"""An ERP's report has more than rows of operations: totals, page headers, and order numbers that are not repeated."""

import re
from itertools import pairwise

from app.formats.spreadsheets.reading.cells import text
from app.formats.spreadsheets.reading.tables import Row, Table
from app.messages.message import Message
from app.messages.notes import Note

LEAST_SHARE_OF_BLANKS = 1 / 3  # Fewer rows without an order are slips, and not the report's way of grouping.
LONGEST_LABEL = 100  # No more of a cell is matched against the patterns.
TOTAL = r"\W*((grand|sub|report)\W*)?(totals?|sum|(zwischen|gesamt|end)?summe|gesamt\w*|ergebnis)\b"
_NO_ORDER = re.compile(
    rf"{TOTAL}.*"
    r"|\W*(end of report|page \d|seite \d|printed|gedruckt|\d+ (rows|records|orders|zeilen)).*|.*\btotals?:?|[*=_-]+",
    re.IGNORECASE | re.DOTALL,
)


def skip_totals(table: Table, notes: list[Message]) -> None:
    """Such a row names no machine or product. Its cell for the order is empty, or says what it is."""
    work = "product" if "product" in table.layout.required else "machine"
    if "job" not in table.columns or work not in table.columns:
        return
    titles = {text(cell) for row in table.grid[: table.first] for cell in row} - {""}
    skipped = []
    for index in table.indexes():
        row = Row(table, index)
        if row.flaw and table.joined:
            continue
        if text(row.cell(work)) and not _NO_ORDER.fullmatch(text(row.cell(work))):
            continue
        label = text(row.cell("job")) or text(row.cell("operation"))
        is_no_order = not label or label in titles or _NO_ORDER.fullmatch(label[:LONGEST_LABEL])
        if is_no_order and any(map(row.has, table.columns)):
            skipped.append(index)
    table.skipped.update(skipped)
    if skipped:
        notes.append(Note.ROWS_NOT_READ(rows=[index + 1 for index in skipped]))


def fill_in_the_orders(table: Table, notes: list[Message]) -> None:
    """Gives each step the order above it, where that is named only on its first row or on a row of its own."""
    if "job" not in table.columns or "machine" not in table.columns or table.joined:
        return
    rows = [row for row in table.rows_with_flaws() if not row.flaw]
    headers = {row.index for row, below in pairwise(rows) if _heads_its_steps(row, below)}
    if not headers and not _is_grouped(table, rows):
        return
    notes.append(Note.ORDER_FROM_ABOVE(heading=table.heading("job")))
    table.grid = list(table.grid)
    table.skipped |= headers
    of_the_name = [table.columns[column] for column in ("job", "suffix") if column in table.columns]
    above = None
    for row in rows:
        if row.has("job") and (above is None or row.index in headers or row.cell("job") != above.cell("job")):
            above = row
        elif above:
            shared = range(len(table.header)) if above.index in headers else of_the_name
            own = [row.cell_at(place) for place in range(len(table.header))]
            table.grid[row.index] = [
                above.cell_at(place) if place in shared and not text(cell) else cell for place, cell in enumerate(own)
            ]


def _heads_its_steps(row: Row, below: Row) -> bool:
    is_no_step = not any(map(row.has, ("machine", "operation", "duration", "per_unit")))
    is_its_step = below.has("machine") and text(below.cell("job")) in {"", text(row.cell("job"))}
    return row.has("job") and is_no_step and is_its_step


def _is_grouped(table: Table, rows: list[Row]) -> bool:
    given = [text(row.cell("job")) for row in rows if row.has("job")]
    if not rows or not rows[0].has("job") or len(given) == len(rows) or "operation" not in table.columns:
        return False
    is_its_way = bool(table.match and table.match.profile.has_steps_below)
    return (is_its_way or len(given) <= (1 - LEAST_SHARE_OF_BLANKS) * len(rows)) and len(set(given)) == len(given)
