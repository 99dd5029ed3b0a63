"""Products, machines, resources and calendars leave the plant. What is still needed cannot."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from pydantic import Field

from app.errors import InvalidError, pointer, refuse_or_lose
from app.shop.events.base import Change
from app.shop.events.machines.refitting import withdraw
from app.shop.model import limits
from app.shop.model.former.removed import User, calendars_in_use, present_plant, resources_in_use
from app.shop.model.former.templates import products_stranded_by, remove_machines_from_templates, templates_in_use
from app.shop.model.machines import MachineReport
from app.shop.model.routings.stored import NO_LINKS
from app.shop.model.worktime.calendars import rules_until
from app.shop.requests.fields import Id, Request


class Removals(Request):
    calendars: list[Id] = Field([], max_length=limits.CALENDARS, fail_fast=True)
    resources: list[Id] = Field([], max_length=limits.RESOURCES, fail_fast=True)
    machines: list[Id] = Field([], max_length=limits.MACHINES, fail_fast=True)
    products: list[Id] = Field([], max_length=limits.PRODUCTS, fail_fast=True, description="Orders keep their copies")

    def carry_out(self, change: Change) -> None:
        plant = present_plant(change.shop)
        gone = dict(_known(change, "product", self.products, plant.products))
        change.shop.products = {name: one for name, one in plant.products.items() if name not in gone}
        _remove_machines(change, dict(_known(change, "machine", self.machines, plant.machines)))
        for name, place in _known(change, "resource", self.resources, plant.resources):
            _remove_resource(change, name, place)
        for name, place in _known(change, "calendar", self.calendars, plant.calendars):
            _remove_calendar(change, name, place)


def _known(change: Change, kind: str, names: Sequence[str], existing: Collection[str]) -> Iterator[tuple[str, str]]:
    """Yields each name with its place in the event."""
    for number, name in enumerate(names):
        place = pointer("remove", f"{kind}s", number)
        if name in existing:
            yield name, place
        else:
            refuse_or_lose(place, f"there is no {kind} {name}", change.losses)


def _remove_machines(change: Change, places: dict[str, str]) -> None:
    if not places:
        return
    shop = change.shop
    for step in shop.operations():
        place = step.last_place
        if place and place.machine in places and change.is_under_way(step) and not shop.has_ended(step, step.placement):
            detail = f"machine {place.machine} cannot be removed before {step.name} is finished there"
            values = {"machine": place.machine, "job": step.job}
            raise InvalidError.at(places[place.machine], detail, "machine_at_work", **values)
    for product, name in products_stranded_by(shop, places):
        raise _still_needed("machine", name, User("product", product), places[name])
    remove_machines_from_templates(shop, places)
    withdraw(change, places)
    for name in places:
        machine = shop.machines[name]
        earlier = (report for report in machine.reports if report.at <= shop.clock)
        machine.reports = (*earlier, MachineReport(shop.clock, is_up=False))
        machine.is_removed = True


def _remove_resource(change: Change, name: str, place: str) -> None:
    shop = change.shop
    users = resources_in_use(present_plant(shop))
    for step in shop.operations():
        if not step.dropped and not change.is_under_way(step):
            users |= {need.resource: User("job", step.job) for need in step.own_needs if not need.is_skill}
    for user, template in templates_in_use(shop):
        users |= {need.resource: user for need in (template.links or NO_LINKS).needs if not need.is_skill}
    if name in users:
        raise _still_needed("resource", name, users[name], place)
    old = shop.resources[name]
    former_skills = rules_until(old.former_skills, old.skills, shop.clock) if old.skills else old.former_skills
    shop.resources = {**shop.resources, name: replace(old, skills=(), former_skills=former_skills, is_removed=True)}


def _remove_calendar(change: Change, name: str, place: str) -> None:
    shop = change.shop
    if user := calendars_in_use(present_plant(shop)).get(name):
        raise _still_needed("calendar", name, user, place)
    shop.calendars = {**shop.calendars, name: replace(shop.calendars[name], is_removed=True)}


def _still_needed(kind: str, name: str, user: User, place: str) -> InvalidError:
    detail = f"{kind} {name} cannot be removed, as {user.kind} {user.name} needs it"
    return InvalidError.at(place, detail, "still_needed", name=name, by_kind=user.kind, by=user.name)
