"""A calendar is added, or has other shifts or holidays from some time on."""

from dataclasses import replace
from typing import Any, Literal

from pydantic import Field

from app.errors import InvalidError
from app.messages.warnings import Warn
from app.shop.events.base import Change, Event
from app.shop.model import limits
from app.shop.model.worktime.calendars import Calendar, rules_until
from app.shop.model.worktime.spans import FOREVER, clipped, merged
from app.shop.requests.bodies import Closures, Shifts
from app.shop.requests.equipment import read_closed, read_weekly
from app.shop.requests.fields import Id, Request, Time
from app.shop.requests.routing.needs import all_unmet_needs


class CalendarFields(Request):
    weekly: Shifts | None = Field(None, description="Null: always open")
    closed: Closures | None = None
    since: Time | None = Field(None, alias="from", description="Default: `at`")

    def set_calendar(self, change: Change, name: str, place: str) -> None:
        shop = change.shop
        if not self.names("weekly") and not self.names("closed"):
            raise InvalidError.at(place, "name at least one of `weekly` and `closed`")
        since = shop.units.instant(self.since, f"{place}/from") if self.since else change.at
        calendar = shop.calendars.get(name)
        if calendar is None:
            calendar, since = Calendar(), -FOREVER
        if self.names("weekly"):
            former = rules_until(calendar.former, calendar.weekly, since)
            weekly = read_weekly(name, self.weekly, place)
            is_as_before = former and former[-1][1] == weekly
            calendar = replace(calendar, weekly=weekly, former=former[:-1] if is_as_before else former)
        if self.names("closed"):
            past = clipped(calendar.closed, shop.forgotten_before, since)
            coming = clipped(read_closed(name, self.closed or (), shop.units, place), since, FOREVER)
            calendar = replace(calendar, closed=tuple(merged([*past, *coming])))
        shop.calendars = {**shop.calendars, name: replace(calendar, is_removed=False)}
        if len(shop.calendars) > limits.CALENDARS:
            raise InvalidError.at(place or "/calendar", f"a shop may have {limits.CALENDARS} calendars (the limit)")
        if max(len(calendar.closed), len(calendar.former)) > limits.CLOSURES:
            fault = f"a calendar may have {limits.CLOSURES:,} closures and changes (the limit)"
            raise InvalidError.at(f"{place}/closed", fault)


class CalendarChange(CalendarFields, Event):
    type: Literal["calendar_change"]
    calendar: Id

    tells_null_from_absent = True

    def apply(self, change: Change) -> None:
        shop = change.shop
        if self.calendar not in shop.calendars:
            change.warnings.add(Warn.NEW_CALENDAR(calendar=self.calendar))
        unmet_before = all_unmet_needs(shop)
        self.set_calendar(change, self.calendar, "")
        for subject, fault in all_unmet_needs(shop).items():
            if subject not in unmet_before:  # Shifts are changed one calendar at a time, so the next may mend it.
                change.warnings.add(Warn.UNMET_NEED(reason=fault))

    def history_line(self) -> dict[str, Any]:
        return {"calendar": self.calendar}
