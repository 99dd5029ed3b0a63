"""The shapes of replies about schedules. Times are RFC 3339; durations are in the shop's time unit."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from app.messages.message import Message
from app.shop.timing.metrics import Metrics
from app.shop.views.materials.shapes import Allotment, Source, UseView

State = Literal["done", "running", "planned"]
Change = Literal["new", "moved", "shifted", "none"]
LinkKind = Literal[
    "operation", "changeover", "closed", "down", "release", "pinned", "held", "resource", "wait", "transport", "paused",
    "load", "material", "max_wait", "gate",
]  # fmt: skip


class Period(TypedDict):
    start: str
    end: str | None


class GanttMachine(TypedDict):
    id: str
    outside: NotRequired[bool]  # a subcontractor, whose work runs side by side
    batch_capacity: NotRequired[float]  # of an oven
    closed: NotRequired[list[Period]]
    down: NotRequired[list[Period]]
    frozen_until: NotRequired[str]  # by the shop's default `frozen`


class Level(TypedDict):
    start: str
    end: str | None
    amount: float


class GanttResource(TypedDict):
    id: str
    capacity: list[Level]
    use: list[Level]


class NeedView(TypedDict):
    resource: str
    amount: float
    during: str


class SkillView(TypedDict):
    skill: str
    amount: float
    during: str


class Assignment(TypedDict):
    """Who is to serve a step's skill, and when. It is advice, unless a report has named them."""

    resource: str
    amount: float
    start: str
    end: str
    skill: NotRequired[str]
    reported: NotRequired[bool]


class PossibleStep(TypedDict):
    operation: str
    chance: float


class GanttJob(TypedDict):
    id: str
    end: str | None
    due: str | None
    quantity: NotRequired[float]
    scrap: NotRequired[float]  # the pieces by which it will fall short
    hold: NotRequired[bool]
    cancelled: NotRequired[bool]  # It shows only the work that had begun, and is not open, done, late or on time.
    assumed: NotRequired[bool]  # It is finished only because the plan says so.
    split_from: NotRequired[str]
    makes: NotRequired[str]
    product: NotRequired[str]
    routing: NotRequired[str]  # the one of its `routings` that it is on
    possible_steps: NotRequired[list[PossibleStep]]  # They may still turn out to be needed, but are not in the plan.
    details: NotRequired[dict[str, str]]


class Pause(TypedDict):
    start: str
    end: str  # While it lasts, when the work is planned to go on.
    setup_start: NotRequired[str]  # of a changeover back to the work, which lies within the pause
    machine: NotRequired[str]  # where it ran before the pause, if that was another


class Step(TypedDict):
    job: str
    operation: str


class Baseline(TypedDict):
    machine: str
    start: str
    end: str


class GanttOperation(TypedDict):
    job: str
    operation: str
    machine: str | None  # None for a gate
    awaits: NotRequired[str]  # of a gate. While it is running, it has been awaited since its start.
    start: str
    end: str
    state: State
    change: Change
    assumed: NotRequired[bool]  # It is running or done only because the plan says so.
    awaits_report: NotRequired[bool]  # It stays running, or paused, however much time passes.
    setup_start: NotRequired[str]
    previous_machine: NotRequired[str | None]
    previous_start: NotRequired[str]
    pinned: NotRequired[Literal["machine", "start"]]
    needs: NotRequired[list[NeedView]]
    skills: NotRequired[list[SkillView]]
    who: NotRequired[list[Assignment]]
    uses: NotRequired[list[UseView]]
    setup: NotRequired[float]  # the working time from `start` to its first piece
    details: NotRequired[dict[str, str]]
    pauses: NotRequired[list[Pause]]
    paused: NotRequired[bool]
    quantity: NotRequired[float]  # the pieces that reach it, if earlier steps have lost some
    scrap: NotRequired[float]
    load: NotRequired[Step]  # in an oven: one step of its load, the same for all of them
    size: NotRequired[float]  # the room that it takes there
    family: NotRequired[str]
    attributes: NotRequired[dict[str, str]]
    max_wait: NotRequired[float]
    chance: NotRequired[float]  # that it is needed, until somebody has said so
    after: NotRequired[list[Step]]  # all that it waits for, unless that is just the step before it in its order
    planned: NotRequired[Baseline]  # of reported work: what the last commit had planned, if it went otherwise
    ready: NotRequired[bool]  # in a dispatch list: its parts and materials are there, and its `max_wait` would hold
    held_back: NotRequired[bool]  # there too: it has all that it needs, but its `max_wait` would not hold
    waits_for: NotRequired[str]  # there too: what the gate before it `awaits`


