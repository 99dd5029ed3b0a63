"""The shapes of replies about shops, runs, versions and events."""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict

from app.messages.message import Message, texts
from app.shop.model.units import TimeUnit, stamp
from app.shop.requests.bodies import ObjectiveName, RunTerms
from app.shop.requests.described import (
    CalendarView,
    HoursChangeView,
    JobBody,
    MachineView,
    MaterialBody,
    ProductBody,
    PurchaseBody,
    ResourceView,
    RuleView,
)
from app.shop.views.centres import Centre
from app.shop.views.shapes import Edit, Gantt, GanttJob, GanttOperation, JobOutlook, Period, Reason, Step
from app.store.tables import EventRow, RunRow, Status, VersionRow

FIRST_RELEASE_DEFAULTS = {"objective": "makespan", "stability": "machine"}


class Committed(TypedDict):
    alternative: str
    version: int


class RunView(TypedDict):
    id: str
    shop: str
    status: Status
    effective_at: str
    decide_by: str
    progress: float
    event: str | None
    what_if: bool
    solve: dict[str, Any]
    warnings: list[str]
    messages: list[Message]
    error: str | None
    superseded_by: str | None
    committed: Committed | None
    by: str | None
    created_at: str
    finished_at: str | None
    counts: NotRequired[dict[str, int]]  # in the reply to a job_sync


class Receipt(TypedDict):
    """For an event that starts no run."""

    event: str
    run: None
    version: int | None
    warnings: list[str]
    messages: list[Message]
    counts: NotRequired[dict[str, int]]


class ShopSummary(TypedDict):
    id: str
    version: int


class ShopView(ShopSummary):
    start: str
    timezone: str
    time_unit: TimeUnit
    clock: Literal["event", "wall"]
    progress: Literal["assumed", "reported"]
    now: str
    decision_time: float
    defaults: dict[str, Any]
    objective: ObjectiveName  # what a run that names none would aim for now
    pending_jobs: list[str]
    run: str | None
    notes: NotRequired[list[str]]
    messages: NotRequired[list[Message]]
    calendars: NotRequired[dict[str, CalendarView]]
    machines: NotRequired[list[MachineView]]
    resources: NotRequired[list[ResourceView]]
    transport: NotRequired[list[RuleView]]
    hours_changes: NotRequired[list[HoursChangeView]]
    jobs: NotRequired[list[JobBody]]
    products: NotRequired[list[ProductBody]]  # with the jobs, like the next two, if there are any
    materials: NotRequired[list[MaterialBody]]
    purchases: NotRequired[list[PurchaseBody]]


class JobView(TypedDict):
    job: JobBody
    pending: bool
    cancelled: bool
    assumed: bool  # it is finished only because the plan says so
    reason: Reason | None  # why it ends when it does; None while any of it has no place


class LeftOut(TypedDict):
    job: str
    reason: str


class MaterialCounts(TypedDict):
    materials: int
    purchases: int
    uses: int


class Understanding(TypedDict):
    """What Reshop has made of a file's orders, and what it would like to be told."""

    orders: int
    steps_to_do: int
    steps_done: int
    on_hold: list[str]
    left_out: list[LeftOut]
    centres: list[Centre]
    unknown_words: dict[str, list[str]]  # by column: see the option `word`
    without_unit: list[str]  # the columns that are read in the shop's unit: see the option `unit`
    has_due_dates_alone: bool
    due_time: str | None
    materials: NotRequired[MaterialCounts]  # if it tells of any


class Preview(TypedDict):
    """`request` is the JSON body that the file stands for, and `columns` tells what each heading was read as."""

    request: dict[str, Any]
    notes: list[str]
    messages: list[Message]
    columns: dict[str, str | None]
    understood: Understanding


class ScheduleView(TypedDict):
    version: int
    at: str
    gantt: Gantt
    edits: NotRequired[list[Edit]]  # with `since`
    warnings: NotRequired[list[str]]  # in the reply to a commit that adapts, or that has any
    messages: NotRequired[list[Message]]


class VersionView(TypedDict):
    version: int
    at: str
    cause: dict[str, Any]
    by: str | None
    created_at: str
    retracted_by: str | None


