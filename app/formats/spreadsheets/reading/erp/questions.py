"""What a file leaves open is asked, if it would change the plan. Each question names the option that answers it."""

from collections.abc import Callable, Collection
from typing import Any

from app.errors import Doubt
from app.formats.spreadsheets.reading.cells import is_blank, text
from app.formats.spreadsheets.reading.erp.vocabulary import Vocabulary
from app.formats.spreadsheets.reading.headings.measures import unit_named
from app.formats.spreadsheets.reading.headings.words import meanings_of
from app.formats.spreadsheets.reading.tables import Table

STATUS_COLUMNS = ("status", "order_status", "hold")
WORDS_SHOWN = 5


def ask_about_unread_columns(table: Table, vocabulary: Vocabulary, *, allows_for_progress: bool) -> None:
    """With `allows_for_progress`, the file's times are those of the work that is left."""
    settled = {*table.columns, *table.layout.chosen}
    knows_progress = allows_for_progress or not settled.isdisjoint({"quantity_done", "percent_done"})
    for place, heading in table.unknown().items():
        meanings = meanings_of(heading)
        cells = {cell for cell in table.cells_at([place]) if not is_blank(cell)}
        if "status" in meanings and "status" not in settled and _any(cells, vocabulary.tells_of_progress):
            _ask_for(table, heading, "status", "says how far the work is")
        elif (
            "quantity" in meanings and meanings & {"done", "remaining"} and not knows_progress and _any(cells, _counts)
        ):
            _ask_for(table, heading, "quantity_done", "counts pieces")
        elif "unit" in meanings and _are_other_units(table, cells):
            advice = "give the times no unit of their own, or name it in the option `keep`"
            table.heading_row.fault(
                None, Doubt(f"{heading} is not read, but names other units of time", "keep", advice)
            )


def _ask_for(table: Table, heading: str, column: str, deed: str) -> None:
    advice = f"set the option `column` to {column}:{heading}, or to {column}: to leave it out"
    table.heading_row.fault(None, Doubt(f"{heading} is not read, but {deed}", "column", advice))


def _any(cells: Collection[Any], test: Callable[[str], bool]) -> bool:
    return any(test(text(cell)) for cell in cells)


def _counts(typed: str) -> bool:
    return bool(typed.strip("0.,"))


def _are_other_units(table: Table, cells: Collection[Any]) -> bool:
    """M alone is more often the metre."""
    units = {unit_named(text(cell)) for cell in cells if text(cell).lower() != "m"}
    named = {table.unit(column) for column in ("duration", "per_unit", "setup")}
    return bool(units) and None not in units and not units <= named


def ask_about_unknown_words(table: Table, vocabulary: Vocabulary) -> None:
    for column in STATUS_COLUMNS:
        if words := list(vocabulary.unknown.get(column, ())):
            shown = ", ".join(words[:WORDS_SHOWN]) + " and others" * (len(words) > WORDS_SHOWN)
            advice = f"set the option `word`, as in {column}:{words[0]}=open"
            table.heading_row.fault(column, Doubt(f"what is meant by {shown}? Reshop cannot tell", "word", advice))
            for word in words:
                table.ask("word", column, word)


def ask_about_units(table: Table, columns: Collection[str]) -> None:
    for column in columns:
        advice = f"set the option `unit`, as in {column}:hour"
        table.heading_row.fault(column, Doubt("nothing names its unit", "unit", advice))
        table.ask("unit", column)
