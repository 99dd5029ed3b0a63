"""Plays what a free machine could take in many futures, which the dispatching rule runs from then on.

All the candidates meet the same futures. Luck still decides much, so the rule's own choice stands unless another is
surely better. The futures are counted and not timed, so the same shop always gets the same answer.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

import solver
from app.shop.model.work import Job
from app.shop.planning.forecast.instructions import NOBODY, dues_for_the_rule
from app.shop.planning.forecast.remainder import Remainder
from app.shop.planning.forecast.scenarios import Draw, Scenarios
from app.shop.planning.take_next.candidates import Candidate, Candidates
from app.shop.timing.metrics import job_ends
from app.shop.timing.retire import as_planned
from app.shop.timing.risk.costs import Costs
from app.shop.timing.risk.experience import learn
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import Column

# These were chosen on simulated months: see docs/benchmarks.md. The last two are in standard errors.
LEAST_CONTENDERS, MOST_CONTENDERS = 2, 4
REACH = 8  # In typical steps. An order that is neither due nor worked on until then is left out.
SURELY_BETTER = 1.5
HOPELESS = 1.0  # A contender that is so far behind is played no further.

MOST_STEPS = 1000  # Of the orders within reach, those that come first.
STEPS_TO_PLAY = 90_000  # Over all futures and contenders. It is exceeded only for the first round.
FIRST_ROUND, MOST_FUTURES = 16, 128  # Each further round doubles the futures.


@dataclass(eq=False)
class Contender:
    """The tables have a row for each of the shop's orders, and a column for each future that was played."""

    candidate: Candidate | None  # With None, the machine leaves all these steps to their own machines.
    instructions: solver.Instructions
    ends: Column
    costs: Column

    def lead_over(self, other: "Contender") -> tuple[float, float]:
        """Returns how much less it costs on average, and the standard error of that."""
        count = min(self.costs.shape[1], other.costs.shape[1])
        savings = (other.costs[:, :count] - self.costs[:, :count]).sum(axis=0)
        return float(savings.mean()), float(savings.std() / count**0.5)


class Verdict(NamedTuple):
    best: Contender
    usual: Contender
    gain: float  # Over the usual one, in weighted seconds.


