"""Jobs and their operations: what was ordered, what was decided, what was reported, and where that puts them."""

import math
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

ROUNDING_ERROR = 1e-9


class Placement(NamedTuple):
    machine: str
    setup_start: int
    start: int
    end: int
    setup: int = 0  # working time; closed hours may lie between setup_start and start too


class Booking(NamedTuple):
    """What a commit, a pin or a new routing asked for. Facts push work later than this, but never earlier."""

    machine: str
    start: int
    turn: int  # orders the machine's list; the start, unless the work was put between others that had been pushed
    not_before: int = 0  # for its changeover too: the clock when it was last known not to have begun


class Pin(NamedTuple):
    machine: str
    start: int | None = None


class Times(NamedTuple):
    """The seconds that an operation was given, before rounding. A rate's name is that of a machine or a group."""

    machines: tuple[tuple[str, float], ...] = ()
    groups: tuple[tuple[str, float], ...] = ()
    per_unit: float | tuple[tuple[str, float], ...] | None = None


Phase = Literal["setup", "run"]


class Need(NamedTuple):
    resource: str
    amount: float = 1.0
    during: Literal["all", "setup", "run"] = "all"

    def is_for(self, phase: Phase) -> bool:
        return self.during in {"all", phase}


class Links(NamedTuple):
    """What ties an operation to more than its machine and the earlier steps of its job."""

    needs: tuple[Need, ...] = ()
    after: tuple[tuple[str, str], ...] = ()  # (job, operation), in other jobs
    wait: int = 0
    pass_on: float | None = None
    release: int | None = None


NO_LINKS = Links()


class Report(NamedTuple):
    at: int
    machine: str | None = None
    remaining: int | None = None
    quantity_done: float | None = None


class Reports(NamedTuple):
    started: Report | None = None
    progress: tuple[Report, ...] = ()  # by time
    finished: Report | None = None

    def in_order(self) -> list[Report]:
        return [report for report in (self.started, *self.progress, self.finished) if report]

    @property
    def machine(self) -> str | None:
        """The last one named, in the order of the work and not that of arrival."""
        return next((report.machine for report in reversed(self.in_order()) if report.machine), None)


@dataclass(slots=True, eq=False)
class Operation:
    job: str
    id: str
    durations: Mapping[str, int]
    after: tuple[str, ...] = ()
    family: str | None = None
    pausable: bool = True
    times: Times | None = None  # where `durations` does not tell all: with groups, or a rate
    links: Links | None = None

    booking: Booking | None = None
    held: Placement | None = None  # how it had begun when a decision came that would have changed that
    pin: Pin | None = None
    lapsed_pin: Pin | None = None  # made impossible by facts, which other facts may yet correct
    cancelled_at: int | None = None
    reports: Reports | None = None

    # These follow from the above: see timing/pushing.
    placement: Placement | None = None
    parked: Placement | None = None  # where it was when a breakdown took it out of the schedule
    pauses: tuple[tuple[int, int], ...] = ()  # while it ran, and others had its resources, or it lacked pieces
    interrupted: bool = False  # parked while it was running
    dropped: bool = False  # cancelled before it began
    implied: bool = False  # over, as facts other than its own finish show
    known_begun: bool = False  # not over, but begun, as facts other than its own reports show

    @property
    def name(self) -> str:
        return f"job {self.job}, operation {self.id}"

    def rank(self, end: int) -> tuple[int, bool, str, str]:
        """Orders the work on a machine. Reports may overlap and end together, yet one must be the last that it ran."""
        return end, self.reported, self.job, self.id

    def cancel(self, clock: int, *, has_begun: bool) -> None:
        """Work counts as begun before its time if a changeover under way waits for it. It keeps that time."""
        place = self.last_place if has_begun else None
        self.cancelled_at = place.setup_start + 60 if place and place.setup_start >= clock else clock

    @property
    def last_place(self) -> Placement | None:
        """Where it is, or where it was before a breakdown parked it."""
        return self.placement or self.parked

    @property
    def needs(self) -> tuple[Need, ...]:
        return self.links.needs if self.links else ()

    @property
    def passes_on(self) -> bool:
        """What follows it may start on its first pieces."""
        return self.links is not None and self.links.pass_on is not None

    def passed_on_after(self, work: int) -> int:
        """Returns how much of its `work` must be done before what follows may start."""
        if self.links is None or self.links.pass_on is None:
            return work
        return math.ceil(self.links.pass_on * work - ROUNDING_ERROR)

    @property
    def has_pinned_start(self) -> bool:
        return self.pin is not None and self.pin.start is not None

    @property
    def reported(self) -> bool:
        """Facts fix where it is."""
        return self.reports is not None or self.implied or self.known_begun

    @property
    def reported_over(self) -> bool:
        return self.implied or (self.reports is not None and self.reports.finished is not None)


@dataclass(slots=True, eq=False)
class Job:
    id: str
    operations: list[Operation]  # each after all that it waits for
    release: int
    due: int | None = None
    weight: float = 1.0
    pending: bool = True
    cancelled: bool = False
    quantity: float | None = None
    details: Mapping[str, str] = field(default_factory=dict)
    after: tuple[str, ...] = ()  # other jobs
    arrived: int | None = None  # None if the first release stored it

    def terms(self) -> dict[str, object]:
        """What an order says, apart from its routing."""
        return {name: getattr(self, name) for name in ("due", "release", "weight", "quantity", "details", "after")}

    @property
    def is_gone(self) -> bool:
        """Cancelled before any of it began. Its id is free again."""
        return self.cancelled and all(operation.dropped for operation in self.operations)

    def release_of(self, operation: Operation) -> int:
        return max(self.release, operation.links.release or 0) if operation.links else self.release

    def linked_jobs(self) -> set[str]:
        """Those that it, or a step of it, waits for."""
        return {*self.after, *(job for step in self.operations if step.links for job, _ in step.links.after)}

    def waits_for_any(self, names: Set[str]) -> bool:
        for step in self.operations:
            if step.links and step.links.after and any(job in names for job, _ in step.links.after):
                return True
        return not names.isdisjoint(self.after)

    def with_predecessors(self) -> Iterator[tuple[Operation, list[Operation]]]:
        by_id = {operation.id: operation for operation in self.operations}
        return ((operation, [by_id[name] for name in operation.after]) for operation in self.operations)
