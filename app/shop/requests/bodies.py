"""A shop as its client describes it."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, StrictBool, StrictFloat, StrictInt, field_validator, model_validator

from app.shop.model import limits
from app.shop.model.reports import StatusName
from app.shop.model.units import TimeUnit
from app.shop.model.worktime.zones import zone_names
from app.shop.requests.fields import (
    Amount,
    Details,
    Duration,
    Efficiency,
    Id,
    Quantity,
    Request,
    Text,
    Time,
    WallTime,
    one_or_many,
)
from app.shop.requests.materials.bodies import Materials, Purchases, Uses
from app.shop.requests.standing import StandingRequest

ObjectiveName = Literal[
    "makespan", "total_flow_time", "max_workload", "total_workload", "weighted_tardiness", "late_orders", "delivery"
]
FOR_DUE_DATES: set[ObjectiveName] = {"weighted_tardiness", "late_orders", "delivery"}
Stability = Literal["machine", "start", "sequence"]
Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]

SOLVE_DURATIONS = ("tolerance", "decision_time", "notice", "frozen", "overtime_after_shift", "overtime_on_saturday")


class SolveRequest(Request):
    """A field that is null has its usual value, whatever the shop's defaults say."""

    objective: ObjectiveName | None = Field(
        None, description="Default: `delivery` if an open order has a due date, and else `makespan`"
    )
    time_limit: StrictFloat | None = Field(
        None,
        gt=0,
        le=limits.TIME_LIMIT,
        description="Seconds. Default 2, or the most allowed if iterations end the run",
    )
    seed: StrictInt = Field(0, ge=0, le=2**53)
    max_alternatives: StrictInt = Field(12, ge=1, le=limits.ALTERNATIVES)
    algorithm: Literal["djaya", "djaya-paper"] = "djaya"
    iterations: StrictInt | None = Field(None, ge=0, le=limits.ITERATIONS)
    commit: Literal["recommended", "keep"] | None = None
    stability: Stability | None = Field(
        None, description="What counts as a move. Default: `sequence`, an edit to a list; for `djaya-paper`, `machine`"
    )
    tolerance: Duration = 0
    decision_time: Duration | None = Field(None, description="Default: the shop's")
    variation: StrictFloat | None = Field(
        None, ge=0, le=limits.VARIATION, description="The coefficient of variation of true times. Default: learned"
    )
    notice: Duration | None = Field(None, description="A move beyond this much open time has half the price")
    frozen: Duration = Field(0, description="Work within this much open time keeps its machine and its turn")
    edit_cost: StrictFloat | None = Field(
        None, ge=0, le=limits.QUANTITY, description="What a move must save of the objective, to be recommended"
    )
    replan: Literal["auto"] | None = Field(None, description="In `defaults`: a report starts a run once one would pay")
    timing: Literal["early", "just_in_time"] = Field(
        "early", description="Whether orders with a due date start as late as they can"
    )
    overtime_after_shift: Duration = Field("PT4H", description="The most that a remedy adds")
    overtime_on_saturday: Duration = Field("PT8H", description="The most that a remedy adds")
    overtime_calendar: Id | None = Field(None, description="In place of those two: a remedy may use these hours")

    @model_validator(mode="before")
    @classmethod
    def _null_is_usual(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        usual = {name: field.default for name, field in SolveRequest.model_fields.items()}
        return {name: usual.get(name) if value is None else value for name, value in given.items()}

    @field_validator("seed", "max_alternatives", "iterations", mode="before")
    @classmethod
    def _whole(cls, value: Any) -> Any:
        """JSON does not tell 2.0 from 2."""
        return int(value) if isinstance(value, float) and value.is_integer() else value

    def named(self) -> dict[str, Any]:
        """The fields that were given, even if with their default value."""
        return self.model_dump(mode="json", exclude_unset=True)


class RunTerms(SolveRequest):
    """What one run goes by: nothing is left that depends on the shop."""

    objective: ObjectiveName
    stability: Stability
    correction: bool = Field(False, exclude_if=lambda is_one: not is_one)  # It only puts a free machine's list right.


class CrewRequest(Request):
    amount: Amount
    calendar: Id | None = None


class StepName(Request):
    job: Id
    operation: Id | None = Field(None, description="Default: the whole order, also the steps that it gains")


class LoadedStep(Request):
    job: Id
    operation: Id


class NeedRequest(Request):
    resource: Id | None = None
    skill: Id | None = Field(None, description="In place of `resource`: anyone who has it will do")
    amount: Amount = Field(1, description="May be a fraction: one person, two machines")
    during: Literal["all", "setup", "run"] = "all"

    @model_validator(mode="after")
    def _names_one(self) -> Self:
        if (self.resource is None) == (self.skill is None):
            raise ValueError("a need names either a `resource` or a `skill`")
        return self


class RouteRequest(Request):
    source: Id = Field(alias="from", description="A machine, a group or `*`")
    to: Id
    duration: Duration


LeadDays = Annotated[StrictFloat, Field(ge=0, le=limits.LEAD_DAYS)]

if TYPE_CHECKING:
    DaysOutside = float | dict[str, float]
    Awaited = str | StepName
    Rates = float | str | dict[str, float | str]
    Capacity = float | list[CrewRequest]
else:
    DaysOutside = one_or_many(LeadDays, dict[Id, LeadDays])
    Awaited = one_or_many(Id, StepName)
    Rates = one_or_many(Duration, dict[Id, Duration])
    Capacity = one_or_many(Amount, Annotated[list[CrewRequest], Field(min_length=1, max_length=limits.CREWS)])


class ResourceRequest(Request):
    id: Id
    capacity: Capacity = 1
    calendar: Id | None = None
    stays: StrictBool = False
    skills: list[Id] = Field([], max_length=limits.SKILLS, fail_fast=True)


Needs = Annotated[list[NeedRequest], Field(max_length=limits.NEEDS)]

if TYPE_CHECKING:
    StepDetails = str | dict[str, str | None]
else:
    StepDetails = one_or_many(Text, Details)


AttributeValues = Annotated[dict[Id, Id], Field(max_length=limits.ATTRIBUTES, description="Such as colour and size")]
Chance = Annotated[StrictFloat, Field(ge=0, le=1)]


class StepFields(Request):
    machines: dict[Id, Duration] | None = Field(None, description="By machine, or by group")
    group: Id | None = None
    duration: Duration | None = None
    awaits: Id | None = Field(
        None, description="Makes it a gate, such as `approval`: it has a `duration` and no machine"
    )
    after: Annotated[list[Awaited], Field(fail_fast=True)] | None = Field(
        None, description="Default: the previous operation. If it names only other orders, they come on top of that"
    )
    parallel: StrictBool = Field(False, description="It does not wait for the previous operation, unless `after` says")
    family: Id | None = None
    attributes: AttributeValues | None = None
    pausable: StrictBool = True
    size: Amount | None = Field(None, description="Its room in an oven. Default: the job's `quantity`, or 1")
    per_unit: Rates | None = Field(None, description="Time for each of the job's `quantity`, on top of the duration")
    setup: Rates | None = Field(None, description="Working time before the pieces, on top of the duration")
    lead_days: DaysOutside | None = Field(None, description="Working days outside, in place of the machine's lead")
    needs: Needs | None = None
    uses: Uses | None = None
    details: StepDetails | None = Field(None, description="Free text by name. One text alone is its `description`")
    wait: Duration | None = Field(None, description="Elapsed time after its end, as for cooling")
    max_wait: Duration | None = Field(None, description="What follows starts within this elapsed time of its end")
    release: Time | None = Field(None, description="It does not start before then")
    pass_on: StrictFloat | None = Field(None, ge=0, le=1, description="The share after which what follows may start")
    chance: Chance | None = Field(None, description="That it is needed. It is in the plan from 0.5 up")


class OperationRequest(StepFields):
    id: Id
    status: StatusName | None = Field(None, description="How the ERP sees it at the time of the shop or the event")
    quantity_done: Quantity | None = Field(None, description="The good pieces that it has made by then")


Steps = Annotated[list[OperationRequest], Field(min_length=1, max_length=limits.OPERATIONS, fail_fast=True)]


class RoutingRequest(Request):
    id: Id
    operations: Steps


Routings = Annotated[
    list[RoutingRequest],
    Field(min_length=1, max_length=limits.ROUTINGS, description="In place of `operations`: the search chooses one"),
]


class ProductRequest(Request):
    id: Id
    operations: Steps | None = None
    routings: Routings | None = None


class WaysToMakeIt(Request):
    operations: Steps | None = None
    routings: Routings | None = None
    routing: Id | None = Field(None, description="The one of its `routings` that it is on. A run may change that")
    product: Id | None = Field(None, description="With no `operations` or `routings`, it gets a copy of the product's")

    def steps_of(self, routing: str | None) -> list[OperationRequest] | None:
        """Returns what it says of the steps of an order that is on that routing."""
        return next((one.operations for one in self.routings or () if one.id == routing), self.operations)


Weight = Annotated[StrictFloat, Field(ge=0, le=limits.WEIGHT)]
JobNames = Annotated[list[Id], Field(max_length=limits.LINKS, fail_fast=True, description="Jobs that it waits for")]


class JobFields(WaysToMakeIt):
    """For a job that exists: null clears a field, and one that is left out keeps its value."""

    release: Time | None = None
    due: Time | None = None
    weight: Weight | None = None
    quantity: Quantity | None = None
    details: Details | None = None
    after: JobNames | None = None
    makes: Id | None = Field(None, description="The material that its good pieces become when it ends")
    hold: StrictBool | None = Field(None, description="While true, its steps that have not begun are on no list")


def awaited_jobs(job: "JobFields | JobRequest") -> list[str]:
    return [*(job.after or ()), *(name for step in job.operations or () for name in jobs_awaited_by(step))]


def jobs_awaited_by(step: StepFields) -> list[str]:
    return [one.job for one in step.after or () if isinstance(one, StepName)]


class ListedJob(JobFields):
    id: Id


class JobRequest(WaysToMakeIt):
    id: Id
    release: Time | None = None
    due: Time | None = None
    weight: Weight = 1
    quantity: Quantity | None = None
    details: Details | None = None
    after: JobNames | None = None
    makes: Id | None = Field(None, description="The material that its good pieces become when it ends")
    hold: StrictBool = Field(False, description="While true, its steps that have not begun are on no list")


class SetupRequest(Request):
    attribute: Id | None = Field(None, description="It is between values of this attribute. Default: between families")
    source: Id = Field(alias="from")
    to: Id
    duration: Duration


class SettingRequest(Request):
    family: Id | None = None
    attributes: AttributeValues = Field({})


class MachineRequest(Request):
    id: Id
    groups: list[Id] = Field([], fail_fast=True)
    calendar: Id | None = None
    setups: list[SetupRequest] = Field([], fail_fast=True)
    set_up_for: SettingRequest | None = Field(None, description="What it ran last, for its next changeover")
    needs: Needs = Field([], description="Added to those of whatever runs here")
    outside: StrictBool = Field(False, description="A subcontractor, who takes any number of steps at once")
    lead_time: Duration = Field(0, description="Open time that each step takes outside, on top of its duration")
    lead_days: LeadDays = Field(0, description="The same in its working days, whatever their length")
    efficiency: Efficiency = Field(1, description="Work here takes its time divided by this")
    batch_capacity: Amount | None = Field(None, description="An oven: steps of one family share loads of this size")


class ShiftRequest(Request):
    days: list[Weekday] = Field(fail_fast=True)
    opens: WallTime = Field(alias="from")
    to: WallTime


class ClosureRequest(Request):
    start: Time
    end: Time


Shifts = Annotated[list[ShiftRequest], Field(max_length=limits.SHIFTS, fail_fast=True)]
Closures = Annotated[list[ClosureRequest], Field(max_length=limits.CLOSURES, fail_fast=True)]


class LaterShiftsRequest(Request):
    since: Time = Field(alias="from")
    weekly: Shifts | None = Field(None, description="Default: always open")


class CalendarRequest(Request):
    weekly: Shifts | None = Field(None, description="Default: always open")
    closed: Closures = Field([])
    changes: list[LaterShiftsRequest] = Field([], max_length=limits.CLOSURES, fail_fast=True)


class PlacementRequest(Request):
    job: Id
    operation: Id
    machine: Id | None = Field(None, description="Only a gate has none")
    start: Time


class ShopRequest(Request):
    id: Id
    start: Time | None = Field(None, description="Default: the schedule's first start, or now")
    timezone: str = "UTC"
    time_unit: TimeUnit = "minute"
    clock: Literal["event", "wall"] = "event"
    progress: Literal["assumed", "reported"] = Field("assumed", description="Whether unreported work runs as planned")
    decision_time: Duration | None = Field(None, description="Default 0; 5 minutes with the wall clock")
    calendars: dict[Id, CalendarRequest] = Field({}, max_length=limits.CALENDARS)
    machines: list[MachineRequest] = Field([], max_length=limits.MACHINES, fail_fast=True)
    resources: list[ResourceRequest] = Field([], max_length=limits.RESOURCES, fail_fast=True)
    transport: list[RouteRequest] = Field([], max_length=limits.ROUTES, fail_fast=True)
    materials: Materials = Field([])
    purchases: Purchases = Field([], description="What is on order")
    products: list[ProductRequest] = Field([], max_length=limits.PRODUCTS, fail_fast=True)
    jobs: list[JobRequest] = Field([], max_length=limits.OPERATIONS, fail_fast=True)
    schedule: Annotated[list[PlacementRequest], Field(fail_fast=True)] | None = Field(
        None, max_length=limits.OPERATIONS
    )
    standing: StandingRequest | None = Field(None, description="For a shop that is under way")
    solve: SolveRequest = SolveRequest()
    defaults: SolveRequest | None = Field(None, description="For every run that does not name them")

    @field_validator("id")
    @classmethod
    def _fits_a_path(cls, name: str) -> str:
        if "/" in name or name in {".", ".."}:
            raise ValueError("a shop's id is part of its address, so it cannot hold '/' or be '.' or '..'")
        return name

    @field_validator("timezone")
    @classmethod
    def _is_known(cls, name: str) -> str:
        if name not in zone_names():
            raise ValueError(f"{name[:60]!r} is not an IANA time zone such as Europe/Berlin")
        return name


class CommitRequest(Request):
    at: Time | None = Field(None, description="Default: the shop's clock")
    adapt: StrictBool = Field(False, description="Begun work stays as it began, and the rest follows the alternative")
    accept: StrictBool = Field(False, description="For a what-if: posts its event too. A quoted date becomes `due`")


class RunRequest(Request):
    solve: SolveRequest = SolveRequest()


class RemedyRequest(RunRequest):
    jobs: Annotated[list[Id], Field(min_length=1, max_length=limits.OPERATIONS, fail_fast=True)] | None = Field(
        None, description="Default: all late orders"
    )
