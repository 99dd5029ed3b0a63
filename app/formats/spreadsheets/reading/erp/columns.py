"""Finds the columns of the operations that no heading names outright, and those that are kept as text."""

from collections.abc import Collection
from itertools import islice
from typing import Any, NamedTuple

from app.errors import Doubt
from app.formats.spreadsheets.reading.headings.guessing import guess
from app.formats.spreadsheets.reading.headings.patterns import PLANNED_END, ranks_of
from app.formats.spreadsheets.reading.headings.words import meanings_of
from app.formats.spreadsheets.reading.layouts import DETAIL, STEP_DETAIL
from app.formats.spreadsheets.reading.tables import Row, Table
from app.messages.message import Message
from app.messages.notes import Note
from app.shop.requests.routing.reader import DESCRIPTION

SAMPLE_ROWS = 300
DECISIVE = {"job", "operation", "machine", "duration", "setup", "per_unit", "quantity", "status"}


class Detail(NamedTuple):
    name: str
    is_of_the_step: bool


def guess_columns(table: Table, kept: Collection[str], ignored: Collection[str], notes: list[Message]) -> set[str]:
    """Returns those that it has found. Headings that are `kept` as text, and `ignored` columns, are left alone."""
    indexes = list(table.indexes())
    rows = [Row(table, index) for index in islice(indexes, 0, None, len(indexes) // SAMPLE_ROWS + 1)]

    def samples(place: int) -> list[Any]:
        return [row.cell_at(place) for row in rows]

    _prefer_the_status_of_the_step(table, kept)
    free = {place: heading for place, heading in table.unknown().items() if heading not in kept and ranks_of(heading)}
    if table.layout.fits_outright(table.grid):  # Such a file's `end` is that of its schedule.
        free = {place: heading for place, heading in free.items() if not PLANNED_END.fits(meanings_of(heading))}
    settled = {*table.columns, *table.layout.chosen, *ignored}
    has_our_rate = table.has_own_headings and table.has_values("per_unit")
    if table.has_values("duration") or has_our_rate or table.known_times or table.layout.has_a_chosen_time:
        # A further time beside it may be anything. Beside an ERP's rate, though, a total shows whether that is right.
        settled |= {"duration", "per_unit"}
    guesses = guess(free, set(table.layout.names) - settled, samples)
    table.columns |= guesses.places
    for column, places in guesses.doubts.items():
        headings = list(map(table.heading_at, places))
        if column in DECISIVE and not table.layout.fits_outright(table.grid):
            doubt = f"{' or '.join(headings)} could be the column {column}"
            table.heading_row.fault(None, Doubt(doubt, "column", "set the option `column`"))
        else:
            notes.append(Note.HEADINGS_COMPETE(headings=headings, column=column))
    return set(guesses.places)


def _prefer_the_status_of_the_step(table: Table, kept: Collection[str]) -> None:
    """Beside such a column, a plain `Status` is the order's."""
    if "status" not in table.columns or "status" in table.layout.chosen or table.has_own_headings:
        return
    of_the_step = [
        place
        for place, heading in table.unknown().items()
        if {"status"} < meanings_of(heading) <= {"status", "operation", "routing"} and heading not in kept
    ]
    if len(of_the_step) == 1 and meanings_of(table.heading("status")) == {"status"}:
        plain = table.columns["status"]
        table.give("status", of_the_step[0])
        if "order_status" not in table.layout.chosen:
            table.columns.setdefault("order_status", plain)


def keep_details(table: Table, kept: Collection[str]) -> dict[str, Detail]:
    """Returns the detail that each such column holds."""
    details = {"description": Detail(DESCRIPTION, is_of_the_step=True)} if "description" in table.columns else {}
    for place, heading in table.unread().items():
        mark = next((mark for mark in (DETAIL, STEP_DETAIL) if heading.lower().startswith(mark.strip())), None)
        name = heading[len(mark.strip()) :].strip() if mark else heading
        column = (mark or DETAIL) + name
        if name and (mark or heading in kept) and column not in details:
            table.columns[column] = place
            details[column] = Detail(name, mark == STEP_DETAIL)
    return details
