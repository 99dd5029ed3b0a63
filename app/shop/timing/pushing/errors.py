"""The findings that make the flow begin again."""

from app.shop.model.work import Operation, Placement


class BrokenPinError(Exception):
    """A pinned start cannot be kept. The caller releases the pin, or refuses the decision."""

    def __init__(self, operation: Operation, reason: str) -> None:
        super().__init__(f"{operation.name} cannot keep its pinned start: {reason}")
        self.operation = operation
        self.reason = reason


class HoldsOnError(Exception):
    """Interrupted work keeps a tool that work with an earlier turn was given, so its claim must come first."""

    def __init__(self, operation: Operation, place: Placement) -> None:
        self.operation = operation
        self.place = place


class LoadsChangedError(Exception):
    """A report bears on which steps share an oven, or on a load's turn. Those are worked out only afresh."""
