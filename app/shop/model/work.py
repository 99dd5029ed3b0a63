"""Jobs and their operations: what was ordered, what was decided, what was reported, and where that puts them."""

import math
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from app.shop.model.conditions import USUAL, Conditions, Need, joined
from app.shop.model.materials.stored import Bill, Use
from app.shop.model.reports import Reports, Statuses
from app.shop.model.routings.stored import NO_LINKS, Attributes, Links, Routing, Template, Times
from app.shop.model.worktime.spans import FOREVER, Span

ROUNDING_ERROR = 1e-9
TERMS = ("due", "release", "weight", "quantity", "details", "after", "hold", "makes", "product", "routing")


class Placement(NamedTuple):
    machine: str
    setup_start: int
    start: int
    end: int
    setup: int = 0  # working time; closed hours may lie between setup_start and start too


def instant(machine: str, time: int) -> Placement:
    """Returns the place of work that takes no time."""
    return Placement(machine, time, time, time)


class Booking(NamedTuple):
    """What a commit, a pin or a new routing asked for. Facts push work later than this, but never earlier."""

    machine: str
    start: int
    turn: int  # orders the machine's list; the start, unless the work was put between others that had been pushed
    not_before: int = 0  # for its changeover too: the clock when it was last known not to have begun


class Pin(NamedTuple):
    machine: str
    start: int | None = None


class WaitShift(NamedTuple):
    """How a step leaves its booking for the sake of a longest wait. Work that is assumed to have begun so, stays so."""

    start: int | None = None  # in place of the booked one
    not_before: int = 0  # as in a booking
    aside: Span | None = None  # while it lets its list go ahead


class Rest(NamedTuple):
    """What is left of work that was taken off its machine."""

    machine: str
    work: int  # working time
    paused_at: int
    seen_paused: int  # The last time at which it was known to be paused.
    ready: int
    is_open_ended: bool = False  # Nobody has said when it goes on, so it is never assumed to have.

    def allows(self, place: Placement) -> bool:
        return self.seen_paused <= place.setup_start and self.ready <= place.start


