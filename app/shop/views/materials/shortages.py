"""What no stock, purchase or order covers."""

from collections.abc import Mapping

from app.shop.model.links import precedence
from app.shop.model.materials.flows import in_units
from app.shop.model.materials.ledger import Account, Ledger
from app.shop.model.materials.pegging import Pegging
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.views.materials.shapes import Shortage


def short_by(account: Account, clock: int) -> int:
    """What was taken beyond the count is only a sign that the count is wrong, so nobody need buy that."""
    return min(account.shortfall, still_wanted(account, clock))


def still_wanted(account: Account, clock: int) -> int:
    return sum(take.quantity for take in account.takes if take.is_wanted and not take.has_gone_by(clock))


def shortages_of(shop: Shop) -> list[Shortage]:
    """The one to order first comes first."""
    pegging = Pegging(Ledger(shop))
    short = {name: parts for name, one in pegging.ledger.accounts.items() if (parts := short_by(one, shop.clock))}
    starts = _earliest_starts(shop) if short else {}
    found = []
    for name, parts in short.items():
        steps = [peg.step for peg in pegging.of_material[name] if peg.lot is None or peg.lot.kind == "to_buy"]
        steps = steps or [peg.step for peg in pegging.of_material[name]]
        needed_by = min((starts[step] for step in steps), default=shop.clock)
        time_to_buy = shop.materials[name].time_to_buy
        order_by = None if time_to_buy is None else max(needed_by - time_to_buy, shop.clock)
        shortage = Shortage(
            material=name,
            quantity=in_units(parts),
            needed_by=shop.units.stamp(needed_by),
            order_by=None if order_by is None else shop.units.stamp(order_by),
            jobs=list(dict.fromkeys(step.job for step in steps)),
        )
        found.append((order_by or shop.clock, needed_by, shortage))
    return [shortage for _, _, shortage in sorted(found, key=lambda one: one[:2])]


def _earliest_starts(shop: Shop) -> Mapping[Operation, int]:
    """Returns the planned starts. A step with no place could start once the work before it might have ended."""
    starts: dict[Operation, int] = {}
    ends: dict[Operation, int] = {}
    for step, awaited in precedence(shop).items():
        if place := step.placement:
            starts[step], ends[step] = place.start, place.end
        else:
            starts[step] = max([shop.clock, shop.jobs[step.job].release_of(step), *(ends[other] for other in awaited)])
            ends[step] = starts[step] + min(step.durations.values(), default=0)
    return starts
