"""The part of the feasibility check that only shops with links need. It too shares no code with the solver."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from app.shop.model.hours import Hours
from app.shop.model.links import Transport, precedence
from app.shop.model.shop import Shop
from app.shop.model.spans import Span, gaps, merged
from app.shop.model.staffing import Staffing, occupation, parts, spans_of, summed
from app.shop.model.work import Operation, Placement

PLENTY = 1 << 80


class LinkCheck:
    def __init__(self, shop: Shop, hours: Mapping[str, Hours], frozen: Sequence[bool]) -> None:
        self.shop, self.hours, self.staffing, self.transport = shop, hours, Staffing(shop), Transport(shop)
        self.waits_for, self.operations = precedence(shop), shop.operations()
        self.frozen = {operation for operation, is_frozen in zip(self.operations, frozen, strict=True) if is_frozen}

    def faults(self, placements: Sequence[Placement | None]) -> Iterator[tuple[Operation, str]]:
        places = dict(zip(self.operations, placements, strict=True))
        for operation, place in places.items():
            if place and not operation.reported:
                yield from ((operation, fault) for fault in self._order(operation, place, places))
            if place and operation.needs and operation not in self.frozen and operation.durations[place.machine]:
                yield from ((operation, fault) for fault in self._lengths(operation, place))
        yield from self._overloads(places)

    def _order(
        self, operation: Operation, place: Placement, places: Mapping[Operation, Placement | None]
    ) -> Iterator[str]:
        """Work that has begun is held only to the order itself: a wait may have been added since."""
        for other in self.waits_for[operation]:
            theirs, name = places[other], f"operation {other.id}" if other.job == operation.job else other.name
            if theirs is None or (operation in self.frozen and place.start < theirs.start):
                yield f"starts before {name} ends"
            elif operation not in self.frozen:
                hours = self.staffing.hours(self.hours[theirs.machine], other, "run")
                allowed = self.transport.hand_over(other, theirs, hours, place.machine)
                if place.start < allowed.passed_on:
                    yield f"starts before {name} " + (
                        "ends" if allowed.passed_on == theirs.end else "passes its work on"
                    )
                elif place.start < allowed.earliest_start:
                    yield f"leaves no time for the wait or the transport after {name}"
                elif place.end < allowed.earliest_end:
                    yield f"ends before it has all the work of {name}"

    def _lengths(self, operation: Operation, place: Placement) -> Iterator[str]:
        hours, duration = (
            self.staffing.hours(self.hours[place.machine], operation, "run"),
            operation.durations[place.machine],
        )
        if not hours.worked(place.start, place.start + 1):
            yield f"starts while machine {place.machine} is closed, or what it needs is away"
        elif hours.worked(place.start, place.end) != duration or not hours.worked(place.end - 1, place.end):
            yield "has the wrong length"

    def _overloads(self, places: Mapping[Operation, Placement | None]) -> Iterator[tuple[Operation, str]]:
        """Reports may overlap as they like. Only work that is still to be planned must find its resources free."""
        uses: dict[str, list[tuple[Span, int, Operation]]] = defaultdict(list)
        for operation, given in places.items():
            if operation.needs and (place := occupation(operation, given)):
                place = place._replace(setup_start=place.start) if operation.reported else place
                for need, _, span in self.staffing.uses(operation, place, self.hours[place.machine]):
                    uses[need.resource].append((span, parts(need.amount), operation))
        for resource, entries in uses.items():
            planned = [(span, operation) for span, _, operation in entries if operation not in self.frozen]
            if planned and (short := self._short(resource, entries, merged(span for span, _ in planned))):
                time = short[0]
                culprit = max((one for one in planned if one[0][0] <= time < one[0][1]), key=lambda one: one[0][0])[1]
                yield culprit, f"finds too little of resource {resource} at {self.shop.units.stamp(time)}"

    def _short(self, resource: str, entries: list[tuple[Span, int, Operation]], within: list[Span]) -> list[int]:
        begin, end = within[0][0], within[-1][1]
        capacity = list(spans_of(self.staffing.capacities[resource].steps(begin, end), end))
        unlimited = [
            (span, PLENTY) for span in [*(span for span, amount in capacity if not amount), *gaps(within, begin, end)]
        ]
        free = summed([*capacity, *unlimited, *((span, -amount) for span, amount, _ in entries)], begin, end)
        return [time for time, amount in free if amount < 0]
