"""Finished jobs leave in two steps, so that the shop's size follows its open work and not its history.

First they drop out of sight, but stay in the shop, where a late report finds them. A week on they go to the archive.
"""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace

from app.shop.model.limits import DAY
from app.shop.model.machines import Machine, MachineReport
from app.shop.model.reports import Status, with_status
from app.shop.model.routings.chances import tally_before_they_leave
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation, Placement
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.stock_moves import forget_old_flows, moves_without

JOB_MEMORY = 7 * DAY
HOURS_MEMORY = 30 * DAY


def last_end(job: Job) -> int:
    """FOREVER while any of it has no place."""
    end = 0
    for operation in job.operations:
        if not operation.dropped:
            end = max(end, operation.placement.end if operation.placement else FOREVER)
    return end


def is_on_time(job: Job) -> bool:
    """Returns whether it has a due date, and the schedule keeps that."""
    return job.due is not None and last_end(job) <= job.due


def late_jobs(shop: Shop) -> list[str]:
    """Returns the orders that the schedule has ending after their due dates, or not at all."""
    planned = (job for job in shop.jobs.values() if not job.pending and not job.hold)
    return [job.id for job in planned if job.due is not None and job.due < last_end(job)]


def left_at(job: Job) -> int:
    return max(last_end(job), *(operation.cancelled_at or 0 for operation in job.operations))


def as_planned(shop: Shop) -> Shop:
    """What a run sees. Its alternatives are stored by the rows of this, so what it leaves out must never change."""
    return _in_sight(shop, shop.finished_before)


def as_shown(shop: Shop) -> Shop:
    """What a version shows: also the jobs that have finished since the one before."""
    return _in_sight(shop, shop.shown_from)


def as_exported(shop: Shop) -> Shop:
    """Also the other lots of an order that is shown, whose pieces the ERP's next list would otherwise bring again.

    And the finished orders that other work has paused for or given way to, as its end follows from them.
    """
    jobs = shop.jobs.values()
    exported = as_shown(shop)
    while True:  # What comes in may have paused for older work in turn.
        since = _first_held_up(exported)
        bearing_on_it = [job for job in jobs if max(last_end(job), _last_report(job)) >= since]
        orders = {job.order for job in (*exported.jobs.values(), *bearing_on_it)}
        more = _in_sight(shop, shop.shown_from, {job.id for job in jobs if job.order in orders})
        if len(more.jobs) == len(exported.jobs):
            return exported
        exported = more


def _first_held_up(shop: Shop) -> int:
    """Returns when any of its work first paused for other work, or gave way to it."""
    steps = shop.operations()
    pauses = [step.pauses[0][0] for step in steps if step.pauses]
    takeovers = [step.placement.end for step in steps if step.implied and step.reports and step.placement]
    return min([*pauses, *takeovers], default=FOREVER)


def _last_report(job: Job) -> int:
    return max((report.at for step in job.operations if step.reports for report in step.reports.in_order()), default=0)


def with_all_work(shop: Shop) -> Shop:
    return _in_sight(shop, 0)


def _in_sight(shop: Shop, since: int, others: Set[str] = frozenset()) -> Shop:
    """Shares its parts with the shop."""
    shown = {name for name, job in shop.jobs.items() if last_end(job) >= since} | others
    if len(shown) < len(shop.jobs):
        shown |= _last_run(shop, since) | _awaited(shop.jobs[name] for name in shown)
    jobs = [job for job in shop.jobs.values() if job.id in shown and not job.is_gone]
    out_of_sight = [job for job in shop.jobs.values() if job.id not in shown]
    return replace(
        shop,
        jobs={job.id: _without_dropped(job) if job.cancelled else job for job in jobs},
        stock_moves=moves_without(shop, out_of_sight),
    )


def _awaited(jobs: Iterable[Job]) -> set[str]:
    """A wait or a transport may outlast the job that it follows."""
    return {name for job in jobs for name in job.linked_jobs()}


def _last_run(shop: Shop, before: int) -> set[str]:
    """The jobs that machines with changeovers ran last: the next changeover depends on their families."""
    last: dict[str, tuple[int, bool, str, str]] = {}
    for operation in shop.operations():
        for place in (*operation.stints, operation.placement):
            if (
                place
                and place.end < before
                and shop.machines[place.machine].has_changeovers
                and operation.occupies(place)
            ):
                rank = operation.rank(place.end)
                last[place.machine] = max(rank, last.get(place.machine, rank))
    return {job for _, _, job, _ in last.values()}


def _without_dropped(job: Job) -> Job:
    kept = {operation.id for operation in job.operations if not operation.dropped}

    def trimmed(operation: Operation) -> Operation:
        return replace(operation, after=tuple(name for name in operation.after if name in kept))

    steps = [trimmed(operation) for operation in job.operations if operation.id in kept]
    makes = job.makes if len(steps) == len(job.operations) else None
    return replace(job, operations=steps, makes=makes, left_out=(), routings=(), routing=None)


