"""Each material's flows in time, from its last count on. Quantities are in whole parts."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Literal, NamedTuple

from app.shop.model.materials.flows import (
    counted_at,
    ended_before,
    good_pieces,
    in_parts,
    is_known_started,
    is_overdue,
    start_of,
    started_before,
    takes_of,
)
from app.shop.model.materials.stored import Purchase
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation, Placement
from app.shop.model.worktime.spans import FOREVER

SourceKind = Literal["stock", "purchase", "job", "to_buy"]
PlaceOf = Callable[[Operation], Placement | None]
CURRENT_PLACE: PlaceOf = attrgetter("placement")


class Lot(NamedTuple):
    time: int  # It is FOREVER for what an order makes that has no end.
    quantity: int
    kind: SourceKind = "stock"
    name: str | None = None  # Of the purchase or the order.
    is_in_doubt: bool = False  # It is never assumed to have come, and so slides with the clock.


class Take(NamedTuple):
    step: Operation
    quantity: int
    start: int | None  # None while it has no place.
    is_wanted: bool  # It has a place, or its order is neither cancelled nor on hold.

    def has_gone_by(self, time: int) -> bool:
        return self.start is not None and (self.start < time or (self.start == time and is_known_started(self.step)))


class Withdrawal(NamedTuple):
    """A take whose time nothing can change any longer."""

    time: int
    quantity: int
    is_known: bool = True  # It has happened, and so not from a lot that is in doubt.


@dataclass
class Account:
    material: str
    lots: list[Lot]  # By time. The first is the last count.
    withdrawals: list[Withdrawal] = field(default_factory=list)  # Of the orders that have left the shop.
    takes: list[Take] = field(default_factory=list)
    shortfall: int = 0  # By how much all that is wanted exceeds the stock, the purchases and the orders.

    def known_withdrawals(self) -> list[Withdrawal]:
        """Returns those too that facts show of the shop's own steps."""
        known = [take for take in self.takes if is_known_started(take.step)]
        return [*self.withdrawals, *(Withdrawal(take.start, take.quantity) for take in known if take.start is not None)]

    def level_at(self, time: int) -> int:
        """Returns what is free at that time, which must not lie ahead."""
        come = sum(lot.quantity for lot in self.lots if lot.time <= time and not lot.is_in_doubt)
        gone = sum(one.quantity for one in self.withdrawals if one.time <= time)
        return come - gone - sum(take.quantity for take in self.takes if take.has_gone_by(time))

    @property
    def is_overdrawn(self) -> bool:
        """Work is known to have started with more than there was, and no receipt has made that good."""
        known = self.known_withdrawals()
        last = max((one.time for one in known), default=0)
        come = [lot for lot in self.lots if not lot.is_in_doubt and (lot.time <= last or lot.kind == "stock")]
        return sum(lot.quantity for lot in come) < sum(one.quantity for one in known)


def left_after(lots: Iterable[Lot], withdrawals: Iterable[Withdrawal]) -> list[Lot]:
    """Each withdrawal takes from the latest lots that are there. What it lacks is owed by the first, the count."""
    lots = list(lots)
    left = [lot.quantity for lot in lots]
    for time, quantity, is_known in withdrawals:
        wanted = quantity
        for number in range(len(lots) - 1, 0, -1):
            if lots[number].time <= time and not (is_known and lots[number].is_in_doubt):
                taken = min(left[number], wanted)
                left[number] -= taken
                wanted -= taken
        left[0] -= wanted
    return [lot._replace(quantity=quantity) for lot, quantity in zip(lots, left, strict=True)]


