"""Jobs and operations as they are gathered from their rows, and the cells that hold lists of ids."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.rows.step_names import are_numbered, number_of
from app.formats.spreadsheets.reading.tables import Row
from app.shop.model.durations import Pace

NO_PREDECESSOR = ("none", "-")
_SEPARATORS = re.compile(r"\s*[;,|+]\s*")


@dataclass
class Entry:
    """Its fields may stand on any of its rows, but must agree."""

    row: Row
    fields: dict[str, Any] = field(default_factory=dict)
    rows: dict[str, Row] = field(default_factory=dict)

    def take(self, row: Row, column: str, reader: Callable[[Any], Any], *, required: bool = False) -> None:
        value = row.read(column, reader, required=required)
        if value is not None and self.fields.setdefault(column, value) != value:
            row.fault(column, f"it differs from row {self.rows[column].index + 1}")
        elif value is not None:
            self.rows.setdefault(column, row)


@dataclass
class StepEntry(Entry):
    paces: dict[str, Pace] = field(default_factory=dict)  # by machine or group
    via: dict[str, str] = field(default_factory=dict)  # the group that a machine stands for
    has_start: bool = False
    details: dict[str, dict[str, None]] = field(default_factory=dict)  # each one's distinct values, in order
    tools: dict[str, None] = field(default_factory=dict)
    share_done: float | None = None


@dataclass
class JobEntry(Entry):
    steps: dict[str, StepEntry] = field(default_factory=dict)
    details: dict[str, dict[str, None]] = field(default_factory=dict)  # each one's distinct values, in order
    is_closed: bool = False
    is_in_sequence: bool = False  # Its rows have been sorted by a column of their own.

    def steps_in_order(self) -> list[str]:
        """Numbered operations run by number, however the sheet is sorted. Others run in the order of their rows."""
        is_settled = self.is_in_sequence or all("after" in entry.fields for entry in self.steps.values())
        if are_numbered([*self.steps]) and not is_settled:
            return sorted(self.steps, key=number_of)
        return list(self.steps)


def names_in(cell: Any) -> list[str]:
    """A list of ids; as JSON if they hold separators themselves."""
    typed = cells.identifier(cell) if len(cells.text(cell)) < 100 else cells.text(cell)
    if typed.startswith('["'):
        return [cells.identifier(name) for name in json.loads(typed)]
    return [] if typed.lower() in NO_PREDECESSOR else [name for name in _SEPARATORS.split(typed) if name]


def names_as_cell(names: Sequence[str]) -> str:
    plain = "; ".join(names) or NO_PREDECESSOR[0]
    return (
        plain
        if not plain.startswith("[") and names_in(plain) == list(names)
        else json.dumps(list(names), ensure_ascii=False)
    )
