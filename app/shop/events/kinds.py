"""What an MES can tell a shop."""

from typing import Annotated, Literal

from pydantic import Field, StrictBool

from app.shop.model import limits
from app.shop.requests.bodies import JobRequest, SolveRequest
from app.shop.requests.fields import Id, Request, Time


class _Event(Request):
    id: Id
    at: Time
    solve: SolveRequest | None = None
    what_if: StrictBool = False


class JobInsertion(_Event):
    type: Literal["job_insertion"]
    jobs: list[JobRequest] = Field(min_length=1, max_length=limits.OPERATIONS, fail_fast=True)


class JobCancellation(_Event):
    type: Literal["job_cancellation"]
    jobs: list[Id] = Field(min_length=1, max_length=limits.OPERATIONS, fail_fast=True)


class MachineDown(_Event):
    type: Literal["machine_down"]
    machine: Id
    until: Time | None = Field(None, description="Default: until a machine_up")


class MachineUp(_Event):
    type: Literal["machine_up"]
    machine: Id


class OperationEvent(_Event):
    job: Id
    operation: Id
    machine: Id | None = Field(None, description="Default: the one in the schedule")


class Progress(OperationEvent):
    type: Literal["operation_started", "operation_finished"]


class Pinning(OperationEvent):
    type: Literal["pin"]
    start: Time | None = Field(None, description="Default: only the machine is pinned")


class Unpinning(OperationEvent):
    type: Literal["unpin"]


Event = Annotated[
    JobInsertion | JobCancellation | MachineDown | MachineUp | Progress | Pinning | Unpinning,
    Field(discriminator="type"),
]
