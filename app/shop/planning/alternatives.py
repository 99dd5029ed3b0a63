"""Solves a shop at a time, and turns the result into checked alternatives."""

import hashlib
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from threading import Event
from typing import NamedTuple

import numpy as np

import solver
from app.messages.message import Message
from app.messages.warnings import Warn
from app.shop.model import limits
from app.shop.model.routings.longest_waits import broken_waits, longest_waits
from app.shop.model.routings.switching import Switches, with_switches
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.planning.basis import Basis, protects_dates
from app.shop.planning.forecast.outlook import Forecast, Outlook
from app.shop.planning.giving_way import after_giving_way
from app.shop.planning.just_in_time.backward import Backward
from app.shop.planning.routing_choices import RoutingChoices, ways_around_blockages
from app.shop.planning.terms import (
    LONGEST_HOLD,
    counting_of,
    edit_cost_of,
    objective_of,
    only_asks_for_a_date,
    priced_moves,
    seconds_allowed,
    stop_rule,
)
from app.shop.requests.bodies import FOR_DUE_DATES, RunTerms
from app.shop.timing.check.materials import material_faults
from app.shop.timing.check.schedule import InfeasibleError
from app.shop.timing.edits import Notice
from app.shop.timing.metrics import DECIMALS, Abandoned, Metrics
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
    switches: Switches = field(default_factory=dict)

    def shop_from(self, planned_for: Shop) -> Shop:
        """Returns the shop that its timetable is for: the one that the run saw, but on its own routings."""
        return with_switches(planned_for, self.switches)

    @property
    def timetable(self) -> Timetable:
        return Timetable.unpack(self.packed)

    @property
    def safe_ends(self) -> dict[str, int]:
        """Those of its new orders, if they are known."""
        return {job: outlook.safe_end for job, outlook in self.prospects.new_jobs.items()} if self.prospects else {}


def alternative_of(table: Timetable, metrics: Metrics, switches: Switches | None = None) -> Alternative:
    packed = table.pack()
    digest = hashlib.sha256(packed + (repr(sorted(switches.items())).encode() if switches else b""))
    return Alternative(digest.hexdigest()[:12], metrics, packed, switches=switches or {})


@dataclass(frozen=True)
class Choice:
    alternatives: list[Alternative]
    keep: Alternative
    recommended: str
    warnings: Sequence[Message] = ()


class Proposal(NamedTuple):
    """A plan of the search, which has yet to be checked and measured."""

    switches: Switches
    basis: Basis
    table: Timetable

    @property
    def broken_waits(self) -> int:
        return self.basis.wait_check.count_broken(self.table)

    @property
    def has_its_materials(self) -> bool:
        """On other routings, less may be bought than the search has counted on."""
        shop = self.basis.shop
        return not shop.materials or not any(material_faults(shop, self.table.place_of(shop)))


