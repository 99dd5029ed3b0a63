"""The part of the feasibility check that holds each step to what it waits for: waits, transport and overlap too."""

from collections.abc import Iterator, Mapping

import numpy as np

from app.shop.model.links import Transport, awaited_in
from app.shop.model.routings.stored import NO_LINKS
from app.shop.model.staffing import Staffing
from app.shop.model.work import Job, Operation, Placement
from app.shop.model.worktime.hours import Hours
from app.shop.timing.timetable import UNPLACED, Column, Timetable

ELSEWHERE = -1  # In place of the row of a step that is not among those checked.


class LinkCheck:
    def __init__(
        self,
        staffing: Staffing,
        hours: Mapping[str, Hours],
        operations: list[Operation],
        jobs: list[Job],
        frozen: Column,
    ) -> None:
        """It checks the order of these `jobs`, all of whose steps must be among the `operations`."""
        shop = staffing.shop
        self._staffing = staffing
        self._hours = hours
        self._machines = list(shop.machines)
        self._frozen = frozen
        self._transport = Transport(shop)
        self._arcs = [(one, step) for job in jobs for step, awaited in awaited_in(shop, job) for one in awaited]
        row_of = {operation: row for row, operation in enumerate(operations)}
        rows = [(row_of.get(one, ELSEWHERE), row_of[step], (one.links or NO_LINKS).wait) for one, step in self._arcs]
        self._earlier, self._later, waits = np.array(rows, np.int64).reshape(-1, 3).T
        self._longest_lags = waits + max(self._transport.routes.values(), default=0)

    def faults(self, table: Timetable) -> Iterator[tuple[int, str]]:
        earlier, later = self._earlier, self._later
        is_surely_after = table.placed[earlier] & (table.start[later] >= table.end[earlier] + self._longest_lags)
        for arc in np.flatnonzero(table.placed[later] & ((earlier == ELSEWHERE) | ~is_surely_after)).tolist():
            other, step = self._arcs[arc]
            row = int(later[arc])
            place = self._place_in(table, row)
            theirs = other.placement if earlier[arc] == ELSEWHERE else self._place_in(table, earlier[arc])
            if place and step.reported:
                fault = self._running_fault(step, place, other, theirs)
            else:
                fault = place and self._order_fault(step, place, other, theirs, is_frozen=self._frozen[row])
            if fault:
                yield row, fault

    def _place_in(self, table: Timetable, row: int) -> Placement | None:
        machine, *times = (int(column[row]) for column in table)
        return None if machine == UNPLACED else Placement(self._machines[machine], *times)

    def _running_fault(
        self, step: Operation, place: Placement, other: Operation, theirs: Placement | None
    ) -> str | None:
        """A follower that holds a tool may be what keeps the step before from ending, and is then let off."""
        if step.reported_over or not other.passes_on or not other.reported:
            return None
        if any(self._staffing.capacities[need.pool].stays for need in step.needs_on(place.machine)):
            return None
        return f"ends before it has all the work of {other.name}" if not theirs or theirs.end > place.end else None

    def _order_fault(
        self, step: Operation, place: Placement, other: Operation, theirs: Placement | None, *, is_frozen: bool
    ) -> str | None:
        name = f"operation {other.id}" if other.job == step.job else other.name
        if theirs is None:
            return f"starts before {name} ends"
        if is_frozen:  # It is held only to the order itself, as a wait may have been added since.
            first = other.stints[0] if other.stints else theirs
            return f"starts before {name} ends" if place.start < first.start else None
        hours = self._staffing.hours(other, theirs.machine, self._hours[theirs.machine])
        allowed = self._transport.hand_over(other, theirs, hours, place.machine)
        if place.start < allowed.passed_on:
            return f"starts before {name} " + ("ends" if allowed.passed_on == theirs.end else "passes its work on")
        if place.start < allowed.earliest_start:
            return f"leaves no time for the wait or the transport after {name}"
        if place.end < allowed.earliest_end:
            return f"ends before it has all the work of {name}"
        return None
