"""The figures by which schedules are compared."""

import numpy as np
from typing_extensions import TypedDict

from app.shop.model.hours import hours_of
from app.shop.model.shop import Shop
from app.shop.timing.freeze import begun, home_machine
from app.shop.timing.timetable import UNPLACED, Column, Timetable


class Metrics(TypedDict):
    makespan: float
    total_flow_time: float
    max_workload: float
    total_workload: float
    weighted_tardiness: float
    moved_operations: int
    instability: float
    shifted_operations: int
    total_start_shift: float


def job_ends(shop: Shop, table: Timetable) -> Column:
    """The last end of each job; -1 for one that is not placed in full."""
    firsts = np.cumsum([0, *(len(job.operations) for job in shop.jobs.values())])[:-1]
    if not len(firsts):
        return firsts
    return np.where(np.minimum.reduceat(table.placed, firsts), np.maximum.reduceat(table.end, firsts), -1)


def work_left(shop: Shop, at: int) -> Column:
    """The processing time that each operation in the schedule still needs after `at`."""
    hours, left = hours_of(shop), []
    for operation in shop.operations():
        place = operation.placement
        ahead = place and place.end > at and operation.durations[place.machine]
        left.append(hours[place.machine].worked(max(place.start, at), place.end) if place and ahead else 0)
    return np.array(left, np.int64)


class Meter:
    """Measures schedules at time `at`, against the shop's current one."""

    def __init__(self, shop: Shop, at: int, tolerance: int | None) -> None:
        self.shop, self.at, self.tolerance, self.current = shop, at, tolerance, Timetable.of(shop)
        fixed, operations, jobs = begun(shop, at), shop.operations(), shop.jobs.values()
        number: dict[str | None, int] = {machine: index for index, machine in enumerate(shop.machines)}
        self.open = np.array([operation not in fixed for operation in operations], bool)
        self.home = np.array(
            [number.get(home_machine(shop, operation), UNPLACED) for operation in operations], np.int64
        )
        self.left = work_left(shop, at)
        self.release = np.array([job.release for job in jobs], np.int64)
        self.due = np.array([np.inf if job.due is None else job.due for job in jobs], float)
        self.weight = np.array([job.weight for job in jobs], float)

    def measure(self, table: Timetable, durations: Column) -> Metrics:
        amount, placed = self.shop.units.amount, table.placed
        ends = job_ends(self.shop, table)
        unfinished = ends > self.at
        work = np.where(self.open, durations, self.left)
        loads = np.bincount(table.machine[placed], work[placed], minlength=1)
        existing = self.open & placed & (self.home != UNPLACED)
        moved = existing & (table.machine != self.home)
        shifts = np.abs(table.start - self.current.start) * (existing & self.current.placed)
        if self.tolerance is not None:
            moved |= shifts > self.tolerance
        return Metrics(
            makespan=amount(int(table.end.max(initial=self.at)) - self.at),
            total_flow_time=amount(int((ends - self.release)[unfinished].sum())),
            max_workload=amount(float(loads.max())),
            total_workload=amount(float(loads.sum())),
            weighted_tardiness=amount(float((self.weight * np.maximum(ends - self.due, 0))[unfinished].sum())),
            moved_operations=int(moved.sum()),
            instability=round(100 * int(moved.sum()) / max(1, int(existing.sum())), 4),
            shifted_operations=int(np.count_nonzero(shifts)),
            total_start_shift=amount(int(shifts.sum())),
        )
