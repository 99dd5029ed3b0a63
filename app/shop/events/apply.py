"""What every event goes through: the clock, its own rule, and then a schedule made feasible again."""

from collections.abc import Mapping

from app.errors import InvalidError
from app.shop.events.base import Change, Event
from app.shop.model.shop import Operation, Shop
from app.shop.timing.check import Check
from app.shop.timing.freeze import begun
from app.shop.timing.push import BrokenPinError, push

CLOCK_SKEW = 300


def apply(shop: Shop, event: Event, now: int) -> list[str]:
    """Returns warnings. After an error the shop is in no state to be stored."""
    at = shop.units.instant(event.at, "/at")
    if event.is_fact and shop.wall_clock and not event.what_if and at > max(now + CLOCK_SKEW, shop.clock):
        raise InvalidError.at("/at", f"this report lies in the future: it is now {shop.units.stamp(now)}")
    shop.advance_clock(at, now)
    change = Change(shop, at, begun(shop, shop.clock))
    event.apply(change)
    if event.changes_schedule:
        _repair(change)
    return change.warnings


def _repair(change: Change) -> None:
    shop = change.shop
    _drop_cancelled_work(shop, change.has_begun)
    change.warnings += _make_feasible(shop, change.has_begun, change.not_before)
    while _drop_cancelled_work(shop, has_begun := begun(shop, shop.clock)):  # a fact can undo a presumed start
        change.warnings += _make_feasible(shop, has_begun, {})
    change.warnings += _release_pins_to_broken_machines(shop)
    check = Check(shop, shop.clock, complete=False)
    check.require(check.current)


def _make_feasible(shop: Shop, has_begun: set[Operation], not_before: Mapping[Operation, int]) -> list[str]:
    warnings = []
    while True:
        try:
            push(shop, has_begun, not_before)
        except BrokenPinError as error:
            error.operation.pin = None
            warnings.append(f"{error}; its pin is released")
        else:
            return warnings


def _drop_cancelled_work(shop: Shop, has_begun: set[Operation]) -> bool:
    """Returns whether there was any."""
    dropped = False
    for job in [job for job in shop.jobs.values() if job.cancelled and not has_begun.issuperset(job.operations)]:
        job.operations, dropped = [operation for operation in job.operations if operation in has_begun], True
        left = {operation.id for operation in job.operations}
        for operation in job.operations:
            operation.after = tuple(name for name in operation.after if name in left)
        if not left:
            del shop.jobs[job.id]
    return dropped


def _release_pins_to_broken_machines(shop: Shop) -> list[str]:
    warnings = []
    for operation in shop.operations():
        waits = not operation.placement and not operation.interrupted
        if operation.pin and waits and shop.machines[operation.pin.machine].broken:
            warnings.append(f"the pin of {operation.name} is released, as machine {operation.pin.machine} is down")
            operation.pin = None
    return warnings
