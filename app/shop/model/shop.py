"""A shop as it stands. Times are Unix seconds. These fields are the stored format: add, but never rename."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from app.errors import InvalidError
from app.shop.model import limits
from app.shop.model.units import Units

ANY_FAMILY = "*"


@dataclass(frozen=True, slots=True)
class Placement:
    machine: str
    setup_start: int
    start: int
    end: int
    setup: int = 0  # working time; closed hours may lie between setup_start and start too


@dataclass(frozen=True, slots=True)
class Pin:
    machine: str
    start: int | None = None


@dataclass(slots=True, eq=False)
class Operation:
    job: str
    id: str
    durations: dict[str, int]
    after: tuple[str, ...] = ()
    family: str | None = None
    pausable: bool = True
    placement: Placement | None = None
    parked: Placement | None = None  # where it was when a breakdown took it out of the schedule
    interrupted: bool = False  # parked while it was running
    pin: Pin | None = None
    started: int | None = None
    finished: int | None = None

    @property
    def name(self) -> str:
        return f"job {self.job}, operation {self.id}"

    @property
    def last_place(self) -> Placement | None:
        """Where it is, or where it was before a breakdown parked it."""
        return self.placement or self.parked

    @property
    def has_pinned_start(self) -> bool:
        return self.pin is not None and self.pin.start is not None

    @property
    def reported(self) -> bool:
        return self.started is not None or self.finished is not None


@dataclass(slots=True, eq=False)
class Job:
    id: str
    operations: list[Operation]  # each after all that it waits for
    release: int
    due: int | None = None
    weight: float = 1.0
    pending: bool = True
    cancelled: bool = False

    def with_predecessors(self) -> Iterator[tuple[Operation, list[Operation]]]:
        by_id = {operation.id: operation for operation in self.operations}
        return ((operation, [by_id[name] for name in operation.after]) for operation in self.operations)


@dataclass(frozen=True, slots=True)
class Shift:
    weekday: int
    opens: float  # minutes after local midnight; `closes` may lie in the next day
    closes: float


@dataclass(frozen=True, slots=True)
class Calendar:
    weekly: tuple[Shift, ...] | None = None
    closed: tuple[tuple[int, int], ...] = ()


@dataclass(slots=True, eq=False)
class Machine:
    id: str
    groups: tuple[str, ...] = ()
    calendar: str | None = None
    setups: dict[str, dict[str, int]] = field(default_factory=dict)
    downtimes: list[tuple[int, int | None]] = field(default_factory=list)

    @property
    def broken(self) -> bool:
        """Down with no end in sight."""
        return any(until is None for _, until in self.downtimes)

    def changeover(self, previous: Operation | None, following: Operation) -> int:
        """A machine that has run nothing yet needs none."""
        return self.changeover_between(previous.family, following.family) if previous and self.setups else 0

    def changeover_between(self, source: str | None, target: str | None) -> int:
        """The most specific rule wins, and `*` never matches a family following itself."""
        rules = [(source, target)]
        if source != target:
            rules += [(source, ANY_FAMILY), (ANY_FAMILY, target), (ANY_FAMILY, ANY_FAMILY)]
        for before, after in rules:
            if before and after and after in self.setups.get(before, ()):
                return self.setups[before][after]
        return 0


@dataclass(slots=True, eq=False)
class Shop:
    id: str
    start: int
    clock: int
    units: Units = field(default_factory=Units)
    wall_clock: bool = False
    decision_time: int = 0
    calendars: dict[str, Calendar] = field(default_factory=dict)
    machines: dict[str, Machine] = field(default_factory=dict)
    jobs: dict[str, Job] = field(default_factory=dict)
    defaults: dict[str, Any] = field(default_factory=dict)  # fields of `solve`, as they were posted

    def operations(self) -> list[Operation]:
        return [operation for job in self.jobs.values() for operation in job.operations]

    def with_predecessors(self) -> Iterator[tuple[Operation, list[Operation]]]:
        return (pair for job in self.jobs.values() for pair in job.with_predecessors())

    def lanes(self) -> dict[str, list[tuple[Operation, Placement]]]:
        """What occupies each machine, in order."""
        lanes: dict[str, list[tuple[Operation, Placement]]] = {machine: [] for machine in self.machines}
        for operation in self.operations():
            if operation.placement and operation.durations[operation.placement.machine]:
                lanes[operation.placement.machine].append((operation, operation.placement))
        for lane in lanes.values():
            lane.sort(key=lambda entry: (entry[1].start, entry[1].end))
        return lanes

    def advance_clock(self, named: int, now: int) -> None:
        clock = max(self.clock, now) if self.wall_clock else self.clock
        if abs(named - clock) > limits.HORIZON // 2 and named != self.clock:
            raise InvalidError.at("/at", "`at` is more than 10 years from the shop's clock (the horizon limit)")
        self.clock = max(clock, named)
