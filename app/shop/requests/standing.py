"""How a shop stands that is under way already: what events would have told a younger one."""

from typing import Literal

from pydantic import Field, StrictBool

from app.shop.model import limits
from app.shop.requests.fields import Amount, Duration, Efficiency, Id, People, Quantity, Request, Text, Time
from app.shop.requests.hours import HoursFields


class HoursRequest(HoursFields):
    type: Literal["closure", "overtime"]
    amount: Amount | None = None
    reason: Text | None = None


class BreakdownRequest(Request):
    machine: Id
    report: Literal["down", "up"]
    at: Time
    until: Time | None = None


class ReportRequest(Request):
    job: Id
    operation: Id
    report: Literal["started", "progress", "paused", "resumed", "finished", "open", "running", "done"] = Field(
        description="The last three are what a list said of it"
    )
    at: Time
    machine: Id | None = None
    remaining: Duration | None = None
    quantity_done: Quantity | None = None
    scrap: Quantity | None = None
    start: Time | None = Field(None, description="When it had begun by the plan, if that was not reported")
    until: Time | None = Field(None, description="Of a pause")
    who: People | None = None


class PinRequest(Request):
    job: Id
    operation: Id
    machine: Id
    start: Time | None = None


class SplitRequest(Request):
    job: Id
    split_from: Id = Field(description="The order under whose id the ERP lists this job's pieces")


class StatusRequest(Request):
    """Work that has `begun` or was `interrupted` gives its place; `blocked` work its last machine and start."""

    job: Id
    operation: Id | None = Field(None, description="None for `pending` and `cancelled`, which are said of a job")
    status: Literal["begun", "interrupted", "blocked", "pending", "cancelled"]
    machine: Id | None = None
    setup_start: Time | None = None
    start: Time | None = None
    end: Time | None = None


class FormerResourceRequest(Request):
    """What a resource was like until some time. Entries with the same resource and time are its crews."""

    resource: Id
    until: Time
    capacity: Amount
    shift: Id | None = Field(None, description="The calendar of this crew")
    calendar: Id | None = None
    skills: list[Id] = Field([], max_length=limits.SKILLS, fail_fast=True)


class FormerMachineRequest(Request):
    """What a machine was like when a step began there. It has an entry for each need that the machine had."""

    job: Id
    operation: Id
    machine: Id
    outside: StrictBool = False
    efficiency: Efficiency = 1
    batch_capacity: Amount | None = None
    duration: Duration = Field(description="How long the step takes there, in all")
    setup: Duration = Field(0, description="How much of that is its own setup")
    resource: Id | None = None
    skill: Id | None = None
    amount: Amount = 1
    during: Literal["all", "setup", "run"] = "all"


class TakenRequest(Request):
    """What a step took, if its `uses` no longer say so. A part that was split off a begun step takes 0."""

    job: Id
    operation: Id
    material: Id
    quantity: Quantity


class OwedRequest(Request):
    """So much more of a material has been taken than there was."""

    material: Id
    quantity: Quantity


class StandingRequest(Request):
    now: Time | None = Field(None, description="The shop's clock. Default: its start")
    hours_changes: list[HoursRequest] = Field([], max_length=limits.CLOSURES, fail_fast=True)
    breakdowns: list[BreakdownRequest] = Field([], max_length=limits.OPERATIONS, fail_fast=True)
    reports: list[ReportRequest] = Field([], max_length=5 * limits.OPERATIONS, fail_fast=True)
    pins: list[PinRequest] = Field([], max_length=limits.OPERATIONS, fail_fast=True)
    work: list[StatusRequest] = Field([], max_length=2 * limits.OPERATIONS, fail_fast=True)
    splits: list[SplitRequest] = Field([], max_length=limits.OPERATIONS, fail_fast=True)
    former_resources: list[FormerResourceRequest] = Field([], max_length=limits.OPERATIONS, fail_fast=True)
    former_machines: list[FormerMachineRequest] = Field([], max_length=5 * limits.OPERATIONS, fail_fast=True)
    taken: list[TakenRequest] = Field([], max_length=5 * limits.OPERATIONS, fail_fast=True)
    owed: list[OwedRequest] = Field([], max_length=limits.MATERIALS, fail_fast=True)
