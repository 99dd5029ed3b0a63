"""Pinning an operation to a machine, and perhaps to a start."""

from app.errors import InvalidError
from app.shop.events.kinds import Pinning, Unpinning
from app.shop.events.lookup import machine_for, named_operation
from app.shop.model import limits
from app.shop.model.hours import FOREVER, Hours
from app.shop.model.shop import Operation, Pin, Placement, Shop
from app.shop.timing.push import BrokenPinError, push


def pin(shop: Shop, event: Pinning, has_begun: set[Operation]) -> None:
    """Moves the operation there at once, pushing other work, so that "move nothing" still honours every pin."""
    operation = named_operation(shop, event)
    machine, old = machine_for(operation, event.machine), operation.last_place
    hours, duration = Hours(shop, shop.machines[machine]), operation.durations[machine]
    start = shop.units.instant(event.start, "/start") if event.start else None
    if operation in has_begun:
        raise InvalidError.at("/operation", f"{operation.name} has already begun")
    if duration and shop.machines[machine].broken:
        raise InvalidError.at("/machine", f"{operation.name} cannot be pinned to machine {machine}, which is down")
    if not hours.can_ever_run(operation, duration):
        raise InvalidError.at("/machine", f"{operation.name} cannot pause, and is longer than every shift of {machine}")
    if start is not None and not old:
        raise InvalidError.at(
            "/start", f"{operation.name} is not in the schedule yet; commit it before pinning its start"
        )
    if start is not None and not shop.clock <= start <= shop.clock + limits.HORIZON // 2:
        raise InvalidError.at("/start", f"{operation.name} cannot be pinned in the past, or beyond the horizon limit")
    if start is not None and hours.after(start, duration) >= FOREVER:
        raise InvalidError.at("/start", f"machine {machine} is never open long enough after that start")
    operation.pin = Pin(machine, start)
    if old:
        _wish(operation, machine, old.start if start is None else start)
    try:
        push(shop, has_begun)
    except BrokenPinError:
        _hurry_what_pins_wait_for(shop, has_begun)
        try:
            push(shop, has_begun)
        except BrokenPinError as error:
            clash = "" if error.operation is operation else f"pinning {operation.name} conflicts with another pin: "
            raise InvalidError.at("/start" if start else "/machine", f"{clash}{error}") from None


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


def unpin(shop: Shop, event: Unpinning) -> list[str]:
    operation = named_operation(shop, event)
    was_pinned, operation.pin = operation.pin is not None, None
    return [f"{operation.name} was not pinned"] * (not was_pinned)


def release_pins_to_broken_machines(shop: Shop) -> list[str]:
    warnings = []
    for operation in shop.operations():
        waits = not operation.placement and not operation.interrupted
        if operation.pin and waits and shop.machines[operation.pin.machine].broken:
            warnings.append(f"the pin of {operation.name} is released, as machine {operation.pin.machine} is down")
            operation.pin = None
    return warnings
