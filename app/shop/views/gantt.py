"""A schedule as Gantt data."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from itertools import pairwise

from app.shop.model.conditions import Need
from app.shop.model.links import awaited_in, precedence
from app.shop.model.machines import shown
from app.shop.model.opening import hours_of, planned_hours
from app.shop.model.ovens import size_of
from app.shop.model.routings.chances import is_unsure, possible_steps
from app.shop.model.routings.longest_waits import broken_waits, longest_waits
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing
from app.shop.model.work import Job, Operation, Placement
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.freeze import Availability
from app.shop.timing.knowledge import Knowledge
from app.shop.views.cutout import WHOLE, Cutout
from app.shop.views.materials.sources import Sources
from app.shop.views.people import People
from app.shop.views.rows.blocked import blocked_row
from app.shop.views.rows.machines import machine_rows
from app.shop.views.rows.resources import resource_rows
from app.shop.views.shapes import (
    Assignment,
    Baseline,
    Change,
    Gantt,
    GanttJob,
    GanttOperation,
    NeedView,
    Pause,
    PossibleStep,
    SkillView,
    State,
    Step,
)

Places = Mapping[tuple[str, str], Placement]  # by job and operation


def placements_by_key(shop: Shop) -> Places:
    """Work parked by a breakdown counts where it was."""
    return {(step.job, step.id): place for step in shop.operations() if (place := step.last_place)}


def gantt(
    shop: Shop,
    placements: Sequence[Placement | None],
    before: Places | None,
    cutout: Cutout = WHOLE,
    *,
    is_alternative: bool = False,
) -> Gantt:
    """States are those at the shop's clock, and changes those against `before`. An alternative has no pending work."""
    placed, planned = dict(zip(shop.operations(), placements, strict=True)), planned_hours(shop)
    in_view = {
        operation: place
        for operation, place in placed.items()
        if place and (cutout is WHOLE or any(map(cutout.has, (place, *operation.stints))))
    }
    waiting = [operation for operation, place in placed.items() if not place and cutout.could_have(operation)]
    availability = Availability(shop, hours_of(shop, planned)) if waiting else None
    is_rationed = bool(shop.materials) or not is_alternative
    rationing = availability.rationing(place_of=placed.get) if availability and is_rationed else None
    stuck = rationing.unserved if rationing and not is_alternative else set(waiting)
    waiting = [operation for operation in waiting if operation.parked or operation in stuck]
    waits_for = precedence(shop) if waiting else {}
    in_sight = {operation.job for operation in (*in_view, *waiting)}
    jobs = [job for job in shop.jobs.values() if cutout is WHOLE or job.id in in_sight]
    people = People(shop, placed)
    knowledge = Knowledge(shop)
    rows = {step: _operation(shop, step, place, before, people, knowledge) for step, place in in_view.items()}
    _add_links(shop, jobs, rows)
    _add_uses(Sources(shop, placed.get), rows)
    _add_baselines(shop, planned, rows)
    return Gantt(
        machines=machine_rows(shop, planned, in_view.values(), cutout),
        jobs=[
            _job(shop, job, ends, knowledge)
            for job in jobs
            if (ends := _ends(job, placed)) or not job.pending or job.hold
        ],
        operations=list(rows.values()),
        blocked=[
            blocked_row(
                shop,
                operation,
                operation in stuck,
                any(not placed[one] for one in waits_for[operation]),
                rationing.lacking(operation) if rationing else [],
                can_run=availability is not None and availability.can_run(operation),
            )
            for operation in waiting
        ],
        resources=resource_rows(shop, people, cutout),
        broken_waits=[
            Step(job=step.job, operation=step.id)
            for step in broken_waits(longest_waits(shop), placed.get)
            if step.job in in_sight
        ],
    )


def current_gantt(shop: Shop, before: Places | None, cutout: Cutout = WHOLE) -> Gantt:
    return gantt(shop, [operation.placement for operation in shop.operations()], before, cutout)


def gantt_rows(shop: Shop, operations: Iterable[Operation], before: Places | None) -> list[GanttOperation]:
    """Just these, as the current schedule has them."""
    people = People(shop, {operation: operation.placement for operation in shop.operations()})
    knowledge = Knowledge(shop)
    rows = {one: _operation(shop, one, one.placement, before, people, knowledge) for one in operations if one.placement}
    if any(step.bill for step in rows):
        _add_uses(Sources(shop), rows)
    return list(rows.values())


def job_rows(shop: Shop, names: Iterable[str]) -> list[GanttJob]:
    """Just these, as the current schedule has them."""
    jobs = [shop.jobs[name] for name in names]
    placed = {step: step.placement for job in jobs for step in job.operations}
    knowledge = Knowledge(shop)
    return [_job(shop, job, _ends(job, placed), knowledge) for job in jobs]


def _ends(job: Job, placed: Mapping[Operation, Placement | None]) -> list[int]:
    return [place.end for operation in job.operations if (place := placed[operation])]


def _job(shop: Shop, job: Job, ends: list[int], knowledge: Knowledge) -> GanttJob:
    stamp = shop.units.stamp
    end = stamp(max(ends)) if len(ends) == len(job.operations) else None
    row = GanttJob(id=job.id, end=end, due=None if job.due is None else stamp(job.due))
    if job.quantity is not None:
        row["quantity"] = job.quantity
    if job.quantity and job.lost:
        row["scrap"] = job.lost
    if job.hold:
        row["hold"] = True
    if job.cancelled:
        row["cancelled"] = True
    if knowledge.is_assumed_finished(job):
        row["assumed"] = True
    if job.split_from:
        row["split_from"] = job.split_from
    if job.makes:
        row["makes"] = job.makes
    if job.product:
        row["product"] = job.product
    if job.routing:
        row["routing"] = job.routing
    if possible := possible_steps(shop, job):
        row["possible_steps"] = [PossibleStep(operation=step.id, chance=step.chance or 0) for step in possible]
    if job.details:
        row["details"] = dict(job.details)
    return row


