"""Goods have come."""

from collections.abc import Iterable

from app.errors import InvalidError
from app.shop.model import limits
from app.shop.model.materials.flows import counted_at
from app.shop.model.materials.stored import Move
from app.shop.model.shop import Shop

SLIPS_REMEMBERED = 200


def add_to_stock(shop: Shop, receipts: Iterable[tuple[str, Move]]) -> None:
    """Each comes with its material. One from before the last count is in that count already."""
    moves = dict(shop.stock_moves)
    for material, move in receipts:
        if move.quantity and move.at >= counted_at(shop, material):
            moves[material] = (*moves.get(material, ()), move)
            if sum(one.job is None for one in moves[material]) > limits.RECEIPTS:
                detail = f"material {material} has had {limits.RECEIPTS:,} receipts since its last count (the limit)"
                raise InvalidError.at("", detail)
    shop.stock_moves = moves


def note_slips(shop: Shop, slips: Iterable[int]) -> None:
    shop.slips = (*shop.slips, *(max(slip, 0) for slip in slips))[-SLIPS_REMEMBERED:]
