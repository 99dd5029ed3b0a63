"""What a closure and overtime share."""

from typing import Annotated, Any

from pydantic import Field

from app.errors import InvalidError, pointer
from app.shop.events.base import Event
from app.shop.model import limits
from app.shop.model.calendars import HoursChange
from app.shop.model.durations import Durations
from app.shop.model.shop import Shop
from app.shop.requests.fields import Id, Time

Names = Annotated[list[Id], Field(max_length=limits.MACHINES, fail_fast=True)]


class HoursEvent(Event):
    start: Time
    end: Time
    machines: Names | None = Field(None, description="Machines or groups. With neither list, every machine")
    resources: Names | None = None

    def add_to(self, shop: Shop, *, is_open: bool, amount: float | None = None, reason: str | None = None) -> None:
        start, end = shop.units.instant(self.start, "/start"), shop.units.instant(self.end, "/end")
        if end <= start:
            raise InvalidError.at("/end", "`end` must lie after `start`")
        for number, name in enumerate(self.resources or ()):
            if name not in shop.resources:
                raise InvalidError.at(pointer("resources", number), f"there is no resource {name}")
        if len(shop.hours_changes) == limits.CLOSURES:
            raise InvalidError.at("", f"a shop may have {limits.CLOSURES:,} closures and overtimes (the limit)")
        resources = tuple(dict.fromkeys(self.resources or ()))
        shop.hours_changes += (HoursChange(start, end, is_open, self._machines(shop), resources, amount, reason),)

    def _machines(self, shop: Shop) -> tuple[str, ...] | None:
        if self.machines is None and self.resources is None:
            return None
        if not self.machines and not self.resources:
            raise InvalidError.at("/machines", "the lists are empty; for every machine, leave them out")
        groups, found = Durations(shop).groups, []
        for number, name in enumerate(self.machines or ()):
            if name not in shop.machines and name not in groups:
                raise InvalidError.at(pointer("machines", number), f"there is no machine {name}")
            found += [name] if name in shop.machines else groups[name]
        return tuple(dict.fromkeys(found))

    def history_line(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude=set(Event.model_fields), exclude_none=True)
