"""What a caller describes. Times are whole numbers from 0, the moment of rescheduling."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from numpy.typing import ArrayLike

ANY = -1  # In a rule for changeovers: any other value.
Rules = Mapping[tuple[int, int], int]  # The time to change over, by what it is from and what it is to.


class Slot(NamedTuple):
    machine: int
    start: int


class Need(NamedTuple):
    resource: int
    amount: int = 1
    during_setup: bool = True
    during_run: bool = True
    machine: int | None = None  # If given, the need holds only on that machine.


Needs = tuple[Need, ...]


class Item(NamedTuple):
    """So much of one material."""

    material: int
    quantity: int


class Lot(NamedTuple):
    """So much of a material is there from this time on. One at time 0 may be negative, for what is owed."""

    time: int
    quantity: int


@dataclass(frozen=True, slots=True)
class Links:
    """What ties an operation to more than its machine and its own job's previous steps.

    `after` holds (job, position) in other jobs. What follows the operation may start `wait` and the transport after
    its end; with `pass_on`, after that share of its work, though it cannot end that much sooner. `earliest` gives, by
    machine, the earliest start and the earliest end that work which is not open leaves it.

    `own_setups` gives, by machine, the first part of its duration, which comes before the pieces. For the needs, that
    part counts as setup, like a changeover. `pass_on` is a share of the rest.

    What follows must start within `longest_wait` of its end. `latest_start` is what such a wait after work that is not
    open leaves it. If the plan that moves nothing breaks either, the search mends that before all else.
    """

    needs: Sequence[Need] = ()
    after: Sequence[tuple[int, int]] = ()
    wait: int = 0
    pass_on: float = 1.0
    earliest: Mapping[int, tuple[int, int]] = field(default_factory=dict)
    own_setups: Mapping[int, int] = field(default_factory=dict)
    longest_wait: int | None = None
    latest_start: int | None = None


@dataclass(frozen=True, slots=True)
class Resource:
    """Both are steps of (time, amount), from time 0 on. Work pauses while `capacity` is below its need.

    `taken` is what work that is not open uses. Paused work gives a resource back, unless it `stays`.
    """

    capacity: Sequence[tuple[int, int]]
    taken: Sequence[tuple[int, int]] = ()
    stays: bool = False


class Fraction(NamedTuple):
    """Part of a person. Both are amounts."""

    size: int
    person: int


@dataclass(frozen=True, slots=True)
class Skill:
    """It stands among the resources, and any of its `holders` serves a need for it. They must not be ones that stay.

    `taken` is what work that is not open uses of it, in steps of (time, amount). With a `fraction`, it is needed in
    parts of that size, and no such part is shared between two people.
    """

    holders: Sequence[int]
    taken: Sequence[tuple[int, int]] = ()
    fraction: Fraction | None = None


@dataclass(frozen=True, slots=True)
class Operation:
    """An open operation. `after` holds positions in its job, all before its own; None means the previous one.

    `home` is for work that has lost its slot but not its machine: leaving that machine still counts as a move.
    `was_near` counts it as within its machine's notice, wherever its slot is now. `size` is its room in an oven.
    Of those whose `current` slots start together, a lower `tie` is served first. None may be below that of one of them
    that it waits for.

    It takes its `uses` when it starts, for good. They name each material once. `attributes` has the number of its
    value for each attribute, from 0 up.

    Of a job whose operations name several `routing`s, a plan has those of one. They are numbered from 0, and stand in
    that order. Only those of routing 0 may be in the current schedule, and each that a plan leaves out is a move.
    """

    durations: Mapping[int, int]
    after: Sequence[int] | None = None
    release: int = 0
    current: Slot | None = None
    home: int | None = None
    fixed_start: bool = False
    family: int = 0
    pausable: bool = True
    links: Links | None = None
    was_near: bool = False
    size: int = 1
    tie: int = 0
    uses: Sequence[Item] = ()
    attributes: Sequence[int] = ()
    routing: int = 0

    def __post_init__(self) -> None:
        if not self.durations:
            raise ValueError("durations: an operation needs a machine")
        if min(self.durations.values()) < 0:
            raise ValueError("durations: must not be negative")
        if self.current and self.current.machine not in self.durations:
            raise ValueError(f"current: machine {self.current.machine} is not among the durations")
        if self.home is not None and self.home not in self.durations:
            raise ValueError(f"home: machine {self.home} is not among the durations")
        if self.fixed_start and not self.current:
            raise ValueError("fixed_start: needs a current slot")

    def follows(self, position: int) -> Sequence[int]:
        """Returns the positions in its job that it waits for, if it has this one."""
        return range(position)[-1:] if self.after is None else self.after


@dataclass(frozen=True, slots=True)
class Job:
    """`busy_until` is the end of the job's work that is not open.

    `cost_curve` is for the objective `DELIVERY`, in place of the job's weighted tardiness. Its rows are (end, cost),
    and neither may fall. It is level before the first, straight between two, and goes on as between the last two.

    No plan ends the job after its `deadline`. If the plan that moves nothing does, its end is the deadline instead.
    What it `makes` is there from its end on.
    """

    operations: Sequence[Operation]
    release: int = 0
    due: int | None = None
    weight: int = 1
    busy_until: int = 0
    cost_curve: ArrayLike | None = None
    deadline: int | None = None
    makes: Item | None = None

    def __post_init__(self) -> None:
        if not self.operations:
            raise ValueError("operations: a job needs at least one")
        for position, operation in enumerate(self.operations):
            if any(not 0 <= earlier < position for earlier in operation.after or ()):
                raise ValueError(f"after: operation {position} must follow earlier operations only")
            if operation.routing and (operation.current or operation.home is not None):
                raise ValueError(f"routing: operation {position} is in the schedule, so it must be of routing 0")


@dataclass(frozen=True, slots=True)
class Machine:
    """`windows` are its sorted working times, None for always. `setups` maps (from, to) families to a duration.

    With `notice_until`, a move counts twice if the operation is, or was, planned to start before then, or among the
    first two on its list. A machine that is `outside` takes any number of operations at once, with no changeovers.

    One with a `batch_capacity` is an oven. Operations of one family share a load there if their sizes fit, and if they
    agree in their needs and in `pausable`. A load waits for all its parts, takes its longest time, and has its needs
    once. Operations with the same current slot are in one load today.

    `attribute_setups` has rules by attribute, whose times add up. The most specific one wins, `from` before `to`, and
    ANY never matches a value that stays. Memory grows with the highest value that they name. `last_attributes` may have
    ANY where it is not known, which needs no changeover. The steps of a load also agree in the attributes with rules.
    """

    ready: int = 0
    workload: int = 0
    windows: Sequence[tuple[int, int]] | None = None
    last_family: int | None = None
    setups: Rules = field(default_factory=dict)
    notice_until: int | None = None
    outside: bool = False
    batch_capacity: int | None = None
    attribute_setups: Mapping[int, Rules] = field(default_factory=dict)
    last_attributes: Sequence[int] = ()

    def __post_init__(self) -> None:
        edges = [edge for window in self.windows or () for edge in window]
        if edges != sorted(set(edges)):
            raise ValueError("windows: must be sorted, apart and not empty")
        if self.outside and self.batch_capacity is not None:
            raise ValueError("batch_capacity: a machine that is outside has none")
