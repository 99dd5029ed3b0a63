"""What an event does to a shop."""

from collections.abc import Mapping
from typing import NamedTuple

from app.errors import InvalidError
from app.shop.events import kinds as events
from app.shop.events.jobs.job_cancellation import cancel, drop_cancelled_work
from app.shop.events.machines.machine_down import machine_down, machine_up
from app.shop.events.operations import pin as pins
from app.shop.events.operations.progress import report
from app.shop.model.shop import Operation, Shop
from app.shop.requests.new_jobs import add_jobs
from app.shop.timing.check import Check
from app.shop.timing.freeze import begun
from app.shop.timing.push import BrokenPinError, push
from app.shop.timing.timetable import Timetable

CLOCK_SKEW = 300


class Outcome(NamedTuple):
    changes_schedule: bool
    warnings: list[str]


def apply(shop: Shop, event: events.Event, now: int) -> Outcome:
    """After an error the shop is in no state to be stored."""
    at = shop.units.instant(event.at, "/at")
    is_fact = isinstance(event, events.Progress | events.MachineDown | events.MachineUp)
    if is_fact and shop.wall_clock and not event.what_if and at > max(now + CLOCK_SKEW, shop.clock):
        raise InvalidError.at("/at", f"this report lies in the future: it is now {shop.units.stamp(now)}")
    shop.advance_clock(at, now)
    if isinstance(event, events.JobInsertion):
        add_jobs(shop, event.jobs, at)
        return Outcome(changes_schedule=False, warnings=[])
    has_begun, warnings, holds = begun(shop, shop.clock), list[str](), dict[Operation, int]()
    match event:
        case events.JobCancellation():
            warnings = cancel(shop, event, has_begun)
        case events.MachineDown():
            warnings = machine_down(shop, event, at)
        case events.MachineUp():
            warnings = machine_up(shop, event, at)
        case events.Progress():
            warnings, holds = report(shop, event, at)
            has_begun.update(operation for operation in shop.jobs[event.job].operations if operation.reported)
        case events.Pinning():
            pins.pin(shop, event, has_begun)
        case events.Unpinning():
            warnings = pins.unpin(shop, event)
    drop_cancelled_work(shop, has_begun)
    warnings += _make_feasible(shop, has_begun, holds)
    while drop_cancelled_work(shop, has_begun := begun(shop, shop.clock)):  # a fact can undo a presumed start
        warnings += _make_feasible(shop, has_begun, {})
    warnings += pins.release_pins_to_broken_machines(shop)
    Check(shop, shop.clock, complete=False).require(Timetable.of(shop))
    return Outcome(changes_schedule=True, warnings=warnings)


def _make_feasible(shop: Shop, has_begun: set[Operation], holds: Mapping[Operation, int]) -> list[str]:
    warnings = []
    while True:
        try:
            push(shop, has_begun, holds)
        except BrokenPinError as error:
            error.operation.pin = None
            warnings.append(f"{error}; its pin is released")
        else:
            return warnings
