"""A closure or overtime: its fields, and their checks."""

from typing import Annotated

from pydantic import Field

from app.errors import InvalidError, pointer, refuse_or_lose
from app.shop.model import limits
from app.shop.model.durations import Durations
from app.shop.model.shop import Shop
from app.shop.model.worktime.calendars import HoursChange
from app.shop.requests.fields import Id, Request, Time

Names = Annotated[list[Id], Field(max_length=limits.MACHINES, fail_fast=True)]


class HoursFields(Request):
    start: Time
    end: Time
    machines: Names | None = Field(None, description="Machines or groups. With neither list, every machine")
    resources: Names | None = None

    def add_to(
        self,
        shop: Shop,
        *,
        is_open: bool,
        amount: float | None = None,
        reason: str | None = None,
        place: str = "",
        losses: list[str] | None = None,
    ) -> None:
        if amount is not None and not self.resources:
            kind = "overtime" if is_open else "closure"
            raise InvalidError.at(f"{place}/amount", f"`amount` counts resources, and this {kind} names none")
        start, end = shop.units.instant(self.start, f"{place}/start"), shop.units.instant(self.end, f"{place}/end")
        if end <= start:
            raise InvalidError.at(f"{place}/end", "`end` must lie after `start`")
        for number, name in enumerate(self.resources or ()):
            if name not in shop.resources:
                refuse_or_lose(place + pointer("resources", number), f"there is no resource {name}", losses)
        if len(shop.hours_changes) == limits.CLOSURES:
            raise InvalidError.at(place, f"a shop may have {limits.CLOSURES:,} closures and overtimes (the limit)")
        machines = self._machines(shop, place, losses)
        resources = tuple(name for name in dict.fromkeys(self.resources or ()) if name in shop.resources)
        if machines is None or machines or resources:
            change = HoursChange(start, end, is_open, machines, resources, amount if resources else None, reason)
            shop.hours_changes += (change,)

    def _machines(self, shop: Shop, place: str, losses: list[str] | None) -> tuple[str, ...] | None:
        if self.machines is None and self.resources is None:
            return None
        if not self.machines and not self.resources:
            raise InvalidError.at(f"{place}/machines", "the lists are empty; for every machine, leave them out")
        groups, found = Durations(shop).groups, []
        for number, name in enumerate(self.machines or ()):
            if name not in shop.machines and name not in groups:
                refuse_or_lose(place + pointer("machines", number), f"there is no machine {name}", losses)
            found += [name] if name in shop.machines else groups.get(name, [])
        return tuple(dict.fromkeys(found))
