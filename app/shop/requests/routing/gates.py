"""Checks the steps that only wait for somebody's word."""

from app.errors import InvalidError
from app.shop.model.machines import GATES
from app.shop.model.routings.stored import Times
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, times_of
from app.shop.requests.bodies import OperationRequest

OF_WORK = (
    "machines",
    "group",
    "per_unit",
    "setup",
    "lead_days",
    "needs",
    "uses",
    "family",
    "attributes",
    "size",
    "quantity_done",
)
OF_A_HAND_OVER = ("pass_on", "max_wait")


def awaited_by(step: OperationRequest, old: Operation | None) -> str | None:
    """In a list, a gate stays one unless it is given a machine."""
    is_left_out = not step.names("awaits") and step.machines is None and step.group is None
    return old.awaits if old and is_left_out else step.awaits


def gate_times(shop: Shop, gate: Operation, step: OperationRequest, place: str, old: Operation | None) -> Times:
    given = [field for field in OF_WORK if getattr(step, field)]
    given += [field for field in OF_A_HAND_OVER if getattr(step, field) is not None]
    for field in given:
        raise InvalidError.at(f"{place}/{field}", f"{gate.name} is a gate, so it has no `{field}`")
    if old and not old.awaits:  # It was work, and what it had as that goes.
        gate.change_links(needs=(), pass_on=None, max_wait=None)
        gate.bill = gate.family = gate.size = None
        gate.attributes = ()
    if step.duration is not None:
        return Times(((GATES, shop.units.exact_seconds(step.duration, f"{place}/duration", gate.name)),))
    if old and old.awaits:
        return times_of(old)
    raise InvalidError.at(f"{place}/duration", f"{gate.name} is a gate, so it needs the `duration` to expect")
