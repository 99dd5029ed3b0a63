"""Orders are withdrawn. They keep only the work that has begun."""

from collections.abc import Sequence
from typing import Any, Literal

from pydantic import Field

from app.errors import InvalidError
from app.messages.warnings import Warn
from app.shop.events.base import Change, Event
from app.shop.model import limits
from app.shop.model.work import Job
from app.shop.requests.fields import Id
from app.shop.requests.lookup import named_job
from app.shop.requests.new_jobs import take_each
from app.shop.requests.routing.links import is_cancelled
from app.shop.timing.retire import confirm_ends

CANCELLATION = "cancelled"  # among the fields of a job that were decided at some time


class JobCancellation(Event):
    type: Literal["job_cancellation"]
    jobs: list[Id] = Field(min_length=1, max_length=limits.OPERATIONS, fail_fast=True)

    def apply(self, change: Change) -> None:
        def take(name: str, place: str) -> None:
            job = named_job(change.shop, name, place)
            if job.is_gone:
                raise InvalidError.at(place, f"there is no job {name}: it was cancelled already")
            cancel(change, job)

        take_each(self.jobs, "/jobs", take, change.losses)
        free_those_that_wait(change)
        self._warn_of_parts(change)

    def _warn_of_parts(self, change: Change) -> None:
        names = set(self.jobs)
        parts = [job for job in change.shop.jobs.values() if job.split_from in names and not job.cancelled]
        if staying := [part.id for part in parts if not change.shop.has_finished(part)]:
            change.warnings.add(Warn.PARTS_NOT_CANCELLED(jobs=staying))

    def history_line(self) -> dict[str, Any]:
        return {"jobs": self.jobs}

    def named_jobs(self) -> Sequence[str]:
        return self.jobs


def cancel(change: Change, job: Job) -> None:
    """Its steps stay on record, as a report may yet show that one had begun."""
    mark_cancelled(job, change.known_at)
    if all(operation.dropped or operation in change.has_begun for operation in job.operations):
        change.warnings.add(Warn.ALL_HAD_BEGUN(job=job.id))
    for operation in job.operations:
        place = operation.last_place if operation in change.has_begun else None
        if operation.cancelled_at is None:
            operation.cancel(change.shop.clock, has_begun=place is not None)
        if not place:
            operation.pin = None


def mark_cancelled(job: Job, at: int) -> None:
    job.cancelled = True
    job.pending = False
    job.due = None
    job.note_decision([CANCELLATION], at)


def free_those_that_wait(change: Change) -> None:
    """For jobs that are cancelled."""
    shop, freed = change.shop, []
    for job in shop.jobs.values():
        if gone := {name for name in job.linked_jobs() if is_cancelled(shop, name)}:
            confirm_ends(step for name in gone for step in shop.jobs[name].operations if step.reports)
            job.after = tuple(name for name in job.after if name not in gone)
            for step in job.operations:
                if step.links:
                    step.change_links(after=tuple(one for one in step.links.after if one[0] not in gone))
            if not job.cancelled and not shop.has_finished(job):
                freed.append(job.id)
    if freed:
        change.warnings.add(Warn.AWAITED_CANCELLED(jobs=freed))
