"""A report on a step that is not in the plan shows that it was needed, or that its order has gone another way."""

from dataclasses import replace

from app.shop.events.base import Change
from app.shop.events.jobs.revision import Revision
from app.shop.model.durations import Durations
from app.shop.model.routings.stored import Template
from app.shop.model.work import Job
from app.shop.requests.bodies import OperationRequest


def bring_into_the_plan(change: Change, job: Job, name: str, machine: str | None) -> None:
    """It does nothing if the step is in the plan and can run on that machine, or if no other could be meant."""
    is_in_the_plan = any(step.id == name and machine in {None, *step.durations} for step in job.operations)
    if is_in_the_plan or job.cancelled or not (job.left_out or job.routings):
        return
    durations = Durations(change.shop)

    def is_meant(step: Template) -> bool:
        return step.id == name and machine in {None, *durations.paces(step.times)}

    is_left_out = any(map(is_meant, job.left_out))
    routing = next((one.id for one in job.routings if any(map(is_meant, one.steps))), None)
    if not is_left_out and not routing:
        return
    change.floor.follow([])
    change.look_back_again()
    revision = Revision(replace(change, losses=[]))  # A report is not refused for what follows having begun.
    if routing and not is_left_out:
        revision.ways.switch(job, routing, "")
    if any(map(is_meant, job.left_out)):
        revision.change_step(job, OperationRequest(id=name, chance=1))
    revision.revised[job] = None
    revision.finish()
    change.floor.replan(change.past)
