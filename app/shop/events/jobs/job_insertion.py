"""New orders arrive. They stay pending until a commit places them."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from app.shop.events.base import Change, Event
from app.shop.events.jobs.listed_facts import take_statuses
from app.shop.model import limits
from app.shop.requests.bodies import JobRequest, awaited_jobs
from app.shop.requests.new_jobs import add_jobs
from app.shop.requests.under_way.statuses import statuses_in


class JobInsertion(Event):
    type: Literal["job_insertion"]
    jobs: list[JobRequest] = Field(min_length=1, max_length=limits.OPERATIONS, fail_fast=True)

    makes_version = False

    def apply(self, change: Change) -> None:
        reuses_an_id = any(job.id in change.shop.jobs for job in self.jobs)
        add_jobs(change.shop, self.jobs, change.at)
        if reuses_an_id:  # of a cancelled job, which leaves the lists now
            change.floor.replan(change.past)
        listed = (entry for job in self.jobs for entry in statuses_in(change.shop.jobs[job.id], job.operations))
        take_statuses(change, [entry for entry in listed if entry.name != "open"])

    def retime(self, change: Change) -> None:
        """Pending work is on no list."""

    def named_jobs(self) -> Sequence[str]:
        """A finished job keeps its id."""
        return [name for job in self.jobs for name in (job.id, *awaited_jobs(job))]
