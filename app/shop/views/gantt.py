"""A schedule as Gantt data."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from app.shop.model.hours import Hours, Span
from app.shop.model.shop import Machine, Operation, Placement, Shop
from app.shop.timing.freeze import blocked
from app.shop.views.shapes import BlockedOperation, Change, Gantt, GanttJob, GanttMachine, GanttOperation, Period, State

Key = tuple[str, str]


def placements_by_key(shop: Shop) -> dict[Key, Placement]:
    """Work parked by a breakdown counts where it was."""
    return {(step.job, step.id): place for step in shop.operations() if (place := step.last_place)}


def gantt(shop: Shop, placements: Sequence[Placement | None], before: Mapping[Key, Placement] | None) -> Gantt:
    """States are those at the shop's clock, and changes those against `before`."""
    placed = dict(zip(shop.operations(), placements, strict=True))
    times = [time for place in placements if place for time in (place.setup_start, place.end)]
    span, stuck, stamp = (min([shop.clock, *times]), max([shop.clock, *times])), blocked(shop), shop.units.stamp
    jobs = []
    for job in shop.jobs.values():
        ends = [place.end for operation in job.operations if (place := placed[operation])]
        if ends or not job.pending:
            end = stamp(max(ends)) if len(ends) == len(job.operations) else None
            jobs.append(GanttJob(id=job.id, end=end, due=None if job.due is None else stamp(job.due)))
    return Gantt(
        machines=[_machine(shop, machine, span) for machine in shop.machines.values()],
        jobs=jobs,
        operations=[_operation(shop, operation, place, before) for operation, place in placed.items() if place],
        blocked=[
            _blocked(shop, operation, operation in stuck)
            for operation, place in placed.items()
            if not place and (operation.parked or operation in stuck)
        ],
    )


def current_gantt(shop: Shop, previous: Shop | None) -> Gantt:
    before = placements_by_key(previous) if previous else None
    return gantt(shop, [operation.placement for operation in shop.operations()], before)


def _machine(shop: Shop, machine: Machine, span: Span) -> GanttMachine:
    def period(start: int, end: int | None) -> Period:
        return Period(start=shop.units.stamp(start), end=None if end is None else shop.units.stamp(end))

    row = GanttMachine(id=machine.id)
    if machine.calendar:
        row["closed"] = [period(*closure) for closure in Hours(shop, replace(machine, downtimes=[])).closures(*span)]
    if down := [
        period(start, until) for start, until in machine.downtimes if until is None or until > max(start, span[0])
    ]:
        row["down"] = down
    return row


def _operation(
    shop: Shop, operation: Operation, place: Placement, before: Mapping[Key, Placement] | None
) -> GanttOperation:
    stamp, old = shop.units.stamp, place if before is None else before.get((operation.job, operation.id))
    has_begun = operation.reported or place.setup_start < shop.clock
    state: State = "planned" if not has_begun else "done" if place.end <= shop.clock else "running"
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


def _blocked(shop: Shop, operation: Operation, stuck: bool) -> BlockedOperation:
    row = BlockedOperation(
        job=operation.job, operation=operation.id, reason="waits for a commit to give it a new place"
    )
    if stuck:
        down = [name for name in operation.durations if shop.machines[name].broken]
        no_other = len(down) == len(operation.durations)
        row["reason"] = f"needs {' or '.join(down)}, which is down" if no_other else "waits for blocked work"
    if operation.interrupted and operation.parked:
        row["machine"], row["started"] = operation.parked.machine, shop.units.stamp(operation.parked.start)
        row["reason"] = f"was interrupted on {operation.parked.machine}, and resumes when that is up"
    return row


def dispatch_lists(chart: Gantt) -> dict[str, list[GanttOperation]]:
    """For each machine, the work that is not done, in order."""
    lists: dict[str, list[GanttOperation]] = {machine["id"]: [] for machine in chart["machines"]}
    for row in sorted(chart["operations"], key=lambda row: datetime.fromisoformat(row["start"])):
        if row["state"] != "done":
            lists[row["machine"]].append(row)
    return lists