def _operation(
    shop: Shop, operation: Operation, place: Placement, before: Places | None, people: People, knowledge: Knowledge
) -> GanttOperation:
    stamp, old = shop.units.stamp, place if before is None else before.get((operation.job, operation.id))
    has_begun = operation.reported or (place.setup_start < shop.clock and not shop.progress_is_reported)
    if operation.awaits:
        has_begun = operation.reported or shop.has_reached(operation, place)
    state: State = "planned"
    if has_begun or operation.stints:
        state = "done" if shop.has_ended(operation, place) else "running"
    change: Change = "new"
    if old:
        change = "moved" if old.machine != place.machine else "shifted" if old.start != place.start else "none"
    row = GanttOperation(
        job=operation.job,
        operation=operation.id,
        machine=shown(place.machine),
        start=stamp(operation.stints[0].start if operation.stints else place.start),
        end=stamp(place.end),
        state=state,
        change=change,
    )
    if state != "planned" and knowledge.is_assumed(operation, place):
        row["assumed"] = True
    if operation.awaits:
        row["awaits"] = operation.awaits
    if operation.slides:
        row["awaits_report"] = True
    if operation.stints:
        row["pauses"] = [_pause(shop, *stints, place.machine) for stints in pairwise([*operation.stints, place])]
        row["paused"] = not has_begun
    elif place.setup_start < place.start:
        row["setup_start"] = stamp(place.setup_start)
    if old and change != "none":
        row["previous_machine"], row["previous_start"] = shown(old.machine), stamp(old.start)
    if needs := operation.needs_on(place.machine):
        _add_needs(row, needs, people.who(operation, place))
    if operation.conditions and operation.is_in_oven(place.machine):
        first = people.mates.get(operation, [operation])[0]
        row["load"] = Step(job=first.job, operation=first.id)
        row["size"] = size_of(shop, operation)
    if setup := operation.conditions_on(place.machine).setup:
        row["setup"] = shop.units.amount(setup)
    if operation.family is not None:
        row["family"] = operation.family
    if operation.chance and is_unsure(operation) and not operation.reports:
        row["chance"] = operation.chance
    if operation.attributes:
        row["attributes"] = dict(operation.attributes)
    if operation.max_wait is not None:
        row["max_wait"] = shop.units.amount(operation.max_wait)
    if operation.details:
        row["details"] = dict(operation.details)
    if operation.lost_before:
        row["quantity"] = operation.pieces_of(shop.jobs[operation.job].quantity) or 0
    if operation.reports and operation.scrap:
        row["scrap"] = operation.scrap
    if operation.pin and not operation.reported:
        row["pinned"] = "machine" if operation.pin.start is None else "start"
    return row


def _add_uses(sources: Sources, rows: Mapping[Operation, GanttOperation]) -> None:
    for step, row in rows.items():
        if step.bill and (uses := sources.uses_of(step)):
            row["uses"] = uses


def _add_links(shop: Shop, jobs: Iterable[Job], rows: Mapping[Operation, GanttOperation]) -> None:
    for job in jobs:
        previous: list[Operation] = []
        for step, awaited in awaited_in(shop, job):
            if list(awaited) != previous and step in rows:
                rows[step]["after"] = [Step(job=other.job, operation=other.id) for other in awaited]
            previous = [step]


def _add_baselines(shop: Shop, hours: Mapping[str, Hours], rows: Mapping[Operation, GanttOperation]) -> None:
    booked = {
        step: step.booking for step in rows if step.reported and step.booking and not (step.stints or step.awaits)
    }
    if not booked:
        return
    staffing = Staffing(shop)
    stamp = shop.units.stamp
    for step, (machine, start, *_) in booked.items():
        if machine in step.durations:
            end = staffing.hours(step, machine, hours[machine]).end(start, step.durations[machine])
            if end < FOREVER and step.placement and (machine, start, end) != _span_of(step.placement):
                rows[step]["planned"] = Baseline(machine=machine, start=stamp(start), end=stamp(end))


def _span_of(place: Placement) -> tuple[str, int, int]:
    return place.machine, place.start, place.end


def _add_needs(row: GanttOperation, needs: Sequence[Need], who: list[Assignment]) -> None:
    if named := [need for need in needs if not need.is_skill]:
        row["needs"] = [NeedView(resource=need.resource, amount=need.amount, during=need.during) for need in named]
    if skills := [need for need in needs if need.is_skill]:
        row["skills"] = [SkillView(skill=need.resource, amount=need.amount, during=need.during) for need in skills]
        row["who"] = who


def _pause(shop: Shop, before: Placement, after: Placement, last_machine: str) -> Pause:
    stamp = shop.units.stamp
    pause = Pause(start=stamp(before.end), end=stamp(after.start))
    if after.setup_start < after.start:
        pause["setup_start"] = stamp(after.setup_start)
    if before.machine != last_machine:
        pause["machine"] = before.machine
    return pause


def dispatch_lists(chart: Gantt) -> dict[str, list[GanttOperation]]:
    """For each machine, the work that is not done, in order."""
    lists: dict[str, list[GanttOperation]] = {machine["id"]: [] for machine in chart["machines"]}
    for row in sorted(chart["operations"], key=_last_start):
        if row["state"] != "done" and row["machine"] is not None:
            lists[row["machine"]].append(row)
    return lists


def _last_start(row: GanttOperation) -> datetime:
    """Paused work stands in its list where it goes on."""
    return datetime.fromisoformat(row["pauses"][-1]["end"] if "pauses" in row else row["start"])