class Rescheduling:
    """One run's question: the shop at its clock, with a request."""

    def __init__(
        self, shop: Shop, request: RunTerms, experience: Experience | None = None, *, as_it_is: bool = False
    ) -> None:
        """The shop that a run sees lacks the finished orders, so `experience` is best learned from the whole one.

        Unless the shop is to be taken `as_it_is`, blocked orders first get another routing, or another's materials.
        """
        self.began = time.monotonic()
        self.request = request
        self.experience = experience or learn(shop, request.variation)
        self.counting = counting_of(shop, request)
        self.is_for_delivery = request.objective == "delivery"
        self.is_calm_quote = only_asks_for_a_date(shop)
        self.is_just_in_time = request.timing == "just_in_time"
        self.unfit: set[Operation] = set()
        self._threads = 1
        self._shop = shop
        self._keep: Alternative | None = None  # If the shop was changed first, the search knows another `keep`.
        self._first_switches = {} if as_it_is else ways_around_blockages(shop, request)
        shop = with_switches(shop, self._first_switches)
        self._prepare(shop if as_it_is or protects_dates(shop) else after_giving_way(shop, request))

    def _prepare(self, shop: Shop) -> None:
        self.basis = Basis(shop, self.request, self.experience, self.unfit)
        self._choices = RoutingChoices(self.basis)
        self._bases: dict[frozenset[tuple[str, str]], Basis] = {frozenset(): self.basis}  # By their switches.
        self.translation = self._choices.translation

    def solve(self, options: solver.Options, cancelled: Event | None = None) -> Choice:
        request = self.request
        self._threads = options.threads
        if self.basis.shop is not self._shop:
            no_search = request.model_copy(update={"iterations": 0})
            unchanged = Rescheduling(self._shop, no_search, self.experience, as_it_is=True)
            self._keep = unchanged.solve(solver.Options(threads=options.threads)).keep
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
                return self._choice(found, self._final_proposals(found, cancelled), is_final=True)
            except solver.HorizonTooShortError as error:
                if horizon == limits.HORIZON:  # That work is listed as blocked, and the rest is planned.
                    self.unfit |= self.translation.without_room(error)
                    self._prepare(self.basis.shop)
                horizon = min(4 * horizon, limits.HORIZON)

    @property
    def _is_rehearsed(self) -> bool:
        return self.is_for_delivery or bool(self._shop.quoted_jobs)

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
        return self._choice(found, list(map(self._proposal, self._candidates(found))), is_final=False)

    def _candidates(self, found: solver.ParetoSet) -> list[solver.Plan]:
        """Just in time, `keep` with all its work put off is an alternative of its own."""
        return [*found.plans, found.prompt_keep] if self.is_just_in_time else found.plans

    def _proposal(self, plan: solver.Plan) -> Proposal:
        own, table = self._choices.read(plan)
        key = frozenset(own.items())
        if key not in self._bases:
            shop = with_switches(self.basis.shop, own)
            self._bases[key] = Basis(shop, self.request, self.experience, self.unfit, self.basis)
        switches = {**self._first_switches, **own}
        switches = {job: name for job, name in switches.items() if name != self._shop.jobs[job].routing}
        return Proposal(switches, self._bases[key], table)

    def _final_proposals(self, found: solver.ParetoSet, cancelled: Event) -> list[Proposal]:
        """Planning backward takes each order's routing as given."""
        plans = self._candidates(found)
        if self.is_just_in_time and not self._choices.are_there_any:
            backward = Backward(self.basis.just_in_time, self.translation, self.request, self.basis.measure)
            return [
                Proposal(self._first_switches, self.basis, table) for table in backward.timetables(plans, cancelled)
            ]
        return list(map(self._proposal, plans))

    def _choice(self, found: solver.ParetoSet, proposals: list[Proposal], *, is_final: bool) -> Choice:
        """Checks and measures every plan afresh; the front is what these figures, not the solver's, make it."""
        kept = self._proposal(found.keep)
        lost_waits = kept.basis.wait_check.broken_steps(kept.table)
        proposals = [
            proposal for proposal in proposals if proposal.basis is self.basis or proposal.has_its_materials
        ] or [kept]
        if self.is_just_in_time:
            proposals = [one._replace(table=one.basis.just_in_time.put_off(one.table)) for one in proposals]
            kept = kept._replace(table=kept.basis.just_in_time.put_off(kept.table, only_new_work=True))
        proposals = _keeping_most_waits(proposals, lost_waits)
        measured = [(self._alternative(proposal), proposal) for proposal in (*proposals, kept)]
        bases = {alternative.id: proposal.basis for alternative, proposal in measured}
        *front, keep = (alternative for alternative, _ in measured)
        front = solver.non_dominated(front, self._point)
        if is_final and self.is_for_delivery:
            *front, keep = self._rehearsed([*front, keep], bases)
            # `keep` is an alternative too, unless its work starts sooner or later than was asked for.
            may_join = not self.is_just_in_time and found.prompt_keep is found.keep
            may_join &= kept.broken_waits <= proposals[0].broken_waits
            front = solver.non_dominated([*front, keep] if may_join else front, self._point)
        if self.is_calm_quote and all(one.metrics["edited_operations"] for one in front):
            front = [keep, *front]
        if is_final and self._is_rehearsed and not self.is_for_delivery:
            *front, keep = self._rehearsed([*front, keep], bases)
        keep = replace(keep, id=KEEP)
        warnings = [*self._blocked_orders(), *self._lack_of_time(found, front, keep), *_waits_broken_in(proposals[0])]
        return Choice(front, self._keep or keep, self._recommended(front, keep).id, warnings)

    def _rehearsed(self, alternatives: list[Alternative], bases: Mapping[str, Basis]) -> list[Alternative]:
        """Plays each in the same futures, which gives its prospects and corrects its metric `delivery`.

        The search finds gains that exist only on paper, as where a machine waits for a part and the floor will not.
        So each is charged for what it loses in the futures, beyond the one that loses least.
        """
        shop = self.basis.shop
        costs = self.basis.meter.costs
        samples = {bases[one.id]: one.timetable for one in alternatives}
        forecasts = {
            basis: Forecast(basis.situation, self.experience, costs, len(alternatives), self._threads)
            for basis in samples
        }
        if limit := seconds_allowed(self.request):
            deadline = max(self.began + limit, time.monotonic() + self._seconds_to_play)
            for basis, forecast in forecasts.items():
                forecast.fit_in_before(deadline, samples[basis])
        rehearsals = [forecasts[bases[one.id]].of(one.timetable) for one in alternatives]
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
        price = edit_cost_of(self.basis.shop, self.request, self.basis.meter.costs.typical_step)
        if price is not None:
            totals = [one.metrics[self.request.objective] + price * priced_moves(one.metrics) for one in front]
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
        situation = self.basis.situation
        if not situation.blocked:
            return []
        rationing = situation.availability.rationing(self.unfit)
        stuck = {operation.job for operation in rationing.stuck}
        names = [name for name, job in situation.shop.jobs.items() if name in stuck and not job.hold]
        return [*([Warn.BLOCKED(jobs=names)] if names else []), *rationing.warnings_of(situation.operations)]

    def _alternative(self, proposal: Proposal) -> Alternative:
        metrics = proposal.basis.measure(proposal.table, self._abandoned_by(proposal.switches))
        return alternative_of(proposal.table, metrics, proposal.switches)

    def _abandoned_by(self, switches: Switches) -> Abandoned:
        steps = [step for job in switches for step in self._shop.jobs[job].operations if step.placement]
        if not steps or self.counting.notice is None:
            return Abandoned(len(steps), len(steps))
        return Abandoned(len(steps), len(self._near_steps.intersection(steps)))

    @cached_property
    def _near_steps(self) -> set[Operation]:
        return Notice(Situation(self._shop), self.counting.notice or 0).near_steps