def note_placed_jobs(shop: Shop, safe_ends: Mapping[str, int]) -> None:
    """After new lists were booked. A new order is quoted its entry in `safe_ends`, or else its end."""
    for job in shop.jobs.values():
        is_placed = all(operation.last_place for operation in job.operations)
        if job.pending and job.quoted is None and last_end(job) < FOREVER:
            job.quoted = safe_ends.get(job.id, last_end(job))
        job.pending = not (is_placed or job.cancelled or job.hold)


def note_version(shop: Shop) -> None:
    shop.shown_from, shop.finished_before = shop.finished_before, shop.clock


def take_out_old_jobs(floor: Floor) -> list[Job]:
    """Once a day, as the whole schedule is then worked out again. Returns them, for the archive."""
    shop = floor.shop
    if shop.clock < shop.tidied_at + DAY:
        return []
    shop.tidied_at, cutoff = shop.clock, min(shop.shown_from, shop.clock - JOB_MEMORY)
    remembered = _last_run(shop, cutoff) | _awaited(shop.jobs.values()) | _lots_of_open_orders(shop, cutoff)
    remembered |= _awaiting_a_list(shop)
    old = [job for job in shop.jobs.values() if left_at(job) < cutoff and job.id not in remembered]
    if old:
        past = floor.past()
        for machine in shop.machines.values():
            machine.reports = with_confirmed_repairs(machine, cutoff)
        _confirm_implied_ends(floor, old)
        shop.stock_moves = moves_without(shop, old)
        tally_before_they_leave(shop, old)
        for job in old:
            del shop.jobs[job.id]
            job.renamings_had = len(shop.renamings)
            for operation in job.operations:
                operation.held = operation.placement
                if operation.dropped:
                    operation.booking = None
        shop.archived_until = max(shop.archived_until, *map(left_at, old))
        _hold_old_loads(shop)
        _forget_old_hours(shop)
        floor.replan(past)
    return old


def _awaiting_a_list(shop: Shop) -> set[str]:
    """Where lists come, the next one tells whether an order that is assumed finished really is."""
    if shop.listed_at < shop.clock - HOURS_MEMORY:
        return set()
    return {job.id for job in shop.jobs.values() if not job.cancelled and not job.is_known_finished}


def _hold_old_loads(shop: Shop) -> None:
    """A step may have taken the time of another in its load, which has now left."""
    for step in shop.operations():
        if (place := step.placement) and place.end <= shop.archived_until and step.is_in_oven(place.machine):
            step.held = place


def _lots_of_open_orders(shop: Shop, cutoff: int) -> set[str]:
    """The parts of a split order leave together, as the quantity in the ERP's list is that of them all."""
    staying = {job.order for job in shop.jobs.values() if left_at(job) >= cutoff}
    return {job.id for job in shop.jobs.values() if job.order in staying}


def with_confirmed_repairs(machine: Machine, before: int) -> tuple[MachineReport, ...]:
    """An estimate may stand only because work was reported after it. This keeps it standing without that work."""
    repairs = {report.at for report in machine.reports if report.is_up}
    estimates = {until for _, until in machine.downtimes if until and until < before and until not in repairs}
    added = [MachineReport(until, is_up=True) for until in estimates if until < max(repairs, default=0)]
    return tuple(sorted([*added, *machine.reports], key=lambda report: report.at))


def _confirm_implied_ends(floor: Floor, leaving: Sequence[Job]) -> None:
    """Steps may be over only by a report on one of these jobs, which waited for them or took their machine."""
    shop = floor.shop
    steps = [step for job in filter(None, map(shop.jobs.get, _awaited(leaving))) for step in job.operations]
    steps += floor.flow.fixed.takeovers.ended_by({step for job in leaving for step in job.operations})
    confirm_ends(steps)


def confirm_ends(steps: Iterable[Operation]) -> None:
    """Keeps the work that is only implied to be over in its place, once the facts that imply it are gone."""
    for step in steps:
        if step.implied and step.placement:
            step.statuses = with_status(step.statuses, as_done(step, step.placement))


def as_done(operation: Operation, place: Placement) -> Status:
    """Returns the status that keeps work which is only implied to be over in its place."""
    last_seen = max((report.at for report in operation.reports.in_order()), default=0) if operation.reports else 0
    listed = [status.at for status in operation.statuses if status.name != "done"]
    return Status(max(place.end, last_seen + 1, max(listed, default=0) + 1), "done", place.start)


def _forget_old_hours(shop: Shop) -> None:
    places = [place for step in shop.operations() for place in (*step.stints, step.last_place, step.booking) if place]
    cutoff = min([shop.clock, *(place.start for place in places)]) - HOURS_MEMORY
    shop.forgotten_before = max(shop.forgotten_before, cutoff)
    forget_old_flows(shop, cutoff)
    ends = [change.end for change in shop.hours_changes]
    ends += [until for machine in shop.machines.values() for _, until in machine.downtimes if until is not None]
    shop.hours_lost_until = max([shop.hours_lost_until, *(end for end in ends if end <= cutoff)])
    shop.hours_changes = tuple(change for change in shop.hours_changes if change.end > cutoff)
    for machine in shop.machines.values():
        kept_from = min([cutoff, *(start for start, until in machine.downtimes if until is None or until > cutoff)])
        machine.reports = tuple(report for report in machine.reports if report.at >= kept_from)
