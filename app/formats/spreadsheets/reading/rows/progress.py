"""The columns that tell how far the work is: a step's status and pieces, and whether its order is on hold."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from app.errors import listed
from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.rows.entries import JobEntry, StepEntry
from app.formats.spreadsheets.reading.tables import Row

Meaning = TypeVar("Meaning")

STATUS_WORDS = {
    **dict.fromkeys(("open", "notstarted", "planned", "waiting", "ready", "queued", "todo"), "open"),
    **dict.fromkeys(("running", "started", "inprogress", "inprocess", "wip"), "running"),
    **dict.fromkeys(("done", "complete", "completed", "finished"), "done"),
}
HOLD_WORDS = {
    **dict.fromkeys(("yes", "y", "true", "1", "x", "hold", "onhold", "held", "blocked", "suspended"), True),
    **dict.fromkeys(("no", "n", "false", "0", "released", "open", "active", "firm", "inprogress"), False),
}
SHOWN_LENGTH = 40


class ProgressCells:
    """A cell that cannot be read says nothing, and is named in a note. A plant's own words must not refuse its file."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self._unknown: dict[str, dict[str, None]] = defaultdict(dict)

    def read(self, row: Row, job: JobEntry, step: StepEntry) -> None:
        if "hold" in row.table.columns:  # An empty cell lifts a hold, but one row is enough to hold the order.
            is_held = self._value(row, "hold", _word_in(HOLD_WORDS)) if row.has("hold") else False
            if is_held is not None:
                job.fields["hold"] = is_held or job.fields.get("hold", False)
        for column, reader in (("status", _word_in(STATUS_WORDS)), ("quantity_done", self.book.times.quantity)):
            if row.has(column) and self._value(row, column, reader) is not None:
                step.take(row, column, reader)

    def _value(self, row: Row, column: str, reader: Callable[[Any], Meaning]) -> Meaning | None:
        try:
            return reader(row.cell(column))
        except ValueError:
            self._unknown[column][cells.text(row.cell(column))[:SHOWN_LENGTH]] = None
            return None

    def note_unknown_values(self) -> None:
        for column, values in self._unknown.items():
            heading = self.book.operations.heading(column)
            self.book.notes.append(
                f"Not understood under {heading}, and so left out: the {listed('value', [*values])}."
            )


def _word_in(words: Mapping[str, Meaning]) -> Callable[[Any], Meaning]:
    def read(cell: Any) -> Meaning:
        word = re.sub(r"[\W_]+", "", cells.text(cell).lower())
        if word not in words:
            raise ValueError(word)
        return words[word]

    return read
