"""The shapes in which a shop's parts are read back. Each can be posted again as it is."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from app.shop.requests.bodies import Weekday

During = Literal["all", "setup", "run"]
ByMachine = float | dict[str, float]

ShiftView = TypedDict("ShiftView", {"days": list[Weekday], "from": str, "to": str})
LaterShiftsView = TypedDict("LaterShiftsView", {"from": str, "weekly": list[ShiftView] | None})
RuleView = TypedDict("RuleView", {"from": str, "to": str, "duration": float})
ChangeoverView = TypedDict("ChangeoverView", {"from": str, "to": str, "duration": float, "attribute": NotRequired[str]})


class ClosedView(TypedDict):
    start: str
    end: str


class CalendarView(TypedDict):
    weekly: list[ShiftView] | None
    closed: list[ClosedView]
    changes: NotRequired[list[LaterShiftsView]]


class HoursChangeView(ClosedView):
    type: Literal["overtime", "closure"]
    machines: NotRequired[list[str]]
    resources: NotRequired[list[str]]
    amount: NotRequired[float]
    reason: NotRequired[str]


class NeedBody(TypedDict):
    resource: NotRequired[str]
    skill: NotRequired[str]
    amount: float
    during: During


class SettingView(TypedDict):
    family: NotRequired[str]
    attributes: NotRequired[dict[str, str]]


class MachineView(TypedDict):
    id: str
    groups: list[str]
    calendar: str | None
    setups: list[ChangeoverView]
    set_up_for: NotRequired[SettingView]  # until work begins on it
    needs: NotRequired[list[NeedBody]]
    outside: NotRequired[bool]
    lead_time: NotRequired[float]
    lead_days: NotRequired[float]
    efficiency: NotRequired[float]
    batch_capacity: NotRequired[float]


class CrewView(TypedDict):
    amount: float
    calendar: str | None


class ResourceView(TypedDict):
    id: str
    capacity: float | list[CrewView]
    calendar: str | None
    stays: bool
    skills: NotRequired[list[str]]


class AwaitedView(TypedDict):
    job: str
    operation: NotRequired[str]


class TimesView(TypedDict):
    machines: dict[str, float]
    per_unit: NotRequired[ByMachine]
    setup: NotRequired[ByMachine]


class UseBody(TypedDict):
    material: str
    quantity: NotRequired[float]
    per_unit: NotRequired[float]


class MaterialBody(TypedDict):
    id: str
    stock: float
    time_to_buy: NotRequired[float]
    details: NotRequired[dict[str, str]]


class PurchaseBody(TypedDict):
    id: str
    material: str
    quantity: float
    expected: str


class OperationBody(TypedDict):
    id: str
    machines: NotRequired[dict[str, float]]  # A gate has `awaits` and a `duration` instead.
    awaits: NotRequired[str]
    group: NotRequired[str]  # Only in a product, and with a `duration`.
    duration: NotRequired[float]
    per_unit: NotRequired[ByMachine]
    setup: NotRequired[ByMachine]
    after: list[str | AwaitedView]
    family: str | None
    attributes: NotRequired[dict[str, str]]
    pausable: bool
    lead_days: NotRequired[ByMachine]
    size: NotRequired[float]
    parallel: NotRequired[bool]
    needs: NotRequired[list[NeedBody]]
    uses: NotRequired[list[UseBody]]
    wait: NotRequired[float]
    max_wait: NotRequired[float]
    pass_on: NotRequired[float]
    release: NotRequired[str]
    chance: NotRequired[float]
    details: NotRequired[dict[str, str]]


class RoutingBody(TypedDict):
    id: str
    operations: list[OperationBody]


class ProductBody(TypedDict):
    id: str
    operations: NotRequired[list[OperationBody]]  # It has these or the next, as an order does.
    routings: NotRequired[list[RoutingBody]]


class JobBody(ProductBody):
    release: str
    due: str | None
    weight: float
    quantity: NotRequired[float]
    details: NotRequired[dict[str, str]]
    after: NotRequired[list[str]]
    hold: NotRequired[bool]
    makes: NotRequired[str]
    product: NotRequired[str]
    routing: NotRequired[str]
