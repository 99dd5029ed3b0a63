"""Finds the least overtime that meets a goal. It opens what holds the orders up, and takes away what can be spared."""

import random
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from app.shop.remedies.chains import Chains
from app.shop.remedies.crews import Crews
from app.shop.remedies.quarters import QUARTER, Quarter, Stretch, stretches_of
from app.shop.remedies.sandbox import Goal, Sandbox, Trial

PATIENCE = 12  # The search ends after so many rounds without a gain.
LEAST_TRIALS = 10  # Within the run's limit. With fewer, it might propose nearly all the overtime that there is.
MUCH_OVERTIME = 160  # Quarters. Beyond that, other lists are worth a start of their own.
OVERSHOOT = 1.2  # Some of what is opened stays unused, so it may exceed the best by this factor.
MOST_REOPENED = 8  # Stretches, in one round.


class Offer(NamedTuple):
    quarters: frozenset[Quarter]
    trial: Trial  # It meets the goal with them.


class OvertimeSearch:
    """It starts from the lists `without` overtime and from those with `plenty`, and goes on from the better."""

    def __init__(self, sandbox: Sandbox, crews: Crews, goal: Goal, without: Trial, plenty: Offer) -> None:
        self._sandbox = sandbox
        self._crews = crews
        self._goal = goal
        self._allowed = plenty.quarters
        self._random = random.Random(sandbox.effort.request.seed)
        self._offers = [plenty]
        self._plenty = plenty
        self._current = plenty  # The next trial starts from it.
        self._without = without
        self._trials = 0
        self._too_few: list[frozenset[Quarter]] = [frozenset()]  # What has missed the goal in this round.
        self._chains = Chains(sandbox.shop)

    def offers(self) -> list[Offer]:
        """Returns every offer that met the goal, the cheapest first."""
        self._go_on_from(self._plenty)
        self._follow_the_chains(self._without)
        if len(self._best().quarters) > MUCH_OVERTIME:
            self._follow_the_chains(self._sandbox.retime(self._goal, self._plenty.trial, ()))
        self._begin_round()
        self._take_away_stretches(self._by_likely_use())
        self._trim_stretches()
        idle_rounds = 0
        while idle_rounds < PATIENCE and len(self._best().quarters) > 1 and not self._is_out_of_time():
            least = len(self._best().quarters)
            self._go_another_way()
            idle_rounds = 0 if len(self._best().quarters) < least else idle_rounds + 1
        return sorted(self._offers, key=_price)

    def _is_out_of_time(self) -> bool:
        effort = self._sandbox.effort
        return (effort.is_spent() and self._trials >= LEAST_TRIALS) or not effort.has_time()

    def _retimed(self, start: Trial, quarters: frozenset[Quarter]) -> Trial:
        self._trials += 1
        overtime = self._crews.for_any_work(stretches_of(quarters))
        return self._sandbox.retime(self._goal, start, overtime, self._random.getrandbits(32))

    def _best(self) -> Offer:
        return min(self._offers, key=_price)

    def _follow_the_chains(self, trial: Trial) -> None:
        """Goes on from a plan with no overtime, and opens the evenings that hold up a missed order until none does."""
        opened: frozenset[Quarter] = frozenset()
        closed = stretches_of(self._allowed)
        while missed := self._goal.missed_in(trial):
            more = {stretch for job in missed for stretch in self._chains.stretches_on(trial.table, job, closed)}
            closed = [stretch for stretch in closed if stretch not in more]
            opened = opened.union(*(stretch.quarters for stretch in more))
            if not more or len(opened) > OVERSHOOT * len(self._best().quarters) or self._is_out_of_time():
                return
            trial = self._retimed(trial, opened)
        self._go_on_from(Offer(opened, trial))

    def _begin_round(self) -> None:
        self._too_few = [frozenset()]
        self._go_on_from(self._best())

    def _go_another_way(self) -> None:
        """Which overtime remains depends on what is taken away first. So this opens more, and takes it in any order."""
        stretches = stretches_of(self._allowed)
        more = self._random.sample(stretches, self._random.randint(1, min(len(stretches), MOST_REOPENED)))
        self._begin_round()
        if not self._try(self._current.quarters.union(*(stretch.quarters for stretch in more))):
            return
        if self._random.random() < 1 / 2:
            self._take_away_stretches(self._shuffled())
        self._trim_stretches()

    def _by_likely_use(self) -> list[list[Quarter]]:
        """Returns the stretches, beginning with those on machines that the orders to be saved no longer need."""
        table = self._current.trial.table
        jobs = self._goal.to_save

        def likelihood(stretch: Stretch) -> int:
            is_ahead = stretch.machine in self._chains.machines_ahead(table, stretch.start, jobs)
            is_next = stretch.machine in self._chains.machines_ahead(table, stretch.start, jobs, count=1)
            return is_ahead + is_next

        return [stretch.quarters for stretch in sorted(stretches_of(self._current.quarters), key=likelihood)]

    def _shuffled(self) -> list[list[Quarter]]:
        stretches = [stretch.quarters for stretch in stretches_of(self._current.quarters)]
        return self._random.sample(stretches, len(stretches))

    def _take_away_stretches(self, stretches: Sequence[list[Quarter]]) -> None:
        """It tries each half of them at once, and halves further what cannot be spared."""
        waiting = [stretches]
        while waiting:
            whole = waiting.pop(0)
            for half in whole[: len(whole) // 2], whole[len(whole) // 2 :]:
                is_spared = self._can_spare([quarter for stretch in half for quarter in stretch])
                if not is_spared and len(half) > 1:
                    waiting.append(half)

    def _trim_stretches(self) -> None:
        for quarters in self._shuffled():
            self._trim(quarters[::-1])
            self._trim(quarters)

    def _trim(self, quarters: list[Quarter]) -> None:
        """Takes away as many of the first ones as can be spared. Mostly that is none, so one is tried first."""
        quarters = [quarter for quarter in quarters if quarter in self._current.quarters]
        spared, too_many = 0, len(quarters) + 1
        count = 1
        while spared < count < too_many:
            if self._can_spare(quarters[:count]):
                spared = count
            else:
                too_many = count
            count = (spared + too_many) // 2

    def _can_spare(self, quarters: Collection[Quarter]) -> bool:
        opened = self._current.quarters
        return opened.isdisjoint(quarters) or self._try(opened.difference(quarters))

    def _try(self, quarters: frozenset[Quarter]) -> bool:
        """Goes on from these quarters if they meet the goal, and returns whether they do."""
        if self._is_out_of_time() or any(quarters <= other for other in self._too_few):
            return False
        trial = self._retimed(self._current.trial, quarters)
        is_met = self._goal.is_met_by(trial)
        if is_met:
            self._offers.append(Offer(quarters, trial))
            self._go_on_from(self._offers[-1])
        else:
            self._too_few.append(quarters)
        return is_met

    def _go_on_from(self, offer: Offer) -> None:
        """Makes it the current offer, less the overtime in which nothing runs. Dropping that needs no trial."""
        self._current = Offer(self._used(offer), offer.trial)
        self._offers.append(self._current)

    def _used(self, offer: Offer) -> frozenset[Quarter]:
        table = offer.trial.table
        number_of = {name: number for number, name in enumerate(self._sandbox.shop.machines)}
        used: list[Quarter] = []
        for stretch in stretches_of(offer.quarters):
            is_there = table.machine == number_of[stretch.machine]
            is_there &= (table.setup_start < stretch.end) & (stretch.start < table.end)
            spans = zip(table.setup_start[is_there].tolist(), table.end[is_there].tolist(), strict=True)
            used += _within(stretch.quarters, spans)
        return frozenset(used)


def _within(quarters: Sequence[Quarter], spans: Iterable[tuple[int, int]]) -> list[Quarter]:
    return [one for begin, end in spans for one in quarters if begin < one.start + QUARTER and one.start < end]


def _price(offer: Offer) -> tuple[int, int]:
    """Of equal amounts, that in the fewest stretches is the easiest to arrange."""
    return len(offer.quarters), len(stretches_of(offer.quarters))
