"""Extra open time. It outranks the calendar and earlier closures, but not a breakdown."""

from typing import Literal

from app.shop.events.base import Change
from app.shop.events.hours.base import HoursEvent


class Overtime(HoursEvent):
    type: Literal["overtime"]

    def apply(self, change: Change) -> None:
        self.add_to(change.shop, is_open=True, losses=change.losses)
