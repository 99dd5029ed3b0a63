"""New orders arrive. They stay pending until a commit places them."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from app.errors import InvalidError
from app.shop.events.base import Change, Event, FinishedJobs
from app.shop.model import limits
from app.shop.model.shop import Job, Shop
from app.shop.requests.bodies import JobRequest
from app.shop.requests.new_jobs import add_jobs


class JobInsertion(Event):
    type: Literal["job_insertion"]
    jobs: list[JobRequest] = Field(min_length=1, max_length=limits.OPERATIONS, fail_fast=True)

    changes_schedule = False

    def apply(self, change: Change) -> None:
        add_jobs(change.shop, self.jobs, change.at)

    def reopens(self, shop: Shop, finished: FinishedJobs) -> Sequence[Job]:
        """None: a finished job keeps its id."""
        ids = [job.id for job in self.jobs]
        for job in finished.among(ids):
            raise InvalidError.at(
                f"/jobs/{ids.index(job.id)}/id", f"there is already a job {job.id}, which has finished"
            )
        return ()
