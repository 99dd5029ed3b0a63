"""The shapes of the reply about remedies."""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict

from app.messages.message import Message
from app.shop.views.shapes import Reason

RemedyKind = Literal["priority", "overtime", "split", "expedite", "due_date"]


class Delay(TypedDict):
    job: str
    by: float


class Promise(TypedDict):
    job: str
    due: str
    can_be_saved: bool  # By one of the other remedies.
    reason: Reason


class Chase(TypedDict):
    purchase: str
    material: str
    expected: str
    needed_by: str  # The latest date that would do.


class RemedyView(TypedDict):
    kind: RemedyKind
    events: list[dict[str, Any]]
    overtime: float
    saved: list[str]
    newly_late: list[str]
    later: list[Delay]  # The orders that were late already, and would end later still.
    edits: int
    on_time_chance: NotRequired[dict[str, float]]  # Under `delivery`, of each order that it saves.
    promises: list[Promise]  # Only for `due_date`.
    purchases: NotRequired[list[Chase]]  # For `expedite`.


class Remedies(TypedDict):
    remedies: list[RemedyView]
    notes: list[str]
    messages: list[Message]
