"""A schedule as Gantt data."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

from app.shop.model.hours import Hours
from app.shop.model.limits import DAY
from app.shop.model.machines import Machine
from app.shop.model.opening import hours_of, planned_hours
from app.shop.model.shop import Shop
from app.shop.model.spans import Span, merged
from app.shop.model.work import Job, Operation, Placement
from app.shop.timing.freeze import Availability
from app.shop.views.shapes import BlockedOperation, Change, Gantt, GanttJob, GanttMachine, GanttOperation, Period, State

Key = tuple[str, str]
CLOSED_REACH = 90 * DAY


def placements_by_key(shop: Shop) -> dict[Key, Placement]:
    """Work parked by a breakdown counts where it was."""
    return {(step.job, step.id): place for step in shop.operations() if (place := step.last_place)}


def gantt(
    shop: Shop,
    placements: Sequence[Placement | None],
    before: Mapping[Key, Placement] | None,
    *,
    is_alternative: bool = False,
) -> Gantt:
    """States are those at the shop's clock, and changes those against `before`. An alternative has no pending work."""
    placed = dict(zip(shop.operations(), placements, strict=True))
    planned = planned_hours(shop)
    stuck = Availability(shop, hours_of(shop, planned)).blocked()
    work: dict[str, list[Span]] = {name: [] for name in shop.machines}
    for place in filter(None, placements):
        work[place.machine].append((place.setup_start, place.end))
    near, periods = _near_the_clock(shop, [span for spans in work.values() for span in spans]), _Periods(shop)
    return Gantt(
        machines=[periods.machine(one, planned[name], near, work[name]) for name, one in shop.machines.items()],
        jobs=[_job(shop, job, ends) for job in shop.jobs.values() if (ends := _ends(job, placed)) or not job.pending],
        operations=[_operation(shop, operation, place, before) for operation, place in placed.items() if place],
        blocked=[
            _blocked(shop, operation, placed, is_alternative or operation in stuck)
            for operation, place in placed.items()
            if not place and (is_alternative or operation.parked or operation in stuck)
        ],
    )


def current_gantt(shop: Shop, previous: Shop | None) -> Gantt:
    before = placements_by_key(previous) if previous else None
    return gantt(shop, [operation.placement for operation in shop.operations()], before)


def gantt_rows(shop: Shop, operations: Iterable[Operation], previous: Shop | None) -> list[GanttOperation]:
    """Just these, as the current schedule has them."""
    before = placements_by_key(previous) if previous else None
    return [_operation(shop, one, one.placement, before) for one in operations if one.placement]


def _ends(job: Job, placed: Mapping[Operation, Placement | None]) -> list[int]:
    return [place.end for operation in job.operations if (place := placed[operation])]


def _job(shop: Shop, job: Job, ends: list[int]) -> GanttJob:
    stamp = shop.units.stamp
    end = stamp(max(ends)) if len(ends) == len(job.operations) else None
    row = GanttJob(id=job.id, end=end, due=None if job.due is None else stamp(job.due))
    if job.quantity is not None:
        row["quantity"] = job.quantity
    if job.details:
        row["details"] = dict(job.details)
    return row


def _near_the_clock(shop: Shop, work: list[Span]) -> Span:
    """Where closed hours are listed in full. A version never changes, and release 0.1.0 stopped at the last end."""
    first, last = min([shop.clock, *(start for start, _ in work)]), max([shop.clock, *(end for _, end in work)])
    until = shop.clock + CLOSED_REACH
    return max(first, shop.clock - CLOSED_REACH), min(last, until) if shop.is_from_first_release else until


class _Periods:
    """Machines with the same hours share their closed periods."""

    def __init__(self, shop: Shop) -> None:
        self.stamp = shop.units.stamp
        self.known: dict[tuple[Hours, Span], list[Period]] = {}

    def machine(self, machine: Machine, planned: Hours, near: Span, work: list[Span]) -> GanttMachine:
        row = GanttMachine(id=machine.id)
        if machine.calendar or not planned.always_open:
            spans = merged([near, *(span for span in work if span[0] < near[0] or span[1] > near[1])])
            row["closed"] = [period for span in spans for period in self._closed(planned, span)]
        since = min([near[0], *(start for start, _ in work)])
        if down := [(start, until) for start, until in machine.downtimes if until is None or until > max(start, since)]:
            row["down"] = [self._period(*one) for one in down]
        return row

    def _closed(self, hours: Hours, span: Span) -> list[Period]:
        if (hours, span) not in self.known:
            self.known[hours, span] = [self._period(*closure) for closure in hours.closures(*span)]
        return self.known[hours, span]

    def _period(self, start: int, end: int | None) -> Period:
        return Period(start=self.stamp(start), end=None if end is None else self.stamp(end))


def _operation(
    shop: Shop, operation: Operation, place: Placement, before: Mapping[Key, Placement] | None
) -> GanttOperation:
    stamp, old = shop.units.stamp, place if before is None else before.get((operation.job, operation.id))
    has_begun = operation.reported or (place.setup_start < shop.clock and not shop.progress_is_reported)
    state: State = "planned" if not has_begun else "done" if shop.has_ended(operation, place) else "running"
    change: Change = "new"
    if old:
        change = "moved" if old.machine != place.machine else "shifted" if old.start != place.start else "none"
    row = GanttOperation(
        job=operation.job,
        operation=operation.id,
        machine=place.machine,
        start=stamp(place.start),
        end=stamp(place.end),
        state=state,
        change=change,
    )
    if place.setup_start < place.start:
        row["setup_start"] = stamp(place.setup_start)
    if old and change != "none":
        row["previous_machine"], row["previous_start"] = old.machine, stamp(old.start)
    if operation.pin:
        row["pinned"] = "machine" if operation.pin.start is None else "start"
    return row


def _blocked(
    shop: Shop, operation: Operation, placed: Mapping[Operation, Placement | None], is_stuck: bool
) -> BlockedOperation:
    row = BlockedOperation(
        job=operation.job, operation=operation.id, reason="waits for a commit to give it a new place"
    )
    down = [name for name in operation.durations if shop.machines[name].broken]
    if operation.interrupted and operation.parked:
        row["machine"], row["started"] = operation.parked.machine, shop.units.stamp(operation.parked.start)
        state = "up" if operation.parked.machine in down else "open"
        row["reason"] = f"was interrupted on {operation.parked.machine}, and resumes when that is {state}"
    elif is_stuck and len(down) == len(operation.durations):
        row["reason"] = f"needs {' or '.join(down)}, which is down"
    elif is_stuck and any(
        not placed[step] for step in shop.jobs[operation.job].operations if step.id in operation.after
    ):
        row["reason"] = "waits for blocked work"
    elif is_stuck:
        closed = [name for name in operation.durations if name not in down]
        row["reason"] = f"needs {' or '.join(closed)}, which is not open for long enough"
    return row


def dispatch_lists(chart: Gantt) -> dict[str, list[GanttOperation]]:
    """For each machine, the work that is not done, in order."""
    lists: dict[str, list[GanttOperation]] = {machine["id"]: [] for machine in chart["machines"]}
    for row in sorted(chart["operations"], key=lambda row: datetime.fromisoformat(row["start"])):
        if row["state"] != "done":
            lists[row["machine"]].append(row)
    return lists
