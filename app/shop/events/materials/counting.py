"""A count replaces all that was known of a material before it."""

from collections.abc import Mapping

from app.shop.model.materials.flows import NO_BILL, in_parts, in_units, is_known_started, start_of, takes_of
from app.shop.model.materials.ledger import Ledger
from app.shop.model.materials.stored import Material
from app.shop.model.shop import Shop
from app.shop.model.work import Operation


def take_counts(shop: Shop, materials: dict[str, Material], counts: Mapping[str, float], at: int) -> list[Operation]:
    """Enters the counts in `materials`, which is to replace the shop's. Returns the steps that must be timed anew.

    None may be older than its material's last. The schedule must be up to date, as it tells what had started by then.
    """
    ledger = Ledger(shop)
    for name, quantity in counts.items():
        stock = in_units(in_parts(quantity) - ledger.missed_by_a_count(name, at))  # Those were reported before it.
        if stock != materials[name].stock:
            materials[name] = materials[name]._replace(stock=stock)
    later = {
        name: tuple(move for move in own if move.at > at) if name in counts else own
        for name, own in shop.stock_moves.items()
    }
    shop.stock_moves = {name: own for name, own in later.items() if own}
    takers = [step for step in shop.operations() if step.bill and not is_known_started(step)]
    return [step for step in takers if _uses_any(shop, step, counts) and _keep_its_side(step, at)]


def _uses_any(shop: Shop, step: Operation, counts: Mapping[str, float]) -> bool:
    return any(name in counts for name in takes_of(shop.jobs[step.job], step))


def _keep_its_side(step: Operation, at: int) -> bool:
    """Work before a count needs no stock. So none may flow back there, nor to an earlier start than it has.

    Returns whether that changed the step.
    """
    start = start_of(step, step.placement)
    not_before = at if start is None else min(start, at)
    bill = step.bill or NO_BILL
    is_held_too_early = step.held is not None and step.held.start < not_before
    if is_held_too_early:
        step.held = None
    if step.booking and max(step.booking.start, step.booking.not_before, bill.not_before) < not_before:
        step.bill = bill._replace(not_before=not_before)
        return True
    return is_held_too_early
