"""Maintenance, a holiday, or somebody off sick."""

from dataclasses import replace
from typing import Literal

from pydantic import Field

from app.errors import InvalidError, refuse_or_lose
from app.shop.events.base import Change
from app.shop.events.hours.base import HoursEvent
from app.shop.model import limits
from app.shop.model.opening import hours_by
from app.shop.model.worktime.calendars import HoursChange
from app.shop.requests.fields import Amount, Id, Text


class Closure(HoursEvent):
    type: Literal["closure"]
    amount: Amount | None = Field(None, description="How many of each resource are away. Default: all")
    shift: Id | None = Field(None, description="A calendar. It holds only within those hours, as for one person")
    reason: Text | None = None

    def apply(self, change: Change) -> None:
        shop = change.shop
        earlier = shop.hours_changes
        self.add_to(shop, is_open=False, amount=self.amount, reason=self.reason, losses=change.losses)
        if self.shift is not None and len(shop.hours_changes) > len(earlier):
            shop.hours_changes = (*earlier, *_within_shift(change, shop.hours_changes[-1], self.shift))
        if len(shop.hours_changes) > limits.CLOSURES:
            raise InvalidError.at("/end", f"a shop may have {limits.CLOSURES:,} closures and overtimes (the limit)")


def _within_shift(change: Change, whole: HoursChange, shift: str) -> list[HoursChange]:
    shop = change.shop
    if shift not in shop.calendars:
        refuse_or_lose("/shift", f"there is no calendar {shift}", change.losses)
        return []
    if whole.end - whole.start > limits.YEAR:
        raise InvalidError.at("/end", "a closure within a `shift` may last a year at most")
    windows = hours_by(shop.calendars[shift], shop.units.timezone).windows(whole.start, whole.end)
    if not windows:
        refuse_or_lose("/shift", f"nobody works the shift {shift} in that time", change.losses)
    return [replace(whole, start=start, end=end) for start, end in windows]
