"""Extra open time. It outranks the calendar and earlier closures, but not a breakdown."""

from typing import Literal

from pydantic import Field

from app.shop.events.base import Change
from app.shop.events.hours.base import HoursEvent
from app.shop.requests.fields import Amount


class Overtime(HoursEvent):
    type: Literal["overtime"]
    amount: Amount | None = Field(None, description="How many more of each resource come. Default: its largest crew")

    def apply(self, change: Change) -> None:
        self.add_to(change.shop, is_open=True, amount=self.amount, losses=change.losses)
