"""Solves a shop at a time, and turns the result into checked alternatives."""

import hashlib
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from threading import Event
from typing import NamedTuple

import numpy as np

import solver
from app.messages.message import Message
from app.messages.warnings import Warn
from app.shop.model import limits
from app.shop.model.routings.longest_waits import broken_waits, longest_waits
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.planning.forecast.outlook import Forecast, Outlook
from app.shop.planning.forecast.running import Running
from app.shop.planning.frozen import left_alone
from app.shop.planning.giving_way import after_giving_way
from app.shop.planning.just_in_time.backward import Backward
from app.shop.planning.just_in_time.deadlines import JustInTime
from app.shop.planning.terms import (
    LONGEST_HOLD,
    counting_of,
    edit_cost_of,
    frozen_until,
    objective_of,
    only_asks_for_a_date,
    seconds_allowed,
    stop_rule,
)
from app.shop.planning.translate import Translation
from app.shop.requests.bodies import FOR_DUE_DATES, RunTerms
from app.shop.timing.check.longest_waits import LongestWaitCheck
from app.shop.timing.check.schedule import Check, InfeasibleError
from app.shop.timing.metrics import DECIMALS, Meter, Metrics
from app.shop.timing.retire import is_on_time
from app.shop.timing.risk.experience import Experience, learn
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import Timetable

KEEP = "keep"
REHEARSAL_SHARE = 0.15  # Of the time limit: what a timed run keeps for playing futures.
LONGEST_REHEARSAL = 0.5  # Seconds. That is enough for all the futures of most shops.
TRUST_IN_REHEARSAL = 0.65  # The rest goes to the formula, which has no luck in it. It was chosen on simulated months.


class Prospects(NamedTuple):
    new_jobs: Mapping[str, Outlook]
    expected_late_orders: float


@dataclass(frozen=True)
class Alternative:
    """The id follows from the schedule, so one seen while a run is going never comes to mean another."""

    id: str
    metrics: Metrics
    packed: bytes
    prospects: Prospects | None = None  # Under `delivery` or for a quote, once the run has ended.

    @property
    def timetable(self) -> Timetable:
        return Timetable.unpack(self.packed)

    @property
    def safe_ends(self) -> dict[str, int]:
        """Those of its new orders, if they are known."""
        return {job: outlook.safe_end for job, outlook in self.prospects.new_jobs.items()} if self.prospects else {}


@dataclass(frozen=True)
class Choice:
    alternatives: list[Alternative]
    keep: Alternative
    recommended: str
    warnings: Sequence[Message] = ()


