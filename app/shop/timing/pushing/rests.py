"""The booking of paused work, until a decision gives it one: its rest is first on its machine's list."""

from collections.abc import Iterable

from app.shop.model.shop import Shop
from app.shop.model.work import Booking, Operation, Rest
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER


def first_on_its_list(
    shop: Shop, operation: Operation, rest: Rest, booked_there: Iterable[tuple[Operation, Booking]], hours: Hours
) -> Booking:
    """Returns the booking of a rest, given the bookings and the hours of its machine.

    It follows from those and not from the schedule, so the order of the reports cannot change it.
    """
    if shop.progress_is_reported:
        # Nothing that flows has begun, so it goes before all of that, and before work that was paused earlier.
        return Booking(rest.machine, rest.ready, -rest.paused_at)
    # Only the work that was to be done before it started is assumed to have been.
    began = operation.stints[-1].start
    turns_behind_it = [
        booking.turn
        for other, booking in booked_there
        if other is not operation and hours.after(booking.start, other.durations[rest.machine]) > began
    ]
    return Booking(rest.machine, rest.ready, min(rest.paused_at, min(turns_behind_it, default=FOREVER) - 1))
