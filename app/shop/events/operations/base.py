"""What the events about one operation share."""

from collections.abc import Sequence
from typing import Any

from pydantic import Field

from app.errors import InvalidError
from app.shop.events.base import Event, FinishedJobs
from app.shop.events.lookup import named_job
from app.shop.model.shop import Job, Operation, Shop
from app.shop.requests.fields import Id


class OperationEvent(Event):
    job: Id
    operation: Id
    machine: Id | None = Field(None, description="Default: the one in the schedule")

    def history_line(self) -> dict[str, Any]:
        return {"job": self.job, "operation": self.operation, "machine": self.machine}

    def reopens(self, shop: Shop, finished: FinishedJobs) -> Sequence[Job]:
        return finished.among([self.job])

    def operation_in(self, shop: Shop) -> Operation:
        job = named_job(shop, self.job, "/job")
        for operation in job.operations:
            if operation.id == self.operation:
                return operation
        kind = "cancelled job" if job.cancelled else "job"
        raise InvalidError.at("/operation", f"{kind} {job.id} has no operation {self.operation}")

    def machine_for(self, operation: Operation) -> str:
        place = operation.last_place
        if self.machine is None and not place and len(operation.durations) > 1:
            raise InvalidError.at(
                "/machine", f"{operation.name} is not in the schedule yet, so its machine must be named"
            )
        machine = self.machine or (place.machine if place else next(iter(operation.durations)))
        if machine not in operation.durations:
            raise InvalidError.at("/machine", f"{operation.name} cannot run on machine {machine}")
        return machine
