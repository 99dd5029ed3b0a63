"""People, tools and skills, in the solver's numbers."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

import solver
from app.shop.model.conditions import Need, Pool, Skill
from app.shop.model.people.amounts import WHOLE, Steps, parts, summed
from app.shop.model.people.capacity import Holder
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation

Needs = tuple[solver.Need, ...]


class Portion(NamedTuple):
    """To the solver, each size of fraction that is needed of a pool is a resource of its own."""

    pool: Pool
    fraction: int = 0


class Portions:
    def __init__(self, staffing: Staffing, needs: Collection[Need]) -> None:
        """It has a number for each resource and skill, and for each fraction in these `needs`."""
        self._staffing = staffing
        pools = [*staffing.capacities, *(need.pool for need in needs if need.is_skill)]
        fractions = [portion for need in needs for portion, _ in self.of(need) if portion.fraction]
        portions = dict.fromkeys([*map(Portion, pools), *fractions])
        self.number = {portion: number for number, portion in enumerate(portions)}
        self._numbered: dict[tuple[tuple[Need, ...], int | None], Needs] = {}

    def of(self, need: Need) -> list[tuple[Portion, int]]:
        """Returns its whole people and its fraction of one, each with the amount. Only people with skills are whole."""
        amount = parts(need.amount)
        fraction = amount % WHOLE if need.pool in self._staffing.teams else 0
        both = (Portion(need.pool), amount - fraction), (Portion(need.pool, fraction), fraction)
        return [(portion, size) for portion, size in both if size]

    def needs_of(self, operation: Operation, machines: Iterable[str], numbers: Mapping[str, int]) -> Needs:
        """Needs are told by machine only where those differ. `numbers` are those of the machines."""
        by_machine = {name: operation.needs_on(name) for name in machines} if operation.conditions else {}
        distinct = set(by_machine.values()) or {operation.own_needs}
        if len(distinct) == 1:
            return self.numbered(distinct.pop())
        return tuple(need for name, needs in by_machine.items() for need in self.numbered(needs, numbers[name]))

    def numbered(self, needs: tuple[Need, ...], machine: int | None = None) -> Needs:
        found = self._numbered.get((needs, machine))
        if found is None:
            found = self._numbered[needs, machine] = tuple(
                solver.Need(self.number[portion], amount, need.is_for("setup"), need.is_for("run"), machine)
                for need in needs
                for portion, amount in self.of(need)
                if portion in self.number
            )
        return found

    def resources(self, begin: int, end: int, taken: Mapping[Portion, Steps]) -> list[solver.Resource | solver.Skill]:
        """The solver's time 0 is `begin`. What is `taken` may be of portions that have no number, which then follow."""
        portions = dict.fromkeys([*self.number, *taken])
        people = _People(self._staffing, begin, end, self.number, first_free_number=len(portions))
        found = [people.resource(portion, _from(begin, taken.get(portion, []))) for portion in portions]
        return found + people.in_their_eras


class _People:
    """Somebody whose skills change in that time is one resource for each era, and a skill that these hold."""

    def __init__(
        self, staffing: Staffing, begin: int, end: int, number: Mapping[Portion, int], first_free_number: int
    ) -> None:
        self._capacities = staffing.capacities.of_resources
        self._begin = begin
        self._end = end
        self._steps: dict[object, Steps] = {}
        self._holders: dict[Pool, list[int]] = defaultdict(list)
        self.in_their_eras: list[solver.Resource | solver.Skill] = []
        eras: dict[str, list[Holder]] = defaultdict(list)
        for holder in staffing.capacities.holders:
            if holder.until > begin:
                eras[holder.capacity.resource.id].append(holder)
        self._changing = {name for name, own in eras.items() if len(own) > 1}
        for name, own in eras.items():
            for holder in own:
                holding = number[Portion(name)]
                if name in self._changing:
                    holding = first_free_number + len(self.in_their_eras)
                    steps = summed(holder.spans(begin, end), begin, end)
                    self.in_their_eras.append(solver.Resource(_from(begin, steps)))
                self._holders[name].append(holding)
                for skill in holder.skills:
                    self._holders[Skill(skill)].append(holding)

    def resource(self, portion: Portion, taken: Steps) -> solver.Resource | solver.Skill:
        pool = portion.pool
        if isinstance(pool, str) and not portion.fraction:
            capacity = self._capacities[pool]
            if pool not in self._changing or capacity.stays:
                alike = capacity.first_alike
                if alike not in self._steps:
                    self._steps[alike] = _from(self._begin, alike.steps(self._begin, self._end))
                return solver.Resource(self._steps[alike], taken, capacity.stays)
        fraction = solver.Fraction(portion.fraction, WHOLE) if portion.fraction else None
        return solver.Skill(self._holders[pool], taken, fraction)


def _from(begin: int, steps: Steps) -> Steps:
    return [(time - begin, amount) for time, amount in steps]
