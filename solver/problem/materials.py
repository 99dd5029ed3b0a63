"""Packs materials into tables. Those that cannot run short are left out, so they cost a search nothing."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from operator import attrgetter

import numpy as np

from solver.kernel.jit import Array
from solver.problem.model import Item, Job, Lot, Operation
from solver.problem.precedence import Precedence
from solver.problem.tables import BILL, BIN, ITEM, LOT, MAKER, NODE, NONE, Stock

Lots = Sequence[Lot]


class Materials:
    """The materials keep their numbers. One that is left out has no lots, and is on no bill."""

    def __init__(self, lots: Sequence[Lots], jobs: Sequence[Job], precedence: Precedence, *, keeps_all: bool) -> None:
        self._lots = [sorted(own, key=attrgetter("time")) for own in lots]
        self._precedence = precedence
        wanted = Counter[int]()
        for operation in precedence.operations if lots else ():
            wanted.update(dict(operation.uses))
        self._scarce = {
            material for material, quantity in wanted.items() if keeps_all or self._at_hand(material) < quantity
        }
        self._makers = {
            number: job for number, job in enumerate(jobs) if job.makes and job.makes.material in self._scarce
        }
        self._made = {job.makes.material for job in self._makers.values() if job.makes}

    def _at_hand(self, material: int) -> int:
        return sum(lot.quantity for lot in self._lots[material] if lot.time <= 0)

    def _uses_of(self, operation: Operation) -> list[Item]:
        return [use for use in operation.uses if use.material in self._scarce]

    def released(self, operation: Operation) -> Operation:
        """Returns it with the release that it would have if it were served first. Bounds and relaxations see that."""
        bought = [use for use in self._uses_of(operation) if use.material not in self._made]
        if not bought:
            return operation
        return replace(operation, release=max(operation.release, *map(self._first_there, bought)))

    def _first_there(self, use: Item) -> int:
        wanted = use.quantity
        for lot in self._lots[use.material]:
            wanted -= lot.quantity
            if wanted <= 0:
                return lot.time
        return 0

    def put_makers_first(self) -> None:
        """In the supply order, so that work which is placed in that order finds all that is made."""
        for number, job in self._makers.items():
            if job.makes:
                self._precedence.add_maker(job.makes.material, number)
        for number, operation in enumerate(self._precedence.operations if self._made else ()):
            for use in operation.uses:
                if use.material in self._made:
                    self._precedence.add_taker(use.material, number)

    def tables(self) -> tuple[Array, Array, Array, Stock]:
        """Returns the bills, the uses, the takers and the stock."""
        operations = self._precedence.operations if self._scarce else []
        uses = list(map(self._uses_of, operations))
        counts = np.array([len(own) for own in uses], np.int64)
        bills = np.zeros(len(operations), BILL)
        bills["end_of_uses"] = counts.cumsum()
        bills["first_use"] = counts.cumsum() - counts
        bills["maker"] = NONE
        makers = []
        for row, (number, job) in enumerate(self._makers.items()):
            first = self._precedence.firsts[number]
            bills["maker"][first : first + len(job.operations)] = row
            makers.append((number, *(job.makes or ()), len(job.operations), job.busy_until))
        lots = [own if material in self._scarce else () for material, own in enumerate(self._lots)]
        return (
            bills,
            np.array([use for own in uses for use in own], ITEM),
            np.flatnonzero(counts).astype(NODE),
            pack_stock(lots if self._scarce else (), np.array(makers, MAKER)),
        )


def pack_stock(lots: Iterable[Lots], makers: Array) -> Stock:
    """Each material's lots must be in the order of time."""
    rooms = Counter(makers["material"].tolist())
    bins = []
    rows: list[Lot] = []
    for material, own in enumerate(lots):
        bins.append((len(rows), len(own), 0))
        rows += [*own, *[Lot(0, 0)] * rooms[material]]
    return Stock(np.array(bins, BIN), np.array(rows, LOT), makers)
