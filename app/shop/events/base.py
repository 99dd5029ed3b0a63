"""What every kind of event has, and what it is given to work with."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Protocol

from pydantic import StrictBool

from app.shop.model.shop import Job, Operation, Shop
from app.shop.requests.bodies import SolveRequest
from app.shop.requests.fields import Id, Request, Time


@dataclass
class Change:
    """An event under way. The shop's clock has reached `at` already."""

    shop: Shop
    at: int
    has_begun: set[Operation]  # as it was before the event, and what the event reports
    warnings: list[str] = field(default_factory=list)
    not_before: dict[Operation, int] = field(default_factory=dict)  # what a report shows had not started by then


class FinishedJobs(Protocol):
    """The jobs that have left the shop."""

    def among(self, ids: Sequence[str]) -> Sequence[Job]: ...

    def since(self, time: int) -> Sequence[Job]: ...


class Event(Request):
    id: Id
    at: Time
    solve: SolveRequest | None = None
    what_if: StrictBool = False
    type: str

    is_fact: ClassVar[bool] = False  # it tells what has happened, so it cannot lie ahead
    is_report: ClassVar[bool] = False  # it starts a run only when asked, and supersedes none
    changes_schedule: ClassVar[bool] = True

    def apply(self, change: Change) -> None:
        """The rule. It need not leave the schedule feasible: `apply.py` sees to that."""
        raise NotImplementedError

    def history_line(self) -> dict[str, Any]:
        """What the version that it makes tells of it, beside its id and type."""
        return {}

    def reopens(self, shop: Shop, finished: FinishedJobs) -> Sequence[Job]:
        """The finished jobs that it is about, or may show not to have finished."""
        return ()

    def committing_field(self) -> str | None:
        """The field with which it has a schedule committed, as only a planner may."""
        return "solve.commit" if self.solve and self.solve.commit else None

    def as_posted(self) -> dict[str, Any]:
        """Without defaults, except in a `solve`: there, naming one overrules the shop's own."""
        named = {name: value.named() for name, value in self if isinstance(value, SolveRequest)}
        return self.model_dump(mode="json", by_alias=True, exclude_defaults=True) | named
