"""What a closure and overtime share."""

from typing import Any

from app.shop.events.base import Event
from app.shop.requests.hours import HoursFields


class HoursEvent(HoursFields, Event):
    def history_line(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude=set(Event.model_fields), exclude_none=True)
