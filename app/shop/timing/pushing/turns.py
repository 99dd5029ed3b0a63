"""The order in which booked work is placed: as booked, but never an operation before one that it waits for."""

from bisect import bisect_left, insort
from collections import defaultdict
from dataclasses import dataclass
from enum import IntEnum
from operator import attrgetter

from app.shop.model.work import Booking, Operation
from app.shop.model.worktime.spans import Span
from app.shop.timing.pushing.ovens import Steps
from app.shop.timing.pushing.resources.usage import Rank
from app.shop.timing.pushing.timeline import ListEnd

IDLE = ListEnd()
_RANK = attrgetter("rank")


class Stage(IntEnum):
    """Who is served first with people and tools. Every rank begins with one of these."""

    STINTS = 0  # What ran before a pause.
    FINISHED = 1
    RUNNING = 2
    CLAIMED = 3  # Interrupted work holds on to its tools, even against a pin.
    PINNED = 4
    FLOWING = 5
    PINNED_CHANGEOVER = 6  # This is known only once all other work has its place.


# Of turns at one time, those of work that has waited for a repair come first.
_AFTER_A_REPAIR = 0
_AS_BOOKED = 1


@dataclass(slots=True, eq=False)
class Turn:
    """Work that waits for a machine with no repair in sight steps aside, and gets another turn once it is repaired."""

    rank: Rank
    steps: Steps  # There are several if they share a load.
    booking: Booking
    leaves: ListEnd | None = None  # None until it has been taken.
    stall: Span | None = None  # The breakdown that it was caught in.
    steps_aside: bool = False

    @property
    def operation(self) -> Operation:
        """The longest step, which stands for its load."""
        return self.steps[0]

    @property
    def time(self) -> int:
        return int(self.rank[1])


class Turns:
    def __init__(self) -> None:
        self.by_rank: dict[Rank, Turn] = {}
        self.on_machine: dict[str, list[Turn]] = defaultdict(list)
        self.of_operation: dict[Operation, list[Turn]] = defaultdict(list)

    def first_rank(self, operation: Operation, booking: Booking, awaited: list[Operation], position: int) -> Rank:
        """Returns the rank of its first turn. `position` is its number in an order that puts the `awaited` first."""
        tie = operation.is_in_oven(booking.machine), operation.job  # As in the solver, a load comes after single steps.
        rank: Rank = (Stage.FLOWING.value, booking.turn, _AS_BOOKED, booking.start, tie)
        for other in awaited:
            # The rest of paused work is first on its list, wherever the finished steps before it were booked.
            if (turns := self.of_operation[other]) and not (operation.rest and other.reported):
                rank = max(rank, turns[0].rank[:-1])
        return (*rank, position)

    def add(self, rank: Rank, steps: Steps, booking: Booking) -> Turn:
        turn = self.by_rank[rank] = Turn(rank, steps, booking)
        insort(self.on_machine[booking.machine], turn, key=_RANK)
        for step in steps:
            self.of_operation[step].append(turn)
        return turn

    def add_another(self, turn: Turn, time: int) -> Turn:
        """Gives work that steps aside a turn at that time, or the very next one if the turns have passed it."""
        first = self.of_operation[turn.operation][0]
        at_that_time = (Stage.FLOWING.value, time, _AFTER_A_REPAIR, first.rank)
        very_next = (*turn.rank, 0)
        return self.add(max(at_that_time, very_next), turn.steps, turn.booking)

    def remove(self, turn: Turn) -> None:
        del self.by_rank[turn.rank]
        del self.on_machine[turn.booking.machine][self._position(turn)]
        for step in turn.steps:
            self.of_operation[step].remove(turn)

    def list_before(self, turn: Turn) -> ListEnd:
        position = self._position(turn)
        return (self.on_machine[turn.booking.machine][position - 1].leaves or IDLE) if position else IDLE

    def next_on_machine(self, turn: Turn) -> list[Turn]:
        """Returns the one that follows it, or nothing."""
        position = self._position(turn) + 1
        return self.on_machine[turn.booking.machine][position : position + 1]

    def stall_ahead(self, turn: Turn, awaited: list[Operation]) -> Span | None:
        """Returns the longest breakdown that work which this turn waits for is still caught in."""
        lasting = []
        for other in awaited:
            stalls = [one.stall for one in self.of_operation[other] if one.stall and one.rank < turn.rank]
            if stalls and stalls[-1][1] > turn.time:
                lasting.append(stalls[-1])
        return max(lasting, key=lambda stall: stall[1], default=None)

    def _position(self, turn: Turn) -> int:
        return bisect_left(self.on_machine[turn.booking.machine], turn.rank, key=_RANK)
