"""Orders are withdrawn. They keep only the work that has begun."""

from collections.abc import Sequence
from typing import Any, Literal

from pydantic import Field

from app.shop.events.base import Change, Event, FinishedJobs
from app.shop.events.lookup import named_job
from app.shop.model import limits
from app.shop.model.shop import Job, Shop
from app.shop.requests.fields import Id


class JobCancellation(Event):
    type: Literal["job_cancellation"]
    jobs: list[Id] = Field(min_length=1, max_length=limits.OPERATIONS, fail_fast=True)

    def apply(self, change: Change) -> None:
        for number, name in enumerate(self.jobs):
            job = named_job(change.shop, name, f"/jobs/{number}")
            job.cancelled, job.pending, job.due = True, False, None
            if change.has_begun.issuperset(job.operations):
                change.warnings.append(f"all the work of job {name} had begun")

    def history_line(self) -> dict[str, Any]:
        return {"jobs": self.jobs}

    def reopens(self, shop: Shop, finished: FinishedJobs) -> Sequence[Job]:
        return finished.among(self.jobs)
