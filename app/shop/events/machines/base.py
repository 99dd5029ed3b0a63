"""What the facts about one machine share."""

from typing import Any

from app.shop.events.base import Event
from app.shop.requests.fields import Id


class MachineFact(Event):
    machine: Id

    is_fact = True

    def history_line(self) -> dict[str, Any]:
        return {"machine": self.machine}
