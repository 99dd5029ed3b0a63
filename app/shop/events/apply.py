"""What every event goes through: the clock, its own rule, and then a schedule made feasible again."""

from collections.abc import Sequence
from typing import Protocol

from app.errors import InvalidError
from app.shop.events.base import Change, Event
from app.shop.events.consequences import Outlook
from app.shop.events.jobs.reopened import catch_up
from app.shop.events.plant.progress import keep_as_assumed
from app.shop.model.former.renaming import as_named_now
from app.shop.model.limits import CLOCK_SKEW
from app.shop.model.shop import Shop
from app.shop.model.work import Job
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.retire import last_end


class Archive(Protocol):
    """The jobs that have left the shop."""

    def among(self, ids: Sequence[str]) -> Sequence[Job]: ...

    def since(self, time: int) -> Sequence[Job]: ...


def apply(
    floor: Floor, event: Event, now: int, archive: Archive | None = None, losses: list[str] | None = None
) -> Change:
    """After an error the shop is in no state to be stored. With `losses`, the event is one that is applied again."""
    outlook = Outlook(floor)
    change = take_in(floor, event, now, archive, losses)
    event.retime(change)
    catch_up(change)
    floor.keep_lead_days()
    floor.check(floor.moved if event.is_report or not event.makes_version else None)
    _hand_unplaced_work_to_a_run(floor)
    _bring_into_sight(floor, event, change.at)
    change.warnings.extend([*floor.warnings, *outlook.warnings(change)])
    return change


def take_in(floor: Floor, event: Event, now: int, archive: Archive | None, losses: list[str] | None) -> Change:
    """Moves the clock and applies the event's own rule, but leaves the schedule as it is."""
    shop = floor.shop
    at = shop.units.instant(event.at, "/at")
    if event.is_fact and shop.wall_clock and not event.what_if and at > max(now + CLOCK_SKEW, shop.clock):
        raise InvalidError.at("/at", f"this report lies in the future: it is now {shop.units.stamp(now)}")
    shop.advance_clock(at, max(at, now) if event.what_if else now)
    if archive and _recall(shop, event, at, archive):
        floor.retime()
    elif not event.is_fact:
        floor.slide()
    if not event.is_report:
        shop.protects_dates = False
    change = Change(floor, at, {} if event.is_fact else floor.past(), losses=losses)
    event.apply(change)
    return change


def _recall(shop: Shop, event: Event, at: int, archive: Archive) -> bool:
    """Brings back the jobs that the event names; for a fact, also all that it may show not to have finished."""
    if not shop.archived_until:
        return False
    jobs = list(archive.among([name for name in event.named_jobs() if name not in shop.jobs]))
    if event.is_fact:
        named = [*jobs, *(shop.jobs[name] for name in event.named_jobs() if name in shop.jobs)]
        starts = [
            one.setup_start for job in jobs for step in job.operations for one in (*step.stints, step.placement) if one
        ]
        longest = max((max(step.durations.values(), default=0) for job in named for step in job.operations), default=0)
        since = max(min([at - longest, *starts]), shop.forgotten_before)  # an end alone may put a start that early
        jobs += archive.since(since) if since <= shop.archived_until else ()
    recalled = {job.id: job for job in as_named_now(shop, jobs) if job.id not in shop.jobs}
    for step in (step for job in recalled.values() for step in job.operations):
        if shop.progress_is_reported and step.placement and not step.reported_over:
            keep_as_assumed(shop, step, step.placement)
    shop.jobs |= recalled
    return bool(recalled)


def _hand_unplaced_work_to_a_run(floor: Floor) -> None:
    """Work that only facts had placed has no place once they no longer hold. Its order then awaits a commit."""
    for operation in floor.moved:
        job = floor.shop.jobs.get(operation.job)
        if job and not (operation.last_place or job.cancelled or job.hold) and operation in job.operations:
            job.pending = True


def _bring_into_sight(floor: Floor, event: Event, at: int) -> None:
    """A version shows what its event has changed, even if that had finished."""
    shop, names = floor.shop, {operation.job for operation in floor.moved}
    if event.is_fact:
        names.update(event.named_jobs())
    ends = [last_end(job) for name in names if (job := shop.jobs.get(name)) and not job.is_gone]
    shop.finished_before = min([shop.finished_before, at if event.is_fact else FOREVER, *ends])
