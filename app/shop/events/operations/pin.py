"""An operation is pinned to a machine, and perhaps to a start."""

from datetime import datetime
from typing import Literal, Self

from pydantic import Field, model_validator

from app.errors import InvalidError
from app.shop.events.base import Change
from app.shop.events.operations.base import OperationEvent
from app.shop.model import limits
from app.shop.model.links import precedence
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Pin
from app.shop.model.worktime.spans import FOREVER
from app.shop.requests.fields import Time
from app.shop.requests.lookup import require_no_gate
from app.shop.timing.pushing.errors import BrokenPinError
from app.shop.timing.pushing.slots import Slots


class Pinning(OperationEvent):
    type: Literal["pin"]
    start: Time | None = Field(None, description="Default: only the machine is pinned")
    near: Time | None = Field(
        None, description="Puts it into the machine's list at this time, without fixing its start"
    )

    @model_validator(mode="after")
    def _has_one_time(self) -> Self:
        if self.start and self.near:
            raise ValueError("give either `start` or `near`")
        return self

    def apply(self, change: Change) -> None:
        """Moves the operation there at once, pushing other work, so that "move nothing" still honours every pin."""
        shop, operation = change.shop, self.operation_in(change.shop)
        require_no_gate(operation, "cannot be pinned")
        pin = Pin(self.machine_for(operation), shop.units.instant(self.start, "/start") if self.start else None)
        if operation in change.has_begun:
            raise InvalidError.at("/operation", f"{operation.name} has already begun", "has_begun")
        if operation.dropped:
            raise InvalidError.at("/operation", f"{operation.name} was cancelled")
        if shop.jobs[operation.job].hold:
            raise InvalidError.at("/job", f"job {operation.job} is on hold, so {operation.id} is on no list")
        _require_possible(change, operation, pin)
        slots, old, operation.pin = Slots(change.floor.flow), operation.last_place, pin
        if self.near:
            slots.book(operation, pin.machine, _turn_near(shop, operation, self.near))
        elif old and (pin.machine != old.machine or pin.start is not None):
            slots.book(operation, pin.machine, max(old.start, shop.clock) if pin.start is None else pin.start)
        try:
            _make_room(change, slots)
        except BrokenPinError as error:
            clash = "" if error.operation is operation else f"pinning {operation.name} conflicts with another pin: "
            raise InvalidError.at("/start" if self.start else "/machine", f"{clash}{error}") from None

    def retime(self, change: Change) -> None:
        """`apply` has done so, to learn whether the pin can be kept."""


def _require_possible(change: Change, operation: Operation, pin: Pin) -> None:
    shop, name, machine = change.shop, operation.name, change.shop.machines[pin.machine]
    hours, duration = change.floor.hours[machine.id], operation.durations[machine.id]
    if duration and machine.broken:
        raise InvalidError.at("/machine", f"{name} cannot be pinned to machine {machine.id}, which is down")
    if not hours.fits(shop.clock, duration, pausable=operation.pausable):
        fault = "is never done in the hours" if operation.pausable else "cannot pause, and is longer than every shift"
        raise InvalidError.at("/machine", f"{name} {fault} of {machine.id}")
    if pin.start is None:
        return
    if not operation.last_place:
        raise InvalidError.at("/start", f"{name} is not in the schedule yet; commit it before pinning its start")
    if not shop.clock <= pin.start <= shop.clock + limits.HORIZON // 2:
        raise InvalidError.at("/start", f"{name} cannot be pinned in the past, or beyond the horizon limit")
    if hours.after(pin.start, duration) >= FOREVER:
        raise InvalidError.at("/start", f"machine {machine.id} is never open long enough after that start")


def _turn_near(shop: Shop, operation: Operation, near: datetime) -> int:
    time = max(shop.units.instant(near, "/near"), shop.clock)
    if not operation.last_place:
        raise InvalidError.at("/near", f"{operation.name} is not in the schedule yet; commit it before moving it")
    if time > shop.clock + limits.HORIZON // 2:
        raise InvalidError.at("/near", f"{operation.name} cannot be put beyond the horizon limit")
    return time


def _make_room(change: Change, slots: Slots) -> None:
    awaited = _awaited_by_pins(change.shop, change.has_begun)
    try:
        change.floor.replan(change.past, must_keep_pins=True)
    except BrokenPinError:
        for operation in awaited:
            if operation.booking:
                slots.book(operation, operation.booking.machine, change.shop.clock)
        change.floor.replan(change.past, must_keep_pins=True)


def _awaited_by_pins(shop: Shop, has_begun: set[Operation]) -> list[Operation]:
    awaited: dict[Operation, None] = {}
    for operation, predecessors in reversed(precedence(shop).items()):
        if operation not in has_begun and (operation.has_pinned_start or operation in awaited):
            awaited |= dict.fromkeys(predecessors)
    return [one for one in awaited if one not in has_begun and not one.has_pinned_start and one.placement]
