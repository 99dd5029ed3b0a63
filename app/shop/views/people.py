"""What a schedule asks of the people and tools, and who is to serve each step's skills."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property

from app.shop.model.conditions import Skill
from app.shop.model.opening import hours_of
from app.shop.model.ovens import mates_among, once_a_load
from app.shop.model.people.amounts import WHOLE, parts
from app.shop.model.people.roll_call import Call, RollCall
from app.shop.model.people.teams import Team
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing, occupation
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.spans import Span, merged
from app.shop.views.shapes import Assignment

DECIMALS = 5


class People:
    def __init__(self, shop: Shop, placed: Mapping[Operation, Placement | None]) -> None:
        self._shop = shop
        self._placed = placed

    @cached_property
    def staffing(self) -> Staffing:
        return Staffing(self._shop)

    @cached_property
    def mates(self) -> dict[Operation, list[Operation]]:
        """The whole load of each step that shares one. Its first step has the people."""
        return mates_among((step, place) for step, place in self._placed.items() if place)

    @cached_property
    def uses(self) -> dict[str, list[tuple[Span, int]]]:
        """By resource. What is asked of a skill counts for those who are to serve it."""
        found = defaultdict(list)
        for call in self._calls:
            if not isinstance(call.pool, Skill):
                found[call.pool].append((call.span, call.amount))
        for own in self._duties.values():
            for (name, skill, amount), spans in own.items():
                found[name] += [(span, amount) for span in spans if skill]
        return found

    def who(self, operation: Operation, place: Placement) -> list[Assignment]:
        """Returns those who serve its skills, by time."""
        needs = operation.needs_on(place.machine)
        if not any(need.is_skill for need in needs):
            return []
        operation = self.mates.get(operation, [operation])[0]
        asked_for = {need.resource for need in needs if not need.is_skill}
        stamp = self._shop.units.stamp
        rows = []
        for (name, skill, amount), spans in self._duties[operation].items():
            for start, end in merged(spans) if skill or name not in asked_for else ():
                row = Assignment(
                    resource=name, amount=round(amount / WHOLE, DECIMALS), start=stamp(start), end=stamp(end)
                )
                row.update({"skill": skill} if skill else {"reported": True})
                rows.append((start, name, row))
        return [row for _, _, row in sorted(rows, key=lambda entry: entry[:2])]

    @cached_property
    def _calls(self) -> list[Call]:
        hours = hours_of(self._shop)
        return [
            Call(operation, span, need.pool, parts(need.amount))
            for operation, place in once_a_load(self._stretches())
            for need, _, span in self.staffing.uses(operation, place, hours[place.machine])
        ]

    def _stretches(self) -> Iterator[tuple[Operation, Placement]]:
        for operation, place in self._placed.items():
            if operation.all_needs:
                yield from ((operation, one) for one in (*operation.stints, occupation(operation, place)) if one)

    @cached_property
    def _duties(self) -> dict[Operation, dict[tuple[str, str | None, int], list[Span]]]:
        """For each step: when each person serves it, for which skill if not by name, and with which amount."""
        found: dict[Operation, dict[tuple[str, str | None, int], list[Span]]] = defaultdict(lambda: defaultdict(list))
        by_team: dict[Team, list[Call]] = defaultdict(list)
        for call in self._calls if self.staffing.teams else ():
            if not isinstance(call.pool, Skill):
                found[call.operation][call.pool, None, call.amount].append(call.span)
            if team := self.staffing.teams.get(call.pool):
                by_team[team].append(call)
        for team, calls in by_team.items():
            for call, holder, span, amount in RollCall(team, calls).duties:
                if isinstance(call.pool, Skill):
                    found[call.operation][holder.capacity.resource.id, call.pool.name, amount].append(span)
        return found
