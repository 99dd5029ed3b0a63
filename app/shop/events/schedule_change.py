"""The planner sets the lists by hand, or takes those of a remedy."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool

from app.errors import InvalidError, pointer, refuse_or_lose
from app.shop.events.base import Change, Event
from app.shop.model import limits
from app.shop.model.work import Operation, Placement
from app.shop.requests.bodies import PlacementRequest
from app.shop.requests.fields import Id, Request
from app.shop.requests.lookup import machine_in_a_row, named_job, named_operation
from app.shop.timing.freeze import begun
from app.shop.timing.pushing.errors import BrokenPinError
from app.shop.timing.retire import note_placed_jobs

JobIds = Annotated[list[Id], Field(max_length=limits.OPERATIONS, fail_fast=True)]


class ExpectedEffect(Request):
    on_time: JobIds = Field(description="The orders that it saves, or gives a new date")
    late: JobIds = Field(description="All the orders that are late afterwards")


class ScheduleChange(Event):
    type: Literal["schedule_change"]
    schedule: list[PlacementRequest] = Field(max_length=limits.OPERATIONS, fail_fast=True)
    protect: StrictBool = Field(False, description="No run makes an order late, until an event that is no report")
    expected: ExpectedEffect | None = Field(None, description="A `remedy` that no longer does this is stale")

    def apply(self, change: Change) -> None:
        """Work that has begun stays as it is. Each other step starts at its time, or as soon after that as it can."""
        shop = change.shop
        has_begun = begun(shop, shop.clock)
        places: dict[Operation, Placement] = {}
        for number, row in enumerate(self.schedule):
            place = pointer("schedule", number)
            try:
                step = _step_in(row, change, place)
                if step in places:
                    raise InvalidError.at(place, f"{step.name} is in the schedule twice")
                if step not in has_begun:
                    places[step] = _place_of(step, row, change, place)
            except InvalidError as error:
                refuse_or_lose(error.causes[0].pointer, error.detail, change.losses)
        try:
            change.floor.book(places, has_begun, must_keep_pins=not change.is_replayed)
        except BrokenPinError as error:
            raise InvalidError.at("/schedule", str(error)) from None
        note_placed_jobs(shop, {})
        shop.protects_dates = self.protect

    def retime(self, change: Change) -> None:
        """Booking the steps has timed them."""

    def history_line(self) -> dict[str, Any]:
        return {"steps": len(self.schedule)}

    def named_jobs(self) -> Sequence[str]:
        return list(dict.fromkeys(row.job for row in self.schedule))

    def committing_field(self) -> str | None:
        return "schedule"


def _step_in(row: PlacementRequest, change: Change, place: str) -> Operation:
    job = named_job(change.shop, row.job, f"{place}/job")
    step = named_operation(job, row.operation, f"{place}/operation")
    if step.dropped:
        raise InvalidError.at(place, f"{step.name} was cancelled")
    return step


def _place_of(step: Operation, row: PlacementRequest, change: Change, place: str) -> Placement:
    """Its changeover and its end are left to the floor to work out."""
    shop = change.shop
    machine = machine_in_a_row(step, row.machine, f"{place}/machine")
    if machine not in step.open_durations or (step.pin and step.pin.machine != machine):
        raise InvalidError.at(f"{place}/machine", f"{step.name} cannot go to machine {row.machine}")
    start = shop.units.instant(row.start, f"{place}/start")
    if abs(start - shop.clock) > limits.HORIZON // 2:
        raise InvalidError.at(f"{place}/start", f"{step.name} would not start within the horizon limit")
    return Placement(machine, start, start, start)
