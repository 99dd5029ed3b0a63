"""The timer knows the hours only so far ahead. Work that runs past that either needs more of them, or has no end."""

from app.shop.model.people.amounts import parts
from app.shop.model.work import Operation
from app.shop.timing.network.network import Network, OutgrownError

GROWTH = 4  # Of the horizon, whenever work runs past it.


class HorizonTooNearError(OutgrownError):
    pass


def require_no_end(network: Network, operation: Operation, machine: str, *, has_started: bool) -> None:
    """For work that has not ended by the network's horizon. Raises HorizonTooNearError if it still might."""
    if network.reaches_the_limit or _lacks_a_tool_for_good(network, operation, machine):
        return
    hours = network.staffing.hours(operation, machine, network.foreseen_hours[machine])
    work = operation.open_durations[machine]
    if has_started:
        might_end = hours.run.fits(network.known_until, 1, pausable=True) or work <= hours.own_setup
    else:
        might_end = hours.fits(network.known_until - work, work, pausable=operation.pausable)
    if might_end:
        raise HorizonTooNearError


def _lacks_a_tool_for_good(network: Network, operation: Operation, machine: str) -> bool:
    for need in operation.needs_on(machine):
        supply = network.staffing.capacities[need.pool]
        if supply.stays and supply.most_ever - network.kept_for_good(need) < parts(need.amount):
            return True
    return False
