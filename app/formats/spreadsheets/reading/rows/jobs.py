"""The sheet of operations: one row for each operation and machine that can run it."""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

from app.errors import listed, pointer
from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.rows.entries import Entry, JobEntry, StepEntry, names_in
from app.formats.spreadsheets.reading.rows.progress import ProgressCells
from app.formats.spreadsheets.reading.rows.step_names import tell_apart
from app.formats.spreadsheets.reading.tables import Row
from app.formats.spreadsheets.reading.times import regrouped, times_body
from app.shop.model import limits
from app.shop.requests.fields import read_text


class JobRows:
    """`machines` maps each name that a row may use to the machines that it stands for; None allows any name."""

    def __init__(
        self, book: Book, unit: int, machines: Mapping[str, Sequence[str]] | None, stranded: Collection[object] = ()
    ) -> None:
        """The `stranded` steps, by job and id, may name machines that are gone."""
        self.stranded = stranded
        self._progress = ProgressCells(book)
        self.book, self.unit, self.machines = book, unit, machines
        self._jobs: dict[str, JobEntry] = {}
        self._ungrouped: dict[str, None] = {}
        self.starts: dict[tuple[str, str], tuple[str, str, Row]] = {}
        earlier_faults = len(book.causes)
        self._rows = rows = list(book.operations.rows())
        names, steps = (
            [row.read(one, cells.identifier, required=True) for row in rows] for one in ("job", "operation")
        )
        if not book.operations.has_values("after"):
            steps = tell_apart(list(zip(names, steps, strict=True)), book.notes)
        jobs = [self._read_job(row, name) for row, name in zip(rows, names, strict=True)]
        self._read_quantities(jobs)
        for row, job, name, step in zip(rows, jobs, names, steps, strict=True):
            self._read_step(row, job, name, step)
        self._progress.note_unknown_values()
        book.causes[earlier_faults:] = sorted(book.causes[earlier_faults:], key=book.operations.position_of)

    def _read_job(self, row: Row, name: str | None) -> JobEntry:
        conventions = self.book.conventions
        job = self._jobs.setdefault(name, JobEntry(row)) if name else JobEntry(row)
        job.take(row, "release", conventions.moment)
        job.take(row, "due", conventions.moment)
        job.take(row, "weight", conventions.number)
        for column, detail in self.book.details.items():
            if value := row.read(column, lambda cell: read_text(cells.as_detail(cell))):
                job.details.setdefault(detail, {})[value] = None
        return job

    def _read_quantities(self, jobs: Sequence[JobEntry]) -> None:
        """Where no time depends on them, quantities that cannot be used are no reason to refuse the file."""
        book, faults = self.book, len(self.book.causes)
        for row, job in zip(self._rows, jobs, strict=True):
            job.take(row, "quantity", book.times.quantity)
        is_needed = book.times.has_rates or any(map(cells.is_error_value, book.operations.cells("quantity")))
        if len(book.causes) > faults and not is_needed:
            book.notes.append(f"The quantities are not used, because of {book.causes[faults].detail}.")
            del book.causes[faults:]
            book.operations.leave("quantity")
            for job in jobs:
                job.fields.pop("quantity", None)

    def _read_step(self, row: Row, job: JobEntry, name: str | None, step: str | None) -> None:
        machine, start = (
            row.read("machine", cells.identifier, required=True),
            row.read("start", self.book.conventions.moment),
        )
        pace = self.book.times.pace(row, self.unit, job.fields.get("quantity"))
        operation = job.steps.setdefault(step, StepEntry(row)) if step else StepEntry(row)
        operation.has_start |= row.has("start")
        for column, parse in (("family", cells.identifier), ("after", names_in), ("pausable", cells.flag)):
            operation.take(row, column, parse)
        self._progress.read(row, job, operation)
        is_unknown = self.machines is not None and machine not in self.machines
        if machine and is_unknown and (name, step) not in self.stranded:
            row.fault("machine", f"there is no machine or group {machine}")
        elif name and step and machine and pace:
            taken = {one for other in operation.paces for one in self._members(other)}
            for one in (one for one in self._members(machine) if one in taken):
                row.fault("machine", f"job {name}, operation {step} has machine {one} on an earlier row too")
            operation.paces[machine] = pace  # a group stays one, so that a machine which joins it can take the work
            if group := row.read("via_group", cells.identifier):
                operation.via[machine] = group
            if start and self.starts.setdefault((name, step), (machine, start, row))[2] is not row:
                row.fault(
                    "start",
                    f"job {name}, operation {step} has a start on an earlier row; give one, on its planned machine",
                )

    def _members(self, name: str) -> Sequence[str]:
        return [name] if self.machines is None else self.machines.get(name, ())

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
        names = {name for job in self._jobs.values() for step in job.steps.values() for name in step.paces}
        return sorted(names, key=lambda name: (re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.lower()), name))

    def jobs(self) -> list[dict[str, Any]]:
        bodies = [self._job_body(name, job, pointer("jobs", n)) for n, (name, job) in enumerate(self._jobs.items())]
        if self._ungrouped:
            jobs = listed("job", list(self._ungrouped))
            self.book.notes.append(f"Rows that do not match their `via_group` stay single machines, in {jobs}.")
        return bodies

    def _job_body(self, name: str, job: JobEntry, place: str) -> dict[str, Any]:
        self._note_origin(place, job)
        operations = []
        for position, step in enumerate(job.steps_in_order()):
            entry = job.steps[step]
            self._note_origin(place + pointer("operations", position), entry)
            paces = regrouped(entry.paces, entry.via, self.machines) if entry.via and self.machines else entry.paces
            if self.machines and entry.via and paces == entry.paces:
                self._ungrouped[name] = None
            operations.append({"id": step, **times_body(paces), **entry.fields})
        details = {detail: "; ".join(values)[: limits.TEXT_LENGTH] for detail, values in job.details.items()}
        return {"id": name, **job.fields, **({"details": details} if details else {}), "operations": operations}

    def schedule(self, unplaced: Collection[tuple[str, str | None]] = ()) -> list[dict[str, Any]] | None:
        """`unplaced` are the operations, and with None the whole jobs, that are known to have no start."""
        if not self.starts and not unplaced:
            return None
        for name, job in self._jobs.items():
            for step, entry in job.steps.items():
                has_begun = entry.fields.get("status") in {"running", "done"} or entry.fields.get("quantity_done")
                needs_no_start = has_begun or job.fields.get("hold") or (name, step) in unplaced
                if not entry.has_start and not needs_no_start and (name, None) not in unplaced:
                    entry.row.fault(
                        "start", "other operations have a start, and this one has none; give every start, or none"
                    )
        self.book.origins.update(
            {pointer("schedule", number): row for number, (_, _, row) in enumerate(self.starts.values())}
        )
        return [
            {"job": name, "operation": step, "machine": machine, "start": start}
            for (name, step), (machine, start, _) in self.starts.items()
        ]

    def _note_origin(self, place: str, entry: Entry) -> None:
        self.book.origins.update({place: entry.row, **{f"{place}/{column}": row for column, row in entry.rows.items()}})
