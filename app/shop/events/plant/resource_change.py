"""A resource is added, or described anew."""

from dataclasses import replace
from typing import Any, Literal

from app.errors import InvalidError
from app.shop.events.base import Change, Event
from app.shop.model import limits
from app.shop.model.shop import Shop
from app.shop.model.worktime.calendars import rules_until
from app.shop.requests.bodies import ResourceRequest
from app.shop.requests.equipment import read_resource
from app.shop.requests.routing.needs import all_unmet_needs


class ResourceChange(Event):
    type: Literal["resource_change"]
    resource: ResourceRequest

    def apply(self, change: Change) -> None:
        unmet_before = all_unmet_needs(change.shop)
        old = change.shop.resources.get(self.resource.id)
        set_resource(change.shop, self.resource, "/resource")
        for subject, fault in all_unmet_needs(change.shop).items():
            if subject not in unmet_before and not change.is_replayed:
                field = "skills" if old and set(old.skills) - set(self.resource.skills) else "capacity"
                raise InvalidError.at(f"/resource/{field}", fault)

    def history_line(self) -> dict[str, Any]:
        return {"resource": self.resource.id}


def set_resource(shop: Shop, request: ResourceRequest, place: str) -> None:
    """It holds from the clock on."""
    new = read_resource(shop, request, place)
    if old := shop.resources.get(new.id):
        was = old.crews, old.calendar
        former = old.former if was == (new.crews, new.calendar) else rules_until(old.former, was, shop.clock)
        keeps_skills = set(old.skills) == set(new.skills)
        former_skills = old.former_skills if keeps_skills else rules_until(old.former_skills, old.skills, shop.clock)
        new = replace(new, former=former, former_skills=former_skills)
    elif new.skills:  # A newcomer could not have helped with the work that has been done.
        new = replace(new, former_skills=((shop.clock, ()),))
    shop.resources = {**shop.resources, new.id: new}
    if len(shop.resources) > limits.RESOURCES:
        raise InvalidError.at(place, f"a shop may have {limits.RESOURCES:,} resources (the limit)")
