"""The shapes of replies about materials."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from app.shop.model.materials.ledger import SourceKind


class Source(TypedDict):
    kind: SourceKind
    id: NotRequired[str]  # of the purchase, or of the order that makes it
    at: NotRequired[str]  # when it is expected, unless it is in stock or its order has no end
    awaited: NotRequired[bool]  # It is not there yet.
    overdue: NotRequired[bool]
    assumed: NotRequired[bool]  # It is there only because its date has come.


UseView = TypedDict("UseView", {"material": str, "quantity": float, "from": Source})
# Where an order gets a material from, or the last of it. With None, nothing covers it or the order has no place.
Allotment = TypedDict("Allotment", {"job": str, "material": str, "from": Source | None, "previous_from": Source | None})


class Shortage(TypedDict):
    material: str
    quantity: float
    needed_by: str
    order_by: str | None  # None with no `time_to_buy`
    jobs: list[str]


class Shortages(TypedDict):
    shortages: list[Shortage]


class OnOrder(TypedDict):
    id: str
    quantity: float
    expected: str
    state: Literal["expected", "overdue", "assumed"]  # The last is taken to have come, but nobody has said so.


class MaterialRow(TypedDict):
    id: str
    stock: float  # What is free now. It is negative if more was taken than there was.
    counted_at: str
    needs_count: bool  # Work was reported to start with more than there was.
    wanted: float  # by the work that has not started
    on_order: float
    to_be_made: float
    short: float
    waiting_jobs: int  # How many orders need some that is not there yet.
    has_overdue: bool
    time_to_buy: float | None
    details: dict[str, str]


class Flow(TypedDict):
    at: str | None  # None for work that has no place
    quantity: float  # negative for what is taken
    stock: float | None  # afterwards
    job: NotRequired[str]
    operation: NotRequired[str]
    sources: list[Source]  # For a take, where it comes from.


class MaterialPage(TypedDict):
    materials: list[MaterialRow]
    total: int  # all that the shop knows
    next: str | None


class MaterialView(MaterialRow):
    purchases: list[OnOrder]
    flows: list[Flow]  # from now on
    later_flows: int  # How many more there are.