class LookAhead:
    def __init__(self, candidates: Candidates) -> None:
        self._candidates = candidates.all
        experience = learn(candidates.shop, candidates.request.variation)
        self._situation = situation = Situation(as_planned(candidates.shop))
        self._machine = situation.number[candidates.machine]
        self.shop = situation.shop
        self.costs = Costs(situation, experience)
        remainder = Remainder(situation, self._far_orders(), candidates.station.assumed_running)
        self._scenarios = scenarios = Scenarios(remainder, experience)
        self._plays = STEPS_TO_PLAY // scenarios.effort
        self._future_count = min(max(self._plays // 2, FIRST_ROUND), MOST_FUTURES)
        self._futures = Draw(scenarios, self._future_count, self.costs.open_time).futures
        self._number = {step: number for number, step in enumerate(scenarios.operations)}
        self._by_the_rule = self._instructions()
        self._is_whole = job_ends(self.shop, situation.current) >= 0

    def verdict(self, usual: Candidate | None) -> Verdict:
        """The `usual` one is what would be taken with no look ahead."""
        by_rule, *others = self._in_order_of_the_rule()
        distinct = list(dict.fromkeys([by_rule, usual, *others]))
        affordable = min(max(self._plays // FIRST_ROUND, LEAST_CONTENDERS), MOST_CONTENDERS)
        contenders = [self._contender(one) for one in distinct[:affordable]]
        incumbent = contenders[0]
        challengers = self._race(incumbent, contenders[1:])
        sure_leads = [_lead_at_least(one, incumbent, SURELY_BETTER) for one in challengers]
        best = challengers[int(np.argmax(sure_leads))] if max(sure_leads, default=0) > 0 else incumbent
        as_usual = next(one for one in contenders if one.candidate is usual)
        return Verdict(best, as_usual, 0 if best is as_usual else best.lead_over(as_usual)[0])

    def _race(self, incumbent: Contender, challengers: list[Contender]) -> list[Contender]:
        """Plays them round by round, and returns the challengers that are still in it.

        One that is level stays in, as an order may be late in only a few of the futures.
        """
        played = plays = 0
        while challengers and played < self._future_count and (not played or plays < self._plays):
            until = min(max(2 * played, FIRST_ROUND), self._future_count)
            for contender in (incumbent, *challengers):
                self._play(contender, slice(played, until))
                plays += until - played
            played = until
            challengers = [one for one in challengers if _lead_at_least(one, incumbent, -HOPELESS) >= 0]
        return challengers

    def _far_orders(self) -> set[str]:
        shop = self.shop
        reach = shop.clock + int(self.costs.open_time.time_after(np.array(REACH * self.costs.typical_step)))
        in_question = {step.job for one in self._candidates for step in one.load}

        def matters_from(job: Job) -> int:
            starts = [step.placement.start for step in job.operations if step.placement]
            return 0 if job.id in in_question else min([*starts, job.due or reach], default=reach)

        far = set()
        room = MOST_STEPS
        for job in sorted(shop.jobs.values(), key=matters_from):
            room -= len(job.operations) * (not shop.has_finished(job))
            if job.id not in in_question and (room < 0 or matters_from(job) >= reach):
                far.add(job.id)
        return far

    def _instructions(self) -> solver.Instructions:
        """Any machine takes any step, and an oven whatever is there. Only a pinned start is waited for."""
        scenarios = self._scenarios
        current = self._situation.current
        planned = current.of_rows(scenarios.remainder.rows)
        starts = planned.start - self.shop.clock
        return solver.Instructions(
            machine=planned.machine,
            priority=scenarios.is_running * solver.FIRST,
            not_before=starts * [step.has_pinned_start for step in scenarios.operations],
            next_on_list=np.full(len(starts), NOBODY),
            help_delay=np.zeros(len(starts), np.int64),
            leader=np.where(scenarios.is_running, planned.leaders(self.shop), NOBODY),
            turn_for_materials=np.where(planned.placed, starts, solver.NEVER),
            takeover=solver.Takeover(0, dues_for_the_rule(scenarios, current)),
        )

    def _in_order_of_the_rule(self) -> list[Candidate]:
        numbers = [self._number[one.step] for one in self._candidates]
        ranks = self._futures.ranks(self._by_the_rule, numbers, self._machine)
        return [self._candidates[index] for index in np.argsort(ranks, kind="stable")]

    def _contender(self, candidate: Candidate | None) -> Contender:
        instructions = self._taking(candidate) if candidate else self._taking_nothing()
        nothing_yet = np.zeros((len(self.shop.jobs), 0))
        return Contender(candidate, instructions, nothing_yet, nothing_yet)

    def _taking(self, candidate: Candidate) -> solver.Instructions:
        usual = self._by_the_rule
        is_taken = np.arange(len(usual.machine)) == self._number[candidate.step]
        return usual._replace(
            machine=np.where(is_taken, self._machine, usual.machine),
            priority=np.where(is_taken, solver.FIRST, usual.priority),
            help_delay=np.where(is_taken, NOBODY, usual.help_delay),
        )

    def _taking_nothing(self) -> solver.Instructions:
        help_delays = self._by_the_rule.help_delay.copy()
        help_delays[[self._number[one.step] for one in self._candidates]] = NOBODY
        return self._by_the_rule._replace(help_delay=help_delays)

    def _play(self, contender: Contender, futures: slice) -> None:
        played = self._futures.ends(contender.instructions, futures)
        ends = np.zeros((len(self.shop.jobs), len(played)), np.int64)
        ends[self._scenarios.job_rows] = self.shop.clock + played.T
        contender.ends = np.hstack([contender.ends, ends])
        contender.costs = np.hstack([contender.costs, self.costs.of_true_ends(ends) * self._is_whole[:, None]])


def _lead_at_least(challenger: Contender, incumbent: Contender, standard_errors: float) -> float:
    lead, standard_error = challenger.lead_over(incumbent)
    return lead - standard_errors * standard_error
