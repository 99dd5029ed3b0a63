"""Checks a whole schedule, or the part of the current one that a change has touched."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing
from app.shop.model.work import Job, Operation
from app.shop.model.worktime.hours import Hours
from app.shop.timing.check.facts import contradictions, has_facts
from app.shop.timing.check.links import LinkCheck
from app.shop.timing.check.machines import MachineCheck
from app.shop.timing.check.materials import material_faults
from app.shop.timing.check.ovens import OvenCheck
from app.shop.timing.check.resources import ResourceCheck
from app.shop.timing.check.staffed import StaffedCheck, length_faults
from app.shop.timing.check.working_time import by_clock
from app.shop.timing.freeze import begun, under_way
from app.shop.timing.timetable import UNPLACED, Column, Timetable

Finding = tuple[int, str]


class Fault(NamedTuple):
    operation: Operation
    detail: str


class InfeasibleError(RuntimeError):
    """A defect in Reshop, never the user's doing."""


class Part(NamedTuple):
    """What a change to the current schedule can have made infeasible."""

    jobs: list[Job]  # Those of the changed operations, and those that wait for them.
    machines: Collection[str]
    operations: list[Operation]  # All of those jobs and of those machines.

    @classmethod
    def around(cls, shop: Shop, changed: Collection[Operation]) -> "Part":
        names = {operation.job for operation in changed}
        machines = {operation.placement.machine for operation in changed if operation.placement}
        jobs = [job for job in shop.jobs.values() if job.id in names or job.waits_for_any(names)]
        names = {job.id for job in jobs}
        # A step's length follows from the others in its load.
        machines.update(
            place.machine
            for job in jobs
            for step in job.operations
            if (place := step.placement) and step.is_in_oven(place.machine)
        )
        operations = [
            operation
            for operation in shop.operations()
            if operation.job in names or (operation.placement and operation.placement.machine in machines)
        ]
        return cls(jobs, machines, operations)


def require_feasible(
    shop: Shop, hours: Mapping[str, Hours], staffing: Staffing, changed: Collection[Operation] | None = None
) -> None:
    """Checks the current schedule: all of it, or what the `changed` operations touch."""
    if changed is not None and not changed:
        return
    # Work that needs people or tools bears on all other work that does.
    is_whole = changed is None or any(operation.all_needs for operation in changed)
    part = None if changed is None or is_whole else Part.around(shop, changed)
    check = Check(shop, shop.clock, is_current=True, part=part, hours=hours, staffing=staffing)
    if check.operations:
        check.require(check.current)


def _rows(mask: Column) -> list[int]:
    return list(np.flatnonzero(mask).tolist())


