"""A shop as it stands. Times are Unix seconds.

The fields in this folder are the stored format: add, but never rename. A field's value is replaced and never changed in
place, as the store finds what an event did by comparing values with those that it kept.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from app.errors import InvalidError
from app.shop.model import limits
from app.shop.model.machines import GATES, Machine, Renaming, Resource, Route, Setting
from app.shop.model.materials.stored import Material, Move, Purchase
from app.shop.model.routings.stored import NO_LINKS, Product
from app.shop.model.units import Units
from app.shop.model.work import Job, Operation, Placement
from app.shop.model.worktime.calendars import Calendar, HoursChange


@dataclass(slots=True, eq=False)
class Shop:
    id: str
    start: int
    clock: int
    units: Units = field(default_factory=Units)
    wall_clock: bool = False
    decision_time: int = 0
    progress_is_reported: bool = False
    defaults: Mapping[str, Any] = field(default_factory=dict)  # fields of `solve`, as they were posted
    calendars: Mapping[str, Calendar] = field(default_factory=dict)
    resources: Mapping[str, Resource] = field(default_factory=dict)
    transport: tuple[Route, ...] = ()
    hours_changes: tuple[HoursChange, ...] = ()  # in the order of their events
    machines: dict[str, Machine] = field(default_factory=dict)
    jobs: dict[str, Job] = field(default_factory=dict)

    # See timing/retire.py.
    finished_before: int = 0  # jobs that ended before this are left out of runs
    shown_from: int = 0  # the same, for the latest version
    archived_until: int = 0  # no job in the archive ended later
    forgotten_before: int = 0  # breakdowns and closures that ended before this are no longer known
    hours_lost_until: int = 0  # the end of the last of those
    tidied_at: int = 0

    listed_at: int = 0  # the time of the ERP's newest list
    protects_dates: bool = False  # No run makes an order late. It holds until the next event that is no report.
    quoted_jobs: tuple[str, ...] = ()  # Only in a what-if: its new orders, if any of them asks for a date.
    renamings: tuple[Renaming, ...] = ()  # The archive and the lists that were handed out still have old names.

    # See materials/.
    materials: Mapping[str, Material] = field(default_factory=dict)
    purchases: Mapping[str, Purchase] = field(default_factory=dict)
    stock_moves: Mapping[str, tuple[Move, ...]] = field(default_factory=dict)  # by material
    stock_listed_at: int = 0  # the time of the newest list of the stock, like the next of the purchases
    purchases_listed_at: int = 0
    slips: tuple[int, ...] = ()  # how long after their first dates the latest purchases came

    products: Mapping[str, Product] = field(default_factory=dict)

    def copy(self) -> Self:
        """No field's value is ever changed in place, so the two may share those."""
        jobs = {name: replace(job, operations=list(map(replace, job.operations))) for name, job in self.jobs.items()}
        return replace(self, machines={name: replace(one) for name, one in self.machines.items()}, jobs=jobs)

    @property
    def first_work(self) -> int:
        """When the earliest of its work began, or else the clock."""
        places = (place for step in self.operations() for place in (*step.stints, step.last_place) if place)
        return min([self.clock, *(place.setup_start for place in places)])

    def operations(self) -> list[Operation]:
        return [operation for job in self.jobs.values() for operation in job.operations]

    @property
    def real_machines(self) -> dict[str, Machine]:
        return {name: machine for name, machine in self.machines.items() if name != GATES}

    def make_room_for_gates(self) -> None:
        self.machines.setdefault(GATES, Machine(GATES, is_outside=True))

    @property
    def has_links(self) -> bool:
        """Resources in use, waits, transport, overlap, or orders that wait for others. A step's own release is none."""
        if self.transport or (self.resources and any(step.all_needs for step in self.operations())):
            return True
        return any(
            job.after or any(step.links and step.links._replace(release=None) != NO_LINKS for step in job.operations)
            for job in self.jobs.values()
        )

    @property
    def has_ovens(self) -> bool:
        """It may still have loads that had begun in a machine which is no longer one."""
        return any(machine.batch_capacity is not None for machine in self.machines.values())

    @property
    def has_sliding_work(self) -> bool:
        """The schedule depends on the clock, as some work is not assumed to go on, or some material to come."""
        if self.progress_is_reported or any(step.awaits_finish or step.rest for step in self.operations()):
            return True
        if GATES in self.machines and any(step.is_open_gate for step in self.operations()):
            return True
        used = self.used_materials()
        is_overdue = any(one.is_overdue and one.quantity and one.material in used for one in self.purchases.values())
        return is_overdue or any(self.materials[name].time_to_buy is not None for name in used)

    def used_materials(self) -> set[str]:
        steps = self.operations() if self.materials else []
        return {use.material for step in steps if step.bill for use in (*step.bill.uses, *(step.bill.taken or ()))}

    def is_long_over(self, operation: Operation, place: Placement) -> bool:
        """Returns whether what gave the work its end is no longer known: the hours, or the rest of its load."""
        has_lost_its_load = place.end <= self.archived_until and operation.is_in_oven(place.machine)
        return place.end < self.forgotten_before or has_lost_its_load

    def work_by_machine(self, among: Iterable[Operation] | None = None) -> dict[str, list[tuple[Operation, Placement]]]:
        """Returns what occupies each machine, in order: these operations or all, and what ran before any pause."""
        found: dict[str, list[tuple[Operation, Placement]]] = {machine: [] for machine in self.machines}
        operations = self.operations()
        places = [(operation, stint) for operation in operations for stint in operation.stints]
        places += [(one, one.placement) for one in (operations if among is None else among) if one.placement]
        for operation, place in places:
            if operation.occupies(place):
                found[place.machine].append((operation, place))
        for work in found.values():
            work.sort(key=lambda entry: entry[0].rank(entry[1].end))
        return found

    def present_settings(self) -> dict[str, Setting]:
        """Returns what machines were said to be set up for, if no work has begun on them since."""
        settings = {name: one.set_up_for for name, one in self.machines.items() if one.set_up_for}
        for name, work in self.work_by_machine().items() if settings else ():
            ends = [
                place.end
                for step, place in work
                if place.setup_start < self.clock or step.reported or place in step.stints
            ]
            if not self.machines[name].is_set_up_as_said(max(ends, default=0)):
                settings.pop(name, None)
        return settings

    def has_ended(self, operation: Operation, place: Placement | None) -> bool:
        if place is None or place.end > self.clock or operation.slides:
            return False
        if self.progress_is_reported:
            return operation.reported_over
        return place.setup_start < self.clock or operation.reported

    def has_reached(self, gate: Operation, place: Placement) -> bool:
        """Returns whether its order has come that far. At the very clock, overdue work before it may not have ended."""
        before = (step for step in self.jobs[gate.job].operations if step.id in gate.after)
        if place.start == self.clock:
            return not self.jobs[gate.job].pending and all(self.has_ended(step, step.placement) for step in before)
        return place.start < self.clock

    def has_finished(self, job: Job) -> bool:
        return all(step.dropped or self.has_ended(step, step.placement) for step in job.operations)

    def is_open(self, job: Job) -> bool:
        return not job.cancelled and not self.has_finished(job)

    def parts_of(self, order: Job) -> list[Job]:
        """Returns what was split off it, and is not cancelled."""
        return [job for job in self.jobs.values() if job.split_from == order.id and not job.cancelled]

    def advance_clock(self, named: int, now: int) -> None:
        """Nothing that is `named` moves a wall clock past the server's time."""
        clock = max(self.clock, now) if self.wall_clock else self.clock
        if abs(named - clock) > limits.HORIZON // 2 and named != self.clock:
            raise InvalidError.at("/at", "`at` is more than 10 years from the shop's clock (the horizon limit)")
        self.clock = clock if self.wall_clock else max(clock, named)
