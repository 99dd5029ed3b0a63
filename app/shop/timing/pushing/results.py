"""Writes the flow's outcome on the operations, and notes what has moved."""

from collections.abc import Mapping

from app.shop.model.limits import HORIZON
from app.shop.model.work import Booking, Operation, Placement, instant
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.pushing.fixed.timeline import Timeline

Moved = dict[Operation, Placement | None]  # Each with the place that it had before it first changed.


class Results:
    def __init__(self, timelines: Mapping[str, Timeline], foreseen_hours: Mapping[str, Hours], moved: Moved) -> None:
        self._timelines = timelines
        self._foreseen_hours = foreseen_hours
        self._moved = moved
        self.machines_to_review: set[str] = set()  # Their blocks' changeovers and unknown starts may have changed.

    def place(self, operation: Operation, place: Placement) -> None:
        """Work that has a place but no end was interrupted. It leaves the schedule, and keeps that place for later."""
        operation.dropped = False
        operation.interrupted = place.end >= FOREVER
        operation.parked = self._undisturbed(operation, place) if operation.interrupted else None
        self._move(operation, None if operation.interrupted else place)

    def leave_out(self, operation: Operation, booking: Booking | None) -> None:
        """Cancelled work is dropped. Any other is parked where it was booked."""
        operation.dropped = operation.cancelled_at is not None
        operation.interrupted = False
        operation.pauses = ()
        operation.parked = None
        if booking and not operation.dropped:
            operation.parked = self._undisturbed(operation, instant(booking.machine, booking.start))
        self._move(operation, None)

    def _undisturbed(self, operation: Operation, place: Placement) -> Placement:
        hours = self._foreseen_hours[place.machine]
        end = hours.after(place.start, operation.open_durations[place.machine])
        return place._replace(end=min(end, place.start + HORIZON))

    def _move(self, operation: Operation, place: Placement | None) -> None:
        old = operation.placement
        if place == old:
            return
        operation.placement = place
        self._moved.setdefault(operation, old)
        for changed in filter(None, (old, place)):
            blocks = self._timelines[changed.machine].blocks
            if blocks and changed.setup_start < blocks[-1].end:
                self.machines_to_review.add(changed.machine)
