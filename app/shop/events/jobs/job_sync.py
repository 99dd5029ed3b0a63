"""The ERP's list of open orders is read again."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from app.errors import InvalidError, listed, pointer
from app.shop.events.base import Change, Event
from app.shop.events.jobs.job_cancellation import cancel, free_those_that_wait
from app.shop.events.jobs.revision import Revision
from app.shop.model import limits
from app.shop.model.work import Job
from app.shop.requests.bodies import ListedJob, awaited_jobs
from app.shop.requests.new_jobs import Faults, add_job


class JobSync(Event):
    type: Literal["job_sync"]
    jobs: list[ListedJob] = Field(max_length=limits.OPERATIONS, fail_fast=True, description="Every open order")

    tells_null_from_absent = True

    def apply(self, change: Change) -> None:
        revision, faults, seen = Revision(change, is_list=True), Faults(), set()
        counts = Counter(inserted=0, changed=0, cancelled=0, ignored=0)
        for number, request in enumerate(self.jobs):
            with faults.noted():
                if request.id in seen:
                    raise InvalidError.at(pointer("jobs", number, "id"), f"job {request.id} is in the list twice")
                seen.add(request.id)
                counts[_take(revision, request, pointer("jobs", number))] += 1
        faults.raise_any()
        for job in _missing(change, seen):
            cancel(change, job)
            counts["cancelled"] += 1
        free_those_that_wait(change)
        revision.finish()
        change.counts, change.is_empty = dict(counts), counts["ignored"] == counts.total()

    def named_jobs(self) -> Sequence[str]:
        return [name for job in self.jobs for name in (job.id, *awaited_jobs(job))]


def _take(revision: Revision, request: ListedJob, place: str) -> str:
    shop, job = revision.shop, revision.shop.jobs.get(request.id)
    if job is None or job.is_gone:
        add_job(revision.reader, request, place, revision.change.at)
        return "inserted"
    is_resumed = job.cancelled and (any(step.dropped for step in job.operations) or not shop.has_finished(job))
    if is_resumed:
        _resume(job)
    elif shop.has_finished(job):
        return "ignored"
    return "changed" if revision.revise(job, request, place) or is_resumed else "ignored"


def _resume(job: Job) -> None:
    """It was cancelled halfway, and is wanted again. The rest of its work waits for a commit."""
    job.cancelled, job.pending = False, any(step.dropped for step in job.operations)
    for step in job.operations:
        if step.dropped:
            step.booking = step.held = None
        step.cancelled_at, step.dropped = None, False


def _missing(change: Change, listed_ids: set[str]) -> list[Job]:
    """A list cannot know of an order that arrived after it was drawn up."""
    shop = change.shop
    missing = [
        job for job in shop.jobs.values() if not (job.id in listed_ids or job.cancelled or shop.has_finished(job))
    ]
    drawn_up = max(change.at, shop.start)
    if newer := [job.id for job in missing if (job.arrived or 0) > drawn_up]:
        change.warnings.add(f"not in the list, but newer than it and so kept: {listed('job', newer)}")
    return [job for job in missing if (job.arrived or 0) <= drawn_up]
