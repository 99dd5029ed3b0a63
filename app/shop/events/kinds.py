"""Every kind of event. Importing a kind's file here is all that it takes to accept it."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Union

from pydantic import Field

from app.shop.events import defaults_change, plant_change, remedy, resource_change, retraction, schedule_change  # noqa: F401
from app.shop.events.base import Event
from app.shop.events.hours import calendar_change, closure, overtime  # noqa: F401
from app.shop.events.jobs import job_cancellation, job_change, job_insertion, job_split, job_sync  # noqa: F401
from app.shop.events.machines import machine_change, machine_down, machine_up  # noqa: F401
from app.shop.events.operations import pause, pin, progress, resume, start_or_finish, unpin  # noqa: F401


def _kinds_of(family: type[Event]) -> Iterator[type[Event]]:
    for member in family.__subclasses__():
        yield from _kinds_of(member) if member.__subclasses__() else [member]


KINDS = tuple(_kinds_of(Event))

if TYPE_CHECKING:
    AnyEvent = Event
else:
    AnyEvent = Annotated[Union[KINDS], Field(discriminator="type")]  # noqa: UP007 (built from a tuple)