Blockage = Literal[
    "awaits_commit", "interrupted", "awaits_pieces", "on_hold", "too_large", "no_machine", "down", "awaits_blocked",
    "closed", "no_material", "max_wait",
]  # fmt: skip


class BlockedOperation(TypedDict):
    job: str
    operation: str
    reason: str
    code: Blockage
    machines: list[str]  # those that the reason names
    materials: NotRequired[list[str]]  # those that it lacks
    machine: NotRequired[str]
    started: NotRequired[str]


class Gantt(TypedDict):
    machines: list[GanttMachine]
    jobs: list[GanttJob]
    operations: list[GanttOperation]
    blocked: list[BlockedOperation]
    resources: list[GanttResource]
    broken_waits: list[Step]  # those that are not followed within their `max_wait`


class NewJob(TypedDict):
    job: str
    end: str | None
    likely_end: NotRequired[str | None]  # These three under `delivery`, and in a quote.
    safe_end: NotRequired[str | None]
    on_time_chance: NotRequired[float | None]


class JobOutlook(TypedDict):
    """All are null for an order that is pending or blocked, and the chance for one with no due date."""

    job: str
    end: str | None
    likely_end: str | None
    safe_end: str | None
    on_time_chance: float | None


class DelayedJob(TypedDict):
    job: str
    end: str
    delay: float


class LateJob(TypedDict):
    job: str
    end: str
    due: str
    tardiness: float
    already_late: bool


class Edit(Step):
    previous_machine: str
    machine: str
    after: Step | None
    in_load_with: NotRequired[Step]  # if it is to share a load


class Rerouted(TypedDict):
    job: str
    previous_routing: str
    routing: str
    edits: int  # the planned steps that it leaves


class ChainLink(TypedDict):
    kind: LinkKind
    job: str
    operation: str
    machine: str | None  # None for a gate
    awaits: NotRequired[str]
    start: str
    end: str
    resource: NotRequired[str]  # For a skill, its name.
    skill: NotRequired[bool]
    material: NotRequired[str]
    source: NotRequired[Source]  # of that material


class Reason(TypedDict):
    job: str
    bottleneck: str | None
    chain: list[ChainLink]
    earlier_links: int


class AlternativeView(TypedDict):
    id: str
    metrics: Metrics
    new_jobs: list[NewJob]
    delayed_jobs: list[DelayedJob]
    late_jobs: list[LateJob]
    blocked_jobs: list[str]
    expected_late_orders: NotRequired[float]
    allotments: NotRequired[list[Allotment]]
    rerouted_jobs: NotRequired[list[Rerouted]]
    edits: NotRequired[list[Edit]]
    reasons: NotRequired[list[Reason]]
    gantt: NotRequired[Gantt]


class Listing(TypedDict):
    alternatives: list[AlternativeView]
    keep: AlternativeView | None
    recommended: str | None


class OrderState(TypedDict):
    end: str | None  # None while it is blocked or pending
    due: str | None
    quantity: float | None
    late: bool
    blocked: bool


class OrderEffect(TypedDict):
    job: str
    before: OrderState | None  # None for a new order
    after: OrderState | None  # None for one that is gone
    fields: list[str]  # those of the job that change
    outcome: NotRequired[Literal["finished", "cancelled"]]  # if the event ends it


class Effect(TypedDict):
    """What an event would do at once, before any run."""

    orders: list[OrderEffect]
    edits: list[Edit]
    retimed_machines: list[str]
    warnings: list[str]
    messages: list[Message]
