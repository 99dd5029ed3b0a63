"""Which work could start now, and what a machine could take from other lists."""

from app.shop.model.links import Transport, precedence
from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.timing.freeze import Availability, under_way

MOST_OFFERED = 10


class Readiness:
    """It goes by the shop's clock. The shop must not change while this is in use."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self._availability = Availability(shop, hours_of(shop))
        self._waits_for = precedence(shop)
        self._transport = Transport(shop)
        self._has_begun = under_way(shop, shop.operations(), shop.clock)

    def is_ready(self, operation: Operation, machine: str) -> bool:
        """Returns whether its parts are there, at that machine."""
        place = operation.placement
        if operation.reported or (place and place.start < self._shop.clock):
            return True
        is_released = self._shop.jobs[operation.job].release_of(operation) <= self._shop.clock
        return is_released and all(self._has_handed_over(other, machine) for other in self._waits_for[operation])

    def could_take(self, machine: str) -> list[Operation]:
        """Returns ready work on other lists that is planned to start before any that is ready on its own."""
        waiting = {step: place for step in self._waits_for if (place := step.placement) and step not in self._has_begun}
        if machine in self._availability.out_of_use:
            return []
        offers: list[Operation] = []
        for step in sorted(waiting, key=lambda step: (waiting[step].start, waiting[step].machine != machine)):
            if machine in step.open_durations and self.is_ready(step, machine):
                if waiting[step].machine == machine or len(offers) == MOST_OFFERED:
                    break
                if self._availability.allows(step, machine):
                    offers.append(step)
        return offers

    def _has_handed_over(self, earlier: Operation, machine: str) -> bool:
        place = earlier.placement
        if not place or not (
            self._shop.has_ended(earlier, place) or (earlier.passes_on and earlier in self._has_begun)
        ):
            return False
        hours = self._availability.staffing.hours(earlier, place.machine, self._availability.hours[place.machine])
        return self._transport.hand_over(earlier, place, hours, machine).earliest_start <= self._shop.clock
