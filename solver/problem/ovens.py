"""Packs what may share a load. `tables.PART` has the layout."""

from collections.abc import Hashable, Sequence

import numpy as np

from solver.kernel.jit import Array
from solver.problem.model import Links, Machine, Operation
from solver.problem.tables import NONE, PART


def pack_parts(
    operations: Sequence[Operation], links: Sequence[Links], machines: Sequence[Machine], options: Array, owners: Array
) -> Array:
    """Each operation's options in ovens must be there twice, with the copies last. With none, it returns no rows."""
    capacities = np.array([NONE if one.batch_capacity is None else one.batch_capacity for one in machines], np.int64)
    in_ovens = np.flatnonzero(capacities[options["machine"]] != NONE)
    if not len(in_ovens):
        return np.zeros(0, PART)
    parts = np.zeros(len(options), PART)
    parts["kind"] = NONE
    kinds: dict[Hashable, int] = {}
    for own in np.split(in_ovens, np.flatnonzero(np.diff(owners[in_ovens])) + 1):
        number = owners[own[0]]
        size = operations[number].size
        for opening, joining in own.reshape(2, -1).T.tolist():
            machine = int(options[opening]["machine"])
            if size > capacities[machine]:
                raise ValueError(f"size: {size} is more than machine {machine} holds")
            values = operations[number].attributes
            setting = tuple(values[one] if one < len(values) else 0 for one in machines[machine].attribute_setups)
            kind = kinds.setdefault((setting, _kind_of(operations[number], links[number], machine)), len(kinds))
            parts[opening] = kind, False, joining, size, capacities[machine]
            parts[joining] = kind, True, opening, size, capacities[machine]
    return parts


def _kind_of(operation: Operation, links: Links, machine: int) -> Hashable:
    """All that makes for its hours and its use of resources there, so that any step can stand for its load."""
    needs = [need._replace(machine=None) for need in links.needs if need.machine in {None, machine}]
    tells_setup_from_run = any(need.during_setup != need.during_run for need in needs)
    own_setup = min(links.own_setups.get(machine, 0), operation.durations[machine]) if tells_setup_from_run else 0
    return machine, operation.family, operation.pausable, frozenset(needs), own_setup
