"""A calendar is added, or has other shifts or holidays from some time on."""

from dataclasses import replace
from typing import Any, Literal

from pydantic import Field

from app.errors import InvalidError
from app.shop.events.base import Change, Event
from app.shop.model import limits
from app.shop.model.calendars import Calendar, rules_until
from app.shop.model.spans import FOREVER, clipped, merged
from app.shop.requests.bodies import Closures, Shifts
from app.shop.requests.equipment import read_closed, read_weekly
from app.shop.requests.fields import Id, Time
from app.shop.requests.routing.links import unmet_needs


class CalendarChange(Event):
    type: Literal["calendar_change"]
    calendar: Id
    weekly: Shifts | None = Field(None, description="Null: always open")
    closed: Closures | None = None
    since: Time | None = Field(None, alias="from", description="Default: `at`")

    tells_null_from_absent = True

    def apply(self, change: Change) -> None:
        shop, name = change.shop, self.calendar
        if not self.names("weekly") and not self.names("closed"):
            raise InvalidError.at("", "name at least one of `weekly` and `closed`")
        since = shop.units.instant(self.since, "/from") if self.since else change.at
        calendar = shop.calendars.get(name)
        if calendar is None:
            calendar, since = Calendar(), -FOREVER
            change.warnings.add(f"calendar {name} is new; give it to a machine with a machine_change")
        if self.names("weekly"):
            weekly, former = read_weekly(name, self.weekly, ""), rules_until(calendar.former, calendar.weekly, since)
            is_as_before = former and former[-1][1] == weekly
            calendar = replace(calendar, weekly=weekly, former=former[:-1] if is_as_before else former)
        if self.names("closed"):
            closed = clipped(read_closed(name, self.closed or (), shop.units, ""), since, FOREVER)
            calendar = replace(
                calendar, closed=tuple(merged([*clipped(calendar.closed, shop.forgotten_before, since), *closed]))
            )
        unmet_before = unmet_needs(shop, shop.operations())
        shop.calendars = {**shop.calendars, name: calendar}
        for step, fault in unmet_needs(shop, shop.operations()).items():
            if step not in unmet_before:  # Shifts are changed one calendar at a time, so the next event may mend it.
                change.warnings.add(f"with these shifts, {fault}", kind="unmet need")
        if len(shop.calendars) > limits.CALENDARS:
            raise InvalidError.at("/calendar", f"a shop may have {limits.CALENDARS} calendars (the limit)")
        if max(len(calendar.closed), len(calendar.former)) > limits.CLOSURES:
            raise InvalidError.at(
                "/closed", f"a calendar may have {limits.CLOSURES:,} closures and changes (the limit)"
            )

    def history_line(self) -> dict[str, Any]:
        return {"calendar": self.calendar}
