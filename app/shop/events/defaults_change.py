"""The shop's defaults are replaced. The run that this starts is the first to use them."""

from typing import Any, Literal

from app.shop.events.base import Change, Event
from app.shop.requests.bodies import SolveRequest
from app.shop.requests.defaults import set_defaults


class DefaultsChange(Event):
    type: Literal["defaults_change"]
    defaults: SolveRequest

    def apply(self, change: Change) -> None:
        set_defaults(change.shop, self.defaults)

    def history_line(self) -> dict[str, Any]:
        return {"defaults": self.defaults.named()}

    def committing_field(self) -> str | None:
        return "defaults.commit" if self.defaults.commit else super().committing_field()