@dataclass(slots=True, eq=False)
class Operation:
    job: str
    id: str
    durations: Mapping[str, int]
    after: tuple[str, ...] = ()
    family: str | None = None
    pausable: bool = True
    times: Times | None = None  # where `durations` does not tell all, as with groups or a rate
    links: Links | None = None
    conditions: Mapping[str, Conditions] | None = None  # by machine, where they are not the usual ones
    details: Mapping[str, str] | None = None

    booking: Booking | None = None
    booked_for_pause: int | None = None  # the booking is that of the rest, after the pause at this time
    held: Placement | None = None  # how it had begun when a decision came that would have changed that
    pin: Pin | None = None
    lapsed_pin: Pin | None = None  # made impossible by facts, which other facts may yet correct
    cancelled_at: int | None = None
    reports: Reports | None = None
    statuses: Statuses = ()

    lost_before: float = 0  # pieces that earlier steps have scrapped; `durations` are for the others

    # These follow from the above: see timing/pushing.
    stints: tuple[Placement, ...] = ()  # when it ran, each time up to a reported pause
    rest: Rest | None = None  # while it is paused
    placement: Placement | None = None  # of what comes after its last pause, if it had one
    parked: Placement | None = None  # where it was when a breakdown took it out of the schedule
    pauses: tuple[tuple[int, int], ...] = ()  # while it ran, and others had its resources, or it lacked pieces
    interrupted: bool = False  # parked while it was running
    dropped: bool = False  # cancelled before it began
    implied: bool = False  # over, as facts other than its own finish show
    known_begun: bool = False  # not over, but begun, as facts other than its own reports show

    size: float | None = None  # the room that it takes in an oven, if that was given
    days_as_time: Mapping[str, int] | None = None  # by machine: how much of its duration is its `lead_days`
    awaits_finish: bool = False  # It runs until a fact ends it, however late that is. This follows from the facts.
    bill: Bill | None = None
    shift: WaitShift | None = None
    awaits: str | None = None  # It is a gate, which lies on the machine `GATES`.
    attributes: Attributes = ()
    chance: float | None = None  # that it is needed
    after_in_full: tuple[str, ...] = ()  # its `after` in the whole routing, if that names a step that is left out

    @property
    def name(self) -> str:
        return f"job {self.job}, operation {self.id}"

    def rank(self, end: int) -> tuple[int, bool, str, str]:
        """Orders the work on a machine. Reports may overlap and end together, yet one must be the last that it ran."""
        return end, self.reported or bool(self.stints), self.job, self.id

    @property
    def open_durations(self) -> Mapping[str, int]:
        """The working time that a plan must give it, on each machine that it may use."""
        return self.durations if self.rest is None else {self.rest.machine: self.rest.work}

    @property
    def scrap(self) -> float:
        return self.reports.scrap_by() if self.reports else 0

    def pieces_of(self, quantity: float | None) -> float | None:
        """Returns how many of its order's pieces reach it."""
        return None if quantity is None else max(quantity - self.lost_before, 0)

    def occupies(self, place: Placement) -> bool:
        """Returns whether it has the machine in that place.

        A step that takes no turn does not. Nor does one that is only known to be over, and has no time to have run.
        """
        is_squeezed_out = self.implied and place.start == place.end
        return self.queues_at(place.machine) and not is_squeezed_out

    def queues_at(self, machine: str) -> bool:
        """Returns whether it takes a turn there. A step that takes no time does not, nor one that is done outside."""
        return self.durations[machine] > 0 and not (self.conditions and self.conditions_on(machine).is_outside)

    def is_in_oven(self, machine: str) -> bool:
        """Returns whether it can share a load there."""
        return self.conditions_on(machine).batch_capacity is not None and self.durations[machine] > 0

    @property
    def may_use_an_oven(self) -> bool:
        return self.conditions is not None and any(map(self.is_in_oven, self.durations))

    def size_for(self, quantity: float | None) -> float:
        """Returns the room that it takes in an oven, in an order of that many pieces."""
        if self.size is not None:
            return self.size
        return 1 if quantity is None else quantity

    def conditions_on(self, machine: str) -> Conditions:
        return self.conditions.get(machine, USUAL) if self.conditions else USUAL

    def setup_on(self, machine: str) -> int:
        """Returns how much of its work there is timed as its own setup.

        None is, once it has paused or its pieces have been counted, as its end then follows from what is left.
        """
        setup = self.conditions_on(machine).setup
        if not setup or any(status.quantity_done for status in self.statuses):
            return 0
        if self.reports and (self.reports.pauses or any(report.is_estimate for report in self.reports.progress)):
            return 0
        return min(setup, self.durations[machine])

    def change_links(self, **fields: Any) -> None:
        links = (self.links or NO_LINKS)._replace(**fields)
        self.links = None if links == NO_LINKS else links

    def book(self, booking: Booking) -> None:
        self.booking = booking
        self.booked_for_pause = self.rest.paused_at if self.rest else None
        self.held = self.shift = None

    @property
    def has_outdated_booking(self) -> bool:
        """It is paused, and was booked before that pause, or before a late report put it on another machine."""
        if self.rest is None:
            return False
        is_elsewhere = self.booking is not None and self.booking.machine != self.rest.machine
        return is_elsewhere or self.booked_for_pause != self.rest.paused_at

    def cancel(self, clock: int, *, has_begun: bool) -> None:
        """Work counts as begun before its time if a changeover under way waits for it. It keeps that time."""
        place = self.last_place if has_begun else None
        if self.booking and not has_begun:  # Only a report on it can show otherwise, and no mere assumption.
            self.booking = self.booking._replace(not_before=max(self.booking.not_before, clock))
        self.cancelled_at = place.setup_start + 60 if place and place.setup_start >= clock else clock

    @property
    def last_place(self) -> Placement | None:
        """Where it is, or where it was before a breakdown parked it."""
        return self.placement or self.parked

    @property
    def uses(self) -> tuple[Use, ...]:
        return self.bill.uses if self.bill else ()

    @property
    def max_wait(self) -> int | None:
        return self.links.max_wait if self.links else None

    @property
    def own_needs(self) -> tuple[Need, ...]:
        return self.links.needs if self.links else ()

    @property
    def all_needs(self) -> tuple[Need, ...]:
        """Its own, and those of every machine that it may use."""
        if not self.conditions:
            return self.own_needs
        return (*self.own_needs, *dict.fromkeys(need for one in self.conditions.values() for need in one.needs))

    def needs_on(self, machine: str) -> tuple[Need, ...]:
        """Returns its own together with that machine's."""
        if not self.conditions:
            return self.own_needs
        return joined(self.own_needs, self.conditions_on(machine).needs)

    @property
    def passes_on(self) -> bool:
        """What follows it may start on its first pieces. None leaves an oven before the others."""
        return self.links is not None and self.links.pass_on is not None and not self.may_use_an_oven

    def passed_on_after(self, work: int, machine: str) -> int:
        """Returns how much of its `work` must be done before what follows may start. Its setup makes no pieces."""
        if self.links is None or self.links.pass_on is None or self.may_use_an_oven:
            return work
        setup = min(self.setup_on(machine), work)
        return setup + math.ceil(self.links.pass_on * (work - setup) - ROUNDING_ERROR)

    @property
    def has_pinned_start(self) -> bool:
        return self.pin is not None and self.pin.start is not None

    @property
    def reported(self) -> bool:
        """Facts fix its placement. The rest of paused work is open again, like work that has not begun."""
        return (self.reports is not None or self.implied or self.known_begun) and self.rest is None

    @property
    def slides(self) -> bool:
        """It stands still until somebody says otherwise, and so moves with the clock under any kind of progress."""
        return self.awaits_finish or self.is_open_gate or (self.rest is not None and self.rest.is_open_ended)

    @property
    def is_open_gate(self) -> bool:
        """Nobody has said that it is passed, and somebody still waits for that."""
        return self.awaits is not None and not self.reported_over and self.cancelled_at is None

    @property
    def is_only_assumed(self) -> bool:
        """How far it is rests only on what the plan said when the shop began to report its progress."""
        if not self.statuses or not self.statuses[-1].is_assumed:
            return False
        return self.reports is None or (self.statuses[-1].name == "done" and self.reports.finished is None)

    @property
    def is_known_over(self) -> bool:
        return self.reported_over and not self.is_only_assumed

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
    hold_since: int | None = None  # while it is on hold
    decided_at: Mapping[str, int] = field(default_factory=dict)  # the time of the last event that set each field
    quoted: int | None = None  # its safe end when it was first committed, or failing that its planned end
    split_from: str | None = None  # the order under whose id the ERP lists its pieces
    unlisted_at: int | None = None  # the time of the list that ended it, by no longer naming it
    renamings_had: int = 0  # in the archive: how many of the shop's came before it left
    makes: str | None = None  # the material that its good pieces become
    product: str | None = None
    routing: str | None = None  # the one of its `routings` that it is on
    routings: tuple[Routing, ...] = ()  # That one has no steps here.
    left_out: tuple[Template, ...] = ()  # of the plan, for their chances
    is_tallied: bool = False  # Its product's tallies hold what it has needed.

    @property
    def hold(self) -> bool:
        return self.hold_since is not None

    @property
    def order(self) -> str:
        """The id under which the ERP knows it. The parts of a split order share one."""
        return self.split_from or self.id

    @property
    def is_known_finished(self) -> bool:
        """Facts show that its last steps are over."""
        return not self.cancelled and all(step.is_known_over for step in self.last_steps)

    @property
    def first_steps(self) -> list[Operation]:
        """They wait for none of its other steps, but for the orders in its `after`."""
        return [step for step in self.operations if not step.after]

    @property
    def last_steps(self) -> list[Operation]:
        """None of its other steps waits for them."""
        awaited = {name for step in self.operations for name in step.after}
        return [step for step in self.operations if step.id not in awaited]

    def terms(self) -> dict[str, object]:
        """What an order says, apart from its routing."""
        return {name: getattr(self, name) for name in TERMS}

    @property
    def is_gone(self) -> bool:
        """Cancelled before any of it began. Its id is free again."""
        return self.cancelled and all(operation.dropped for operation in self.operations)

    @property
    def lost(self) -> float:
        """The pieces by which scrap leaves it short."""
        return min(max(step.lost_before + step.scrap for step in self.operations), self.quantity or 0)

    def note_decision(self, fields: Iterable[str], at: int) -> None:
        """No list that is older may undo it."""
        self.decided_at = {**self.decided_at, **dict.fromkeys(fields, at)}

    def release_of(self, operation: Operation) -> int:
        """Returns the earliest start that its order, its own `release` and a pause allow."""
        if operation.rest:
            return operation.rest.ready
        return max(self.release, operation.links.release or 0) if operation.links else self.release

    def withdrawn_at(self, operation: Operation) -> int:
        """Returns the time from which the work may no longer begin, as its order is cancelled or on hold."""
        if operation.awaits and operation.cancelled_at is not None:  # Nobody waits for it any more, begun or not.
            return 0
        times = operation.cancelled_at, self.hold_since
        return FOREVER if times == (None, None) else min(time for time in times if time is not None)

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


def times_of(operation: Operation) -> Times:
    """Returns what it was given, which plain durations need not keep."""
    return operation.times or Times(tuple(operation.durations.items()))
