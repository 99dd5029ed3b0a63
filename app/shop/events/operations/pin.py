"""An operation is pinned to a machine, and perhaps to a start."""

from typing import Literal

from pydantic import Field

from app.errors import InvalidError
from app.shop.events.base import Change
from app.shop.events.operations.base import OperationEvent
from app.shop.model import limits
from app.shop.model.hours import FOREVER, Hours
from app.shop.model.shop import Operation, Pin, Placement, Shop
from app.shop.requests.fields import Time
from app.shop.timing.push import BrokenPinError, push


class Pinning(OperationEvent):
    type: Literal["pin"]
    start: Time | None = Field(None, description="Default: only the machine is pinned")

    def apply(self, change: Change) -> None:
        """Moves the operation there at once, pushing other work, so that "move nothing" still honours every pin."""
        shop, operation = change.shop, self.operation_in(change.shop)
        pin = Pin(self.machine_for(operation), shop.units.instant(self.start, "/start") if self.start else None)
        if operation in change.has_begun:
            raise InvalidError.at("/operation", f"{operation.name} has already begun")
        _require_possible(shop, operation, pin)
        operation.pin = pin
        if old := operation.last_place:
            _wish(operation, pin.machine, old.start if pin.start is None else pin.start)
        try:
            _make_room(shop, change.has_begun)
        except BrokenPinError as error:
            clash = "" if error.operation is operation else f"pinning {operation.name} conflicts with another pin: "
            raise InvalidError.at("/start" if self.start else "/machine", f"{clash}{error}") from None


def _require_possible(shop: Shop, operation: Operation, pin: Pin) -> None:
    name, machine = operation.name, shop.machines[pin.machine]
    hours, duration = Hours(shop, machine), operation.durations[machine.id]
    if duration and machine.broken:
        raise InvalidError.at("/machine", f"{name} cannot be pinned to machine {machine.id}, which is down")
    if not hours.can_ever_run(operation, duration):
        raise InvalidError.at("/machine", f"{name} cannot pause, and is longer than every shift of {machine.id}")
    if pin.start is None:
        return
    if not operation.last_place:
        raise InvalidError.at("/start", f"{name} is not in the schedule yet; commit it before pinning its start")
    if not shop.clock <= pin.start <= shop.clock + limits.HORIZON // 2:
        raise InvalidError.at("/start", f"{name} cannot be pinned in the past, or beyond the horizon limit")
    if hours.after(pin.start, duration) >= FOREVER:
        raise InvalidError.at("/start", f"machine {machine.id} is never open long enough after that start")


def _make_room(shop: Shop, has_begun: set[Operation]) -> None:
    try:
        push(shop, has_begun)
    except BrokenPinError:
        _hurry_what_pins_wait_for(shop, has_begun)
        push(shop, has_begun)


def _wish(operation: Operation, machine: str, start: int) -> None:
    """Only the machine and the start matter: `push` works out the rest."""
    operation.placement, operation.parked = Placement(machine, start, start, start), None


def _hurry_what_pins_wait_for(shop: Shop, has_begun: set[Operation]) -> None:
    for job in shop.jobs.values():
        awaited: set[str] = set()
        for operation in reversed(job.operations):
            is_fixed = operation.has_pinned_start
            if operation not in has_begun and (is_fixed or operation.id in awaited):
                awaited.update(operation.after)
                if not is_fixed and operation.placement:
                    _wish(operation, operation.placement.machine, shop.clock - 1)
