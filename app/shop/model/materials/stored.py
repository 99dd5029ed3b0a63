"""The records that a shop keeps of its materials. Quantities are in each material's own unit."""

from collections.abc import Mapping
from typing import NamedTuple


class Material(NamedTuple):
    """What is free at any later time follows from its last count and the flows since."""

    stock: float = 0
    counted_at: int | None = None  # With None, the shop's `stock_listed_at`. So a list changes only what differs.
    time_to_buy: int | None = None
    details: Mapping[str, str] | None = None


class Purchase(NamedTuple):
    material: str
    quantity: float  # What is still on order. With 0 it is closed, and is kept for a while for late news of it.
    expected: int
    promised: int  # The first date that it had.
    is_overdue: bool = False  # It was said to be on order after its date.
    is_assumed: bool = False  # It was assumed to have come when the shop began to report its progress.
    decided_at: int = 0  # No older list may change it.
    receipts: tuple[tuple[int, float], ...] = ()  # Each time and quantity, since the last list.


class Move(NamedTuple):
    """A flow since the last count that nothing else in the shop shows: a receipt, or one of an order that has left."""

    at: int
    quantity: float  # It is negative for what was taken.
    job: str | None = None


class Use(NamedTuple):
    material: str
    quantity: float = 0
    per_unit: float | None = None


class Bill(NamedTuple):
    """What a step takes from stock."""

    uses: tuple[Use, ...] = ()
    taken: tuple[Use, ...] | None = None  # What it did take, if its order or its `uses` have changed since it began.
    not_before: int = 0  # A count has found that it had not started any sooner.
