"""The sheet of operations: one row for each operation and machine that can run it."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from app.errors import pointer
from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.cells import text
from app.formats.spreadsheets.reading.tables import Row

NO_PREDECESSOR = ("none", "-")
_SEPARATORS = re.compile(r"\s*[;,|+]\s*")


@dataclass
class _Entry:
    """A job or an operation. Its fields may stand on any of its rows, but must agree."""

    row: Row
    fields: dict[str, Any] = field(default_factory=dict)
    rows: dict[str, Row] = field(default_factory=dict)

    def take(self, row: Row, column: str, reader: Callable[[Any], Any]) -> None:
        value = row.read(column, reader)
        if value is not None and self.fields.setdefault(column, value) != value:
            row.fault(column, f"it differs from row {self.rows[column].index + 1}")
        elif value is not None:
            self.rows.setdefault(column, row)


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


class JobRows:
    """`machines` maps each name that a row may use to the machines that it stands for; None allows any name."""

    def __init__(self, book: Book, unit: int, machines: Mapping[str, Sequence[str]] | None) -> None:
        self.book, self.unit, self.machines = book, unit, machines
        self._jobs: dict[str, tuple[_Entry, dict[str, _Entry]]] = {}
        self._durations: dict[tuple[str, str], dict[str, str]] = {}
        self.starts: dict[tuple[str, str], tuple[str, str, Row]] = {}
        self._rows = list(book.operations.rows())
        for row in self._rows:
            self._read(row)

    def _read(self, row: Row) -> None:
        conventions = self.book.conventions
        name, step, machine = (
            row.read(column, cells.identifier, required=True) for column in ("job", "operation", "machine")
        )
        duration, start = self.book.duration(row, self.unit), row.read("start", conventions.moment)
        job, steps = self._jobs.setdefault(name, (_Entry(row), {})) if name else (_Entry(row), {})
        operation = steps.setdefault(step, _Entry(row)) if step else _Entry(row)
        for column, reader in (
            ("release", conventions.moment),
            ("due", conventions.moment),
            ("weight", conventions.number),
        ):
            job.take(row, column, reader)
        for column, parse in (("family", cells.identifier), ("after", names_in), ("pausable", cells.flag)):
            operation.take(row, column, parse)
        if machine and self.machines is not None and machine not in self.machines:
            row.fault("machine", f"there is no machine or group {machine}")
        elif name and step and machine and duration:
            durations = self._durations.setdefault((name, step), {})
            taken = {one for other in durations for one in self._members(other)}
            for one in (one for one in self._members(machine) if one in taken):
                row.fault("machine", f"job {name}, operation {step} has machine {one} on an earlier row too")
            durations[machine] = duration  # a group stays one, so that a machine which joins it can take the work
            if start and self.starts.setdefault((name, step), (machine, start, row))[2] is not row:
                row.fault(
                    "start",
                    f"job {name}, operation {step} has a start on an earlier row; give one, on its planned machine",
                )

    def _members(self, name: str) -> Sequence[str]:
        return [name] if self.machines is None else self.machines[name]

    def refuse_lookalikes(self) -> None:
        """Drill and DRILL would otherwise be two machines, or two halves of a job."""
        for column in ("job", "family", *(["machine"] if self.machines is None else [])):
            first: dict[str, tuple[str, int]] = {}
            for row in self._rows:
                with suppress(ValueError):  # an empty or bad id has been dealt with
                    name = cells.identifier(row.cell(column))
                    other, index = first.setdefault(cells.likeness(name), (name, row.index))
                    if other != name:
                        row.fault(
                            column,
                            f"{name} looks like {other} on row {index + 1}; spell them alike, or tell them apart",
                        )

    def machines_used(self) -> list[str]:
        names = {name for durations in self._durations.values() for name in durations}
        return sorted(names, key=lambda name: (re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.lower()), name))

    def jobs(self) -> list[dict[str, Any]]:
        bodies = []
        for number, (name, (job, steps)) in enumerate(self._jobs.items()):
            self._note_origin(pointer("jobs", number), job)
            operations = []
            for position, step in enumerate(_in_order(steps)):
                self._note_origin(pointer("jobs", number, "operations", position), steps[step])
                operations.append({"id": step, "machines": self._durations.get((name, step), {}), **steps[step].fields})
            bodies.append({"id": name, **job.fields, "operations": operations})
        return bodies

    def schedule(self) -> list[dict[str, Any]] | None:
        if not self.starts:
            return None
        started = {(text(row.cell("job")), text(row.cell("operation"))) for row in self._rows if row.has("start")}
        for row in (entry.row for _, steps in self._jobs.values() for entry in steps.values()):
            if (text(row.cell("job")), text(row.cell("operation"))) not in started:
                row.fault("start", "other operations have a start, and this one has none; give every start, or none")
        self.book.origins.update(
            {pointer("schedule", number): row for number, (_, _, row) in enumerate(self.starts.values())}
        )
        return [
            {"job": name, "operation": step, "machine": machine, "start": start}
            for (name, step), (machine, start, _) in self.starts.items()
        ]

    def _note_origin(self, place: str, entry: _Entry) -> None:
        self.book.origins.update({place: entry.row, **{f"{place}/{column}": row for column, row in entry.rows.items()}})


def _in_order(steps: dict[str, _Entry]) -> list[str]:
    """Numbered operations run by number, however the sheet is sorted. Others run in the order of their rows."""
    forms = [re.fullmatch(r"(\D*)([0-9]{1,18})", name) for name in steps]
    numbered = all(forms) and len({form[1] for form in forms if form}) == 1
    if numbered and not all("after" in entry.fields for entry in steps.values()):
        return [form[0] for form in sorted(filter(None, forms), key=lambda form: int(form[2]))]
    return list(steps)
