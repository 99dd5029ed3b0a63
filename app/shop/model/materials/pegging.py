"""Which step gets what. The oldest lots go first, in the order of the committed starts."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from app.shop.model.materials.flows import is_known_started
from app.shop.model.materials.ledger import Account, Ledger, Lot, Take, left_after
from app.shop.model.work import Job, Operation
from app.shop.model.worktime.spans import FOREVER


class Peg(NamedTuple):
    step: Operation
    material: str
    quantity: int
    lot: Lot | None  # None if nothing covers it.


def urgency(job: Job) -> tuple[bool, float, int]:
    """An order that goes without is late without end. So the weight counts first, and then the due date."""
    return job.due is None, -job.weight, job.due or 0


class Pegging:
    """It is of the takes that no fact has settled."""

    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.of_material = {name: self._pegs(account) for name, account in ledger.accounts.items()}
        self.of_step: dict[Operation, list[Peg]] = defaultdict(list)
        for pegs in self.of_material.values():
            for peg in pegs:
                self.of_step[peg.step].append(peg)

    def _pegs(self, account: Account) -> list[Peg]:
        """The committed order is that of the current schedule. Any other schedule has only its own starts to go by."""
        takes = [take for take in account.takes if take.is_wanted and not is_known_started(take.step)]
        lots = left_after(account.lots, account.known_withdrawals())
        if all(self.ledger.place_of(take.step) == take.step.placement for take in takes):
            pegs = _handed_out(account.material, lots, self._in_order(takes, _committed_turn))
            starts = {take.step: take.start or FOREVER for take in takes}
            if all(starts[peg.step] >= (peg.lot.time if peg.lot else FOREVER) for peg in pegs):
                return pegs
        return _handed_out(account.material, lots, self._in_order(takes, lambda take: (take.start, take.step.job)))

    def _in_order(self, takes: list[Take], key: Callable[[Take], Any]) -> list[Take]:
        jobs = self.ledger.shop.jobs
        placed = sorted((take for take in takes if take.start is not None), key=key)
        unplaced = [take for take in takes if take.start is None]
        return placed + sorted(unplaced, key=lambda take: urgency(jobs[take.step.job]))

    def is_there(self, lot: Lot | None) -> bool:
        return lot is not None and lot.time <= self.ledger.shop.clock and not lot.is_in_doubt

    def awaited_by(self, step: Operation) -> list[Peg]:
        """Returns what it needs that is not there yet."""
        return [peg for peg in self.of_step.get(step, ()) if not self.is_there(peg.lot)]


def _committed_turn(take: Take) -> tuple[int | None, int | None, str]:
    booking = take.step.booking
    return (booking.turn, booking.start, take.step.job) if booking else (take.start, take.start, take.step.job)


def _handed_out(material: str, lots: list[Lot], takes: Iterable[Take]) -> list[Peg]:
    pegs = []
    supply = iter(lots)
    lot: Lot | None = None
    at_hand = 0  # Of that lot. It is negative while something is owed.
    for take in takes:
        wanted = take.quantity
        while wanted:
            while at_hand <= 0 and (lot := next(supply, None)):
                at_hand += lot.quantity
            share = min(at_hand, wanted) if lot else wanted
            pegs.append(Peg(take.step, material, share, lot))
            at_hand -= share
            wanted -= share
    return pegs
