"""How much later than its date each purchase comes, in each future.

A slip is drawn from the shop's own, or else from a prior that counts as a few purchases.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from app.shop.model.limits import DAY
from app.shop.model.materials.flows import is_overdue
from app.shop.model.materials.ledger import Lot
from app.shop.model.materials.pegging import Pegging
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.planning.translate_materials import MaterialTranslation
from app.shop.timing.timetable import Column

BOUGHT: frozenset[str] = frozenset({"purchase", "to_buy"})
PRIOR_PURCHASES = 5
USUAL_LATE_SHARE = 0.3
USUAL_SLIP = 2 * DAY  # The mean of those that are late. They are spread exponentially.


def delays_of(shop: Shop, lots: Sequence[Sequence[Lot]], draw: np.random.Generator, future_count: int) -> list[Column]:
    """Returns them by material, with a row for each future and a column for each lot."""
    if not lots:
        return []
    # Those that are still awaited count too, or the worst suppliers would be the last to show.
    awaited = [shop.clock - one.promised for one in shop.purchases.values() if is_overdue(shop, one)]
    slips = np.array([*shop.slips, *(slip for slip in awaited if slip > 0)], np.int64)
    delays = [np.zeros((future_count, len(own)), np.int64) for own in lots]
    for own, columns in zip(lots, delays, strict=True):
        for number, lot in enumerate(own):
            if lot.kind == "purchase" and lot.is_in_doubt:
                columns[:, number] = _drawn(slips[slips > 0], 1, draw, future_count)
            elif lot.kind in BOUGHT and (lot.time > shop.clock or lot.is_in_doubt):
                columns[:, number] = _drawn(slips, USUAL_LATE_SHARE, draw, future_count)
    return delays


def _drawn(slips: Column, late_share: float, draw: np.random.Generator, count: int) -> Column:
    usual = draw.exponential(USUAL_SLIP, count) * (draw.random(count) < late_share)
    if not len(slips):
        return usual
    is_usual = draw.random(count) < PRIOR_PURCHASES / (PRIOR_PURCHASES + len(slips))
    return np.where(is_usual, usual, draw.choice(slips, count))


def late_arrivals(
    pegging: Pegging, materials: MaterialTranslation, delays: Sequence[Column]
) -> Iterator[tuple[Operation, Column]]:
    """Yields each step that counts on a purchase, and when that comes in each future."""
    for name, lots, columns in zip(materials.names, materials.lots, delays, strict=True):
        delay_of = {(lot.kind, lot.name): column for lot, column in zip(lots, columns.T, strict=True)}
        for step, _, _, lot in pegging.of_material.get(name, ()):
            if lot and lot.kind in BOUGHT and (lot.kind, lot.name) in delay_of:
                yield step, lot.time + delay_of[lot.kind, lot.name]
