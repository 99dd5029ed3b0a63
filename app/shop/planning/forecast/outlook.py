"""Plays a schedule in many futures, and tells when its orders end in them."""

import time
from typing import NamedTuple

import numpy as np

import solver
from app.shop.model.materials.ledger import Ledger
from app.shop.model.materials.pegging import Pegging
from app.shop.model.shop import Shop
from app.shop.planning.forecast.arrivals import arrivals_of
from app.shop.planning.forecast.instructions import Instructor
from app.shop.planning.forecast.later_runs import LaterRuns
from app.shop.planning.forecast.possible import Possibilities
from app.shop.planning.forecast.remainder import Remainder
from app.shop.planning.forecast.scenarios import Draw, Scenarios
from app.shop.planning.forecast.slips import late_arrivals
from app.shop.timing.metrics import job_ends
from app.shop.timing.retire import as_planned
from app.shop.timing.risk.costs import Costs
from app.shop.timing.risk.experience import Experience, learn
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import Column, Timetable

LIKELY, SAFE = 0.5, 0.9
MOST_FUTURES, LEAST_FUTURES = 400, 30
LEAST_FUTURES_IN_A_HURRY = 10  # With fewer, no end could be called safe in nine futures of ten.
STEPS_TO_PLAY = 1_000_000  # Over all futures and schedules, which takes a fraction of a second.
FUTURES_A_SAMPLE = 20  # One in so many is played just to see how long they take.
MOST_THREADS = 4  # Each needs a schedule's worth of memory.
CLOCK_TICK = time.get_clock_info("monotonic").resolution


class Outlook(NamedTuple):
    likely_end: int
    safe_end: int
    on_time_chance: float | None  # None with no due date.


class Rehearsal(NamedTuple):
    """Both are of the unfinished orders that the schedule holds in full."""

    outlooks: dict[str, Outlook]
    cost: float  # The mean over the futures, in weighted seconds. It is the schedule's own: no later run mends it.


class Forecast:
    """All the `schedules` that it is asked about meet the same futures."""

    def __init__(
        self, situation: Situation, experience: Experience, costs: Costs, schedules: int = 1, threads: int = 1
    ) -> None:
        self._planned_shop = situation.shop
        self._possibilities = Possibilities(situation)
        self._situation = situation = self._possibilities.situation
        self._costs = costs
        self._schedules = schedules
        self._threads = min(threads, MOST_THREADS)
        self._remainder = remainder = Remainder(situation)
        self._scenarios = scenarios = Scenarios(remainder, experience, arrivals_of(remainder, experience, costs))
        self._job_rows = scenarios.job_rows
        self._instructor = Instructor(scenarios, self._possibilities, costs)
        affordable = STEPS_TO_PLAY // (schedules * scenarios.effort)
        self._future_count = count = min(max(affordable, LEAST_FUTURES), MOST_FUTURES)
        self._draw = Draw(scenarios, count, costs.open_time, self._possibilities.chance_of, self._threads)
        dues = np.array([0 if job.due is None else job.due - situation.at for job in remainder.open_jobs], np.int64)
        self._later_runs = LaterRuns(self._draw.generator, experience, costs.open_time, self._overruns(), dues)

    def fit_in_before(self, deadline: float, sample: Timetable) -> None:
        """Leaves out the futures for which there is no time until then, by the monotonic clock."""
        instructions = self._instructor.of(self._possibilities.widened(sample))
        count = self._threads * max(self._future_count // FUTURES_A_SAMPLE // self._threads, 1)
        began = time.monotonic()
        self._draw.futures.ends(instructions, slice(count))
        now = time.monotonic()
        affordable = int(count * (deadline - now) / max(now - began, CLOCK_TICK) / self._schedules)
        self._future_count = min(max(affordable, LEAST_FUTURES_IN_A_HURRY), self._future_count)

    def of(self, table: Timetable) -> Rehearsal:
        shop = self._situation.shop
        now = self._situation.at
        planned = job_ends(self._planned_shop, table)
        table = self._possibilities.widened(table)
        played = self._draw.futures.ends(self._instructor.of(table), slice(self._future_count))
        ahead = np.maximum(planned[self._job_rows] - now, 0)
        ends = now + self._true_ends(table, played, ahead)
        likely, safe = np.quantile(ends, [LIKELY, SAFE], axis=0, method="higher")
        safe = np.maximum(safe, planned[self._job_rows])  # No promise counts on beating the plan.
        is_whole = planned >= 0
        outlooks = {}
        for number, job in enumerate(self._remainder.open_jobs):
            if is_whole[self._job_rows[number]]:
                chance = None if job.due is None else round(float((ends[:, number] <= job.due).mean()), 3)
                outlooks[job.id] = Outlook(int(likely[number]), int(safe[number]), chance)
        of_all_jobs = np.zeros((len(shop.jobs), len(ends)), np.int64)
        of_all_jobs[self._job_rows] = now + played.T
        costs = self._costs.of_true_ends(of_all_jobs).mean(axis=1) * is_whole
        return Rehearsal(outlooks, float(costs[self._job_rows].sum()))

    def _true_ends(self, table: Timetable, played: Column, planned: Column) -> Column:
        """Adds what the futures leave out. Times are seconds after the clock."""
        later_runs = self._later_runs
        ends = later_runs.after_the_rule(played, planned) if self._instructor.has_takeover else played
        ends = later_runs.after_surprises(ends)
        if self._instructor.wins_back_in_the_futures:
            return ends
        until = self._costs.open_time.until
        delays = until(played) - until(planned) - self._waits_for_purchases(table, len(played))
        return later_runs.after_winning_back(ends, delays)

    def _waits_for_purchases(self, table: Timetable, future_count: int) -> Column:
        """Returns for each future and order by how much open time a purchase misses the start that counts on it."""
        waits = np.zeros((future_count, len(self._job_rows)))
        if not self._draw.delays:
            return waits
        situation = self._situation
        until = self._costs.open_time.until
        column_of = {job.id: number for number, job in enumerate(self._remainder.open_jobs)}
        place_of = table.place_of(situation.shop)
        pegging = Pegging(Ledger(situation.shop, place_of))
        for step, arrivals in late_arrivals(pegging, self._remainder.materials, self._draw.delays):
            if (place := place_of(step)) and place.start >= situation.at and step.job in column_of:
                comes_in = np.maximum(arrivals[:future_count] - situation.at, 0).astype(np.int64)
                wait = until(comes_in) - until(np.array(place.start - situation.at))
                waits[:, column_of[step.job]] = np.maximum(waits[:, column_of[step.job]], wait)
        return waits

    def _overruns(self) -> Column:
        """Returns for each future how much longer than planned each of today's orders is worked on."""
        known = self._scenarios.known
        counts = [len(job.operations) for job in self._remainder.jobs[: len(self._job_rows)]]
        owners = np.repeat(np.arange(len(counts)), counts)
        stretches = np.maximum(self._draw.stretches[:, known], 0)
        of_steps = (stretches - ~self._instructor.is_unplanned) * self._scenarios.durations[known]
        return np.array([np.bincount(owners, one, len(counts)) for one in of_steps])


def current_outlook(shop: Shop, variation: float | None = None) -> dict[str, Outlook]:
    """Give it the whole shop, as it learns from the finished orders."""
    experience = learn(shop, shop.defaults.get("variation") if variation is None else variation)
    situation = Situation(as_planned(shop))
    forecast = Forecast(situation, experience, Costs(situation, experience), threads=solver.available_cores())
    return forecast.of(situation.current).outlooks
