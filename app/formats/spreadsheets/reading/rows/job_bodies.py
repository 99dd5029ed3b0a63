"""From an order's rows to its request. Dates and quantities may stand on each step, and differ along the routing."""

from collections import defaultdict
from typing import Any

from app.errors import pointer
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.plant import Plant
from app.formats.spreadsheets.reading.rows.entries import Entry, JobEntry, StepEntry
from app.formats.spreadsheets.reading.rows.paces import regrouped, times_body
from app.messages.notes import Note
from app.shop.model import limits
from app.shop.model.durations import Pace

Body = dict[str, Any]
OF_THE_ORDER = ("due", "release", "quantity")
FIELDS = {
    "size_in_oven": "size",
    "from_product": "product",
}  # Where a request's field has another name than its column.


def settle_quantity(job: JobEntry) -> None:
    """Gives the order that of its largest step. Pieces may be lost on the way, or a sheet be cut into many."""
    counted = [step for name in job.steps_in_order() if "quantity" in (step := job.steps[name]).fields]
    if counted:
        _take_from(job, max(counted, key=lambda step: step.fields["quantity"]), "quantity")


def _take_from(job: JobEntry, step: StepEntry, column: str) -> None:
    job.fields[column] = step.fields[column]
    job.rows[column] = step.rows[column]


class JobBodies:
    def __init__(self, book: Book, plant: Plant) -> None:
        self._book = book
        self._plant = plant
        self._jobs_by_remark: dict[Note, dict[str, None]] = defaultdict(dict)

    def of(self, jobs: dict[str, JobEntry]) -> list[Body]:
        bodies = [self._job(name, job, pointer("jobs", number)) for number, (name, job) in enumerate(jobs.items())]
        for remark, names in self._jobs_by_remark.items():
            self._book.notes.append(remark(jobs=list(names)))
        return bodies

    def _job(self, name: str, job: JobEntry, place: str) -> Body:
        steps = {step: job.steps[step] for step in job.steps_in_order()}
        first_step = next(iter(steps.values()), None)
        if first_step and "release" in first_step.fields:  # That of a later step holds only that step.
            _take_from(job, first_step, "release")
        if dated := [step for step in steps.values() if "due" in step.fields]:
            _take_from(job, dated[-1], "due")
        if len({step.fields["due"] for step in steps.values() if "due" in step.fields}) > 1:
            self._jobs_by_remark[Note.LAST_DUE_DATE][name] = None
        self._note_origin(place, job)
        body = {"id": name, **{FIELDS.get(column, column): one for column, one in job.fields.items()}}
        body |= _details(job.details)
        if self._book.is_by_product:
            return body
        operations = []
        for position, (step_name, step) in enumerate(steps.items()):
            self._note_origin(place + pointer("operations", position), step)
            operations.append({"id": step_name, **self._step(name, job, step)})
        return body | {"operations": operations}

    def _step(self, name: str, job: JobEntry, step: StepEntry) -> Body:
        fields = {
            FIELDS.get(column, column): value for column, value in step.fields.items() if column not in OF_THE_ORDER
        }
        if step.fields.get("release") not in {None, job.fields.get("release")}:
            fields["release"] = step.fields["release"]
        paces = self._paces(name, step)
        quantity = job.fields.get("quantity")
        own_quantity = step.fields.get("quantity", quantity)
        if quantity and own_quantity is not None and own_quantity != quantity:
            # A request has one quantity for all steps, so this step's pieces are spread over that many.
            self._jobs_by_remark[Note.QUANTITY_DIFFERS][name] = None
            paces = {one: _with_a_rate_times(pace, own_quantity / quantity) for one, pace in paces.items()}
            if own_quantity and "quantity_done" in fields:
                fields["quantity_done"] *= quantity / own_quantity
        paces = self._allow_for_progress(step, fields, paces, quantity)
        as_group = bool(self._book.reading.centres) and len(paces) == 1 and paces.keys() <= self._plant.groups.keys()
        # Of the order's details, a step repeats only those in which it differs from others.
        details = {one: values for one, values in step.details.items() if values != job.details.get(one)}
        needs = {"needs": [{"resource": tool} for tool in step.tools]} if step.tools else {}
        times = {} if "awaits" in fields else times_body(paces, as_group=as_group)
        return {**times, **fields, **needs, **_details(details)}

    def _paces(self, name: str, step: StepEntry) -> dict[str, Pace]:
        if not step.via or not self._plant.is_described:
            return step.paces
        paces = regrouped(step.paces, step.via, self._plant.members)
        if paces == step.paces:
            self._jobs_by_remark[Note.UNGROUPED][name] = None
        return paces

    def _allow_for_progress(
        self, step: StepEntry, fields: Body, paces: dict[str, Pace], quantity: float | None
    ) -> dict[str, Pace]:
        """Turns a share that is done into a status and pieces. Returns the paces, which may be those of the rest."""
        share = step.share_done
        if share is not None:
            fields.setdefault("status", "done" if share == 1 else "running" if share else "open")
        if self._book.times.is_what_remains and not self._book.times.has_rates:
            if fields.pop("quantity_done", None):  # The time has allowed for those pieces already.
                fields.setdefault("status", "running")
            is_set_up = fields.get("status") == "running"
            return {name: pace._replace(setup=0) if is_set_up else pace for name, pace in paces.items()}
        if share and quantity:
            fields.setdefault("quantity_done", share * quantity)
        elif share and share < 1:
            return {name: _what_is_left(pace, 1 - share) for name, pace in paces.items()}
        return paces

    def _note_origin(self, place: str, entry: Entry) -> None:
        self._book.origins[place] = entry.row
        self._book.origins.update({f"{place}/{FIELDS.get(column, column)}": row for column, row in entry.rows.items()})


def _what_is_left(pace: Pace, share: float) -> Pace:
    return Pace(share * pace.fixed, pace.per_unit, lead_days=pace.lead_days and share * pace.lead_days)


def _with_a_rate_times(pace: Pace, factor: float) -> Pace:
    return pace if pace.per_unit is None else pace._replace(per_unit=pace.per_unit * factor)


def _details(values_by_name: dict[str, dict[str, None]]) -> Body:
    details = {name: "; ".join(values)[: limits.TEXT_LENGTH] for name, values in values_by_name.items()}
    return {"details": details} if details else {}
