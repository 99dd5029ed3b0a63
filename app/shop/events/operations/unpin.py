"""A pinned operation is set free."""

from typing import Literal

from app.shop.events.base import Change
from app.shop.events.operations.base import OperationEvent


class Unpinning(OperationEvent):
    type: Literal["unpin"]

    def apply(self, change: Change) -> None:
        operation = self.operation_in(change.shop)
        if operation.pin is None:
            change.warnings.append(f"{operation.name} was not pinned")
        operation.pin = operation.lapsed_pin = None
