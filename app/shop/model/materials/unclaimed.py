"""What the work in the schedule leaves of each material, for a step that is to be booked without moving any."""

from app.shop.model.materials.flows import is_known_started, takes_of
from app.shop.model.materials.ledger import Ledger, Withdrawal, left_after
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.model.worktime.spans import FOREVER


class Unclaimed:
    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self._accounts = Ledger(shop).accounts
        self._starts: dict[Operation, int] = {}  # Of the steps that have been booked since.

    def first_start(self, step: Operation) -> int:
        """Returns when enough is left for it, or FOREVER."""
        takes = {} if is_known_started(step) else takes_of(self._shop.jobs[step.job], step)
        return max((self._first_enough(step, name, parts) for name, parts in takes.items() if parts), default=0)

    def claim(self, step: Operation, start: int) -> None:
        self._starts[step] = start

    def _first_enough(self, step: Operation, material: str, wanted: int) -> int:
        account = self._accounts[material]
        others = [
            (self._starts.get(one.step, one.start), one.quantity) for one in account.takes if one.step is not step
        ]
        withdrawals = [Withdrawal(start, quantity, is_known=False) for start, quantity in others if start is not None]
        for lot in left_after(account.lots, [*account.withdrawals, *withdrawals]):
            wanted -= lot.quantity
            if wanted <= 0:
                return lot.time
        return FOREVER
