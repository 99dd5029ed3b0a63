"""The events of a remedy as one, which happens whole or not at all, and which one retraction takes back."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal

from pydantic import Field

from app.errors import MAX_LISTED, ConflictError, InvalidError, listed, pointer
from app.shop.events.base import Change, Event
from app.shop.events.hours.overtime import Overtime
from app.shop.events.jobs.job_change import JobChange
from app.shop.events.jobs.job_split import JobSplit
from app.shop.events.materials.purchase_change import PurchaseChange
from app.shop.events.schedule_change import ExpectedEffect, ScheduleChange
from app.shop.model import limits
from app.shop.timing.retire import late_jobs

IncludedEvent = Annotated[
    Overtime | JobChange | JobSplit | PurchaseChange | ScheduleChange, Field(discriminator="type")
]


class Remedy(Event):
    type: Literal["remedy"]
    events: list[IncludedEvent] = Field(min_length=1, max_length=limits.CLOSURES, fail_fast=True)

    tells_null_from_absent = True

    def apply(self, change: Change) -> None:
        """Each of its events happens at the remedy's time, whatever its own `at` says."""
        were_late = late_jobs(change.shop)
        self._apply_each(change)
        for event in self.events:
            if isinstance(event, ScheduleChange) and event.expected and not change.is_replayed:
                _require_effect(event.expected, were_late, late_jobs(change.shop))

    def _apply_each(self, change: Change) -> None:
        for number, event in enumerate(self.events):
            place = pointer("events", number)
            if event.solve or event.what_if:
                raise InvalidError.at(place, "`solve` and `what_if` belong to the remedy, and not to one of its events")
            try:
                _apply_included(event, change, is_last=number == len(self.events) - 1)
            except InvalidError as error:
                causes = [cause._replace(pointer=place + cause.pointer) for cause in error.causes]
                raise InvalidError(error.detail, causes) from None

    def retime(self, change: Change) -> None:
        """The last of its events has done that."""

    def history_line(self) -> dict[str, Any]:
        return {"events": [{"type": event.type, **event.history_line()} for event in self.events]}

    def named_jobs(self) -> Sequence[str]:
        return [name for event in self.events for name in event.named_jobs()]

    def included(self) -> Sequence[Event]:
        return [self, *self.events]

    def committing_field(self) -> str | None:
        return super().committing_field() or next(filter(None, (one.committing_field() for one in self.events)), None)


def _require_effect(expected: ExpectedEffect, were_late: Sequence[str], are_late: Sequence[str]) -> None:
    """The floor and the clock have moved on since the remedy was worked out."""
    promised = set(expected.on_time)
    foreseen = {*were_late, *expected.late}
    if unsaved := [name for name in are_late if name in promised]:
        detail = f"this remedy no longer saves {listed('job', unsaved)}; ask for remedies again"
        raise ConflictError("stale", detail).about(not_saved=unsaved[:MAX_LISTED])
    if victims := [name for name in are_late if name not in foreseen]:
        detail = f"this remedy would now make {listed('job', victims)} late; ask for remedies again"
        raise ConflictError("stale", detail).about(made_late=victims[:MAX_LISTED])


def _apply_included(event: Event, whole: Change, *, is_last: bool) -> None:
    """There may be hundreds of overtimes and dates, and no later event needs the schedule that follows from those."""
    if isinstance(event, JobChange) and event.sets_only_terms and not is_last:
        event.apply(whole)
        return
    change = Change(whole.floor, whole.at, whole.floor.past(), whole.warnings, whole.new_steps, losses=whole.losses)
    event.apply(change)
    if is_last or not isinstance(event, Overtime):
        event.retime(change)
