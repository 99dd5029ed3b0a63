"""The shapes of the machines' lists."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from app.shop.views.shapes import Step


class Line(Step):
    """All that a paper says of one step."""

    start: str  # of its changeover, if it has one
    end: str
    details: dict[str, str]  # its order's, and its own
    quantity: NotRequired[float]
    is_rest: NotRequired[bool]  # It goes on after a pause.
    load: NotRequired[int]  # An oven's loads are numbered from the top of its list.
    who: NotRequired[list[str]]


MarkCode = Literal[
    "new", "from_machine", "beyond_paper", "other_place", "other_load", "other_quantity", "other_details",
    "other_people", "other_day", "other_time",
]  # fmt: skip


class Mark(TypedDict):
    code: MarkCode
    machine: NotRequired[str]  # whose paper has it
    was: NotRequired[Line]


class MarkedLine(Line):
    marks: list[Mark]


class TakenOff(Step):
    code: Literal["cancelled", "on_hold", "blocked", "to_machine", "done_elsewhere", "later"]
    machine: NotRequired[str]
    start: NotRequired[str]


class Handout(TypedDict):
    version: int
    at: str
    to: str | None
    by: str | None


class MachineList(TypedDict):
    machine: str
    holds: Handout | None
    change: Literal["not_handed_out", "changed", "retimed", "none"]
    lines: list[MarkedLine]
    taken_off: list[TakenOff]


class MachineLists(TypedDict):
    """`revision`, `at` and `to` name just these lists, to export them or hand them out."""

    version: int
    revision: int
    at: str
    to: str | None
    lists: list[MachineList]
