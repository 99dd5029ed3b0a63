"""The order in which booked work is placed: as booked, but never an operation before one that it waits for."""

from collections import defaultdict
from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple

from app.shop.model.links import Precedence
from app.shop.model.work import Booking, Operation
from app.shop.timing.pushing.ovens import Steps


class Rank(NamedTuple):
    """A lower one is served first with people and tools."""

    time: int
    start: int
    is_a_load: bool  # As in the search, a load comes after single steps.
    job: str


class Turn(NamedTuple):
    rank: Rank
    position: int  # That of its head, in an order that puts first what a step waits for.
    steps: Steps  # There are several if they share a load.
    booking: Booking

    @property
    def head(self) -> Operation:
        """The longest step, which stands for its load."""
        return self.steps[0]


class Turns:
    def __init__(self, waits_for: Precedence) -> None:
        self._waits_for = waits_for
        self.of: dict[Operation, Turn] = {}
        self._on_machine: dict[str, dict[Operation, Turn]] = defaultdict(dict)  # By head.
        self._heads: list[Operation] | None = None

    def rank_for(self, steps: Steps, booking: Booking) -> Rank:
        """All that the steps wait for must have its turn, if it gets one."""
        ranks = []
        for step in steps:
            ranks.append(Rank(booking.turn, booking.start, step.is_in_oven(booking.machine), step.job))
            for other in self._waits_for[step]:
                # The rest of paused work is first on its list, wherever the finished steps before it were booked.
                if other in self.of and not (step.rest and other.reported):
                    ranks.append(self.of[other].rank)
        return max(ranks)

    def add(self, turn: Turn) -> None:
        self._on_machine[turn.booking.machine][turn.head] = turn
        for step in turn.steps:
            self.of[step] = turn
        self._heads = None

    def remove(self, turn: Turn) -> None:
        del self._on_machine[turn.booking.machine][turn.head]
        for step in turn.steps:
            del self.of[step]
        self._heads = None

    def on_machine(self, machine: str) -> Iterable[Turn]:
        return self._on_machine[machine].values()

    def heads(self) -> list[Operation]:
        """Returns them in the order of their turns. It is the same list for as long as no turn changes."""
        if self._heads is None:
            turns = (turn for own in self._on_machine.values() for turn in own.values())
            self._heads = [turn.head for turn in sorted(turns, key=attrgetter("rank", "position"))]
        return self._heads
