"""What every kind of event has, and what it is given to work with."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

from pydantic import Field, StrictBool, StrictInt

from app.messages.message import Message, Warnings
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Pin
from app.shop.requests.bodies import SolveRequest
from app.shop.requests.fields import Id, Request, Time
from app.shop.timing.freeze import begun
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.pushing.past import Past


@dataclass
class Change:
    """An event under way. The shop's clock has reached `at` already, unless that is ahead of a wall clock."""

    floor: Floor
    at: int
    past: Past  # for a decision: how the work that has begun did so
    warnings: Warnings = field(default_factory=Warnings)
    new_steps: set[Operation] = field(default_factory=set)
    reported: list[Operation] = field(default_factory=list)  # A report has changed what is known of these.
    former_pin: Pin | None = None  # Of the operation that it reports on.
    known_oddities: list[Message] = field(default_factory=list)  # Earlier reports have told of these.
    counts: dict[str, int] | None = None
    losses: list[str] | None = None  # If a retraction applies it again: the parts of it that no longer fit.
    has_facts: bool = False  # It has changed the schedule by what it tells, though it is a decision.
    is_empty: bool = False  # it turned out to change nothing

    @property
    def shop(self) -> Shop:
        return self.floor.shop

    @property
    def is_replayed(self) -> bool:
        """It was accepted once, so it is not refused now for a part of it. That part is lost, and nothing else."""
        return self.losses is not None

    @property
    def known_at(self) -> int:
        """When its sender knew what it says. That is `at`, unless it is dated ahead of a wall clock."""
        return min(self.at, self.shop.clock)

    def is_under_way(self, step: Operation) -> bool:
        """Returns whether it had itself begun, or paused, before this decision."""
        return step in self.past or bool(step.stints)

    def look_back_again(self) -> None:
        """Takes the past anew, after facts that came with a decision."""
        self.past = self.floor.past()
        self.has_facts = True
        vars(self).pop("has_begun", None)

    @cached_property
    def has_begun(self) -> set[Operation]:
        """Paused work is among it. Read it before changing the jobs."""
        return begun(self.shop, self.shop.clock) | {step for step in self.shop.operations() if step.stints}


class Event(Request):
    """A fact tells what has happened, and may correct what was assumed. Any other event is a decision, from now on."""

    id: Id
    at: Time
    solve: SolveRequest | None = None
    what_if: StrictBool = False
    based_on: StrictInt | None = Field(
        None, ge=0, le=2**53, description="The version that its sender saw. It then overwrites no later decision"
    )
    of_remedy: Id | None = Field(None, description="A remedy's events have this, and never make each other stale")
    type: str

    is_fact: ClassVar[bool] = False
    is_for_operators: ClassVar[bool] = True  # if it is a fact
    is_report: ClassVar[bool] = False  # it starts a run only when asked, and supersedes none
    makes_version: ClassVar[bool] = True
    tells_null_from_absent: ClassVar[bool] = False

    def apply(self, change: Change) -> None:
        """The rule. It changes what the schedule follows from, and leaves the schedule itself to `retime`."""
        raise NotImplementedError

    def retime(self, change: Change) -> None:
        if self.is_fact:
            change.floor.retime()
        else:
            change.floor.replan(change.past)

    def history_line(self) -> dict[str, Any]:
        """What the version that it makes tells of it, beside its id and type."""
        return {}

    def named_jobs(self) -> Sequence[str]:
        """Those in the archive are brought back for it."""
        return ()

    def included(self) -> Sequence["Event"]:
        """Itself, and any events that it wraps."""
        return [self]

    def committing_field(self) -> str | None:
        """The field with which it has a schedule committed, as only a planner may."""
        return "solve.commit" if self.solve and self.solve.commit else None

    @cached_property
    def essence(self) -> dict[str, Any]:
        """What tells a retry from another event. It leaves out defaults, as an upgrade may add fields."""
        if self.tells_null_from_absent:
            named = self.model_dump(mode="json", by_alias=True, exclude_unset=True)
            return {name: value for name, value in named.items() if value or name not in {"solve", "what_if"}}
        return self.model_dump(mode="json", by_alias=True, exclude_defaults=True)

    def as_posted(self) -> dict[str, Any]:
        """Enough to apply it again. In a `solve`, naming a default overrules the shop's own."""
        return self.essence | {
            name: value.named() for name, value in vars(self).items() if isinstance(value, SolveRequest)
        }
