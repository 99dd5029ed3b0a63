"""Which work has begun at a time, and which cannot be planned at all."""

from itertools import pairwise

from app.shop.model.hours import Hours, hours_of
from app.shop.model.shop import Operation, Shop


def begun(shop: Shop, at: int) -> set[Operation]:
    """An operation begins with its changeover. What such an operation still waits for is bound with it."""
    found = {
        operation
        for operation in shop.operations()
        if operation.interrupted
        or (operation.placement and (operation.reported or operation.placement.setup_start < at))
    }
    waiting = [operation for operation in found if operation.placement and operation.placement.start > at]
    if waiting:
        waits_for = dict(shop.with_predecessors())
        for lane in shop.lanes().values():
            for (previous, _), (operation, _) in pairwise(lane):
                waits_for[operation].append(previous)
        while waiting:
            operation = waiting.pop()
            bound = [] if operation.reported else [other for other in waits_for[operation] if other not in found]
            found.update(bound)
            waiting += bound
    return found


def usable_machines(shop: Shop, hours: dict[str, Hours], operation: Operation) -> dict[str, int]:
    return {
        machine: duration
        for machine, duration in operation.durations.items()
        if (operation.pin is None or operation.pin.machine == machine)
        and (not duration or (not shop.machines[machine].broken and hours[machine].can_ever_run(operation, duration)))
    }


def blocked(shop: Shop) -> set[Operation]:
    """Work that no schedule can hold until a machine is up again."""
    found: set[Operation] = set()
    if any(machine.broken for machine in shop.machines.values()):
        hours = hours_of(shop)
        for operation, predecessors in shop.with_predecessors():
            if not operation.placement and (
                operation.interrupted
                or not found.isdisjoint(predecessors)
                or not usable_machines(shop, hours, operation)
            ):
                found.add(operation)
    return found


def home_machine(shop: Shop, operation: Operation) -> str | None:
    """The machine to leave which counts as a move. Leaving a broken one does not."""
    if operation.placement:
        return operation.placement.machine
    return operation.parked.machine if operation.parked and not shop.machines[operation.parked.machine].broken else None
