"""Materials in the solver's numbers, for a run or a forecast."""

from collections import defaultdict
from collections.abc import Callable, Collection

import solver
from app.shop.model.materials.flows import is_known_started
from app.shop.model.materials.ledger import Account, Ledger, Lot, Withdrawal, left_after
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.pushing.supplies import within_range


class MaterialTranslation:
    """It has only the materials that the work which is still to start uses."""

    def __init__(
        self,
        shop: Shop,
        is_to_start: Callable[[Operation], bool],
        ends_in_the_plan: Callable[[Job], bool],
        of_other_routings: Collection[Operation] = (),
    ) -> None:
        """What the other steps take, and what the other orders make, is fixed."""
        self._shop = shop
        self._of_other_routings = of_other_routings
        self.uses: dict[Operation, list[solver.Item]] = defaultdict(list)
        self.makes: dict[str, solver.Item] = {}
        self.names: list[str] = []
        self.lots: list[list[Lot]] = []  # By material and time.
        self.last_awaited = shop.clock  # By then, enough has been bought for all the work.
        for account in Ledger(shop).accounts.values():
            self._add(account, is_to_start, ends_in_the_plan)

    def _add(
        self, account: Account, is_to_start: Callable[[Operation], bool], ends_in_the_plan: Callable[[Job], bool]
    ) -> None:
        to_come = {
            one.step: one.quantity for one in account.takes if is_to_start(one.step) and not is_known_started(one.step)
        }
        if not to_come:
            return
        material = len(self.lots)
        self.names.append(account.material)
        for step, quantity in to_come.items():
            self.uses[step].append(solver.Item(material, quantity))
        fixed = []
        missing = sum(to_come.values())
        for lot in self._lots_of(account):
            if lot.kind == "job" and lot.name and ends_in_the_plan(self._shop.jobs[lot.name]):
                self.makes[lot.name] = solver.Item(material, lot.quantity)
                missing -= lot.quantity
            elif lot.time < FOREVER:
                fixed.append(lot)
        withdrawals = [
            Withdrawal(one.start, one.quantity, is_known_started(one.step))
            for one in account.takes
            if one.start is not None and one.step not in to_come
        ]
        left = [lot for lot in left_after(fixed, [*account.withdrawals, *withdrawals]) if lot.quantity]
        self.lots.append(left)
        for lot in left:
            if missing > 0:
                self.last_awaited = max(self.last_awaited, lot.time)
            missing -= lot.quantity

    def _lots_of(self, account: Account) -> list[Lot]:
        """What would be bought only for another routing comes after all else, lest other work count on it."""
        optional = sum(take.quantity for take in account.takes if take.step in self._of_other_routings)
        to_buy = next((lot for lot in account.lots if lot.kind == "to_buy"), None)
        if not optional or not to_buy:
            return account.lots
        extra = min(optional, to_buy.quantity)
        lots = [lot._replace(quantity=lot.quantity - extra) if lot is to_buy else lot for lot in account.lots]
        if any(lot.kind == "job" for lot in lots):  # Nobody knows yet when that one comes.
            return lots
        return [*lots, to_buy._replace(time=max(lot.time for lot in lots), quantity=extra)]

    def numbered_lots(self, *, may_slip: bool) -> list[list[solver.Lot]]:
        """A lot that is overdue is at hand for a plan. Where it `may_slip`, the solver must not take it for stock."""
        clock = self._shop.clock
        return [
            [solver.Lot(max(lot.time - clock, may_slip and lot.is_in_doubt), within_range(lot.quantity)) for lot in own]
            for own in self.lots
        ]
