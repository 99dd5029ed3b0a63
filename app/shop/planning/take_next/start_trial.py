"""Whether its hours, its people and its tools let a ready step start as soon as a machine is free."""

from collections.abc import Collection

from app.shop.model.ovens import once_a_load
from app.shop.model.staffing import occupation
from app.shop.model.work import Operation, Placement
from app.shop.planning.take_next.station import Station
from app.shop.timing.network.network import Network, span_around
from app.shop.timing.readiness import Readiness

OVERDUE_HOLD = 3600  # Work that runs over its time is taken to keep its people and tools for so much longer.


class StartTrial:
    def __init__(
        self, readiness: Readiness, station: Station, ready: Collection[Operation], committed: Collection[Operation]
    ) -> None:
        """Other machines' `committed` work keeps the people and tools that it is planned with."""
        self._readiness = readiness
        self._station = station
        machine = readiness.machine
        availability = readiness.availability
        holders = self._holders(committed)
        choices = {step: {machine} for step in (*ready, station.set_up_for) if step}
        for step, place in holders:  # The timer has room only for what its own steps need.
            choices.setdefault(step, set()).add(place.machine)
        takings = [
            (need, span)
            for step, place in holders
            for need, _, span in availability.staffing.uses(step, place, availability.hours[place.machine])
        ]
        ends = [station.opens_at, *(step.placement.end for step in ready if step.placement)]
        span = span_around(readiness.shop.clock, ends)
        self._network = Network(availability.staffing, readiness.waits_for, choices, span, [one for one, _ in takings])
        self._network.timer.take(self._network.uses(takings))

    def place_of(self, step: Operation) -> Placement | None:
        """Returns None if it would have to wait."""
        station = self._station
        machine = self._readiness.machine
        place = self._network.earliest(step, machine, station.free_at, station.free_at, station.set_up_for)
        must_wait = place.setup_start > station.opens_at or self._network.lacks_anything(step, place)
        return None if must_wait else place

    def _holders(self, committed: Collection[Operation]) -> list[tuple[Operation, Placement]]:
        readiness = self._readiness
        shop = readiness.shop
        holders = []
        for step in {*readiness.has_begun, *committed}.difference(self._station.list) if shop.resources else ():
            place = occupation(step, step.placement)
            if place and step.all_needs and not shop.has_ended(step, place):
                if place.end <= shop.clock and place.machine != readiness.machine:
                    place = place._replace(end=self._station.hours.after(shop.clock, OVERDUE_HOLD))
                holders.append((step, place))
        return once_a_load(holders)
