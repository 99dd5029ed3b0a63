"""A block is a stretch of work that stands fixed on a machine, because it was reported or its start is pinned."""

from collections.abc import Callable
from typing import NamedTuple

from app.shop.model.reports import in_force
from app.shop.model.work import Operation, Placement, Rest
from app.shop.model.worktime.spans import FOREVER
from app.shop.model.worktime.step_hours import StepHours

HoursOn = Callable[[Operation, str], StepHours]  # The hours in which an operation can work on a machine.


class Block(NamedTuple):
    operation: Operation
    machine: str
    start: int  # From then on it surely had the machine.
    end: int
    guess: int | None = None  # If no start was reported: the start that fits the reports, should the booked one not.
    is_fact: bool = True
    latest_start: int | None = None  # If only its end was reported, it may have started later than `start`.

    @property
    def takes_turn(self) -> bool:
        return self.operation.occupies(self.run)

    @property
    def likeliest_start(self) -> int:
        return self.start if self.guess is None else min(self.guess, self.start)

    @property
    def run(self) -> Placement:
        return Placement(self.machine, self.likeliest_start, self.likeliest_start, self.end)


class Course(NamedTuple):
    """All that the facts or a pin fix of one operation."""

    block: Block | None = None
    stints: tuple[Block, ...] = ()  # Before `block`: each ended with a pause.
    rest: Rest | None = None  # While it is paused, in place of `block`.
    is_implied: bool = False  # It is over, though nobody has reported its finish.
    may_pause_from: int = FOREVER  # Its end allows for all pauses before this.
    awaits_finish: bool = False  # It does not end just because its time is up.
    overdue_since: int | None = None  # Its time was up then, unless it has had to pause for other work.

    @property
    def is_over(self) -> bool:
        reports = self.block.operation.reports if self.block else None
        return self.is_implied or (reports is not None and reports.finished is not None)

    @property
    def first_start(self) -> int:
        first = self.stints[0] if self.stints else self.block
        return first.likeliest_start if first else FOREVER


def machine_of(operation: Operation) -> str:
    """Returns the machine that a report named or a list was taken to mean, or else the planned one."""
    if operation.reports and operation.reports.machine:
        return operation.reports.machine
    for status in reversed(in_force(operation.statuses, "running") if operation.statuses else ()):
        if status.machine:
            return status.machine
    planned = operation.held or operation.booking
    return planned.machine if planned else next(iter(operation.durations))


def booked_start(operation: Operation, machine: str) -> int:
    """Returns FOREVER if it was not planned on that machine."""
    planned = operation.held or operation.booking
    return planned.start if planned and planned.machine == machine else FOREVER
