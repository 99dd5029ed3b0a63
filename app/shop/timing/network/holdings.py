"""A whole schedule in the timer, with all that its work has of the people and tools. None ranks before another."""

from collections.abc import Mapping

from app.shop.model.links import Precedence
from app.shop.model.opening import hours_of
from app.shop.model.ovens import once_a_load
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.network.network import Network, span_around


class Holdings:
    def __init__(
        self, staffing: Staffing, waits_for: Precedence, places: Mapping[Operation, Placement], until: int = 0
    ) -> None:
        """Work may be moved as far as `until`. Work that is interrupted has a place that ends FOREVER."""
        shop = staffing.shop
        hours = hours_of(shop)
        self._takings = {
            step: [(need, span) for need, _, span in staffing.uses(step, place, hours[place.machine])]
            for step, place in places.items()
            if step.reported or step.pauses
        }
        times = [until or shop.clock, *(time for place in places.values() for time in (place.setup_start, place.end))]
        self.network = network = Network(
            staffing,
            waits_for,
            {step: [place.machine] for step, place in places.items()},
            span_around(shop.clock, times),
            (need for takings in self._takings.values() for need, _ in takings),
        )
        for step, place in places.items():
            if place.end < FOREVER:
                network.put(step, place)
        for step, place in once_a_load(places.items()) if shop.resources else ():
            self.give(step, place)

    def give(self, step: Operation, place: Placement) -> None:
        """Gives it what it needs there, enough or not."""
        network = self.network
        if step in self._takings:
            network.timer.take(network.uses(self._takings[step]))
        elif step.all_needs:
            network.timer.hold(*network.on(step, place.machine), network.place(place))

    def take_back(self, step: Operation, place: Placement) -> None:
        network = self.network
        if step in self._takings:
            network.timer.give_back(network.uses(self._takings[step]))
        elif step.all_needs:
            network.timer.release(*network.on(step, place.machine), network.place(place))
