"""Solves a shop at a time, and turns the result into checked alternatives."""

import hashlib
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from threading import Event

import numpy as np

import solver
from app.errors import InvalidError, listed
from app.shop.model import limits
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.planning.translate import Translation
from app.shop.requests.bodies import FOR_DUE_DATES, SolveRequest
from app.shop.timing.check.schedule import Check
from app.shop.timing.metrics import Meter, Metrics
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import Timetable

DEFAULT_TIME_LIMIT = 2.0
PAPER_ITERATIONS = 1000
KEEP = "keep"


@dataclass(frozen=True)
class Alternative:
    """The id follows from the schedule, so one seen while a run is going never comes to mean another."""

    id: str
    metrics: Metrics
    packed: bytes

    @property
    def timetable(self) -> Timetable:
        return Timetable.unpack(self.packed)


@dataclass(frozen=True)
class Choice:
    alternatives: list[Alternative]
    keep: Alternative
    recommended: str
    warnings: Sequence[str] = ()


def frozen_until(shop: Shop, request: SolveRequest) -> int:
    """Until then every alternative follows the current schedule, while people choose."""
    if request.decision_time is None:
        return shop.clock + shop.decision_time
    return shop.clock + shop.units.seconds(request.decision_time, "/solve/decision_time", "decision_time")


def tolerance_of(shop: Shop, request: SolveRequest) -> int | None:
    tolerance = shop.units.seconds(request.tolerance, "/solve/tolerance", "tolerance")
    return tolerance if request.stability == "start" else None


def stop_rule(request: SolveRequest, spent: float) -> solver.Stop:
    """The seconds `spent` on preparing come out of the time limit, up to half of it."""
    iterations = request.iterations
    if iterations is None and request.algorithm == "djaya-paper":
        iterations = PAPER_ITERATIONS
    if iterations is None:
        limit = request.time_limit or DEFAULT_TIME_LIMIT
        return solver.MaxRuntime(max(limit - spent, limit / 2))
    return solver.FirstOf(solver.MaxIterations(iterations), solver.MaxRuntime(request.time_limit or limits.TIME_LIMIT))


class Rescheduling:
    """One run's question: the shop at its clock, with a request."""

    def __init__(self, shop: Shop, request: SolveRequest) -> None:
        self.began = time.monotonic()
        self.request, self.tolerance = request, tolerance_of(shop, request)
        self.by_sequence = request.stability == "sequence"
        self.unfit: set[Operation] = set()
        self._prepare(shop)

    def _prepare(self, shop: Shop) -> None:
        situation, until = Situation(shop, self.unfit), frozen_until(shop, self.request)
        self.translation = Translation(situation, until)
        self.meter = Meter(situation, self.tolerance, by_sequence=self.by_sequence)
        self.check = Check(shop, until, may_lack=situation.blocked)  # it reads the shop for itself: a second opinion

    def solve(self, options: solver.Options, cancelled: Event | None = None) -> Choice:
        request = self.request
        objective = solver.Objective[request.objective.upper()]
        options = replace(options, algorithm=solver.Algorithm(request.algorithm), max_plans=request.max_alternatives)
        horizon = min(self.translation.first_horizon(), limits.HORIZON)
        while True:
            try:
                problem = self.translation.problem(horizon, self.tolerance, by_sequence=self.by_sequence)
                stop = solver.FirstOf(
                    stop_rule(request, time.monotonic() - self.began), solver.Cancelled(cancelled or Event())
                )
                return self.choice(solver.solve(problem, objective, stop, request.seed, options))
            except solver.HorizonTooShortError as error:
                if horizon == limits.HORIZON:
                    self._set_aside(self.translation.operations_numbered(error.operations))
                horizon = min(4 * horizon, limits.HORIZON)

    def _set_aside(self, operations: list[Operation]) -> None:
        """Each would fit alone, but not beside the other work. They are listed as blocked, and the rest is planned."""
        unfit = {operation for operation in operations if not operation.placement}
        if not unfit:
            raise InvalidError("the work does not fit the machines' hours within the horizon limit")
        self.unfit |= unfit
        self._prepare(self.translation.shop)

    def choice(self, found: solver.ParetoSet) -> Choice:
        """Checks and measures every plan afresh; the front is what these figures, not the solver's, make it."""
        front = solver.non_dominated(map(self._alternative, found.plans), self._point)
        keep = replace(self._alternative(found.keep), id=KEEP)
        warnings = [*self._blocked_orders(), *self._ignored_due_dates(front), *self._lack_of_time(found, front, keep)]
        return Choice(front, keep, self._recommended(front, keep).id, warnings)

    def _point(self, alternative: Alternative) -> tuple[int, float]:
        return alternative.metrics["moved_operations"], alternative.metrics[self.request.objective]

    def _lateness(self, alternative: Alternative) -> float:
        objective = self.request.objective
        return alternative.metrics[objective if objective in FOR_DUE_DATES else "weighted_tardiness"]

    def _recommended(self, front: list[Alternative], keep: Alternative) -> Alternative:
        """The knee. By sequence, of those that are no later than `keep`; if there are none, the least late."""
        acceptable = [one for one in front if not self.by_sequence or self._lateness(one) <= self._lateness(keep)]
        if not acceptable:
            return min(front, key=self._lateness)
        return acceptable[solver.knee([self._point(one) for one in acceptable])]

    def _lack_of_time(self, found: solver.ParetoSet, front: list[Alternative], keep: Alternative) -> list[str]:
        """A planner would otherwise take it that nothing better than `keep` exists."""
        has_searched = found.iterations > 0 or found.proven_optimal or self.request.iterations == 0
        if has_searched or any(one.packed != keep.packed for one in front):
            return []
        return ["the time was up before the search had found anything, so only `keep` is offered; run it again"]

    def _blocked_orders(self) -> list[str]:
        stuck = {operation.job for operation in self.translation.blocked}
        names = [name for name, job in self.translation.shop.jobs.items() if name in stuck and not job.hold]
        return [f"blocked until a machine is up or open again: {listed('job', names)}"] if names else []

    def _ignored_due_dates(self, front: list[Alternative]) -> list[str]:
        objective = self.request.objective
        if objective in FOR_DUE_DATES or np.isinf(self.meter.due).all():
            return []
        late = [self.meter.count_late(one.timetable) for one in front]
        if not max(late):
            return []
        count = f"{min(late)} to {max(late)}" if min(late) < max(late) else str(max(late))
        fact = f"{count} order ends late" if count == "1" else f"{count} orders end late"
        return [f"the objective {objective} ignores due dates, and {fact}; weighted_tardiness plans for them"]

    def _alternative(self, plan: solver.Plan) -> Alternative:
        table = self.translation.timetable(plan)
        metrics, packed = self.meter.measure(table, self.check.require(table)), table.pack()
        return Alternative(hashlib.sha256(packed).hexdigest()[:12], metrics, packed)
