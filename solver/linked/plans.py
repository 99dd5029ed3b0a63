"""Turns the archive of a problem with links into the plans that the caller gets."""

import time
from dataclasses import dataclass

import numpy as np

from solver.djaya.archive import Archive, members, solution_in
from solver.kernel.jit import Array, kernel
from solver.linked.decode import Decoder, decode_from, new_decoder
from solver.linked.gaps import keep_current
from solver.linked.moves import order_by_keys
from solver.linked.schedule import Schedule, new_schedule
from solver.linked.tables import LinkedProblem, waits_for
from solver.problem.tables import NEVER, NODE, NONE
from solver.result.front import Plan, non_dominated, thin
from solver.result.plans import HorizonTooShortError, first_without_room
from solver.schedule.scoring import Score, compare

HOLDING_TRIES = 4


@kernel
def _put_in_order(problem: LinkedProblem, order: Array, keys: Array, spare: Array) -> None:
    order_by_keys(problem, order, keys, spare)


def like(problem: LinkedProblem, order: Array, options: Array) -> Schedule:
    """A solution that follows this order as far as the links allow."""
    schedule = new_schedule(problem)
    schedule.option[:] = options
    _put_in_order(problem, schedule.order, np.argsort(order), np.zeros(problem.size, NODE))
    return schedule


def _plan(problem: LinkedProblem, schedule: Schedule, result: Score) -> Plan:
    columns = (
        problem.options["shop_machine"][schedule.option],
        *(schedule.times[name] for name in ("setup_start", "start", "end")),
    )
    return Plan(result.value, result.moved, *(column[: problem.given_size].copy() for column in columns))


@dataclass(frozen=True)
class LinkedPlanner:
    problem: LinkedProblem
    objective: int
    current: Schedule
    keep: tuple[Plan, Score]

    @classmethod
    def of(cls, problem: LinkedProblem, objective: int) -> "LinkedPlanner":
        current, room = new_schedule(problem), (np.zeros(problem.size, np.int64), np.zeros(problem.size + 1, NODE))
        result = keep_current(problem, new_decoder(problem, objective), current, *room)
        if result.value >= NEVER:
            ends = current.times["end"]
            ready = [ends[waits_for(problem, operation)].max(initial=0) for operation in range(problem.given_size)]
            raise HorizonTooShortError(operations=first_without_room(problem, current.option, ends, ready))
        return cls(problem, objective, current, (_plan(problem, current, result), result))

    def seconds_a_plan(self, archive: Archive) -> float:
        began = time.monotonic()
        for slot in members(archive)[-1:]:
            self._steadiest(archive, slot, new_decoder(self.problem, self.objective))
        return time.monotonic() - began

    def front(self, archive: Archive, limit: int) -> list[Plan]:
        """`keep` may be a schedule that no order decodes to, so it competes apart."""
        (keep, kept), slots, decoder = self.keep, members(archive), new_decoder(self.problem, self.objective)
        points = [(keep.moved, keep.value, NONE)]
        points += [(archive.scores[slot].moved, archive.scores[slot].value, slot) for slot in slots]
        points = non_dominated(points, lambda point: (*point[:2], point[2] == NONE))
        plans = []
        for position in thin([point[:2] for point in points], limit):
            slot = points[position][2]
            plan, result = self.keep if slot == NONE else self._steadiest(archive, slot, decoder)
            plans.append(keep if compare(kept, result) <= 0 else plan)
        return non_dominated(plans, lambda plan: (plan.moved, plan.value))

    def _steadiest(self, archive: Archive, slot: int, decoder: Decoder) -> tuple[Plan, Score]:
        """Early work waits for its old start if that costs nothing: all of it, or else as much of the latest as may."""
        problem, schedule = self.problem, new_schedule(self.problem)
        schedule.order[:], schedule.option[:] = solution_in(archive, slot)
        rows = problem.operations[: problem.size]
        old_starts = np.where(rows["home"] == NONE, 0, rows["old_start"])
        result, edits = decode_from(problem, decoder, schedule, np.zeros_like(old_starts))
        best = _plan(problem, schedule, result), result
        for attempt in range(HOLDING_TRIES if (old_starts > schedule.times["start"]).any() else 0):
            since = np.quantile(old_starts[old_starts > 0], 1 - 0.5**attempt)
            held, its_edits = decode_from(problem, decoder, schedule, np.where(old_starts >= since, old_starts, 0))
            if compare(held, result) <= 0 and held.moved <= result.moved and its_edits <= edits:
                return _plan(problem, schedule, held), held
        return best
