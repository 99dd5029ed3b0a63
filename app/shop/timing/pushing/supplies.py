"""Tells the timer what there is of the materials.

That depends a little on the schedule itself: on what a count already holds, and on whether cancelled work had begun.
So the timer is told again until its outcome changes nothing of that. Mostly the first pass settles it.
"""

from collections.abc import Iterator

import solver
from app.shop.model.materials.flows import is_known_started
from app.shop.model.materials.ledger import Ledger, Lot, left_after
from app.shop.model.work import Operation
from app.shop.timing.network.network import Network
from app.shop.timing.pushing.fixed.work import FixedWork

PLENTY = 1 << 62  # More parts than any work needs, and few enough for the solver's numbers.
USUAL_REVIEWS = 4  # After so many, the passes are taken to go round in a circle.


def within_range(parts: int) -> int:
    return max(min(parts, PLENTY), -PLENTY)


class Supplies:
    def __init__(self, fixed: FixedWork) -> None:
        self._fixed = fixed
        self._told: tuple[Network, solver.Supplies] | None = None
        self._reviews = 0

    def begin(self) -> None:
        """Call it when the facts have changed."""
        self._reviews = 0

    def tell(self, network: Network) -> None:
        if network.bills.number:
            starts = None if self._reviews else dict(self._first_guesses(network))
            self._tell(network, _supplies(network, Ledger(network.shop, starts=starts)))

    def review(self, network: Network) -> bool:
        """Returns whether the schedule that came out changes what the timer must be told."""
        self._reviews += 1
        return bool(network.bills.number) and self._tell(network, _supplies(network, Ledger(network.shop)))

    def _tell(self, network: Network, supplies: solver.Supplies) -> bool:
        if self._reviews > USUAL_REVIEWS and self._told and self._told[0] is network:
            # Work may step aside for a maker, which then ends before the count and so brings nothing. That would go on.
            supplies = supplies._replace(made=list(map(min, supplies.made, self._told[1].made)))
        is_news = self._told != (network, supplies)
        if is_news:
            network.timer.set_supplies(supplies)
            self._told = network, supplies
        return is_news

    def _first_guesses(self, network: Network) -> Iterator[tuple[Operation, int]]:
        """Work that flows is first taken to start as early as it may, so its old place has no say."""
        for step in network.bills.of_step:
            block = self._fixed.blocks.get(step)
            if step.stints:
                continue
            if block:
                yield step, block.likeliest_start
            elif network.shop.progress_is_reported:
                yield step, network.shop.clock
            elif step.booking and step.bill:
                booked = max(step.booking.start, step.booking.not_before, step.bill.not_before)
                yield step, min(booked, step.held.start) if step.held else booked


def _supplies(network: Network, ledger: Ledger) -> solver.Supplies:
    bills = network.bills
    lots = []
    in_doubt_from = []
    taken: dict[tuple[Operation, str], int] = {}
    made: dict[str | None, int] = {}
    for material in bills.number:
        account = ledger.accounts[material]
        left = left_after(account.lots, account.known_withdrawals())
        made |= {lot.name: lot.quantity for lot in left if lot.kind == "job"}
        taken |= {(one.step, material): one.quantity for one in account.takes if not is_known_started(one.step)}
        bought = [lot for lot in left if lot.quantity and lot.kind != "job"]
        lots.append([solver.Lot(_time_of(network, lot), within_range(lot.quantity)) for lot in bought])
        doubts = [_time_of(network, lot) for lot in left if lot.quantity and lot.is_in_doubt]
        in_doubt_from.append(min(doubts, default=solver.NEVER))
    return solver.Supplies(
        lots,
        in_doubt_from,
        [taken.get((step, material), 0) for step, materials in bills.of_step.items() for material in materials],
        [made.get(job.id, 0) for job in bills.makers],
    )


def _time_of(network: Network, lot: Lot) -> int:
    return max(network.time(lot.time), 0)