class Check:
    """Work begun by `frozen_until` must be as in the shop's schedule; with None, nothing has begun."""

    def __init__(
        self,
        shop: Shop,
        frozen_until: int | None,
        *,
        may_lack: Collection[Operation] = (),
        is_current: bool = False,
        part: Part | None = None,
        hours: Mapping[str, Hours] | None = None,
        staffing: Staffing | None = None,
    ) -> None:
        """Only the operations that it `may_lack` can be missing from a schedule, or any from the current one."""
        jobs = part.jobs if part else list(shop.jobs.values())
        operations = part.operations if part else shop.operations()
        hours = hours or hours_of(shop)
        self.shop, self.frozen_until, self.operations = shop, frozen_until, operations
        self.current, self.names = Timetable.of(shop, operations), list(shop.machines)
        self.hours = list(hours.values())
        fixed: Collection[Operation] = ()
        if frozen_until is not None:
            fixed = under_way(shop, operations, frozen_until) if is_current else begun(shop, frozen_until)
        self.frozen = np.array([operation in fixed for operation in operations], bool)
        self.required = np.array([not is_current and operation not in may_lack for operation in operations], bool)
        self.reported = np.array([operation.reported for operation in operations], bool)
        self.pausable = np.array([operation.pausable for operation in operations], bool)
        self.release = np.array([shop.jobs[operation.job].release_of(operation) for operation in operations], np.int64)
        staffing = staffing or Staffing(shop)
        self.links = LinkCheck(staffing, hours, operations, jobs, self.frozen) if shop.has_links else None
        self.staffed = np.array([bool(operation.all_needs) for operation in operations], bool)
        is_staffed_ahead = self.staffed & ~self.frozen
        self.staffed_check = (
            StaffedCheck(staffing, hours, operations, is_staffed_ahead) if is_staffed_ahead.any() else None
        )
        self.resource_check = (
            ResourceCheck(staffing, hours, operations, self.frozen) if self.staffed_check and not part else None
        )
        self.machine_check = MachineCheck(shop, operations, self.frozen, part.machines if part else shop.machines)
        self.oven_check = OvenCheck(shop, operations, self.frozen)
        self.rows_with_facts = [row for row, operation in enumerate(operations) if has_facts(shop, operation)]
        self.pins = [
            (row, operation.pin) for row, operation in enumerate(operations) if operation.pin and not operation.reported
        ]
        row_of = {operation: row for row, operation in enumerate(operations)}
        arcs = [
            row_of[end]
            for job in (() if self.links else jobs)
            for step, before in job.with_predecessors()
            for one in before
            for end in (one, step)
        ]
        self.earlier, self.later = np.array(arcs, np.int64).reshape(-1, 2).T
        self.current_durations = self._look_up(self.current, _rows(self.current.placed), np.full(len(operations), -1))

    def require(self, table: Timetable) -> Column:
        """Returns the operations' durations, which it has had to look up."""
        durations = self.durations(table)
        if faults := self._faults(table, durations):
            raise InfeasibleError(f"an infeasible schedule was withheld: {faults[0].detail}")
        return durations

    def faults(self, table: Timetable) -> list[Fault]:
        return self._faults(table, self.durations(table))

    def _faults(self, table: Timetable, durations: Column) -> list[Fault]:
        found = [(row, "cannot run on that machine") for row in _rows(table.placed & (durations < 0))]
        found += [(row, "is missing from the schedule") for row in _rows(self.required & ~table.placed)]
        if found:
            return [self._fault(self.operations[row], detail) for row, detail in found]
        durations, rides_along, in_ovens = self.oven_check.look_into(table, durations)
        worked = self._working_times(table, durations)
        found = [*self._past(table), *self._order(table), *self._pins(table), *self._facts(table)]
        faults = [(self.operations[row], detail) for row, detail in found]
        faults += in_ovens
        found = [*(self.links.faults(table) if self.links else ()), *self._lengths(table, durations, worked)]
        setups = worked[1] - worked[0]
        if self.staffed_check:
            timing = self.staffed_check.timing(table, durations)
            setups[timing.rows] = timing.changeovers
            found += length_faults(table, timing, durations, self.names)
            found += self.resource_check.faults(table, timing, self.staffed_check.needs) if self.resource_check else ()
        faults += [(self.operations[row], detail) for row, detail in found]
        faults += self.machine_check.faults(table, durations * ~rides_along, setups)
        faults += self._materials(table) if self.shop.materials else ()
        return [self._fault(operation, detail) for operation, detail in faults]

    def _materials(self, table: Timetable) -> Iterator[tuple[Operation, str]]:
        """Any step may bear on any other through a material, so the work outside a part counts too."""
        places = dict(zip(self.operations, table.bare_placements(self.shop), strict=True))
        return material_faults(self.shop, lambda step: places.get(step, step.placement))

    def _fault(self, operation: Operation, detail: str) -> Fault:
        return Fault(operation, f"{operation.name} {detail}")

    def durations(self, table: Timetable) -> Column:
        """-1 where an operation is not on one of its machines."""
        stayed = table.machine == self.current.machine
        return self._look_up(table, _rows(table.placed & ~stayed), np.where(stayed, self.current_durations, -1))

    def _look_up(self, table: Timetable, rows: list[int], durations: Column) -> Column:
        places = zip(rows, table.machine[rows].tolist(), strict=True)
        durations[rows] = [self.operations[row].open_durations.get(self.names[machine], -1) for row, machine in places]
        return durations

    def _working_times(self, table: Timetable, durations: Column) -> Column:
        """On each machine's own clock: the changeover's start, the start, a second on, a second to go, and the end."""
        times = np.array([table.setup_start, table.start, table.start + 1, table.end - 1, table.end])
        kinds = {hours: number for number, hours in enumerate(self.hours)}
        kind = np.array([-1 if hours.always_open else kinds[hours] for hours in self.hours] + [-1])[table.machine]
        rows = np.flatnonzero(~self.frozen & ~self.staffed & (durations > 0) & (kind >= 0))
        for clock, alike in by_clock(self.hours, kind[rows], times[:, rows].min(axis=0), times[:, rows].max(axis=0)):
            times[:, rows[alike]] = clock.reading(times[:, rows[alike]])
        return times

    def _past(self, table: Timetable) -> Iterator[Finding]:
        if self.frozen_until is not None:
            for row in _rows(self.frozen & (np.array(table) != np.array(self.current)).any(axis=0)):
                yield row, "had begun and was changed"
            for row in _rows(table.placed & ~self.frozen & (table.setup_start < self.frozen_until)):
                yield row, "starts in the past"

    def _order(self, table: Timetable) -> Iterator[Finding]:
        bound = table.placed & ~self.reported
        for row in _rows(bound & ~self.frozen & (table.start < self.release)):
            yield row, f"starts before its job's release at {self.shop.units.stamp(int(self.release[row]))}"
        too_soon = ~table.placed[self.earlier] | (table.start[self.later] < table.end[self.earlier])
        for arc in _rows(bound[self.later] & too_soon):
            yield int(self.later[arc]), f"starts before operation {self.operations[self.earlier[arc]].id} ends"

    def _facts(self, table: Timetable) -> Iterator[Finding]:
        for row in self.rows_with_facts:
            if table.machine[row] != UNPLACED:
                times = int(table.setup_start[row]), int(table.start[row]), int(table.end[row])
                yield from ((row, fault) for fault in contradictions(self.shop, self.operations[row], *times))

    def _pins(self, table: Timetable) -> Iterator[Finding]:
        for row, pin in self.pins:
            kept = self.names[table.machine[row]] == pin.machine and pin.start in {None, table.start[row]}
            if table.machine[row] >= 0 and not kept:
                yield row, "is not where it is pinned"

    def _lengths(self, table: Timetable, durations: Column, worked: Column) -> Iterator[Finding]:
        planned, (_, start, second, last, end) = table.placed & ~self.frozen, worked
        unstaffed = planned & ~(self.staffed & (durations > 0))
        for row in _rows(unstaffed & (second == start)):
            yield row, f"starts while machine {self.names[table.machine[row]]} is closed"
        for row in _rows(
            (unstaffed & ((end - start != durations) | (last == end))) | (planned & (table.setup_start > table.start))
        ):
            yield row, "has the wrong length"
        for row in _rows(planned & ~self.pausable & (table.end - table.start != durations)):
            yield row, "cannot pause, but runs into closed time"
