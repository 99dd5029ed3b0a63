"""Which work may be put off, and how far, before a schedule gets worse by it."""

import numpy as np

from app.shop.model.limits import YEAR
from app.shop.model.work import Operation
from app.shop.model.worktime.spans import FOREVER
from app.shop.planning.just_in_time.draft import Limits
from app.shop.planning.just_in_time.postponing import postponed
from app.shop.planning.translate import Translation
from app.shop.requests.bodies import ObjectiveName
from app.shop.timing.metrics import Meter, job_ends
from app.shop.timing.timetable import Column, Timetable

ACCEPTED_RISK = 0.05  # Under `delivery`, an order is put off until its chance of being late has risen to this.
FURTHEST_DUE_DATE = 2 * YEAR  # One that lies further ahead is an ERP's way to say that there is none.
STAYS = -1  # In place of a last end: the job is not put off at all.


class JustInTime:
    def __init__(self, meter: Meter, objective: ObjectiveName, translation: Translation) -> None:
        self._meter = meter
        self._situation = meter.situation
        self._objective = objective
        self._translation = translation
        self._delivery_ends = meter.costs.last_ends_with(ACCEPTED_RISK) if objective == "delivery" else None

    def put_off(self, table: Timetable, *, only_new_work: bool = False) -> Timetable:
        ends = dict(zip(self._situation.shop.jobs, self.last_ends(table).tolist(), strict=True))
        starts = self._last_starts(table)
        moving = [operation for operation in self._situation.operations if self._may_move(operation)]
        if only_new_work:
            moving = [operation for operation in moving if not operation.placement]
        limits = {one: Limits(starts.get(one, FOREVER), ends[one.job]) for one in moving if ends[one.job] != STAYS}
        return postponed(self._translation, table, limits)

    def _may_move(self, operation: Operation) -> bool:
        """The rest of paused work is not put off, as its order has been begun."""
        return operation not in self._translation.frozen and not operation.has_pinned_start and not operation.rest

    def last_ends(self, table: Timetable) -> Column:
        """Returns for each job how late it may end. One with no due date, or with blocked work, stays as it is."""
        ends = job_ends(self._situation.shop, table)
        may_move = (self._meter.due <= self._situation.at + FURTHEST_DUE_DATE) & (ends >= 0)
        last_ends = np.maximum(np.where(may_move, self._meter.due, 0).astype(np.int64), ends)
        if self._objective == "makespan":
            last_ends = np.minimum(last_ends, table.end.max(initial=0))
        elif self._objective == "total_flow_time":
            last_ends = ends
        elif self._delivery_ends is not None:
            last_ends = self._delivery_ends
            may_move &= ends < last_ends  # An order that is at risk needs all the slack between its steps.
        return np.where(may_move, last_ends, STAYS)

    def _last_starts(self, table: Timetable) -> dict[Operation, int]:
        """Where a shifted start counts as a move, putting work off must add none."""
        tolerance = self._meter.counting.tolerance
        if tolerance is None:
            return {}
        current = self._situation.current
        is_steady = (table.machine == current.machine) & (np.abs(table.start - current.start) <= tolerance)
        operations = self._situation.operations
        return {operations[row]: int(current.start[row]) + tolerance for row in np.flatnonzero(is_steady).tolist()}
