"""Every kind of event. Importing a kind's file here is all that it takes to accept it."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Annotated, Union, get_args

from pydantic import Field

from app.shop.events import defaults_change, remedy, retraction, schedule_change  # noqa: F401
from app.shop.events.base import Event
from app.shop.events.hours import calendar_change, closure, overtime  # noqa: F401
from app.shop.events.jobs import job_cancellation, job_change, job_insertion, job_split, job_sync  # noqa: F401
from app.shop.events.machines import machine_change, machine_down, machine_up  # noqa: F401
from app.shop.events.materials import (  # noqa: F401
    material_change,
    material_sync,
    purchase_change,
    purchase_received,
    stock_count,
)
from app.shop.events.operations import change, pause, pin, progress, resume, start_or_finish, unpin  # noqa: F401
from app.shop.events.plant import plant_change, product_change, resource_change  # noqa: F401


def _kinds_of(family: type[Event]) -> Iterator[type[Event]]:
    for member in family.__subclasses__():
        yield from _kinds_of(member) if member.__subclasses__() else [member]


def _types_of(kinds: Iterable[type[Event]]) -> frozenset[str]:
    return frozenset(name for kind in kinds for name in get_args(kind.model_fields["type"].annotation))


KINDS = tuple(_kinds_of(Event))
FACT_TYPES = _types_of(kind for kind in KINDS if kind.is_fact)
REPORT_TYPES = _types_of(kind for kind in KINDS if kind.is_report)

if TYPE_CHECKING:
    AnyEvent = Event
else:
    AnyEvent = Annotated[Union[KINDS], Field(discriminator="type")]  # noqa: UP007 (built from a tuple)
