"""New orders arrive. They stay pending until a commit places them."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from app.shop.events.base import Change, Event
from app.shop.events.jobs.listed_facts import take_statuses
from app.shop.events.jobs.new_tools import Tools, add_tools
from app.shop.model import limits
from app.shop.requests.bodies import JobRequest, awaited_jobs
from app.shop.requests.new_jobs import add_jobs
from app.shop.requests.routing.needs import idle_needs
from app.shop.requests.under_way.statuses import statuses_in


class JobInsertion(Event):
    type: Literal["job_insertion"]
    jobs: list[JobRequest] = Field(min_length=1, max_length=limits.OPERATIONS, fail_fast=True)
    tools: Tools = Field([])

    makes_version = False

    def apply(self, change: Change) -> None:
        shop = change.shop
        add_tools(change, self.tools)
        old_jobs = {request.id: shop.jobs.get(request.id) for request in self.jobs}
        add_jobs(shop, self.jobs, change.at, change.losses)
        if any(old_jobs.values()):  # It reuses the id of a cancelled job, which leaves the lists now.
            change.floor.replan(change.past)
        added = [request for request in self.jobs if shop.jobs.get(request.id) is not old_jobs[request.id]]
        change.warnings.extend(idle_needs(shop, (step for one in added for step in shop.jobs[one.id].operations)))
        if self.what_if and any(request.due is None for request in added):
            shop.quoted_jobs = tuple(request.id for request in added)
        listed = (entry for request in added for entry in statuses_in(shop.jobs[request.id], request))
        take_statuses(change, [entry for entry in listed if entry.name != "open"])

    def retime(self, change: Change) -> None:
        """Pending work is on no list. But it changes what has to be bought, which other work may be waiting for."""
        jobs = [job for request in self.jobs if (job := change.shop.jobs.get(request.id))]
        if change.shop.machines.keys() - change.floor.hours.keys():  # They have brought the shop's first gate.
            change.floor.retime()
        if any(job.makes or any(step.uses for step in job.operations) for job in jobs):
            change.floor.replan(change.past)
            change.has_facts |= any(step.placement != old for step, old in change.floor.moved.items())

    def named_jobs(self) -> Sequence[str]:
        """A finished job keeps its id."""
        return [name for job in self.jobs for name in (job.id, *awaited_jobs(job))]
