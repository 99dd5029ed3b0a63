"""The feasibility check that every stored or served schedule passes. It shares no code with the solver."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from app.shop.model.hours import Hours, hours_of
from app.shop.model.shop import Operation, Shop
from app.shop.timing.freeze import begun, blocked
from app.shop.timing.timetable import Column, Timetable


class Fault(NamedTuple):
    operation: Operation
    detail: str


class InfeasibleError(RuntimeError):
    """A defect in Reshop, never the user's doing."""


def _rows(mask: Column) -> list[int]:
    return list(np.flatnonzero(mask).tolist())


class Check:
    """Work begun by `frozen_until` must be as in the shop's schedule; with None, nothing has begun."""

    def __init__(self, shop: Shop, frozen_until: int | None, *, complete: bool = True) -> None:
        self.shop, self.frozen_until, self.current = shop, frozen_until, Timetable.of(shop)
        self.operations = operations = shop.operations()
        self.machines, self.hours = list(shop.machines.values()), list(hours_of(shop).values())
        self.number = {machine: index for index, machine in enumerate(shop.machines)}
        fixed, stuck = (set() if frozen_until is None else begun(shop, frozen_until)), blocked(shop)
        self.frozen = np.array([operation in fixed for operation in operations], bool)
        self.required = np.array([complete and operation not in stuck for operation in operations], bool)
        self.reported = np.array([operation.reported for operation in operations], bool)
        self.pausable = np.array([operation.pausable for operation in operations], bool)
        self.release = np.array([shop.jobs[operation.job].release for operation in operations], np.int64)
        self.pins = [(row, operation.pin) for row, operation in enumerate(operations) if operation.pin]
        row_of = {operation: row for row, operation in enumerate(operations)}
        arcs = [(row_of[one], row_of[other]) for other, before in shop.with_predecessors() for one in before]
        self.earlier, self.later = np.array(arcs, np.int64).reshape(-1, 2).T
        choices = sorted(
            (row * len(self.machines) + self.number[machine], duration)
            for row, operation in enumerate(operations)
            for machine, duration in operation.durations.items()
        )
        self.choice_keys, self.choice_durations = np.array(choices, np.int64).reshape(-1, 2).T.copy()

    def require(self, table: Timetable) -> None:
        if faults := self.faults(table):
            raise InfeasibleError(f"an infeasible schedule was withheld: {faults[0].detail}")

    def faults(self, table: Timetable) -> list[Fault]:
        durations = self.durations(table)
        found = [(row, "cannot run on that machine") for row in _rows(table.placed & (durations < 0))]
        found += [(row, "is missing from the schedule") for row in _rows(self.required & ~table.placed)]
        if not found:
            found += [*self._past(table), *self._order(table), *self._pins(table)]
            found += [*self._lengths(table, durations), *self._machines(table, durations)]
        return [Fault(self.operations[row], f"{self.operations[row].name} {detail}") for row, detail in found]

    def durations(self, table: Timetable) -> Column:
        """-1 where an operation is not on one of its machines."""
        keys = np.arange(len(table.machine)) * len(self.machines) + table.machine
        found = np.searchsorted(self.choice_keys, keys).clip(max=len(self.choice_keys) - 1)
        return np.where(table.placed & (self.choice_keys[found] == keys), self.choice_durations[found], -1)

    def _past(self, table: Timetable) -> Iterator[tuple[int, str]]:
        if self.frozen_until is not None:
            for row in _rows(self.frozen & (np.array(table) != np.array(self.current)).any(axis=0)):
                yield row, "had begun and was changed"
            for row in _rows(table.placed & ~self.frozen & (table.setup_start < self.frozen_until)):
                yield row, "starts in the past"

    def _order(self, table: Timetable) -> Iterator[tuple[int, str]]:
        bound = table.placed & ~self.reported
        for row in _rows(bound & (table.start < self.release)):
            yield row, f"starts before its job's release at {self.shop.units.stamp(int(self.release[row]))}"
        too_soon = ~table.placed[self.earlier] | (table.start[self.later] < table.end[self.earlier])
        for arc in _rows(bound[self.later] & too_soon):
            yield int(self.later[arc]), f"starts before operation {self.operations[self.earlier[arc]].id} ends"

    def _pins(self, table: Timetable) -> Iterator[tuple[int, str]]:
        for row, pin in self.pins:
            kept = table.machine[row] == self.number[pin.machine] and pin.start in {None, table.start[row]}
            if table.placed[row] and not kept:
                yield row, "is not where it is pinned"

    def _lengths(self, table: Timetable, durations: Column) -> Iterator[tuple[int, str]]:
        planned, elapsed = table.placed & ~self.frozen, table.end - table.start
        worked, first_open, last_open = elapsed.copy(), np.ones_like(planned), np.ones_like(planned)
        for hours in {hours for hours in self.hours if not hours.always_open}:
            rows = planned & (durations > 0) & np.array([other is hours for other in self.hours])[table.machine]
            if rows.any():
                start, end = table.start[rows], table.end[rows]
                clock = _working_clock(hours, np.array([start, start + 1, end - 1, end]))
                worked[rows], first_open[rows], last_open[rows] = (
                    clock[3] - clock[0],
                    clock[1] > clock[0],
                    clock[3] > clock[2],
                )
        for row in _rows(planned & ~first_open):
            yield row, f"starts while machine {self.machines[table.machine[row]].id} is closed"
        for row in _rows(planned & ((worked != durations) | ~last_open | (table.setup_start > table.start))):
            yield row, "has the wrong length"
        for row in _rows(planned & ~self.pausable & (elapsed != durations)):
            yield row, "cannot pause, but runs into closed time"

    def _machines(self, table: Timetable, durations: Column) -> Iterator[tuple[int, str]]:
        rows = np.flatnonzero(durations > 0)
        if not len(rows):
            return
        # Laying the machines end to end on one time line lets one running maximum find every overlap.
        offset = table.machine * (int(table.end.max()) + 1)
        rows = rows[np.lexsort((table.end[rows], (offset + table.start)[rows]))]
        begins, ends, reported = (offset + table.setup_start)[rows], (offset + table.end)[rows], self.reported[rows]
        busy, busy_unreported = np.maximum.accumulate(ends), np.maximum.accumulate(np.where(reported, 0, ends))
        for index in _rows(begins[1:] < np.where(reported[1:], busy_unreported[:-1], busy[:-1])):
            row, other = rows[index + 1], rows[np.searchsorted(busy, busy[index])]
            how = "overlaps" if table.start[row] < table.end[other] else "leaves no time for its changeover after"
            yield int(row), f"{how} {self.operations[other].name} on machine {self.machines[table.machine[row]].id}"
        changes_over = np.array([bool(machine.setups) for machine in self.machines])[table.machine[rows[1:]]]
        follows = table.machine[rows[1:]] == table.machine[rows[:-1]]
        for index in _rows(changes_over & follows & ~self.frozen[rows[1:]]):
            previous, row = int(rows[index]), int(rows[index + 1])
            machine = table.machine[row]
            needed = self.machines[machine].changeover(self.operations[previous], self.operations[row])
            if self.hours[machine].worked(int(table.setup_start[row]), int(table.start[row])) != needed:
                yield row, f"lacks its changeover on machine {self.machines[machine].id}"


def _working_clock(hours: Hours, times: Column) -> Column:
    """The open seconds that lie before each of `times`, counted from the earliest."""
    opens, closes = np.array([(0, 0), *hours.windows(int(times.min()), int(times.max()))], np.int64).T
    window = np.searchsorted(opens, times, side="right") - 1
    return np.asarray((closes - opens).cumsum()[window] - np.maximum(closes[window] - times, 0))
