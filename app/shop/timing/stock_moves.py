"""An order that drops out of sight, or goes to the archive, leaves behind what it has taken and made."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from app.shop.model.materials.flows import counted_at, in_parts, in_units, is_assumed_received, moves_of
from app.shop.model.materials.stored import Move, Purchase
from app.shop.model.shop import Shop
from app.shop.model.work import Job


def moves_without(shop: Shop, leaving: Collection[Job]) -> Mapping[str, tuple[Move, ...]]:
    """Returns the shop's `stock_moves` for when these orders are gone."""
    if not shop.materials or not leaving:
        return shop.stock_moves
    names = {job.id for job in leaving}
    moves = defaultdict(list)
    for material, own in shop.stock_moves.items():
        moves[material] = [move for move in own if move.job not in names]
    for job in leaving:
        for material, move in moves_of(shop, job):
            moves[material].append(move)
    return {material: tuple(own) for material, own in moves.items() if own}


def forget_old_flows(shop: Shop, before: int) -> None:
    """Adds them up, as if the stock had been counted then. No work in the shop may have started earlier."""
    sums: dict[str, int] = defaultdict(int)
    for material, own in shop.stock_moves.items():
        for move in own:
            if move.at < before:
                sums[material] += in_parts(move.quantity)
    old = {name: one for name, one in shop.purchases.items() if _is_over(shop, one, before)}
    for purchase in old.values():
        if purchase.quantity and purchase.expected >= counted_at(shop, purchase.material):
            sums[purchase.material] += in_parts(purchase.quantity)
    if old:
        shop.purchases = {name: one for name, one in shop.purchases.items() if name not in old}
    if sums:
        materials = dict(shop.materials)
        for name, parts in sums.items():
            stock = in_units(in_parts(materials[name].stock) + parts)
            materials[name] = materials[name]._replace(stock=stock, counted_at=before)
        shop.materials = materials
        kept = {name: tuple(move for move in own if move.at >= before) for name, own in shop.stock_moves.items()}
        shop.stock_moves = {name: own for name, own in kept.items() if own}


def _is_over(shop: Shop, purchase: Purchase, before: int) -> bool:
    last_news = max([purchase.expected, purchase.decided_at, *(at for at, _ in purchase.receipts)])
    return last_news < before and (not purchase.quantity or is_assumed_received(shop, purchase))
