"""Reports from the floor. They are always kept, and outrank the assumption that work runs as planned."""

from collections.abc import Iterator
from dataclasses import replace

from app.shop.events.kinds import Progress
from app.shop.events.lookup import machine_for, named_operation
from app.shop.model.hours import FOREVER, Hours
from app.shop.model.shop import Operation, Pin, Placement, Shop


def report(shop: Shop, event: Progress, at: int) -> tuple[list[str], dict[Operation, int]]:
    """Returns warnings, and the times before which work that was to follow on the machine cannot have started."""
    operation = named_operation(shop, event)
    machine, old = machine_for(operation, event.machine), operation.last_place
    field = "started" if event.type == "operation_started" else "finished"
    warnings = [f"{operation.name} was reported {field} before; this report replaces that"] * (
        getattr(operation, field) is not None
    )
    setattr(operation, field, at)
    lane = [(other, place) for other, place in shop.lanes()[machine] if other is not operation]
    place = _as_reported(shop, operation, machine, lane)
    followers = [
        other
        for other, planned in lane
        if operation.placement and old and old.machine == machine and planned.start > old.start
    ]
    if operation.pin and operation.pin not in {Pin(machine), Pin(machine, place.start)}:
        warnings.append(f"the pin of {operation.name} is released, as it is reported elsewhere")
    operation.placement, operation.parked, operation.interrupted, operation.pin = place, None, False, None
    occupies = operation.durations[machine] > 0
    warnings += _oddities(shop, operation, place, lane if occupies else [])
    return warnings, dict.fromkeys(followers if occupies else [], place.start)


def _as_reported(shop: Shop, operation: Operation, machine: str, lane: list[tuple[Operation, Placement]]) -> Placement:
    hours, duration, finished = Hours(shop, shop.machines[machine]), operation.durations[machine], operation.finished
    old = operation.placement or (operation.parked if operation.interrupted else None)
    if operation.started is not None:
        start = min(operation.started, FOREVER if finished is None else finished)
    elif old and old.machine == machine and finished is not None and old.start < finished:
        start = old.start
    else:  # only its end is known, and the plan cannot be right: it is taken to have run just before
        end = finished or 0
        earlier = [place.end for other, place in lane if other.reported and place.end <= end]
        start = max([hours.before(end, duration), *earlier])
    end = hours.after(start, duration) if finished is None else finished
    if old and (old.machine, old.start) == (machine, start):
        return replace(old, end=end)
    return Placement(machine, start, start, end)


def _oddities(
    shop: Shop, operation: Operation, place: Placement, lane: list[tuple[Operation, Placement]]
) -> Iterator[str]:
    if operation.started is not None and operation.finished is not None and operation.finished < operation.started:
        yield f"{operation.name} is reported finished before it started"
    for other, theirs in lane:
        if other.reported and theirs.start < place.end and place.start < theirs.end:
            yield f"{operation.name} overlaps {other.name} on machine {place.machine}"
    for other in shop.jobs[operation.job].operations:
        if other.id in operation.after and (not other.placement or other.placement.end > place.start):
            yield f"{operation.name} is out of order: operation {other.id} had not ended"
        if operation.id in other.after and other.reported and other.placement and other.placement.start < place.end:
            yield f"{operation.name} is out of order: operation {other.id} had already started"
    hours = Hours(shop, shop.machines[place.machine])
    if operation.durations[place.machine] and not hours.worked(place.start, place.start + 1):
        yield f"{operation.name} started while machine {place.machine} was closed or down"
