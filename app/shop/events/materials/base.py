"""What the events about materials share."""

from app.shop.events.base import Change, Event
from app.shop.model.materials.ledger import Ledger
from app.shop.model.shop import Shop


class MaterialEvent(Event):
    """A plant has thousands of materials that no open work uses. News of those makes no version and starts no run."""

    tells_null_from_absent = True

    def change_materials(self, change: Change) -> None:
        raise NotImplementedError

    def apply(self, change: Change) -> None:
        change.floor.slide()
        before = what_plans_go_by(change.shop)
        self.change_materials(change)
        if not self.is_fact:
            change.floor.replan(change.past)
        change.is_empty = what_plans_go_by(change.shop) == before

    def retime(self, change: Change) -> None:
        """`apply` has done so, to learn whether the event matters."""


def what_plans_go_by(shop: Shop) -> object:
    return Ledger(shop).prospects(), [(step.placement, step.uses) for step in shop.operations()]
