"""Maintenance, a holiday, or somebody off sick."""

from typing import Literal

from pydantic import Field

from app.shop.events.base import Change
from app.shop.events.hours.base import HoursEvent
from app.shop.requests.fields import Amount, Text


class Closure(HoursEvent):
    type: Literal["closure"]
    amount: Amount | None = Field(None, description="How many of each resource are away. Default: all")
    reason: Text | None = None

    def apply(self, change: Change) -> None:
        self.add_to(change.shop, is_open=False, amount=self.amount, reason=self.reason, losses=change.losses)
