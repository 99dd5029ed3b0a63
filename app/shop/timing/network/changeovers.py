"""Families, attributes and the machines' changeovers, in the solver's numbers."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import solver
from app.shop.model.machines import ANY_FAMILY, Machine, Rules, time_between
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.timing.network.machines import ByPair


class Changeovers:
    def __init__(self, shop: Shop, steps: Iterable[Operation]) -> None:
        """It knows the families of these steps. Any other counts as the first of those."""
        machines = shop.machines.values()
        names = []
        if shop.has_ovens or any(machine.setups for machine in machines):
            names = [step.family for step in steps]
            names += [machine.set_up_for.family for machine in machines if machine.set_up_for]
        self._families = {name: number for number, name in enumerate(dict.fromkeys(names))}
        # By attribute. Those that rules name come first, as the solver has a row for each up to the last of them.
        self._values: dict[str, dict[str | None, int]] = {}
        self._tables: dict[str, ByPair] = {}  # Machines with the same rules share one, like the next.
        self._rule_sets: dict[str, dict[int, ByPair]] = {}
        for machine in machines:
            if repr(machine.setups) not in self._tables:
                self._tables[repr(machine.setups)] = self._by_family(machine.setups)
            if repr(machine.attribute_setups) not in self._rule_sets:
                self._rule_sets[repr(machine.attribute_setups)] = self._by_attribute(machine.attribute_setups)

    def _by_family(self, rules: Rules) -> ByPair:
        return {
            (row, column): duration
            for source, row in (self._families.items() if rules else ())
            for target, column in self._families.items()
            if (duration := time_between(rules, source, target))
        }

    def _by_attribute(self, by_name: Mapping[str, Rules]) -> dict[int, ByPair]:
        def number(attribute: str, value: str) -> int:
            return solver.ANY if value == ANY_FAMILY else self._number_of(attribute, value)

        for name in by_name:
            self._values.setdefault(name, {None: 0})
        return {
            list(self._values).index(name): {
                (number(name, source), number(name, target)): duration
                for source, targets in rules.items()
                for target, duration in targets.items()
            }
            for name, rules in by_name.items()
        }

    def _number_of(self, attribute: str, value: str | None) -> int:
        numbers = self._values[attribute]
        return numbers.setdefault(value, len(numbers))

    def family_of(self, step: Operation) -> int:
        return self._families.get(step.family, 0)

    def attributes_of(self, step: Operation) -> list[int]:
        if not self._values:
            return []
        own = dict(step.attributes)
        return [self._number_of(name, own.get(name)) for name in self._values]

    def equipped(self, bare: solver.Machine, machine: Machine, last: Operation | None) -> solver.Machine:
        """Returns it with its changeovers. It is set up for the `last` step, or with none as it was said to be."""
        if not machine.has_changeovers:
            return bare
        rules = self._tables[repr(machine.setups)], self._rule_sets[repr(machine.attribute_setups)]
        bare = replace(bare, setups=rules[0], attribute_setups=rules[1])
        if last:
            return replace(bare, last_family=self.family_of(last), last_attributes=self.attributes_of(last))
        if machine.set_up_for is None:
            return bare
        family, said = machine.set_up_for.family, dict(machine.set_up_for.attributes)
        values = [self._number_of(name, said[name]) if name in said else solver.ANY for name in self._values]
        return replace(bare, last_family=None if family is None else self._families.get(family), last_attributes=values)