class EventView(TypedDict):
    id: str
    source: str | None
    type: str
    run: str | None
    version: int | None
    warnings: list[str]
    messages: list[Message]
    by: str | None
    created_at: str
    body: dict[str, Any]
    counts: dict[str, int] | None
    retracted_by: str | None


class Page(TypedDict):
    next: str | None


class ShopPage(Page):
    shops: list[ShopSummary]


class VersionPage(Page):
    versions: list[VersionView]


class RunPage(Page):
    runs: list[RunView]


class EventPage(Page):
    events: list[EventView]


class TakeNext(TypedDict):
    job: str
    operation: str
    why: str
    reason: Message  # the same, with a code and its values
    row: GanttOperation  # as it is planned, which may be on another machine


class DispatchList(Page):
    version: int
    machine: str
    operations: list[GanttOperation]
    take_next: TakeNext | None  # None if nothing can start
    could_take: list[GanttOperation]  # ready work on other lists that is more urgent than its own
    jobs: list[GanttJob]
    started: list[Step]  # those of `operations` and `assumed_done` that were reported, and not only assumed, to run
    down: Period | None  # the breakdown that the machine is in
    assumed_done: GanttOperation | None  # the machine's last, if no report has said that it is finished


class OutlookView(TypedDict):
    version: int
    jobs: list[JobOutlook]


class Removal(TypedDict):
    job: str
    operation: str
    machine: str | None
    reason: Literal["cancelled", "blocked"]


Changes = TypedDict("Changes", {"from": int, "to": int, "operations": list[GanttOperation], "removed": list[Removal]})


class FailureView(TypedDict):
    id: str
    webhook: str
    type: str
    attempts: int
    error: str | None
    next_attempt: str | None


class FailurePage(Page):
    failures: list[FailureView]


def request_of(run: RunRow) -> RunTerms:
    return RunTerms.model_validate(run.request)


def named_by(run: RunRow) -> dict[str, Any]:
    """The first release did not keep which fields were named, so there they are those that are no defaults."""
    if run.named is not None:
        return dict(run.named)
    fields = request_of(run).model_dump(mode="json", exclude_defaults=True)
    return {name: value for name, value in fields.items() if FIRST_RELEASE_DEFAULTS.get(name) != value}


def reply_to(event: EventRow, run: RunRow | None) -> RunView | Receipt:
    reply = run_view(run) if run else _receipt(event)
    if event.counts:
        reply["counts"] = event.counts
    return reply


def _receipt(event: EventRow) -> Receipt:
    messages = event.messages
    return Receipt(event=event.id, run=None, version=event.version, warnings=texts(messages), messages=messages)


def run_view(run: RunRow) -> RunView:
    alternative, version = run.committed_alternative, run.committed_version
    return RunView(
        id=run.id,
        shop=run.shop,
        status=run.status,
        effective_at=run.effective_at,
        decide_by=run.decide_by,
        progress=round(run.progress, 3),
        event=run.event,
        what_if=run.what_if,
        solve=run.request,
        warnings=texts(run.messages),
        messages=run.messages,
        error=run.error,
        superseded_by=run.superseded_by,
        committed=Committed(alternative=alternative, version=version) if alternative and version else None,
        by=run.actor,
        created_at=stamp(int(run.created_at)),
        finished_at=stamp(int(run.finished_at)) if run.finished_at else None,
    )


def version_view(row: VersionRow, retracted_by: str | None) -> VersionView:
    return VersionView(
        version=row.number,
        at=row.at,
        cause=row.cause,
        by=row.actor,
        created_at=stamp(int(row.created_at)),
        retracted_by=retracted_by,
    )


def event_view(row: EventRow, retracted_by: str | None) -> EventView:
    return EventView(
        id=row.id,
        source=row.source or None,
        type=row.type,
        run=row.run,
        version=row.version,
        warnings=texts(row.messages),
        messages=row.messages,
        by=row.actor,
        created_at=stamp(int(row.created_at)),
        body=row.body,
        counts=row.counts,
        retracted_by=retracted_by,
    )