class Rescheduling:
    """One run's question: the shop at its clock, with a request."""

    def __init__(
        self, shop: Shop, request: RunTerms, experience: Experience | None = None, *, may_give_way: bool = True
    ) -> None:
        """The shop that a run sees lacks the finished orders, so `experience` is best learned from the whole one."""
        self.began = time.monotonic()
        self.request = request
        self.experience = experience or learn(shop, request.variation)
        self.counting = counting_of(shop, request)
        self.is_for_delivery = request.objective == "delivery"
        self.is_calm_quote = only_asks_for_a_date(shop)
        self.protects_dates = shop.protects_dates or self.is_calm_quote
        self.unfit: set[Operation] = set()
        self._threads = 1
        self._shop = shop
        self._keep: Alternative | None = None  # If work gives way, the search knows another `keep` than the planner.
        self._prepare(after_giving_way(shop, request) if may_give_way and not self.protects_dates else shop)

    def _prepare(self, shop: Shop) -> None:
        situation = Situation(shop, self.unfit)
        until = frozen_until(shop, self.request)
        frozen = left_alone(situation, self.request)
        self.meter = Meter(situation, self.experience, self.counting)
        self.translation = Translation(situation, until, frozen, self.meter.notice, self._expected_ends(situation))
        if self.is_for_delivery:
            self.translation.give_curves(*self.meter.costs.curves())
        if self.protects_dates:
            self.translation.protect({name for name, job in shop.jobs.items() if is_on_time(job)})
        self.check = Check(shop, until, may_lack=situation.blocked)  # it reads the shop for itself: a second opinion
        self._wait_check = LongestWaitCheck(shop)
        is_just_in_time = self.request.timing == "just_in_time"
        self.just_in_time = (
            JustInTime(self.meter, self.request.objective, self.translation) if is_just_in_time else None
        )

    def _expected_ends(self, situation: Situation) -> dict[Operation, int]:
        """A plan that counts on overdue work to end at once would leave an urgent order waiting for it.

        Where starts are pinned or count as moves, or dates are protected, the current ones must stay possible, though.
        """
        holds_starts = self.counting.tolerance is not None or any(one.has_pinned_start for one in situation.operations)
        if holds_starts or self.protects_dates or not self.is_for_delivery:
            return {}
        return Running(situation).expected_ends(self.experience)

    def solve(self, options: solver.Options, cancelled: Event | None = None) -> Choice:
        request = self.request
        self._threads = options.threads
        if self.translation.shop is not self._shop:
            no_search = request.model_copy(update={"iterations": 0})
            as_it_is = Rescheduling(self._shop, no_search, self.experience, may_give_way=False)
            self._keep = as_it_is.solve(solver.Options(threads=options.threads)).keep
        objective = objective_of(request)
        options = replace(options, algorithm=solver.Algorithm(request.algorithm), max_plans=request.max_alternatives)
        options = replace(options, longest_hold=LONGEST_HOLD)
        if self.is_for_delivery:  # Settling holds early work back, and so would spend the slack that keeps dates.
            options = replace(options, settle=False)
        counting = self.counting
        cancelled = cancelled or Event()
        horizon = min(self.translation.first_horizon(), limits.HORIZON)
        while True:
            try:
                problem = self.translation.problem(horizon, counting.tolerance, by_sequence=counting.by_sequence)
                limit = stop_rule(request, self._seconds_beside_the_search())
                stop = solver.FirstOf(limit, solver.Cancelled(cancelled))
                found = solver.solve(problem, objective, stop, request.seed, options)
                return self._choice(found, self._final_tables(found, cancelled), is_final=True)
            except solver.HorizonTooShortError as error:
                if horizon == limits.HORIZON:  # That work is listed as blocked, and the rest is planned.
                    self.unfit |= self.translation.without_room(error)
                    self._prepare(self.translation.shop)
                horizon = min(4 * horizon, limits.HORIZON)

    @property
    def _is_rehearsed(self) -> bool:
        return self.is_for_delivery or bool(self.translation.shop.quoted_jobs)

    def _seconds_beside_the_search(self) -> float:
        """A rehearsal takes about as long to prepare as the search has."""
        preparation = time.monotonic() - self.began
        if not self._is_rehearsed:
            return preparation
        return 2 * preparation + self._seconds_to_play

    @property
    def _seconds_to_play(self) -> float:
        return min(REHEARSAL_SHARE * (seconds_allowed(self.request) or 0), LONGEST_REHEARSAL)

    def preview(self, found: solver.ParetoSet) -> Choice:
        """Returns the choice so far, without the steps that take long."""
        return self._choice(found, list(map(self.translation.timetable, self._candidates(found))), is_final=False)

    def _candidates(self, found: solver.ParetoSet) -> list[solver.Plan]:
        """Just in time, `keep` with all its work put off is an alternative of its own."""
        return [*found.plans, found.prompt_keep] if self.just_in_time else found.plans

    def _final_tables(self, found: solver.ParetoSet, cancelled: Event) -> list[Timetable]:
        plans = self._candidates(found)
        if self.just_in_time:
            backward = Backward(self.just_in_time, self.translation, self.request, self._measure)
            return backward.timetables(plans, cancelled)
        return list(map(self.translation.timetable, plans))

    def _choice(self, found: solver.ParetoSet, tables: list[Timetable], *, is_final: bool) -> Choice:
        """Checks and measures every plan afresh; the front is what these figures, not the solver's, make it."""
        keep_table = self.translation.timetable(found.keep)
        if self.just_in_time:
            tables = [self.just_in_time.put_off(table) for table in tables]
            keep_table = self.just_in_time.put_off(keep_table, only_new_work=True)
        tables = self._keeping_most_waits(tables, keep_table)
        front = solver.non_dominated(map(self._alternative, tables), self._point)
        keep = self._alternative(keep_table)
        if is_final and self.is_for_delivery:
            *front, keep = self._rehearsed([*front, keep])
            # `keep` is an alternative too, unless its work starts sooner or later than was asked for.
            may_join = not self.just_in_time and found.prompt_keep is found.keep
            may_join &= self._wait_check.count_broken(keep_table) <= self._wait_check.count_broken(tables[0])
            front = solver.non_dominated([*front, keep] if may_join else front, self._point)
        if self.is_calm_quote and all(one.metrics["edited_operations"] for one in front):
            front = [keep, *front]
        if is_final and self._is_rehearsed and not self.is_for_delivery:
            *front, keep = self._rehearsed([*front, keep])
        keep = replace(keep, id=KEEP)
        warnings = [*self._blocked_orders(), *self._lack_of_time(found, front, keep), *self._broken_waits(tables[0])]
        return Choice(front, self._keep or keep, self._recommended(front, keep).id, warnings)

    def _keeping_most_waits(self, tables: list[Timetable], keep: Timetable) -> list[Timetable]:
        """No saving in moves or in time is worth a longest wait that could be kept."""
        for table in tables:
            for _, fault in self._wait_check.faults_beyond(table, keep, self.check.frozen):
                raise InfeasibleError(f"an infeasible schedule was withheld: {fault}")
        counts = list(map(self._wait_check.count_broken, tables))
        return [table for table, count in zip(tables, counts, strict=True) if count == min(counts)]

    def _broken_waits(self, table: Timetable) -> list[Message]:
        """Of those whose later step is still to begin."""
        shop = self.translation.shop
        waits = [wait for wait in longest_waits(shop) if wait.later not in self.translation.situation.begun]
        broken = broken_waits(waits, table.place_of(shop)) if waits else []
        return [Warn.WAITS_BROKEN(jobs=list(dict.fromkeys(step.job for step in broken)))] if broken else []

    def _rehearsed(self, alternatives: list[Alternative]) -> list[Alternative]:
        """Plays each in the same futures, which gives its prospects and corrects its metric `delivery`.

        The search finds gains that exist only on paper, as where a machine waits for a part and the floor will not.
        So each is charged for what it loses in the futures, beyond the one that loses least.
        """
        shop = self.translation.shop
        forecast = Forecast(
            self.translation.situation, self.experience, self.meter.costs, len(alternatives), self._threads
        )
        if limit := seconds_allowed(self.request):
            deadline = max(self.began + limit, time.monotonic() + self._seconds_to_play)
            forecast.fit_in_before(deadline, alternatives[-1].timetable)
        rehearsals = [forecast.of(alternative.timetable) for alternative in alternatives]
        on_paper = np.array([alternative.metrics["delivery"] for alternative in alternatives])
        losses = np.array([shop.units.amount(rehearsal.cost) for rehearsal in rehearsals]) - on_paper
        corrected = (on_paper + TRUST_IN_REHEARSAL * (losses - losses.min())).round(DECIMALS).tolist()
        return [
            replace(one, metrics=one.metrics | {"delivery": value}, prospects=_prospects(shop, rehearsal.outlooks))
            for one, rehearsal, value in zip(alternatives, rehearsals, corrected, strict=True)
        ]

    def _point(self, alternative: Alternative) -> tuple[int, float]:
        return alternative.metrics["moved_operations"], alternative.metrics[self.request.objective]

    def _lateness(self, alternative: Alternative) -> float:
        objective = self.request.objective
        return alternative.metrics[objective if objective in FOR_DUE_DATES else "weighted_tardiness"]

    def _recommended(self, front: list[Alternative], keep: Alternative) -> Alternative:
        """Returns the best at the price of an edit, if there is one, and otherwise the knee.

        By sequence, that is the knee of those that are no later than `keep`; if there are none, the least late.
        An order with no due date needs no edit, so its quote makes none.
        """
        if self.is_calm_quote:
            return min(front, key=lambda one: one.metrics["edited_operations"])
        price = edit_cost_of(self.translation.shop, self.request, self.meter.costs.typical_step)
        if price is not None:
            totals = [value + price * moves for moves, value in map(self._point, front)]
            return front[totals.index(min(totals))]
        acceptable = [
            one for one in front if not self.counting.by_sequence or self._lateness(one) <= self._lateness(keep)
        ]
        if not acceptable:
            return min(front, key=self._lateness)
        return acceptable[solver.knee([self._point(one) for one in acceptable])]

    def _lack_of_time(self, found: solver.ParetoSet, front: list[Alternative], keep: Alternative) -> list[Message]:
        """A planner would otherwise take it that nothing better than `keep` exists."""
        has_searched = found.iterations > 0 or found.proven_optimal or self.request.iterations == 0
        if has_searched or any(one.packed != keep.packed for one in front):
            return []
        return [Warn.NO_TIME_TO_SEARCH()]

    def _blocked_orders(self) -> list[Message]:
        situation = self.translation.situation
        if not situation.blocked:
            return []
        rationing = situation.availability.rationing(self.unfit)
        stuck = {operation.job for operation in rationing.stuck}
        names = [name for name, job in situation.shop.jobs.items() if name in stuck and not job.hold]
        return [*([Warn.BLOCKED(jobs=names)] if names else []), *rationing.warnings_of(situation.operations)]

    def _alternative(self, table: Timetable) -> Alternative:
        packed = table.pack()
        return Alternative(hashlib.sha256(packed).hexdigest()[:12], self._measure(table), packed)

    def _measure(self, table: Timetable) -> Metrics:
        return self.meter.measure(table, self.check.require(table))


def _prospects(shop: Shop, outlooks: Mapping[str, Outlook]) -> Prospects:
    late = sum(1 - one.on_time_chance for one in outlooks.values() if one.on_time_chance is not None)
    return Prospects({job: one for job, one in outlooks.items() if shop.jobs[job].pending}, round(late, 2))
