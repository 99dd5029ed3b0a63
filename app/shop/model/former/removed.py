"""What was removed from the plant stays in the shop, as past work still names it."""

from dataclasses import replace
from typing import NamedTuple

from app.shop.model.machines import Resource
from app.shop.model.routings.stored import NO_LINKS
from app.shop.model.routings.whole import all_templates
from app.shop.model.shop import Shop


class User(NamedTuple):
    kind: str
    name: str


def present_plant(shop: Shop) -> Shop:
    """Returns the shop without what was removed. It shares its parts with the shop."""
    return replace(
        shop,
        machines={name: one for name, one in shop.real_machines.items() if not one.is_removed},
        resources={name: one for name, one in shop.resources.items() if not one.is_removed},
        calendars={name: one for name, one in shop.calendars.items() if not one.is_removed},
    )


def with_the_plant_it_needs(shop: Shop) -> Shop:
    """Returns the shop with only so much of what was removed as its orders name, or as was there when they began."""
    steps = shop.operations()
    named = {name for step in steps for name in step.durations}
    templates = [step for job in shop.jobs.values() for step in all_templates(job)]
    named |= {name for step in templates for name, _ in step.times.machines}
    named |= {name for change in shop.hours_changes for name in change.machines or ()}
    named |= {end for route in shop.transport for end in (route.source, route.target)}
    kept = replace(
        shop, machines={name: one for name, one in shop.machines.items() if not one.is_removed or name in named}
    )
    needed = set(resources_in_use(kept))
    needed |= {need.resource for step in steps for need in step.all_needs if not need.is_skill}
    needed |= {name for step in steps if step.reports for report in step.reports.in_order() for name in report.who}
    needed |= {need.resource for step in templates for need in (step.links or NO_LINKS).needs if not need.is_skill}
    needed |= {name for change in shop.hours_changes for name in change.resources}
    first_work = shop.first_work
    resources = [_as_it_has_been_since(first_work, one) for one in shop.resources.values()]
    kept.resources = {one.id: one for one in resources if not one.is_removed or one.id in needed}
    versions = [version for one in kept.resources.values() for _, version in one.former]
    in_use = set(calendars_in_use(kept))
    in_use |= {name for crews, calendar in versions for name in (calendar, *(crew.calendar for crew in crews))}
    kept.calendars = {name: one for name, one in shop.calendars.items() if not one.is_removed or name in in_use}
    return kept


def _as_it_has_been_since(time: int, resource: Resource) -> Resource:
    former = tuple((until, version) for until, version in resource.former if until > time)
    former_skills = tuple((until, skills) for until, skills in resource.former_skills if until > time)
    return replace(resource, former=former, former_skills=former_skills)


def resources_in_use(shop: Shop) -> dict[str, User]:
    """Returns, for each resource, a machine that needs it."""
    machines = shop.machines.values()
    return {need.resource: User("machine", one.id) for one in machines for need in one.needs if not need.is_skill}


def calendars_in_use(shop: Shop) -> dict[str | None, User]:
    """Returns, for each calendar, something that keeps its hours."""
    users: dict[str | None, User] = {shop.defaults.get("overtime_calendar"): User("the default", "overtime_calendar")}
    for resource in shop.resources.values():
        names = [resource.calendar, *(crew.calendar for crew in resource.crews)]
        users |= dict.fromkeys(names, User("resource", resource.id))
    return users | {machine.calendar: User("machine", machine.id) for machine in shop.machines.values()}
