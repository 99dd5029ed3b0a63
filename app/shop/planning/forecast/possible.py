"""A shop with the steps that its orders may still turn out to need, as those come about in some futures."""

from dataclasses import replace

import numpy as np

from app.shop.model.durations import Durations
from app.shop.model.routings.chances import is_unsure, possible_steps
from app.shop.model.routings.whole import bridged, whole_steps
from app.shop.model.work import Job, Operation
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import UNPLACED, Timetable


class Possibilities:
    def __init__(self, planned: Situation) -> None:
        shop = planned.shop
        self.unplanned: set[Operation] = set()
        self._durations = Durations(shop)
        jobs = {job.id: self._with(job, names) for job in shop.jobs.values() if (names := _possible_in(planned, job))}
        self.situation = Situation(replace(shop, jobs=shop.jobs | jobs)) if jobs else planned
        self._planned_rows = np.flatnonzero([step not in self.unplanned for step in self.situation.operations])

    def _with(self, job: Job, possible: set[str]) -> Job:
        """They take no material from the work that is sure, and wait for no other order."""
        steps = bridged(whole_steps(job, self._durations), {step.id for step in job.left_out} - possible)
        for step in (step for step in steps if step.id in possible):
            step.bill = None
            step.change_links(after=())
            self.unplanned.add(step)
        return replace(job, operations=steps)

    def widened(self, table: Timetable) -> Timetable:
        """Returns that schedule with a row for each possible step, which has no place."""
        columns = np.zeros((len(table), len(self.situation.operations)), np.int64)
        columns[0] = UNPLACED
        columns[:, self._planned_rows] = table
        return Timetable(*columns)

    def chance_of(self, step: Operation) -> float:
        return step.chance if step.chance is not None and is_unsure(step) and step not in self.situation.begun else 1

    def in_doubt(self) -> set[Operation]:
        """Returns the steps after an open gate or a possible step. They will get other turns once that is settled."""
        found: set[Operation] = set()
        for job in self.situation.shop.jobs.values():
            if job.left_out or any(step.awaits for step in job.operations):
                for step, awaited in job.with_predecessors():
                    if any(one in found or one in self.unplanned or one.is_open_gate for one in awaited):
                        found.add(step)
        return found


def _possible_in(situation: Situation, job: Job) -> set[str]:
    return {step.id for step in possible_steps(situation.shop, job)}
