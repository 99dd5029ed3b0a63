"""Machines going down and coming up."""

from app.errors import InvalidError
from app.shop.events.kinds import MachineDown, MachineUp
from app.shop.events.lookup import named_machine
from app.shop.model import limits
from app.shop.model.shop import Machine, Shop


def _take_downtime_at(machine: Machine, at: int) -> int | None:
    """Removes the downtime that covers `at`, and returns its start."""
    covering = [(start, until) for start, until in machine.downtimes if start <= at and (until is None or at < until)]
    machine.downtimes = [downtime for downtime in machine.downtimes if downtime not in covering]
    return min((start for start, _ in covering), default=None)


def machine_down(shop: Shop, event: MachineDown, at: int) -> list[str]:
    """On a machine that is down already, this revises the estimate."""
    machine = named_machine(shop, event.machine)
    until = shop.units.instant(event.until, "/until") if event.until else None
    if until is not None and not at < until <= at + limits.HORIZON // 2:
        raise InvalidError.at(
            "/until", f"machine {machine.id}: `until` must lie after `at`, and within the horizon limit"
        )
    start = _take_downtime_at(machine, at)
    overtaken_by = [up for up, same in machine.downtimes if up == same and up > at and (until is None or up < until)]
    machine.downtimes.append((at if start is None else start, min(overtaken_by, default=until)))
    if overtaken_by:
        return [f"machine {machine.id} was reported up again at {shop.units.stamp(min(overtaken_by))}"]
    return []


def machine_up(shop: Shop, event: MachineUp, at: int) -> list[str]:
    machine = named_machine(shop, event.machine)
    start = _take_downtime_at(machine, at)
    # An empty downtime is kept too, in case the report of the breakdown is still on its way.
    machine.downtimes.append((at if start is None else start, at))
    return [f"machine {machine.id} was not down"] * (start is None)
