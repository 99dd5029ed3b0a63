"""The steps of products, and of the orders' other routings, as the rows that they are read from."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.layouts import OTHER_ROUTINGS, PRODUCT_STEPS, STEP_DETAIL, Layout
from app.formats.spreadsheets.reading.rows.entries import names_as_cell
from app.formats.spreadsheets.writing.cells import Cells, yes_or_no
from app.formats.spreadsheets.writing.link_sheets import readable_needs
from app.shop.model.durations import Durations, Pace, paces_as_given
from app.shop.model.machines import GATES
from app.shop.model.routings.stored import NO_LINKS, Routing, Template, Times
from app.shop.model.shop import Shop
from app.shop.model.units import SECONDS_IN
from app.shop.requests.materials.describe import describe_use

Record = dict[str, Any]  # A row's cells, by their headings.
TIME_COLUMNS = ("duration", "setup", "per_unit", "wait", "max_wait")


class RoutingSheets:
    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self._unit = SECONDS_IN[shop.units.time_unit]
        self._time = Cells(shop).time
        self._durations = Durations(shop)
        self._readable = readable_needs(shop)

    def sheets(self) -> list[tuple[str, Grid]]:
        """Only those that have rows."""
        shop = self._shop
        of_products = [
            row for name, one in shop.products.items() for row in self._rows({"product": name}, one.routings)
        ]
        of_orders = [row for job in shop.jobs.values() for row in self._rows({"job": job.id}, job.routings)]
        tables = (PRODUCT_STEPS, of_products), (OTHER_ROUTINGS, of_orders)
        return [(layout.sheet, self._grid(layout, rows)) for layout, rows in tables if rows]

    def _grid(self, layout: Layout, rows: list[Record]) -> Grid:
        details = dict.fromkeys(name for row in rows for name in row if name.startswith(STEP_DETAIL))
        columns = [*layout.names, *details]
        headings = [f"{name} ({self._shop.units.time_unit}s)" if name in TIME_COLUMNS else name for name in columns]
        return [headings, *(list(map(row.get, columns)) for row in rows)]

    def _rows(self, owner: Record, routings: Sequence[Routing]) -> Iterator[Record]:
        for routing in routings:
            if not routing.steps:
                yield owner | {"routing": routing.id}
            for step in routing.steps:
                key = owner | {"routing": routing.id, "operation": step.id}
                for parts in zip_longest([self._terms(step)], *self._lists(step), fillvalue={}):
                    yield key | {name: cell for part in parts if part for name, cell in part.items()}

    def _terms(self, step: Template) -> Record:
        links = step.links or NO_LINKS
        return {
            "awaits": step.awaits,
            "chance": step.chance,
            "after": names_as_cell(step.after),
            "wait": links.wait / self._unit or None,
            "max_wait": None if links.max_wait is None else links.max_wait / self._unit,
            "pass_on": links.pass_on,
            "release": self._time(links.release),
            "family": step.family,
            "pausable": yes_or_no(step.pausable),
            "size_in_oven": step.size,
            **{STEP_DETAIL + name: text for name, text in (step.details or {}).items()},
        }

    def _lists(self, step: Template) -> list[list[Record]]:
        machines = [self._machine(name, pace) for name, pace in self._paces(step.times).items()]
        attributes = [{"attribute": name, "value": value} for name, value in step.attributes]
        needs = [
            {"skill" if need.is_skill else "resource": need.resource, "amount": need.amount, "during": need.during}
            for need in self._readable((step.links or NO_LINKS).needs)
        ]
        uses = [
            {"material": use["material"], "quantity": use.get("quantity"), "quantity_per_unit": use.get("per_unit")}
            for use in map(describe_use, step.uses)
        ]
        return [machines, attributes, needs, uses]

    def _paces(self, times: Times) -> dict[str, Pace]:
        """A group stays one, unless a machine has its name too, or one of its members has a time of its own."""
        as_given = paces_as_given(times)
        by_name = [given for given in (times.per_unit, times.setup, times.lead_days) if isinstance(given, tuple)]
        has_others = any(name not in as_given for given in by_name for name, _ in given)
        is_ambiguous = any(group in self._shop.machines for group, _ in times.groups)
        return self._durations.paces(times) if has_others or is_ambiguous else as_given

    def _machine(self, name: str, pace: Pace) -> Record:
        return {
            "machine": None if name == GATES else name,
            "duration": pace.fixed / self._unit,
            "setup": pace.setup / self._unit or None,
            "per_unit": None if pace.per_unit is None else pace.per_unit / self._unit,
            "days_outside": pace.lead_days,
        }
