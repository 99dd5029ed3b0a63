"""The figures by which schedules are compared."""

from typing import NamedTuple

import numpy as np
from typing_extensions import TypedDict

from app.shop.model.shop import Shop
from app.shop.timing.edits import Lists, Notice
from app.shop.timing.risk.costs import Costs
from app.shop.timing.risk.experience import Experience
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import UNPLACED, Column, Timetable

DECIMALS = 4


class Metrics(TypedDict):
    makespan: float
    total_flow_time: float
    max_workload: float
    total_workload: float
    weighted_tardiness: float
    late_orders: float
    delivery: float
    moved_operations: int
    near_moves: int
    instability: float
    edited_operations: int
    near_edits: int
    shifted_operations: int
    total_start_shift: float


def job_ends(shop: Shop, table: Timetable) -> Column:
    """The last end of each job; -1 for one that is not placed in full."""
    firsts = _first_rows(shop)
    return np.where(np.minimum.reduceat(table.placed, firsts), np.maximum.reduceat(table.end, firsts), -1)


def placed_ends(shop: Shop, table: Timetable) -> Column:
    """Returns for each job the last end of what is placed of it."""
    return np.asarray(np.maximum.reduceat(table.end, _first_rows(shop)))


def _first_rows(shop: Shop) -> Column:
    return np.cumsum([0, *(len(job.operations) for job in shop.jobs.values())])[:-1]


def unfinished(shop: Shop, ends: Column) -> Column:
    """Which of the jobs that end then are still to finish. One whose last report is overdue ends at the clock."""
    is_over = np.array([shop.has_finished(job) for job in shop.jobs.values()], bool)
    return np.asarray((ends >= 0) & ~is_over)


class Counting(NamedTuple):
    """What counts as a move, beside a change of machine."""

    tolerance: int | None = None  # A start that is shifted by more does.
    by_sequence: bool = False  # Any edit does.
    notice: int | None = None  # A move of work within this much open time is near.


BY_MACHINE = Counting()


class Abandoned(NamedTuple):
    """The planned steps that orders leave for other routings. Each is an edit."""

    steps: int = 0
    near_steps: int = 0


NONE_ABANDONED = Abandoned()


class Meter:
    """Measures schedules against the situation's current one."""

    def __init__(
        self, situation: Situation, experience: Experience, counting: Counting = BY_MACHINE, costs: Costs | None = None
    ) -> None:
        jobs = situation.shop.jobs.values()
        self.situation = situation
        self.counting = counting
        self.lists = Lists(situation.shop, situation.current, situation.open)
        self.notice = None if counting.notice is None else Notice(situation, counting.notice)
        self.costs = costs or Costs(situation, experience)
        self.release = np.array([job.release for job in jobs], np.int64)
        self.due = np.array([np.inf if job.due is None else job.due for job in jobs], float)
        self.weight = np.array([job.weight for job in jobs], float)

    def measure(self, table: Timetable, durations: Column, abandoned: Abandoned = NONE_ABANDONED) -> Metrics:
        now, placed = self.situation, table.placed
        amount = now.shop.units.amount
        ends = job_ends(now.shop, table)
        is_open = unfinished(now.shop, ends)
        work = np.where(now.open, durations, now.work_left)
        if now.shop.has_ovens:
            work = _once_a_load(work, table.leaders(now.shop))
        is_outside = table.are_outside(now.shop)  # Such work runs side by side, so each step is a load of its own.
        loads = np.bincount(table.machine[placed & ~is_outside], work[placed & ~is_outside], minlength=1)
        loads = np.concatenate([loads, work[is_outside]])
        existing = now.open & placed & (now.home != UNPLACED)
        moved = existing & (table.machine != now.home)
        shifts = np.abs(table.start - now.current.start) * (existing & now.current.placed)
        if self.counting.tolerance is not None:
            moved |= shifts > self.counting.tolerance
        edits = near_edits = self.lists.count_edits(table)
        moves = near_moves = int(moved.sum())
        movable = int(existing.sum())
        if self.notice:
            near = self.notice.near(table)
            near_moves = int((moved & near).sum())
            near_edits = Lists(now.shop, now.current, now.open & near).count_edits(table)
        if self.counting.by_sequence:
            moves, near_moves, movable = edits, near_edits, int(self.lists.scheduled.sum())
        moves += abandoned.steps
        movable += abandoned.steps
        return Metrics(
            makespan=amount(int(table.end.max(initial=now.at)) - now.at),
            total_flow_time=amount(int(np.maximum(ends - self.release, 0)[is_open].sum())),
            max_workload=amount(float(loads.max())),
            total_workload=amount(float(loads.sum())),
            weighted_tardiness=amount(float((self.weight * np.maximum(ends - self.due, 0))[is_open].sum())),
            late_orders=round(float(self.weight[is_open & (ends > self.due)].sum()), DECIMALS),
            delivery=amount(round(self.costs.of(ends)[is_open].sum())),
            moved_operations=moves,
            near_moves=near_moves + abandoned.near_steps,
            instability=round(100 * moves / max(1, movable), DECIMALS),
            edited_operations=edits + abandoned.steps,
            near_edits=near_edits + abandoned.near_steps,
            shifted_operations=int(np.count_nonzero(shifts)),
            total_start_shift=amount(int(shifts.sum())),
        )


def _once_a_load(work: Column, leaders: Column) -> Column:
    """An oven works for as long as the longest step of each load."""
    of_loads = np.zeros_like(work)
    np.maximum.at(of_loads, leaders, work)
    return of_loads
