"""The sheets of the steps that are in no plan: those of products, and of the orders' other routings.

A step has a row for each of its machines. Its needs, attributes and materials stand on any of its rows, one a row.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from functools import partial
from typing import Any, NamedTuple

from app.errors import pointer
from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.layouts import OTHER_ROUTINGS, PRODUCT_STEPS, STEP_DETAIL
from app.formats.spreadsheets.reading.plant import Plant
from app.formats.spreadsheets.reading.rows.entries import JobEntry, StepEntry, names_in
from app.formats.spreadsheets.reading.rows.job_bodies import FIELDS
from app.formats.spreadsheets.reading.rows.links import need_in
from app.formats.spreadsheets.reading.rows.paces import times_body
from app.formats.spreadsheets.reading.tables import Row
from app.formats.spreadsheets.reading.times import iso_duration
from app.shop.model.durations import Pace
from app.shop.requests.fields import read_text

Body = dict[str, Any]


class RoutingEntry(NamedTuple):
    name: str | None
    row: Row
    steps: list[tuple[Body, Row]]  # It has none if they are on the sheet of operations.


class RoutingRows:
    def __init__(self, book: Book, plant: Plant) -> None:
        self._book = book
        self._plant = plant

    def products(self) -> list[Body]:
        bodies: list[Body] = []
        for name, ways in self._ways("product", list(self._book.rows(PRODUCT_STEPS))).items():
            place = pointer("products", len(bodies))
            self._book.origins[place] = ways[0].row
            unnamed = [way for way in ways if way.name is None]
            if unnamed and len(ways) > 1:
                unnamed[0].row.fault("routing", f"it is empty, but other rows of product {name} name a routing")
            elif unnamed:
                bodies.append({"id": name, "operations": _located(self._book, place, unnamed[0])})
            else:
                bodies.append({"id": name, "routings": _routings(self._book, place, ways, [])})
        return bodies

    def of_orders(self, orders: Collection[str]) -> dict[str, list[RoutingEntry]]:
        rows = [
            row for row in self._book.rows(OTHER_ROUTINGS) if cells.text(row.cell("job")) not in self._book.left_out
        ]
        found = self._ways("job", rows)
        for name, ways in found.items():
            if name not in orders:
                ways[0].row.fault("job", f"job {name} is not among the operations")
            elif sum(not way.steps for way in ways) != 1:
                advice = "it names the routing that the sheet of operations has"
                ways[0].row.fault("routing", f"job {name} needs just one row with no operation; {advice}")
        return found

    def _ways(self, owner: str, rows: list[Row]) -> dict[str, list[RoutingEntry]]:
        entries: dict[tuple[str, str | None], JobEntry] = {}
        for row in rows:
            name = row.read(owner, cells.identifier, required=True) or ""
            routing = row.read("routing", cells.identifier, required=owner == "job")
            entry = entries.setdefault((name, routing), JobEntry(row))
            if step := row.read("operation", cells.identifier, required=owner == "product" or row.has("machine")):
                self._read_step(row, entry.steps.setdefault(step, StepEntry(row)))
        ways = defaultdict(list)
        for (name, routing), entry in entries.items():
            steps = [(_body(step, entry.steps[step]), entry.steps[step].row) for step in entry.steps_in_order()]
            ways[name].append(RoutingEntry(routing, entry.row, steps))
        return ways

    def _read_step(self, row: Row, step: StepEntry) -> None:
        conventions = self._book.conventions
        readers = {
            **dict.fromkeys(("awaits", "family"), cells.identifier),
            **dict.fromkeys(("chance", "pass_on"), conventions.share),
            "after": names_in,
            "pausable": cells.flag,
            "size_in_oven": conventions.number,
            "release": conventions.moment,
        }
        for column, reader in readers.items():
            step.take(row, column, reader)
        elapsed_times = ["wait", "max_wait", *(["duration"] if row.has("awaits") else [])]
        for column in elapsed_times:
            step.take(row, column, partial(self._elapsed, row, column))
        if machine := row.read("machine", cells.identifier):
            self._read_pace(row, step, machine)
        self._read_lists(row, step.fields)

    def _elapsed(self, row: Row, column: str, cell: Any) -> str:
        read_seconds = self._book.seconds_reader(row, self._plant.unit, column)
        return iso_duration(read_seconds(cell))

    def _read_pace(self, row: Row, step: StepEntry, machine: str) -> None:
        day = self._plant.working_day(machine)
        duration, setup, per_unit = (
            row.read(column, self._book.seconds_reader(row, self._plant.unit, column, day))
            for column in ("duration", "setup", "per_unit")
        )
        if not any(map(row.has, ("duration", "per_unit", "days_outside"))):
            row.fault("duration", "it is empty")
        if machine in step.paces:
            row.fault("machine", f"this operation has machine {machine} on an earlier row too")
        days = row.read("days_outside", self._book.conventions.number)
        step.paces[machine] = Pace(duration or 0, per_unit, setup or 0, days)

    def _read_lists(self, row: Row, fields: Body) -> None:
        if row.has("resource") or row.has("skill"):
            fields.setdefault("needs", []).append(need_in(self._book, row))
        if name := row.read("attribute", cells.identifier, required=row.has("value")):
            value = row.read("value", cells.identifier, required=True)
            if fields.setdefault("attributes", {}).setdefault(name, value) != value:
                row.fault("value", "it differs from an earlier row of this operation")
        if row.has("material"):
            fields.setdefault("uses", []).append(self._use(row))
        for column in (column for column in row.table.columns if column.startswith(STEP_DETAIL)):
            if text := row.read(column, lambda cell: read_text(cells.as_detail(cell))):
                fields.setdefault("details", {})[column.removeprefix(STEP_DETAIL)] = text

    def _use(self, row: Row) -> Body:
        number = self._book.conventions.number
        use = {
            "material": row.read("material", cells.identifier),
            "quantity": row.read("quantity", number, required=not row.has("quantity_per_unit")),
            "per_unit": row.read("quantity_per_unit", number),
        }
        return {name: value for name, value in use.items() if value is not None}


def add_routings(book: Book, jobs: list[Body], others: Mapping[str, list[RoutingEntry]]) -> None:
    """An order's `operations` become one of its `routings`. Call it once they are complete."""
    for number, job in enumerate(jobs):
        ways = others.get(job["id"], [])
        if own := [position for position, way in enumerate(ways) if not way.steps]:
            old_place = pointer("jobs", number, "operations")
            new_place = pointer("jobs", number, "routings", own[0], "operations")
            for position in range(len(job.get("operations", ()))):
                book.origins[new_place + pointer(position)] = book.origins[old_place + pointer(position)]
            job["routing"] = ways[own[0]].name
            job["routings"] = _routings(book, pointer("jobs", number), ways, job.pop("operations", []))


def _routings(book: Book, place: str, ways: list[RoutingEntry], own_steps: list[Body]) -> list[Body]:
    return [
        {"id": way.name, "operations": _located(book, place + pointer("routings", number), way) or own_steps}
        for number, way in enumerate(ways)
    ]


def _located(book: Book, place: str, way: RoutingEntry) -> list[Body]:
    """Returns its steps, and notes the rows that they come from."""
    book.origins[place] = way.row
    book.origins.update({place + pointer("operations", number): row for number, (_, row) in enumerate(way.steps)})
    return [body for body, _ in way.steps]


def _body(name: str, step: StepEntry) -> Body:
    fields = {FIELDS.get(column, column): value for column, value in step.fields.items()}
    return {"id": name, **(times_body(step.paces) if step.paces else {}), **fields}
