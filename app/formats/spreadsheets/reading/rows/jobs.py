"""The sheet of operations: one row for each operation and machine that can run it."""

import re
from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from functools import partial
from typing import Any

from app.errors import Doubt, pointer
from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.plant import Plant
from app.formats.spreadsheets.reading.rows.due_dates import due_date_reader
from app.formats.spreadsheets.reading.rows.entries import JobEntry, StepEntry, names_in
from app.formats.spreadsheets.reading.rows.job_bodies import JobBodies, settle_quantity
from app.formats.spreadsheets.reading.rows.order_names import rows_by_order
from app.formats.spreadsheets.reading.rows.progress import ProgressCells
from app.formats.spreadsheets.reading.rows.steps import OrderRow, in_sequence, step_names
from app.formats.spreadsheets.reading.tables import Row
from app.formats.spreadsheets.reading.times import Reckoning, RowTimes, quantity_in
from app.messages.notes import Note
from app.shop.model.durations import Pace
from app.shop.model.limits import DAY
from app.shop.model.routings.whole import PLANNED_FROM
from app.shop.requests.fields import read_id, read_text

CLOSED = "the list calls it closed"
DAY_DECIMALS = 9


class JobRows:
    def __init__(self, book: Book, plant: Plant, stranded: Collection[object] = ()) -> None:
        """The `stranded` steps, by job and id, may name machines that are gone."""
        self.book = book
        self.plant = plant
        self.stranded = stranded
        self.starts: dict[tuple[str, str], tuple[str | None, str, Row]] = {}
        self.statuses_of_faulty: dict[str, dict[str, str]] = defaultdict(dict)  # By order and step.
        self._jobs: dict[str, JobEntry] = {}
        self._families: dict[str, str] = {}
        self._is_outside: dict[str, bool] = defaultdict(lambda: True)  # Whether all its rows give days outside.
        self._with_days_inside: dict[str, None] = {}
        self._times = RowTimes(book.times, book.conventions)
        self._read_due = due_date_reader(book)
        earlier_faults = len(book.causes)
        open_rows = in_sequence(book, self._open_orders())
        self._rows, names = [row for row, _ in open_rows], [name for _, name in open_rows]
        self._named_alone = {cells.text(row.cell("machine")) for row in self._rows}
        step_ids = step_names(book, open_rows)
        jobs = [self._jobs[name] for name in names]
        steps = [
            job.steps.setdefault(step, StepEntry(row)) if step else StepEntry(row)
            for row, job, step in zip(self._rows, jobs, step_ids, strict=True)
        ]
        for row, step in zip(self._rows, steps, strict=True):
            step.take(row, "after", names_in)
        self._read_quantities(steps)
        for row, job, step, name, step_id in zip(self._rows, jobs, steps, names, step_ids, strict=True):
            self._read_terms(row, job, step)
            if book.is_by_product:
                job.take(row, "product", cells.identifier, required=True)
            elif row.has("awaits"):
                self._read_gate(row, step, name, step_id)
            else:
                self._read_machine(row, job, step, name, step_id)
        self._times.refuse_dropped_rates()
        self._require_some_time(steps)
        book.causes[earlier_faults:] = sorted(book.causes[earlier_faults:], key=book.operations.position_of)

    def _open_orders(self) -> list[OrderRow]:
        """Returns the rows that are to be read."""
        book = self.book
        rows = rows_by_order(book)
        self._progress = ProgressCells(book, [row for row, _ in rows], [name for _, name in rows])
        kept = [(row, name) for row, name in rows if not self._progress.calls_it_deleted(row)]
        has_sequence = book.operations.has_values("sequence")
        is_all_done: dict[str, bool] = defaultdict(lambda: True)
        for row, name in kept:
            if name not in book.left_out:
                self._progress.read_order(row, self._jobs.setdefault(name, JobEntry(row, is_in_sequence=has_sequence)))
                is_all_done[name] &= self._progress.calls_it_done(row)
            elif name in book.faulty_orders and (status := self._progress.status_of(row)):
                self.statuses_of_faulty[name][cells.text(row.cell("operation"))] = status
        for name in dict.fromkeys(name for _, name in rows if name not in book.left_out):
            job = self._jobs.get(name)
            tells_how_it_ended = name in self.plant.orders and is_all_done[name]
            if job is None or (job.is_closed and not tells_how_it_ended):
                book.left_out[name] = CLOSED
                self._jobs.pop(name, None)
        return [(row, name) for row, name in kept if name not in book.left_out]

    def _require_some_time(self, steps: list[StepEntry]) -> None:
        """A column of the time that has been booked so far holds zeros for all work to come."""
        table = self.book.operations
        paces = [
            pace
            for step in steps
            for machine, pace in step.paces.items()
            if step.fields.get("status", "open") == "open" and not self.plant.is_outside(machine)
        ]
        is_confirmed = table.has_own_headings or table.layout.has_a_chosen_time
        if paces and not is_confirmed and not any(pace.fixed or pace.per_unit or pace.lead_days for pace in paces):
            column = "duration" if "duration" in table.columns else "per_unit"
            advice = "name the column of the planned times in the option `column`, even if it is this one"
            table.heading_row.fault(column, Doubt("no open step has any time", "column", advice))

    def _read_quantities(self, steps: list[StepEntry]) -> None:
        """Where no time depends on them, quantities that cannot be used are no reason to refuse the file."""
        book, faults = self.book, len(self.book.causes)
        for row, step in zip(self._rows, steps, strict=True):
            step.take(row, "quantity", partial(quantity_in, book.conventions))
        for job in self._jobs.values():
            settle_quantity(job)
        has_error_values = any(map(cells.is_error_value, book.operations.cells("quantity")))
        is_needed = book.times.has_rates or book.is_by_product or has_error_values
        if len(book.causes) > faults and not is_needed:
            book.notes.append(Note.QUANTITIES_NOT_USED(reason=book.causes[faults].detail))
            del book.causes[faults:]
            book.operations.leave("quantity")
            for entry in (*self._jobs.values(), *steps):
                entry.fields.pop("quantity", None)

    def _read_terms(self, row: Row, job: JobEntry, step: StepEntry) -> None:
        """Reads all that holds whichever machine runs the step."""
        book = self.book
        step.take(row, "release", book.conventions.moment)
        step.take(row, "due", self._read_due)
        step.take(row, "family", self._family)
        step.take(row, "pausable", cells.flag)
        step.take(row, "size_in_oven", book.conventions.number)
        step.take(row, "chance", book.conventions.share)
        job.take(row, "from_product", cells.identifier)
        job.take(row, "weight", self._weight)
        job.take(row, "makes", cells.identifier)
        if row.has("priority") and "weight" not in job.rows:
            self._read_priority(row, job)
        step.tools |= dict.fromkeys(row.read("tool", _tools_in) or ())
        self._progress.read_step(row, step)
        for column, (detail, is_of_the_step) in book.details.items():
            if value := row.read(column, lambda cell: read_text(cells.as_detail(cell))):
                for entry in (step,) if is_of_the_step else (job, step):
                    entry.details.setdefault(detail, {})[value] = None

    def _family(self, cell: Any) -> str:
        """In a column that was not made for Reshop, `Red` and `red` are one colour."""
        name = cells.identifier(cell)
        return self._families.setdefault(cells.likeness(name), name) if "family" in self.book.guessed else name

    def _weight(self, cell: Any) -> float:
        in_words = self.book.vocabulary.weight(cell) if cells.text(cell)[0].isalpha() else None
        return self.book.conventions.number(cell) if in_words is None else in_words

    def _read_priority(self, row: Row, job: JobEntry) -> None:
        """An order is as urgent as its most urgent step."""
        weight = self.book.vocabulary.weight(row.cell("priority"))
        if weight is None:
            self.book.vocabulary.note_unknown("priority", row.cell("priority"))
        else:
            job.fields["weight"] = max(weight, job.fields.get("weight", 0))

    def _read_gate(self, row: Row, step: StepEntry, name: str, step_id: str | None) -> None:
        """Its days are elapsed ones."""
        step.take(row, "awaits", cells.identifier)
        step.fields["duration"] = self.book.duration(row, self.plant.unit)
        step.has_start = True
        if row.has("machine"):
            row.fault("machine", f"job {name}, operation {step_id} is a gate, so it has no machine")
        if step_id and (start := row.read("start", self.book.conventions.moment)):
            self.starts[name, step_id] = None, start, row

    def _read_machine(self, row: Row, job: JobEntry, step: StepEntry, name: str, step_id: str | None) -> None:
        typed = row.read("machine", cells.identifier, required=True)
        machines = self._alternatives_in(typed) if typed else []
        start = row.read("start", self.book.conventions.moment)
        pace = self._pace(row, machines, step.fields.get("quantity", job.fields.get("quantity")))
        step.has_start |= row.has("start")
        for machine in machines:
            if not self.plant.machines_named(machine) and (name, step_id) not in self.stranded:
                row.fault("machine", f"there is no machine or group {machine}")
            elif step_id and pace:
                taken = {one for other in step.paces for one in self.plant.machines_named(other)}
                for one in (one for one in self.plant.machines_named(machine) if one in taken):
                    row.fault("machine", f"job {name}, operation {step_id} has machine {one} on an earlier row too")
                step.paces[machine] = pace  # a group stays one, so that a machine which joins it can take the work
                if group := row.read("via_group", cells.identifier):
                    step.via[machine] = group
                if start and self.starts.setdefault((name, step_id), (machine, start, row))[2] is not row:
                    advice = "give one, on its planned machine"
                    row.fault("start", f"job {name}, operation {step_id} has a start on an earlier row; {advice}")

    def _alternatives_in(self, typed: str) -> list[str]:
        """A comma or a slash may be part of a name, so those part only names that are known."""
        plant = self.plant
        if self.book.is_an_export or typed in plant.members:
            return [typed]
        known = plant.members.keys() if plant.is_described else self._named_alone
        names = _parts_of(typed, r"[|;,/]|\sor\s")
        return names if all(name in known for name in names) else _parts_of(typed, r"[|;]")

    def _pace(self, row: Row, machines: list[str], quantity: float | None) -> Pace | None:
        """A row's days outside take the place of the subcontractor's usual lead time."""
        day = self.plant.working_day(machines[0] if machines else None)
        is_outside = bool(machines) and all(map(self.plant.is_outside, machines))
        needs_a_run_time = not (is_outside or self.book.is_an_export or self._progress.calls_it_done(row))
        pace = self._times.pace(row, Reckoning(self.plant.unit, day, needs_a_run_time), quantity)
        outside = row.read("days_outside", partial(self.book.conventions.seconds, unit=DAY, day=day))
        if not pace:
            return pace
        for machine in machines:
            self._is_outside[machine] &= bool(outside)
        if outside is None or not (outside or self.book.is_an_export):  # An ERP writes 0 for none.
            return pace
        self._with_days_inside |= dict.fromkeys(machine for machine in machines if not self.plant.is_outside(machine))
        return pace._replace(lead_days=round(outside / day, DAY_DECIMALS))

    def refuse_lookalikes(self) -> None:
        """Drill and DRILL would otherwise be two machines, or two halves of a job."""
        columns = ["job", *([] if "family" in self.book.guessed else ["family"])]
        for column in columns if self.plant.is_described else [*columns, "machine"]:
            first: dict[str, tuple[str, int]] = {}
            for row in (row for row in self._rows if row.has(column)):
                with suppress(ValueError):  # a bad id has been dealt with
                    name = cells.identifier(row.cell(column))
                    other, index = first.setdefault(cells.likeness(name), (name, row.index))
                    if other != name:
                        advice = "spell them alike, or tell them apart"
                        row.fault(column, f"{name} looks like {other} on row {index + 1}; {advice}")

    def machines_used(self) -> list[dict[str, Any]]:
        """Returns them as in a request. One whose rows all give days outside is a subcontractor."""
        names = sorted(self._is_outside, key=lambda name: (_with_long_numbers(name.lower()), name))
        self._with_days_inside = {name: None for name in self._with_days_inside if not self._is_outside[name]}
        return [{"id": name, "outside": True} if self._is_outside[name] else {"id": name} for name in names]

    def tools(self) -> list[str]:
        return sorted({tool for job in self._jobs.values() for step in job.steps.values() for tool in step.tools})

    def jobs(self) -> list[dict[str, Any]]:
        if self._with_days_inside:
            self.book.notes.append(Note.DAYS_OUTSIDE_FOR_OWN_MACHINE(machines=list(self._with_days_inside)))
        return JobBodies(self.book, self.plant).of(self._jobs)

    def schedule(self, unplaced: Collection[tuple[str, str | None]] = ()) -> list[dict[str, Any]] | None:
        """`unplaced` are the operations, and with None the whole jobs, that are known to have no start."""
        if not self.starts and not unplaced:
            return None
        for name, job in self._jobs.items():
            for step, entry in job.steps.items():
                has_begun = entry.fields.get("status") in {"running", "done"} or entry.fields.get("quantity_done")
                is_left_out = entry.fields.get("chance", 1) < PLANNED_FROM
                needs_no_start = has_begun or is_left_out or job.fields.get("hold") or (name, step) in unplaced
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


def _parts_of(typed: str, separators: str) -> list[str]:
    return list(dict.fromkeys(filter(None, map(str.strip, re.split(separators, typed))))) or [typed]


def _tools_in(cell: Any) -> list[str]:
    return [read_id(name.strip()) for name in cells.identifier(cell).split(";") if name.strip()]


def _with_long_numbers(name: str) -> str:
    """So that Lathe 2 is sorted before Lathe 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name)