def _keeping_most_waits(proposals: list[Proposal], lost: set[Operation]) -> list[Proposal]:
    """No saving in moves or in time is worth a longest wait that could be kept. `keep` has `lost` some already."""
    for _, basis, table in proposals:
        for _, fault in basis.wait_check.faults(table, excused=lost | basis.frozen):
            raise InfeasibleError(f"an infeasible schedule was withheld: {fault}")
    fewest = min(proposal.broken_waits for proposal in proposals)
    return [proposal for proposal in proposals if proposal.broken_waits == fewest]


def _waits_broken_in(proposal: Proposal) -> list[Message]:
    """Of those whose later step is still to begin."""
    _, basis, table = proposal
    waits = [wait for wait in longest_waits(basis.shop) if wait.later not in basis.situation.begun]
    broken = broken_waits(waits, table.place_of(basis.shop)) if waits else []
    return [Warn.WAITS_BROKEN(jobs=list(dict.fromkeys(step.job for step in broken)))] if broken else []


def _prospects(shop: Shop, outlooks: Mapping[str, Outlook]) -> Prospects:
    late = sum(1 - one.on_time_chance for one in outlooks.values() if one.on_time_chance is not None)
    return Prospects({job: one for job, one in outlooks.items() if shop.jobs[job].pending}, round(late, 2))
