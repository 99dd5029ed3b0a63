"""A shop's resources, needs, links, attributes and transport, as the rows that they are read from."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from app.formats.spreadsheets.reading.layouts import ATTRIBUTES, LINKS, NEEDS, RESOURCES, TRANSPORT, Layout
from app.formats.spreadsheets.reading.rows.entries import names_as_cell
from app.formats.spreadsheets.writing.cells import Rows
from app.shop.model.conditions import Need
from app.shop.model.machines import Resource
from app.shop.model.shop import Shop
from app.shop.model.work import Job

AsCell = Callable[[int | None], Any]


def link_tables(shop: Shop, jobs: list[Job], time: AsCell) -> list[tuple[Layout, Rows]]:
    """Only those that have rows."""
    resources = [
        [one.id, crew.amount, crew.calendar, one.calendar, "yes" if one.stays else "no", _skills(one)]
        for one in shop.resources.values()
        for crew in one.crews
    ]
    needs = list(_needs(shop, jobs))
    routes = [[route.source, route.target, shop.units.amount(route.duration)] for route in shop.transport]
    attributes = [[job.id, step.id, *one] for job in jobs for step in job.operations for one in step.attributes]
    links = list(_links(shop, jobs, time))
    tables = (RESOURCES, resources), (NEEDS, needs), (LINKS, links), (ATTRIBUTES, attributes), (TRANSPORT, routes)
    return [(layout, rows) for layout, rows in tables if rows]


def _skills(resource: Resource) -> str | None:
    return names_as_cell(resource.skills) if resource.skills else None


def readable_needs(shop: Shop) -> Callable[[Iterable[Need]], list[Need]]:
    """A row with a skill that nobody has had since the first work began could not be read again."""
    skills = {skill for resource in shop.resources.values() for skill in resource.skills_ever}
    return lambda needs: [need for need in needs if not need.is_skill or need.resource in skills]


def _needs(shop: Shop, jobs: list[Job]) -> Iterator[list[Any]]:
    readable = readable_needs(shop)
    owners: list[tuple[str | None, str | None, str | None, tuple[Need, ...]]] = [
        *((job.id, step.id, None, step.own_needs) for job in jobs for step in job.operations),
        *((None, None, machine.id, machine.needs) for machine in shop.machines.values()),
    ]
    for job, step, machine, needs in owners:
        for need in readable(needs):
            if need.is_skill:
                yield [job, step, None, need.amount, need.during, machine, need.resource]
            else:
                yield [job, step, need.resource, need.amount, need.during, machine]


def _links(shop: Shop, jobs: list[Job], time: AsCell) -> Iterator[list[Any]]:
    listed = {job.id for job in jobs}
    for job in jobs:
        yield from ([job.id, None, other] for other in job.after if other in listed)
        for step in job.operations:
            if links := step.links:
                yield from ([job.id, step.id, *other] for other in links.after if other[0] in listed)
                max_wait = None if links.max_wait is None else shop.units.amount(links.max_wait)
                own = [shop.units.amount(links.wait) or None, time(links.release), links.pass_on, max_wait]
                if any(value is not None for value in own):
                    yield [job.id, step.id, None, None, *own]
