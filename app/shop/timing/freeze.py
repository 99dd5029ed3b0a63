"""Which work has begun at a time, and which cannot be planned at all."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property

from app.shop.model.links import Precedence, awaited_in, precedence
from app.shop.model.materials.ledger import CURRENT_PLACE, Ledger, PlaceOf
from app.shop.model.ovens import current_mates
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation
from app.shop.model.worktime.hours import Hours
from app.shop.timing.rationing import Rationing


def under_way(shop: Shop, operations: Iterable[Operation], at: int) -> set[Operation]:
    """Those that are running or done. An operation begins with its changeover."""
    # A breakdown may be reported a little ahead of a wall clock. What it interrupts will have begun.
    ahead = {
        name: one.downtimes[-1][0] for name, one in shop.machines.items() if one.downtimes and one.downtimes[-1][0] > at
    }
    return {
        operation
        for operation in operations
        if operation.interrupted
        or ((place := operation.placement) and (place.setup_start < ahead.get(place.machine, at) or operation.reported))
    }


def begun(shop: Shop, at: int) -> set[Operation]:
    """Returns what is under way, and all that it still waits for. No plan may change any of that."""
    found = under_way(shop, shop.operations(), at)
    found.update(list(_feeding(shop, found)))
    waiting = [one for one in found if one.placement and (one.placement.start > at or one.placement.setup_start >= at)]

    by_machine: dict[str, list[tuple[int, Operation]]] = defaultdict(list)
    for operation in shop.operations() if waiting else ():
        if (place := operation.placement) and place.end > at and operation.queues_at(place.machine):
            by_machine[place.machine].append((place.start, operation))
    waits_for: Precedence = {}  # Only for the few jobs that are reached.
    mates = current_mates(shop) if waiting else {}
    while waiting:
        operation = waiting.pop()
        if (place := operation.placement) and not operation.reported:
            if operation not in waits_for:
                waits_for.update(awaited_in(shop, shop.jobs[operation.job]))
            bound = [*waits_for[operation], *mates.get(operation, ())]
            if place.setup_start >= at and operation.queues_at(place.machine):
                bound += [other for start, other in by_machine[place.machine] if start < place.start]
            waiting += [other for other in bound if other not in found]
            found.update(bound)
    return found


def _feeding(shop: Shop, has_begun: Collection[Operation]) -> Iterator[Operation]:
    """Yields the planned work that passes pieces on to running work, whose end depends on it."""
    running = {operation for operation in has_begun if operation.reported and not operation.reported_over}
    for name in {operation.job for operation in running}:
        for operation, awaited in awaited_in(shop, shop.jobs[name]):
            if operation in running:
                yield from (other for other in awaited if other.passes_on and other.placement)


class Availability:
    """Which machines work can be planned on. One that is down, or that holds interrupted work, takes none."""

    def __init__(self, shop: Shop, hours: Mapping[str, Hours]) -> None:
        self.shop, self.hours, self.staffing = shop, hours, Staffing(shop)
        self.out_of_use = {name for name, machine in shop.machines.items() if machine.broken}
        self.out_of_use.update(step.parked.machine for step in shop.operations() if step.interrupted and step.parked)

    @cached_property
    def _allows_all(self) -> bool:
        """Mostly so, which spares a question for each machine choice."""
        longest = {True: 0, False: 0}
        limited = {hours for hours in self.hours.values() if not hours.always_open}
        for operation in self.shop.operations() if limited else ():
            longest[operation.pausable] = max([longest[operation.pausable], *operation.open_durations.values()])
        return not self.out_of_use and all(
            hours.fits(self.shop.clock, work, pausable=pausable)
            for hours in limited
            for pausable, work in longest.items()
        )

    def allows(self, operation: Operation, machine: str) -> bool:
        duration = operation.open_durations[machine]
        if operation.pin and operation.pin.machine != machine:
            return False
        if not duration or (operation.placement and operation.placement.machine == machine):
            return True
        hours = self.staffing.hours(operation, machine, self.hours[machine])
        return machine not in self.out_of_use and hours.fits(self.shop.clock, duration, pausable=operation.pausable)

    def durations(self, operation: Operation) -> Mapping[str, int]:
        if self._allows_all and not operation.pin and not operation.all_needs:
            return operation.open_durations
        return {machine: time for machine, time in operation.open_durations.items() if self.allows(operation, machine)}

    def home(self, operation: Operation) -> str | None:
        """The machine to leave which counts as a move. Leaving one that it cannot use does not."""
        place = operation.last_place
        return place.machine if place and (operation.placement or self.allows(operation, place.machine)) else None

    def blocked(self, unfit: Collection[Operation] = ()) -> set[Operation]:
        """Returns the work that no schedule can hold until a machine is back, a hold ends or a material is found.

        The `unfit` are among it.
        """
        if all(operation.placement for operation in self.shop.operations()):
            return set()
        return set(self.rationing(unfit).unserved)

    def rationing(self, unfit: Collection[Operation] = (), place_of: PlaceOf = CURRENT_PLACE) -> Rationing:
        """Work that has a place by `place_of` keeps its materials."""
        waits_for = precedence(self.shop)
        stuck = self._stuck(waits_for, unfit)
        candidates = [step for step in waits_for if step not in stuck and not place_of(step)]
        return Rationing(Ledger(self.shop, place_of), waits_for, candidates, stuck)

    def _stuck(self, waits_for: Precedence, unfit: Collection[Operation]) -> set[Operation]:
        """Returns what is blocked whatever the stock. So is a step whose longest wait would run out on blocked work."""
        unplaced = {step: awaited for step, awaited in waits_for.items() if not step.placement}
        found = {step for step in unplaced if step in unfit or not self.can_run(step)}
        while True:
            for step, awaited in unplaced.items():
                if not found.isdisjoint(awaited):
                    found.add(step)
            held_back = {
                earlier
                for step in found
                for earlier in waits_for[step]
                if earlier.max_wait is not None and earlier.job == step.job and earlier in unplaced
            }
            if held_back <= found:
                return found
            found |= held_back

    def can_run(self, operation: Operation) -> bool:
        """Returns whether work that has no place could be given one, but for other steps and for materials."""
        if operation.interrupted or self.shop.jobs[operation.job].hold:
            return False
        return any(self.allows(operation, machine) for machine in operation.open_durations)
