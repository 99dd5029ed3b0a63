"""Which steps may share a load in an oven, and which do."""

from collections.abc import Hashable, Iterable, Sequence

from app.shop.model.people.amounts import parts
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Placement

# Reports on the steps of one load come one by one, so their times may differ by this many seconds.
LOADING_TIME = 15 * 60

Placed = tuple[Operation, Placement]


def load_kind(operation: Operation, machine: str) -> Hashable:
    """Only steps of one kind share a load. They then keep the same hours, so that any one can stand for all."""
    needs = operation.needs_on(machine)
    tells_setup_from_run = any(need.during != "all" for need in needs)
    own_setup = operation.setup_on(machine) if tells_setup_from_run else 0
    names = operation.conditions_on(machine).attributes_of_a_load
    attributes = tuple(one for one in operation.attributes if one[0] in names)
    return operation.family, attributes, operation.pausable, frozenset(needs), own_setup


def size_of(shop: Shop, operation: Operation) -> float:
    return operation.size_for(shop.jobs[operation.job].quantity)


def has_room(shop: Shop, steps: Sequence[Operation], machine: str) -> bool:
    capacity = min(step.conditions_on(machine).batch_capacity or 0 for step in steps)
    return sum(parts(size_of(shop, step)) for step in steps) <= parts(capacity)


def may_share(shop: Shop, steps: Sequence[Operation], machine: str) -> bool:
    return len({load_kind(step, machine) for step in steps}) == 1 and has_room(shop, steps, machine)


def share_of_machine(operation: Operation, machine: str, quantity: float | None) -> float:
    """Returns how much of that machine it takes while it runs."""
    capacity = operation.conditions_on(machine).batch_capacity
    return 1 if capacity is None else min(operation.size_for(quantity) / capacity, 1)


def loads_among(work: Iterable[Placed]) -> list[list[Placed]]:
    """Returns the loads that have several steps. The first of each can stand for it: it is the longest."""

    def order(entry: Placed) -> tuple[str, int, int, int, str, str]:
        step, place = entry
        time = step.open_durations.get(place.machine, 0)
        return place.machine, place.start, -place.end, -time, step.job, step.id

    in_ovens = [
        (step, place)
        for step, place in work
        if step.conditions and place.start < place.end and step.is_in_oven(place.machine)
    ]
    loads: list[list[Placed]] = []
    for step, place in sorted(in_ovens, key=order):
        if loads and are_one_load(loads[-1][0][1], place):
            loads[-1].append((step, place))
        else:
            loads.append([(step, place)])
    return [load for load in loads if len(load) > 1]


def are_one_load(one: Placement, other: Placement) -> bool:
    """For two places in an oven. In a plan, those are the same."""
    overlap = one.machine == other.machine and one.start < other.end and other.start < one.end
    return overlap and min(abs(one.start - other.start), abs(one.end - other.end)) <= LOADING_TIME


def mates_among(work: Iterable[Placed]) -> dict[Operation, list[Operation]]:
    """Returns the whole load of each step that shares one."""
    loads = [[step for step, _ in load] for load in loads_among(work)]
    return {step: load for load in loads for step in load}


def current_mates(shop: Shop) -> dict[Operation, list[Operation]]:
    return mates_among((step, step.placement) for step in shop.operations() if step.conditions and step.placement)


def once_a_load(work: Iterable[Placed]) -> list[Placed]:
    """Leaves out all but one step of each load, as a load takes its time and its people only once."""
    work = list(work)
    others = {entry for load in loads_among(work) for entry in load[1:]}
    return [entry for entry in work if entry not in others] if others else work


def load_time(steps: Iterable[Operation], machine: str) -> int:
    return max(step.durations[machine] for step in steps)
