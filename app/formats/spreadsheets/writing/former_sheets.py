"""What the plant was like when the work that is under way began, as the rows that this is read from."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from app.formats.spreadsheets.reading.layouts import FORMER_MACHINES, FORMER_RESOURCES, Layout
from app.formats.spreadsheets.reading.rows.entries import names_as_cell
from app.formats.spreadsheets.writing.cells import Rows
from app.shop.model.conditions import Need
from app.shop.model.machines import Machine, Resource
from app.shop.model.shop import Shop
from app.shop.model.work import Operation

Rule = TypeVar("Rule")


def former_tables(shop: Shop, time: Callable[[int], Any]) -> list[tuple[Layout, Rows]]:
    """Only those that have rows."""
    resources = [row for resource in shop.resources.values() for row in _resource_rows(resource, time)]
    tables = (FORMER_RESOURCES, resources), (FORMER_MACHINES, list(_machine_rows(shop)))
    return [(layout, rows) for layout, rows in tables if rows]


def _resource_rows(resource: Resource, time: Callable[[int], Any]) -> Iterator[list[Any]]:
    for until in sorted({until for until, _ in (*resource.former, *resource.former_skills)}):
        crews, calendar = _just_before(until, resource.former, (resource.crews, resource.calendar))
        skills = _just_before(until, resource.former_skills, resource.skills)
        for amount, shift in crews:
            yield [resource.id, time(until), amount, shift, calendar, names_as_cell(skills) if skills else None]


def _just_before(time: int, former: Sequence[tuple[int, Rule]], present: Rule) -> Rule:
    return next((rule for until, rule in former if until >= time), present)


def _machine_rows(shop: Shop) -> Iterator[list[Any]]:
    for step in shop.operations():
        for name, duration in step.durations.items():
            if _keeps_former_terms(step, shop.machines[name]):
                was = step.conditions_on(name)
                times = map(shop.units.amount, (duration, was.setup))
                terms = [*times, "yes" if was.is_outside else None, was.efficiency, was.batch_capacity]
                for need in list(map(_need_cells, was.needs)) or [[]]:
                    yield [step.job, step.id, name, *terms, *need]


def _keeps_former_terms(step: Operation, machine: Machine) -> bool:
    """Its time may also be too short to hold the machine's present lead time."""
    was = step.conditions_on(machine.id)
    present = machine.needs, machine.is_outside, machine.efficiency, machine.batch_capacity
    is_too_short = not was.lead_days and step.durations[machine.id] < was.setup + machine.lead_time
    return is_too_short or present != (was.needs, was.is_outside, was.efficiency, was.batch_capacity)


def _need_cells(need: Need) -> list[Any]:
    names = [None, need.resource] if need.is_skill else [need.resource, None]
    return [*names, need.amount, need.during]
