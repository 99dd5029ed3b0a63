"""The part of the feasibility check that only shops with resources or links need."""

from bisect import bisect_right
from collections.abc import Collection, Iterator, Mapping

from app.shop.model.conditions import Need
from app.shop.model.links import Transport, awaited_in
from app.shop.model.people.amounts import parts
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing, occupation
from app.shop.model.work import Job, Operation, Placement
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import Span, merged
from app.shop.timing.check.ovens import surely_served
from app.shop.timing.check.resources import Use, overloads

Places = Mapping[Operation, Placement | None]
Finding = tuple[Operation, str]


class LinkCheck:
    def __init__(
        self,
        shop: Shop,
        hours: Mapping[str, Hours],
        staffing: Staffing,
        frozen: Collection[Operation],
        jobs: list[Job],
        changed: Collection[Operation] | None,
    ) -> None:
        """It checks the order of these `jobs`, and the resources of the `changed` operations, or with None of all."""
        self.shop = shop
        self.hours = hours
        self.staffing = staffing
        self.frozen = frozen
        self.changed = changed
        self.transport = Transport(shop)
        self.waits_for = {step: awaited for job in jobs for step, awaited in awaited_in(shop, job)}

    def faults(self, elsewhere: Places, riders: Collection[Operation]) -> Iterator[Finding]:
        """Checks the schedule that has these operations `elsewhere`, and all others where they are now.

        The `riders` take the time of a longer step in their load.
        """

        def place_of(operation: Operation) -> Placement | None:
            return elsewhere.get(operation, operation.placement)

        for operation, awaited in self.waits_for.items():
            place = place_of(operation)
            if place and operation.reported and not operation.reported_over:
                yield from self._ends_before_its_pieces(operation, place)
            if not place or operation.reported:
                continue
            for other in awaited:
                if fault := self._order_fault(operation, place, other, place_of(other)):
                    yield operation, fault
            is_open = operation not in self.frozen and operation not in riders and operation.durations[place.machine]
            if is_open and operation.all_needs and (fault := self._length_fault(operation, place)):
                yield operation, fault
        if self.shop.resources:
            places = {one: place for one in self._sharing_resources() if (place := occupation(one, place_of(one)))}
            yield from self._overloads(places)

    def _ends_before_its_pieces(self, running: Operation, place: Placement) -> Iterator[Finding]:
        """A follower that holds a tool may be what keeps the step before from ending, and is then let off."""
        if any(self.staffing.capacities[need.pool].stays for need in running.needs_on(place.machine)):
            return
        for other in self.waits_for[running]:
            if other.passes_on and other.reported and (not other.placement or other.placement.end > place.end):
                yield running, f"ends before it has all the work of {other.name}"

    def _order_fault(
        self, operation: Operation, place: Placement, other: Operation, theirs: Placement | None
    ) -> str | None:
        name = f"operation {other.id}" if other.job == operation.job else other.name
        if theirs is None:
            return f"starts before {name} ends"
        if operation in self.frozen:  # It is held only to the order itself, as a wait may have been added since.
            first = other.stints[0] if other.stints else theirs
            return f"starts before {name} ends" if place.start < first.start else None
        hours = self.staffing.hours(other, theirs.machine, self.hours[theirs.machine])
        allowed = self.transport.hand_over(other, theirs, hours, place.machine)
        if place.start < allowed.passed_on:
            return f"starts before {name} " + ("ends" if allowed.passed_on == theirs.end else "passes its work on")
        if place.start < allowed.earliest_start:
            return f"leaves no time for the wait or the transport after {name}"
        if place.end < allowed.earliest_end:
            return f"ends before it has all the work of {name}"
        return None

    def _length_fault(self, operation: Operation, place: Placement) -> str | None:
        hours = self.staffing.hours_in(operation, place, self.hours[place.machine])
        if not hours.worked(place.start, place.start + 1):
            return f"starts while machine {place.machine} is closed, or what it needs is away"
        works_until_its_end = hours.worked(place.end - 1, place.end)
        if hours.worked(place.start, place.end) != operation.open_durations[place.machine] or not works_until_its_end:
            return "has the wrong length"
        return None

    def _sharing_resources(self) -> list[Operation]:
        """Returns the work with needs that runs at the same time as any that has changed."""
        staffed = [one for one in self.shop.operations() if one.all_needs or (one.reported and one.may_use_an_oven)]
        if self.changed is None:
            return staffed
        places = (occupation(operation, operation.placement) for operation in self.changed if operation.all_needs)
        times = merged((place.setup_start, place.end) for place in places if place)
        ends = [end for _, end in times]

        def is_at_such_a_time(place: Placement) -> bool:
            following = bisect_right(ends, place.setup_start)
            return following < len(times) and times[following][0] < place.end

        # Work without a place may have been interrupted, and still hold a tool.
        return [one for one in staffed if times and (not one.placement or is_at_such_a_time(one.placement))]

    def _overloads(self, places: Mapping[Operation, Placement]) -> Iterator[Finding]:
        uses = []
        for operation, place in surely_served(places):
            is_planned = self._is_planned(operation, place)
            for need, span in self._uses(operation, place):
                uses.append(Use(operation, need.pool, span, parts(need.amount), is_planned))
        for time, users, lacking in overloads(self.staffing, uses):
            checked = [use for use in users if use.operation in self.waits_for]
            last_to_start = max(checked, key=lambda use: use.span[0]).operation if checked else users[0].operation
            yield last_to_start, f"finds too little of {lacking} at {self.shop.units.stamp(time)}"

    def _is_planned(self, operation: Operation, place: Placement) -> bool:
        if self.changed is None:
            return operation not in self.frozen
        # Outside the part that is checked, nothing is known to be frozen, and so the clock decides.
        has_begun = operation.reported or operation.interrupted or place.setup_start < self.shop.clock
        return not has_begun and operation not in self.frozen

    def _uses(self, operation: Operation, place: Placement) -> Iterator[tuple[Need, Span]]:
        if operation.reported:  # Its changeover is only a guess.
            place = place._replace(setup_start=place.start)
        for need, _, span in self.staffing.uses(operation, place, self.hours[place.machine]):
            yield need, span
