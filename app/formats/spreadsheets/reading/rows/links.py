"""The sheets of resources, needs, links, attributes and transport."""

from collections.abc import Iterator
from typing import Any

from app.errors import pointer
from app.formats.spreadsheets.reading import cells
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.layouts import ATTRIBUTES, LINKS, NEEDS, RESOURCES, TRANSPORT, Layout
from app.formats.spreadsheets.reading.plant import Plant
from app.formats.spreadsheets.reading.rows.entries import names_in
from app.formats.spreadsheets.reading.rows.equipment import Machines, add_to_machines
from app.formats.spreadsheets.reading.tables import Row

Body = dict[str, Any]


def resources(book: Book) -> list[Body]:
    """A row for each of a resource's crews."""
    found: dict[str, Body] = {}
    for row in book.rows(RESOURCES, may_be_other=True):
        name = row.read("resource", cells.identifier, required=True) or ""
        own = {
            "calendar": row.read("calendar", cells.identifier),
            "stays": row.read("stays", cells.flag),
            "skills": row.read("skills", names_in),
        }
        if name not in found:
            book.origins[pointer("resources", len(found))] = row
        resource = found.setdefault(name, {"id": name, "capacity": []})
        for column, value in own.items():
            if value is not None and resource.setdefault(column, value) != value:
                row.fault(column, f"it differs from an earlier row of resource {name}")
        amount = row.read("capacity", book.conventions.number, required=True)
        resource["capacity"].append({"amount": amount, "calendar": row.read("shift", cells.identifier)})
    return list(found.values())


def transport(book: Book, unit: int) -> list[Body]:
    routes: list[Body] = []
    for row in book.rows(TRANSPORT, may_be_other=True):
        book.origins[pointer("transport", len(routes))] = row
        ends = {column: row.read(column, cells.identifier, required=True) for column in ("from", "to")}
        routes.append({**ends, "duration": book.duration(row, unit)})
    return routes


def need_in(book: Book, row: Row) -> Body:
    need = {
        "resource": row.read("resource", cells.identifier, required=not row.has("skill")),
        "skill": row.read("skill", cells.identifier),
        "amount": row.read("amount", book.conventions.share),
        "during": row.read("during", lambda cell: cells.text(cell).lower()),
    }
    return {name: value for name, value in need.items() if value is not None}


class LinkRows:
    """Adds the needs, the links and the attributes to the bodies of jobs."""

    def __init__(self, book: Book, plant: Plant, jobs: list[Body]) -> None:
        self.book, self.plant, self.jobs = book, plant, jobs
        self.numbers = {job["id"]: number for number, job in enumerate(jobs)}

    def add(self, machines: Machines | None) -> None:
        """A need that names a machine or a group goes to those `machines`. With None, it is not read."""
        for row in self._rows(NEEDS):
            if row.has("job") or not row.has("machine"):
                self._add_need(row)
            elif machines is not None:
                names = self.plant.members.get(row.read("machine", cells.identifier) or "", [])
                add_to_machines(self.book, row, machines, names, {"needs": need_in(self.book, row)})
        for row in self._rows(LINKS):
            self._add_links(row)
        for row in self._rows(ATTRIBUTES):
            self._add_attribute(row)

    def _rows(self, layout: Layout) -> Iterator[Row]:
        rows = self.book.rows(layout, may_be_other=True)
        return (row for row in rows if cells.text(row.cell("job")) not in self.book.left_out)

    def _job(self, row: Row) -> int | None:
        name = row.read("job", cells.identifier, required=True)
        if name and name not in self.numbers:
            row.fault("job", f"job {name} is not among the operations")
        return self.numbers.get(name)

    def _step(self, row: Row) -> tuple[int, int] | None:
        job, name = self._job(row), row.read("operation", cells.identifier, required=True)
        if job is None or not name:
            return None
        names = [step["id"] for step in self.jobs[job].get("operations", ())]
        if name not in names:
            row.fault("operation", f"job {self.jobs[job]['id']} has no operation {name}")
            return None
        return job, names.index(name)

    def _add_need(self, row: Row) -> None:
        need = need_in(self.book, row)
        if place := self._step(row):
            needs = self.jobs[place[0]]["operations"][place[1]].setdefault("needs", [])
            if "tool" in self.book.operations.columns:  # The sheet of operations may have named it too.
                needs[:] = [one for one in needs if one != {"resource": need.get("resource")}]
            self.book.origins[pointer("jobs", place[0], "operations", place[1], "needs", len(needs))] = row
            needs.append(need)

    def _add_attribute(self, row: Row) -> None:
        name, value = (row.read(column, cells.identifier, required=True) for column in ("attribute", "value"))
        if (place := self._step(row)) and name and value:
            attributes = self.jobs[place[0]]["operations"][place[1]].setdefault("attributes", {})
            if attributes.setdefault(name, value) != value:
                row.fault("value", "it differs from an earlier row of this operation")

    def _add_links(self, row: Row) -> None:
        """With no operation, the whole job waits for the whole of another."""
        if not any(map(row.has, ["operation", *LINKS.optional[1:]])):
            job, other = self._job(row), row.read("after_job", cells.identifier, required=True)
            if job is not None:
                self.jobs[job].setdefault("after", []).append(other)
        elif place := self._step(row):
            self._link_step(row, *place)

    def _link_step(self, row: Row, job: int, position: int) -> None:
        steps, conventions = self.jobs[job]["operations"], self.book.conventions
        if row.has("after_job") or row.has("after_operation"):
            other = {"job": row.read("after_job", cells.identifier, required=True)}
            if row.has("after_operation"):
                other["operation"] = row.read("after_operation", cells.identifier)
            if steps[position].get("after") == []:  # Its own row says that it waits for no step of its order.
                steps[position]["parallel"] = True
            steps[position].setdefault("after", []).append(other)
        values = {
            "wait": self.book.duration(row, self.plant.unit, "wait") if row.has("wait") else None,
            "release": row.read("release", conventions.moment),
            "pass_on": row.read("pass_on", conventions.share),
            "max_wait": self.book.duration(row, self.plant.unit, "max_wait") if row.has("max_wait") else None,
        }
        for column, value in values.items():
            if value is not None:
                self.book.origins[pointer("jobs", job, "operations", position, column)] = row
                if steps[position].setdefault(column, value) != value:
                    row.fault(column, "it differs from an earlier row of this operation")
