"""Makes a chosen alternative the shop's schedule, if the floor has not overtaken it."""

from app.shop.model.shop import Operation, Placement, Shop
from app.shop.timing.check import Check
from app.shop.timing.freeze import begun
from app.shop.timing.push import BrokenPinError, push
from app.shop.timing.timetable import Timetable


class OvertakenError(Exception):
    """The message says what has happened that the alternative did not foresee."""


def adopt(shop: Shop, planned_for: Shop, table: Timetable) -> None:
    """Commits at the shop's clock. After an error the shop is in no state to be stored."""
    rows = zip(planned_for.operations(), table.placements(planned_for), strict=True)
    by_key = {(operation.job, operation.id): place for operation, place in rows if place}
    chosen = {step: by_key[step.job, step.id] for step in shop.operations() if (step.job, step.id) in by_key}
    has_begun = begun(shop, shop.clock)
    _require_agreement(chosen, has_begun)
    check = Check(shop, shop.clock, complete=False)
    for operation, place in chosen.items():
        if operation not in has_begun:
            operation.placement, operation.parked = place, None
    try:
        push(shop, has_begun)
    except BrokenPinError as error:
        raise OvertakenError(str(error)) from None
    check.require(Timetable.of(shop))
    for job in shop.jobs.values():
        job.pending = not all(operation.last_place for operation in job.operations)


def _require_agreement(chosen: dict[Operation, Placement], has_begun: set[Operation]) -> None:
    """On each machine, the alternative must open with the work that has begun there, in the same order."""
    latest: dict[str, tuple[Operation, float]] = {}
    for operation, place in sorted(chosen.items(), key=lambda entry: entry[1].start):
        actual = operation.last_place if operation in has_begun else None
        if actual and actual.machine != place.machine:
            raise OvertakenError(f"{operation.name} has begun on {actual.machine}, not on {place.machine}")
        if not operation.durations[place.machine]:
            continue
        start = actual.start if actual else float("inf")
        other, other_start = latest.get(place.machine, (operation, start))
        if start < other_start:
            raise OvertakenError(f"{operation.name} has begun on {place.machine} ahead of {other.name}")
        latest[place.machine] = operation, start
