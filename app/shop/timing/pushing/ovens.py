"""Which booked steps go into an oven together. A load has one turn, which comes after those of all its parts."""

from collections import defaultdict
from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter

from app.shop.model.links import Precedence
from app.shop.model.ovens import has_room, load_kind
from app.shop.model.shop import Shop
from app.shop.model.work import Booking, Operation

Steps = tuple[Operation, ...]  # Those of one turn, the longest first.


def slot_of(booking: Booking) -> tuple[str, int, int]:
    """Steps that are booked with the same one are meant to share a load."""
    return booking.machine, booking.start, booking.turn


def pinned_start_of(steps: Steps) -> int | None:
    return next((step.pin.start for step in steps if step.pin and step.pin.start is not None), None)


class BookedLoads:
    """Orders and machines may have changed since a load was booked. A step that no longer belongs goes by itself."""

    def __init__(self, shop: Shop, waits_for: Precedence, bookings: Mapping[Operation, Booking]) -> None:
        """`bookings` are those of the steps that flow in ovens."""
        self._shop = shop
        together: dict[tuple[str, int, int], list[Operation]] = defaultdict(list)
        for step, booking in bookings.items():
            together[slot_of(booking)].append(step)
        loads = [load for (oven, _, _), steps in together.items() for load in self._split(steps, oven)]
        self._of = {step: load for load in loads if len(load) > 1 for step in load}
        self.working_order = self._in_working_order(waits_for) if self._of else list(waits_for)

    @property
    def shared(self) -> list[Steps]:
        return list(dict.fromkeys(self._of.values()))

    def of(self, operation: Operation) -> Steps:
        """Returns the operation alone if it shares no load."""
        return self._of.get(operation) or (operation,)

    def _split(self, steps: list[Operation], oven: str) -> list[Steps]:
        loads: list[list[Operation]] = []
        pinned_start = pinned_start_of(tuple(steps))
        for step in sorted(steps, key=lambda step: (step.job, step.id)):
            if pinned_start is not None and self._shop.jobs[step.job].withdrawn_at(step) <= pinned_start:
                continue
            load = next((load for load in loads if self._takes(load, step, oven)), None)
            if load is None:
                loads.append([step])
            else:
                load.append(step)
        return [tuple(sorted(load, key=lambda step: -step.open_durations[oven])) for load in loads]

    def _takes(self, load: list[Operation], step: Operation, oven: str) -> bool:
        """A step that had begun stays in its load, even if its order has grown since."""
        starts = {one.pin.start for one in (*load, step) if one.pin and one.pin.start is not None}
        is_alike = load_kind(step, oven) == load_kind(load[0], oven) and len(starts) <= 1
        return is_alike and (step.held is not None or has_room(self._shop, [*load, step], oven))

    def _in_working_order(self, waits_for: Precedence) -> list[Operation]:
        """Puts each load after all that its steps wait for. A load that would wait for itself is broken up.

        Reported work with no booking takes no turn, so nothing waits through it for the steps before it.
        """
        while True:
            sorter: TopologicalSorter[Steps] = TopologicalSorter()
            for step, awaited in waits_for.items():
                has_no_turn = step.reported and not step.booking
                sorter.add(self.of(step), *(() if has_no_turn else map(self.of, awaited)))
            try:
                return [step for steps in sorter.static_order() for step in steps]
            except CycleError as error:
                for step in next(steps for steps in error.args[1] if len(steps) > 1):
                    del self._of[step]
