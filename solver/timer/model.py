"""What a caller tells the timer, and what it gets back. Each named tuple is also a row of a table."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from solver.kernel.jit import inlined
from solver.problem.model import Lot
from solver.problem.tables import NEVER, NONE

Span = tuple[int, int]


class Breakdowns(NamedTuple):
    """Those of one machine, in order. Each may last until NEVER."""

    downtimes: tuple[Span, ...]
    stalls: tuple[Span, ...] = ()  # While no repair was in sight. Work that meets one lets its list go ahead.


class Place(NamedTuple):
    setup_start: int
    start: int
    end: int
    setup: int  # The working time of the changeover.


NO_PLACE = Place(NONE, NONE, NONE, 0)


@inlined
def new_place(setup_start: int, start: int, end: int, setup: int) -> Place:
    """Passing through a helper gives every field one type."""
    return Place(setup_start, start, end, setup)


@inlined
def instant(time: int) -> Place:
    """Returns the place of work that takes no time. At NEVER it stands for no room ever, and at NONE for no answer."""
    return new_place(time, time, time, 0)


class Booking(NamedTuple):
    """A step takes its turn on this machine, and starts as booked or as soon after as it can."""

    machine: int = NONE  # With NONE it has no turn.
    turn: int = 0
    start: int = 0
    next_in_load: int = NONE  # The longest step of a load comes first.
    release: int = 0
    not_before: int = 0  # That holds for its changeover too.
    withdrawn_at: int = NEVER  # From then on it may no longer begin.
    queues: bool = False  # It has the machine to itself.
    stands_still: bool = False  # It cannot be assumed to have begun before the clock.
    may_go_on: bool = False  # It stays in the place in which it has begun, unless a fact contradicts that.
    is_long_over: bool = False  # The hours that gave that place its end are no longer known.
    is_open_gate: bool = False  # It begins as soon as its order lets it, and does not end before the clock.
    has_paused: bool = False  # It is the rest of work that began earlier.
    aside_from: int = NEVER  # It has let its list go ahead between these times, for the sake of a longest wait.
    aside_until: int = NONE


class Shift(NamedTuple):
    """What the timer has done to a step that had not begun, so that a longest wait is kept."""

    held_until: int = 0
    aside_until: int = NONE  # It takes its turn only then. With NEVER it is left out, as what must follow it is.
    is_hurried: bool = False  # It does not wait for its booked start.


class Doubt(IntEnum):
    """What the steps that follow must allow for, as nobody has said that a step is over."""

    NONE = 0
    IF_OVERDUE = 1  # Once it should have ended, they cannot be assumed to have begun.
    PAUSED = 2  # They cannot be assumed to have begun at all.
    LAST_PIECE = 3  # They may have begun on its first pieces, but cannot have ended.


class Standing(IntEnum):
    FLOWS = 0
    FACT = 1
    PIN = 2


class Fixed(NamedTuple):
    """What is known of a step, apart from its booking. Unless it flows, it stands in this place."""

    standing: int = Standing.FLOWS
    doubt: int = Doubt.NONE
    machine: int = NONE
    start: int = 0
    sure_from: int = 0  # It surely had the machine from then on.
    end: int = 0
    passed_on: int = NONE  # When enough of it was done for what follows. With NONE, that is worked out.


class Obstacle(NamedTuple):
    """A stretch in which a machine is taken by work that stands fixed."""

    step: int
    start: int
    end: int
    is_fact: bool


class Use(NamedTuple):
    resource: int
    amount: int
    begin: int
    end: int


class Fate(IntEnum):
    NO_TURN = 0
    PLACED = 1
    INTERRUPTED = 2  # It has begun, and has no end.
    LEFT_OUT = 3
    STANDS_FIXED = 4


class Halt(IntEnum):
    """Why the turns could not be taken to their end."""

    NONE = 0
    PIN_NOT_READY = 1  # The step's order, its materials or its machine is not ready by its pinned start.
    HOLDS_ON = 2  # The step has begun, and keeps a tool that an earlier turn was given.


class Held(IntEnum):
    """What a step waited for last, before it waited for people, tools or its booked start."""

    BY_NOTHING = 0  # Its order was ready by the clock, and so was its machine.
    BY_EARLIER_STEP = 1
    BY_RELEASE = 2
    BY_MACHINE = 3  # By the work before it there, and the changeover.
    BY_CHANGEOVER = 4  # Which could not begin before the clock.


class Supplies(NamedTuple):
    """What there is of the materials, and what the steps take and make, in the order that the description has them."""

    lots: Sequence[Sequence[Lot]]  # By material, and then by time.
    in_doubt_from: Sequence[int]  # By material: from then on, work that needs a lot cannot be assumed to have begun.
    taken: Sequence[int]  # For each use of each step.
    made: Sequence[int]  # For each job that makes a material which some step uses.
