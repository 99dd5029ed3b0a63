"""How a shop stands that is under way already: what events would have told a younger one."""

from typing import Literal

from pydantic import Field

from app.shop.model import limits
from app.shop.requests.fields import Amount, Duration, Id, People, Quantity, Request, Text, Time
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
    start: Time | None = Field(None, description="Of a pause or a list's status: when it had begun by the plan")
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
    """Work that has `begun` or was `interrupted` gives its whole place; `blocked` work its last machine and start."""

    job: Id
    operation: Id | None = Field(None, description="None for `pending` and `cancelled`, which are said of a job")
    status: Literal["begun", "interrupted", "blocked", "pending", "cancelled"]
    machine: Id | None = None
    setup_start: Time | None = None
    start: Time | None = None
    end: Time | None = None


class StandingRequest(Request):
    now: Time | None = Field(None, description="The shop's clock. Default: its start")
    hours_changes: list[HoursRequest] = Field([], max_length=limits.CLOSURES, fail_fast=True)
    breakdowns: list[BreakdownRequest] = Field([], max_length=limits.OPERATIONS, fail_fast=True)
    reports: list[ReportRequest] = Field([], max_length=5 * limits.OPERATIONS, fail_fast=True)
    pins: list[PinRequest] = Field([], max_length=limits.OPERATIONS, fail_fast=True)
    work: list[StatusRequest] = Field([], max_length=2 * limits.OPERATIONS, fail_fast=True)
    splits: list[SplitRequest] = Field([], max_length=limits.OPERATIONS, fail_fast=True)
