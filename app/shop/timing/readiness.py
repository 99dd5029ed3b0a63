"""Which work could start now, and what a machine could take from other lists."""

from collections.abc import Iterable
from functools import cached_property

from app.shop.model.links import precedence
from app.shop.model.materials.ledger import Ledger
from app.shop.model.materials.pegging import Pegging
from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.timing.freeze import Availability, under_way
from app.shop.timing.network.network import Network, span_around
from app.shop.timing.network.wait_trial import WaitTrial

MOST_OFFERED = 10


class Readiness:
    """Of the work that one machine has or could take. It goes by the clock, and the shop must not change meanwhile."""

    def __init__(self, shop: Shop, machine: str) -> None:
        self.shop = shop
        self.machine = machine
        self.availability = Availability(shop, hours_of(shop))
        self.waits_for = precedence(shop)
        self.has_begun = under_way(shop, self.waits_for, shop.clock)
        self.steps = [step for step in self.waits_for if machine in step.durations]  # Those that it could run.
        self._pegging = Pegging(Ledger(shop))
        self._holds_its_wait: dict[Operation, bool] = {}
        self._have_their_parts = self._with_their_parts(step for step in self.steps if self._is_due_its_parts(step))

    def is_ready(self, operation: Operation) -> bool:
        """Returns whether its parts are at the machine, and the materials that are meant for it in stock.

        With a longest wait, what follows must also be able to start in time, if it started now.
        """
        return self._is_under_way(operation) or (self._has_it_all(operation) and not self.is_held_back(operation))

    def is_held_back(self, operation: Operation) -> bool:
        """Returns whether only its longest wait keeps it from being ready."""
        if operation.max_wait is None or self._is_under_way(operation) or not self._has_it_all(operation):
            return False
        if operation not in self._holds_its_wait:
            self._holds_its_wait[operation] = self._wait_trial.holds(operation)
        return not self._holds_its_wait[operation]

    def gate_before(self, operation: Operation) -> str | None:
        """Returns what is awaited, if it comes right after a gate that is not passed."""
        return next((earlier.awaits for earlier in self.waits_for[operation] if earlier.is_open_gate), None)

    def _is_under_way(self, operation: Operation) -> bool:
        place = operation.placement
        return operation.reported or bool(place and place.start < self.shop.clock)

    def _has_it_all(self, operation: Operation) -> bool:
        is_released = self.shop.jobs[operation.job].release_of(operation) <= self.shop.clock
        return is_released and operation in self._have_their_parts and not self._pegging.awaited_by(operation)

    @cached_property
    def _wait_trial(self) -> WaitTrial:
        return WaitTrial(self.availability.staffing, self.waits_for, self.machine)

    def could_take(self) -> list[Operation]:
        """Returns ready work on other lists that is planned to start before any that is ready on its own."""
        machine = self.machine
        waiting = {step: place for step in self.steps if (place := step.placement) and step not in self.has_begun}
        if machine in self.availability.out_of_use:
            return []
        offers: list[Operation] = []
        for step in sorted(waiting, key=lambda step: (waiting[step].start, waiting[step].machine != machine)):
            if machine in step.open_durations and self.is_ready(step):
                if waiting[step].machine == machine or len(offers) == MOST_OFFERED:
                    break
                if self.availability.allows(step, machine):
                    offers.append(step)
        return offers

    def _is_due_its_parts(self, step: Operation) -> bool:
        """Returns whether all that it waits for has ended, or has begun to pass its pieces on."""
        return all(
            earlier.placement is not None
            and (self.shop.has_ended(earlier, earlier.placement) or (earlier.passes_on and earlier in self.has_begun))
            for earlier in self.waits_for[step]
        )

    def _with_their_parts(self, steps: Iterable[Operation]) -> set[Operation]:
        """Returns those whose parts have arrived. The timer is asked only about these and what they wait for."""
        clock = self.shop.clock
        awaited = {step: self.waits_for[step] for step in steps if not step.reported}
        places = {one: one.placement for own in awaited.values() for one in own if one.placement}
        if not places:
            return set(awaited)
        choices = {step: {self.machine} for step in awaited}
        for step, place in places.items():
            choices.setdefault(step, set()).add(place.machine)
        span = span_around(clock, (time for place in places.values() for time in (place.start, place.end)))
        network = Network(self.availability.staffing, self.waits_for, choices, span)
        for step, place in places.items():
            network.put(step, place)
        return {
            step
            for step, own in awaited.items()
            if all(network.arrival(earlier, step, self.machine)[0] <= clock for earlier in own)
        }
