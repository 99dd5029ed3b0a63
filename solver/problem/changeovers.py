"""Packs the changeovers, by family and by attribute."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from solver.kernel.jit import Array
from solver.problem.model import ANY, Machine, Operation, Rules
from solver.problem.tables import NONE, PAIR, RULE_SET, VALUE, Attributes


def pack_setups(machines: Sequence[Machine], families: int) -> tuple[list[int], Array]:
    """Returns each machine's table, and the tables. Each has a last row for a machine that has run nothing yet."""
    by_identity = {id(machine.setups): machine.setups for machine in machines if machine.setups}  # Many share one.
    numbers: dict[frozenset[tuple[tuple[int, int], int]], int] = {}
    number_of = {key: numbers.setdefault(frozenset(one.items()), len(numbers)) for key, one in by_identity.items()}
    side = families + 1 if numbers else 0
    tables = np.zeros((len(numbers), side, side), np.int32)
    for setups, number in numbers.items():
        for (source, target), duration in setups:
            if source < families and target < families:
                tables[number, source, target] = duration
    return [number_of.get(id(machine.setups), NONE) for machine in machines], tables


def pack_attributes(
    operations: Sequence[Operation], machines: Sequence[Machine]
) -> tuple[list[tuple[int, int]], Attributes]:
    """Returns each machine's range of rule sets, and the tables."""
    distinct = {id(machine.attribute_setups): machine.attribute_setups for machine in machines}  # Many share one.
    count = 1 + max((attribute for own in distinct.values() for attribute in own), default=NONE)
    if not count:
        return [(0, 0)] * len(machines), Attributes()
    of_nodes = np.zeros((len(operations) + len(machines), count), np.int32)
    of_nodes[len(operations) :] = NONE
    given = [*(one.attributes for one in operations), *(one.last_attributes for one in machines)]
    for node, own in enumerate(given):
        of_nodes[node, : len(own)] = own[:count]
    rule_sets: list[tuple[int, ...]] = []
    values: list[tuple[int, ...]] = []
    pairs: list[tuple[int, int]] = []
    ranges = {}
    for key, by_attribute in distinct.items():
        ranges[key] = len(rule_sets), len(rule_sets) + len(by_attribute)
        for attribute, rules in by_attribute.items():
            first_value = len(values)
            _add_values(rules, values, pairs)
            rule_sets.append((attribute, first_value, len(values) - first_value, rules.get((ANY, ANY), 0)))
    tables = Attributes(of_nodes, np.array(rule_sets, RULE_SET), np.array(values, VALUE), np.array(pairs, PAIR))
    return [ranges[id(machine.attribute_setups)] for machine in machines], tables


def _add_values(rules: Rules, values: list[tuple[int, ...]], pairs: list[tuple[int, int]]) -> None:
    targets = defaultdict(list)
    for (source, target), time in rules.items():
        if ANY not in (source, target):
            targets[source].append((target, time))
    for value in range(1 + max(map(max, rules), default=ANY)):
        first_pair = len(pairs)
        pairs += sorted(targets.get(value, ()))
        values.append((rules.get((value, ANY), NONE), rules.get((ANY, value), NONE), first_pair, len(pairs)))
