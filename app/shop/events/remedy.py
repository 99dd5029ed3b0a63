"""The events of a remedy as one, which happens whole or not at all, and which one retraction takes back."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal

from pydantic import Field

from app.errors import Cause, InvalidError, pointer
from app.shop.events.base import Change, Event
from app.shop.events.hours.overtime import Overtime
from app.shop.events.jobs.job_change import JobChange
from app.shop.events.jobs.job_split import JobSplit
from app.shop.events.schedule_change import ScheduleChange
from app.shop.model import limits

Part = Annotated[Overtime | JobChange | JobSplit | ScheduleChange, Field(discriminator="type")]


class Remedy(Event):
    type: Literal["remedy"]
    events: list[Part] = Field(min_length=1, max_length=limits.CLOSURES, fail_fast=True)

    tells_null_from_absent = True

    def apply(self, change: Change) -> None:
        """Each part happens at this event's time, whatever its own `at` says."""
        for number, part in enumerate(self.events):
            place = pointer("events", number)
            if part.solve or part.what_if:
                raise InvalidError.at(place, "`solve` and `what_if` belong to the remedy, and not to one of its events")
            try:
                _apply_part(part, change, is_last=number == len(self.events) - 1)
            except InvalidError as error:
                causes = [Cause(place + cause.pointer, cause.detail) for cause in error.causes]
                raise InvalidError(error.detail, causes) from None

    def retime(self, change: Change) -> None:
        """Its last part has done that."""

    def history_line(self) -> dict[str, Any]:
        return {"events": [{"type": part.type, **part.history_line()} for part in self.events]}

    def named_jobs(self) -> Sequence[str]:
        return [name for part in self.events for name in part.named_jobs()]

    def committing_field(self) -> str | None:
        return super().committing_field() or next(filter(None, (one.committing_field() for one in self.events)), None)


def _apply_part(part: Event, whole: Change, *, is_last: bool) -> None:
    """There may be hundreds of overtimes and dates, and no part needs the schedule that follows from those."""
    change = Change(whole.floor, whole.at, whole.floor.past(), whole.warnings, whole.new_steps, losses=whole.losses)
    part.apply(change)
    sets_only_terms = isinstance(part, JobChange) and set(part.history_line()["fields"]) <= {"due", "weight"}
    if is_last or not (sets_only_terms or isinstance(part, Overtime)):
        part.retime(change)
