"""The part of the feasibility check that holds each material's stock above zero. It goes by the times alone."""

from collections.abc import Iterator

from app.shop.model.materials.flows import is_known_started
from app.shop.model.materials.ledger import Account, Ledger, PlaceOf
from app.shop.model.shop import Shop
from app.shop.model.work import Operation

ARRIVES, IS_KNOWN_TAKEN, IS_TO_BE_TAKEN = range(3)  # Their order within one second.


def material_faults(shop: Shop, place_of: PlaceOf) -> Iterator[tuple[Operation, str]]:
    """Facts may take what is not there, as the floor knows better. No other work may."""
    for account in Ledger(shop, place_of).accounts.values():
        level = 0
        for _, kind, quantity, step in sorted(_flows(account), key=lambda flow: flow[:2]):
            level += quantity
            if step and kind == IS_TO_BE_TAKEN and level < 0:
                yield step, f"takes more of material {account.material} than there is when it starts"


def _flows(account: Account) -> Iterator[tuple[int, int, int, Operation | None]]:
    for lot in account.lots:
        yield lot.time, ARRIVES, lot.quantity, None
    for withdrawal in account.withdrawals:
        yield withdrawal.time, IS_KNOWN_TAKEN, -withdrawal.quantity, None
    for take in account.takes:
        if take.start is not None:
            kind = IS_KNOWN_TAKEN if is_known_started(take.step) else IS_TO_BE_TAKEN
            yield take.start, kind, -take.quantity, take.step
