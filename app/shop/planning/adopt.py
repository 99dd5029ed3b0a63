"""Makes a chosen alternative the shop's schedule, if the floor has not overtaken it."""

from collections.abc import Mapping

from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Placement
from app.shop.timing.freeze import begun
from app.shop.timing.pushing.errors import BrokenPinError
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.timetable import Timetable

Plan = Mapping[tuple[str, str], Placement]  # by job and operation


class OvertakenError(Exception):
    """The message says what has happened that the alternative did not foresee."""


def plan_of(planned_for: Shop, table: Timetable) -> Plan:
    rows = zip(planned_for.operations(), table.placements(planned_for), strict=True)
    return {(operation.job, operation.id): place for operation, place in rows if place}


def adopt(floor: Floor, plan: Plan) -> None:
    """Commits at the shop's clock. After an error the shop is in no state to be stored."""
    shop = floor.shop
    chosen = {
        step: place for step in shop.operations() if (place := plan.get((step.job, step.id))) and not step.dropped
    }
    has_begun = begun(shop, shop.clock)
    _require_agreement(chosen, has_begun)
    try:
        floor.book({operation: place for operation, place in chosen.items() if operation not in has_begun}, has_begun)
    except BrokenPinError as error:
        raise OvertakenError(str(error)) from None
    for job in shop.jobs.values():
        is_placed = all(operation.last_place for operation in job.operations)
        job.pending = not (is_placed or job.cancelled or job.hold)


def _require_agreement(chosen: dict[Operation, Placement], has_begun: set[Operation]) -> None:
    """On each machine, the alternative must open with the work that has begun there, in the same order."""
    latest: dict[str, tuple[Operation, float]] = {}
    for operation, place in sorted(chosen.items(), key=lambda entry: (entry[1].start, entry[1].end)):
        actual = operation.last_place if operation in has_begun else None
        if actual and actual.machine != place.machine:
            raise OvertakenError(f"{operation.name} has begun on {actual.machine}, not on {place.machine}")
        if place.machine not in operation.durations or (operation.pin and operation.pin.machine != place.machine):
            raise OvertakenError(f"{operation.name} can no longer go to {place.machine}")
        if not operation.durations[place.machine]:
            continue
        start = actual.start if actual else float("inf")
        other, other_start = latest.get(place.machine, (operation, start))
        if start < other_start:
            raise OvertakenError(f"{operation.name} has begun on {place.machine} ahead of {other.name}")
        latest[place.machine] = operation, start
