"""Remembers how the timer has shifted work for the sake of longest waits.

It decides that anew each time, for all that has not begun. But it knows no past, so a step that is assumed to have
begun where it was shifted to must be told that start. Where progress is reported, nothing is assumed or remembered.
"""

from collections.abc import Iterable

import solver
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, WaitShift
from app.shop.timing.network.network import Network


class Shifts:
    def __init__(self, shop: Shop, steps: Iterable[Operation]) -> None:
        self._shop = shop
        self.steps = {step: None for step in steps if step.shift}

    def reopen(self) -> None:
        """Returns the steps that have not begun to their bookings, from the clock on."""
        clock = self._shop.clock
        for step in self.steps:
            start, _, aside = step.shift or WaitShift()
            is_still_aside = aside is not None and aside[1] > clock
            if (start is not None or is_still_aside) and not self._has_begun(step):
                step.shift = WaitShift(None, clock, aside and (aside[0], min(aside[1], clock)))

    def _has_begun(self, step: Operation) -> bool:
        if step.reported or step.interrupted or step.stints:
            return True
        is_past = step.placement is not None and step.placement.setup_start < self._shop.clock
        return is_past and not self._shop.progress_is_reported

    def write_down(self, network: Network) -> None:
        clock = self._shop.clock
        for number, new in () if self._shop.progress_is_reported else network.timer.shifts().items():
            step = network.steps[number]
            start, not_before, aside = step.shift or WaitShift()
            if new.held_until or new.is_hurried:
                start = max(network.unix_time(new.held_until), clock)
                not_before = clock
            if new.aside_until != solver.NONE:
                aside = aside[0] if aside else clock, network.unix_time(new.aside_until)
            step.shift = WaitShift(start, not_before, aside)
            self.steps[step] = None


def shifted(booking: solver.Booking, shift: WaitShift, network: Network) -> solver.Booking:
    """Returns the booking as the timer is to go by it."""
    booking = booking._replace(not_before=max(booking.not_before, network.time(shift.not_before)))
    if shift.start is not None:
        start = network.time(shift.start)
        booking = booking._replace(start=min(booking.start, start), release=max(booking.release, start))
    if shift.aside:
        booking = booking._replace(aside_from=network.time(shift.aside[0]), aside_until=network.time(shift.aside[1]))
    return booking