class Ledger:
    """It has an account for each material that some step uses. The others cost nothing, however many there are."""

    def __init__(
        self,
        shop: Shop,
        place_of: PlaceOf = CURRENT_PLACE,
        *,
        starts: Mapping[Operation, int] | None = None,
        also: Collection[str] = (),
    ) -> None:
        """The `starts` stand in for those of the places. The materials in `also` get an account though unused."""
        self.shop = shop
        self.place_of = place_of
        self.accounts = {name: self._opened(name) for name in also}
        if not shop.materials:
            return
        for job in shop.jobs.values():
            for step in job.operations:
                if step.bill:
                    self._enter_takes(job, step, starts[step] if starts and step in starts else None)
        if self.accounts:
            self._enter_supplies()

    def _opened(self, material: str) -> Account:
        shop = self.shop
        account = Account(material, [Lot(counted_at(shop, material), in_parts(shop.materials[material].stock))])
        for move in shop.stock_moves.get(material, ()):
            if move.job in shop.jobs:  # It was brought back from the archive, and tells of its flows itself.
                continue
            if move.quantity < 0:
                account.withdrawals.append(Withdrawal(move.at, in_parts(-move.quantity)))
            else:
                account.lots.append(Lot(move.at, in_parts(move.quantity)))
        return account

    def _enter_takes(self, job: Job, step: Operation, given_start: int | None) -> None:
        start = start_of(step, self.place_of(step))
        is_wanted = start is not None or is_known_started(step) or job.withdrawn_at(step) == FOREVER
        start = start if given_start is None else given_start
        for material, quantity in takes_of(job, step).items():
            if material not in self.accounts:
                self.accounts[material] = self._opened(material)
            account = self.accounts[material]
            if quantity and not started_before(step, start, account.lots[0].time):
                account.takes.append(Take(step, quantity, start, is_wanted))

    def _enter_supplies(self) -> None:
        shop = self.shop
        for name, purchase in shop.purchases.items():
            if purchase.quantity and purchase.material in self.accounts:
                self._enter_purchase(name, purchase)
        for job in shop.jobs.values():
            if job.makes in self.accounts:
                self._enter_pieces(job, self.accounts[job.makes])
        for account in self.accounts.values():
            self._enter_shortfall(account)
            account.lots.sort(key=attrgetter("time"))

    def _enter_purchase(self, name: str, purchase: Purchase) -> None:
        account = self.accounts[purchase.material]
        lot = Lot(purchase.expected, in_parts(purchase.quantity), "purchase", name)
        counted = account.lots[0].time
        if is_overdue(self.shop, purchase):
            account.lots.append(lot._replace(time=max(self.shop.clock, counted), is_in_doubt=True))
        elif purchase.expected >= counted:  # Else the count holds it.
            account.lots.append(lot)

    def _enter_pieces(self, job: Job, account: Account) -> None:
        shop = self.shop
        places = list(map(self.place_of, job.operations))
        end = max(place.end if place else FOREVER for place in places)
        counted = account.lots[0].time
        will_not_end = end == FOREVER and (job.cancelled or job.hold)
        if will_not_end or ended_before(shop, job, counted):
            return
        is_awaited = end <= shop.clock and not shop.has_finished(job)
        is_in_doubt = is_awaited or any(step.slides for step in job.operations)
        account.lots.append(Lot(max(end, counted), good_pieces(job), "job", job.id, is_in_doubt))

    def _enter_shortfall(self, account: Account) -> None:
        """It is planned as if it were bought now, which nobody is assumed to do."""
        wanted = sum(take.quantity for take in account.takes if take.is_wanted)
        gone = sum(one.quantity for one in account.withdrawals)
        account.shortfall = max(wanted + gone - sum(lot.quantity for lot in account.lots), 0)
        time_to_buy = self.shop.materials[account.material].time_to_buy
        if account.shortfall and time_to_buy is not None:
            time = max(self.shop.clock + time_to_buy, account.lots[0].time)
            account.lots.append(Lot(time, account.shortfall, "to_buy", is_in_doubt=True))

    def missed_by_a_count(self, material: str, time: int) -> int:
        """Returns what has come in that very second, less what has gone. A count then is taken to be before both."""
        if (account := self.accounts.get(material)) is None:
            return 0
        shop = self.shop
        gone = [take for take in account.takes if take.has_gone_by(time)]
        made = [lot for lot in account.lots if lot.kind == "job" and lot.time <= time and not lot.is_in_doubt]
        taken_then = sum(take.quantity for take in gone if not started_before(take.step, take.start, time))
        made_then = sum(lot.quantity for lot in made if not ended_before(shop, shop.jobs[lot.name or ""], time))
        return made_then - taken_then

    def prospects(self) -> dict[str, object]:
        """Returns all that open work can count on. Two ledgers with the same prospects allow the same plans."""
        clock = self.shop.clock
        return {
            name: (account.level_at(clock), [lot for lot in account.lots if lot.time > clock or lot.is_in_doubt])
            for name, account in self.accounts.items()
            if any(take.is_wanted and not take.has_gone_by(clock) for take in account.takes)
        }
