"""What an MES can tell a shop."""

from typing import Literal

from pydantic import Field, StrictBool

from app.shop import limits
from app.shop.fields import Id, Request, Time
from app.shop.requests import JobRequest, SolveRequest


class _Event(Request):
    id: Id
    at: Time
    solve: SolveRequest | None = None
    what_if: StrictBool = False


class JobInsertion(_Event):
    type: Literal["job_insertion"]
    jobs: list[JobRequest] = Field(min_length=1, max_length=limits.OPERATIONS)


Event = JobInsertion
