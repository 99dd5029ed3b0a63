"""Plays a schedule in many futures, and tells when its orders end in them."""

import time
from typing import NamedTuple

import numpy as np

import solver
from app.shop.model import limits
from app.shop.model.materials.ledger import Ledger
from app.shop.model.materials.pegging import Pegging
from app.shop.model.shop import Shop
from app.shop.planning.forecast import luck
from app.shop.planning.forecast.arrivals import arrivals_of
from app.shop.planning.forecast.later_runs import LaterRuns
from app.shop.planning.forecast.possible import Possibilities
from app.shop.planning.forecast.remainder import Remainder
from app.shop.planning.forecast.slips import delays_of, late_arrivals
from app.shop.planning.terms import USUAL_NOTICE
from app.shop.timing.metrics import job_ends
from app.shop.timing.retire import as_planned
from app.shop.timing.risk.costs import Costs
from app.shop.timing.risk.experience import Experience, learn
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import UNPLACED, Column, Timetable

LIKELY, SAFE = 0.5, 0.9
MOST_FUTURES, LEAST_FUTURES = 400, 30
LEAST_FUTURES_IN_A_HURRY = 10  # With fewer, no end could be called safe in nine futures of ten.
STEPS_TO_PLAY = 1_000_000  # Over all futures and schedules, which takes a fraction of a second.
FUTURES_A_SAMPLE = 20  # One in so many is played just to see how long they take.
HELP_DELAY = 0.5  # A machine prefers its own list by this many typical steps.
MOST_THREADS = 4  # Each needs a schedule's worth of memory.
CLOCK_TICK = time.get_clock_info("monotonic").resolution
NOBODY = -1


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
        self._experience = experience
        self._costs = costs
        self._schedules = schedules
        self._threads = min(threads, MOST_THREADS)
        self._remainder = remainder = Remainder(situation)
        row_of = {name: row for row, name in enumerate(situation.shop.jobs)}
        self._job_rows = [row_of[job.id] for job in remainder.open_jobs]
        arrivals = arrivals_of(remainder, experience, costs)
        self._has_arrivals = bool(arrivals.jobs)
        remainder.jobs += arrivals.jobs
        steps = [step for job in remainder.jobs for step in job.operations]
        self._known = slice(len(remainder.rows))
        self._operations = remainder.operations_numbered(list(range(len(remainder.rows))))
        self._is_running = np.array([operation in remainder.running.places for operation in self._operations], bool)
        self._is_unplanned = np.array([step in self._possibilities.unplanned for step in self._operations], bool)
        in_doubt = self._possibilities.in_doubt()
        self._is_in_doubt = np.array([step in in_doubt for step in self._operations], bool)
        self._machines = np.array([min(step.durations, key=step.durations.__getitem__) for step in steps], np.int64)
        self._durations = np.array([min(step.durations.values()) for step in steps], float)
        self._urgent_from = self._times_of_urgency()

        future_count = min(max(STEPS_TO_PLAY // max(schedules * len(steps), 1), LEAST_FUTURES), MOST_FUTURES)
        self._future_count = future_count
        draw = np.random.default_rng(0)
        problem = remainder.problem(min(remainder.first_horizon(), limits.HORIZON))
        comes = draw.random((future_count, len(arrivals.jobs))) < arrivals.chance
        stretches = self._stretches(draw, future_count)
        self._delays = delays_of(situation.shop, remainder.materials.lots, draw, future_count)
        self._futures = solver.Futures(problem, stretches, comes, self._threads, self._delays)
        dues = np.array([0 if job.due is None else job.due - situation.at for job in remainder.open_jobs], np.int64)
        self._later_runs = LaterRuns(draw, experience, costs.open_time, self._overruns(stretches), dues)

    def fit_in_before(self, deadline: float, sample: Timetable) -> None:
        """Leaves out the futures for which there is no time until then, by the monotonic clock."""
        instructions = self._instructions(self._possibilities.widened(sample))
        count = self._threads * max(self._future_count // FUTURES_A_SAMPLE // self._threads, 1)
        began = time.monotonic()
        self._futures.ends(instructions, count)
        now = time.monotonic()
        affordable = int(count * (deadline - now) / max(now - began, CLOCK_TICK) / self._schedules)
        self._future_count = min(max(affordable, LEAST_FUTURES_IN_A_HURRY), self._future_count)

    def of(self, table: Timetable) -> Rehearsal:
        shop = self._situation.shop
        now = self._situation.at
        planned = job_ends(self._planned_shop, table)
        table = self._possibilities.widened(table)
        played = self._futures.ends(self._instructions(table), self._future_count)
        ahead = np.maximum(planned[self._job_rows] - now, 0)
        ends = now + self._later_runs.true_ends(played, ahead, self._waits_for_purchases(table, len(played)))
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
        costs = self._costs.on_average(of_all_jobs) * is_whole
        return Rehearsal(outlooks, float(costs[self._job_rows].sum()))

    def _waits_for_purchases(self, table: Timetable, future_count: int) -> Column:
        """Returns for each future and order by how much open time a purchase misses the start that counts on it."""
        waits = np.zeros((future_count, len(self._job_rows)))
        if not self._delays:
            return waits
        situation = self._situation
        until = self._costs.open_time.until
        column_of = {job.id: number for number, job in enumerate(self._remainder.open_jobs)}
        place_of = table.place_of(situation.shop)
        pegging = Pegging(Ledger(situation.shop, place_of))
        for step, arrivals in late_arrivals(pegging, self._remainder.materials, self._delays):
            if (place := place_of(step)) and place.start >= situation.at and step.job in column_of:
                comes_in = np.maximum(arrivals[:future_count] - situation.at, 0).astype(np.int64)
                wait = until(comes_in) - until(np.array(place.start - situation.at))
                waits[:, column_of[step.job]] = np.maximum(waits[:, column_of[step.job]], wait)
        return waits

    def _stretches(self, draw: np.random.Generator, future_count: int) -> Column:
        names = np.array(list(self._situation.number))[self._machines].tolist()
        paces = [self._experience.paces[name] for name in names]
        stretches = luck.stretches(draw, future_count, paces)
        for number in np.flatnonzero(self._is_running).tolist():
            progress = self._remainder.running.progress(self._operations[number])
            rests = draw.choice(luck.possible_rests(paces[number], progress), future_count)
            stretches[:, number] = rests / self._durations[number]
        repairs = luck.repairs(
            draw, future_count, [self._experience.breakdowns[name] for name in names], self._durations
        )
        stretches = stretches + repairs / np.maximum(self._durations, 1)
        for number, chance in enumerate(map(self._possibilities.chance_of, self._operations)):
            if chance < 1:
                stretches[~luck.needed(draw, future_count, chance), number] = solver.NOT_NEEDED
        return np.asarray(stretches)

    def _overruns(self, stretches: Column) -> Column:
        """Returns for each future how much longer than planned each of today's orders is worked on."""
        counts = [len(job.operations) for job in self._remainder.jobs[: len(self._job_rows)]]
        owners = np.repeat(np.arange(len(counts)), counts)
        of_steps = (np.maximum(stretches[:, self._known], 0) - ~self._is_unplanned) * self._durations[self._known]
        return np.array([np.bincount(owners, one, len(counts)) for one in of_steps])

    def _times_of_urgency(self) -> Column:
        """Returns the last start that keeps each step's due date. With none, or too late for it, its first start."""
        jobs = self._remainder.jobs
        open_time = self._costs.open_time
        counts = np.array([len(job.operations) for job in jobs], np.int64)
        work_before = self._durations.cumsum() - self._durations
        work_before -= np.repeat(work_before[counts.cumsum() - counts], counts)
        owners = np.repeat(np.arange(len(jobs)), counts)
        work_left = np.bincount(owners, self._durations)[owners] - work_before
        releases = open_time.until(np.array([job.release for job in jobs], np.int64))[owners]
        dues = open_time.until(np.array([job.due or 0 for job in jobs], np.int64))[owners]
        return open_time.time_after(np.maximum(dues - work_left, releases + work_before)).astype(np.int64)

    def _instructions(self, table: Timetable) -> solver.Instructions:
        """Work that the schedule does not hold goes to any machine, by its urgency."""
        rows = self._remainder.rows
        habits = self._experience.habits
        machines = np.full(len(self._machines), UNPLACED)
        machines[self._known] = table.machine[rows]
        is_planned = machines != UNPLACED
        starts = self._urgent_from.copy()
        starts[self._known] = np.where(table.placed[rows], table.start[rows] - self._situation.at, starts[self._known])
        turns = np.where(is_planned, starts, starts + limits.HORIZON)  # For materials, which the plan has given out.
        priorities = starts.copy()
        is_far = starts > self._costs.open_time.time_after(np.array(USUAL_NOTICE))  # Later runs will plan it anew.
        if self._has_arrivals:  # They will let new orders pass whatever can wait.
            priorities[is_far] = np.maximum(starts, self._urgent_from)[is_far]
        priorities[self._known][self._is_running] = -limits.HORIZON
        for number in np.flatnonzero(self._is_unplanned)[::-1].tolist():  # It is as urgent as what is planned after it.
            if number + 1 < len(rows) and self._operations[number + 1].job == self._operations[number].job:
                priorities[number] = priorities[number + 1]
        starts[self._known][self._is_unplanned] = 0  # Nobody has told the floor to wait with it.
        own_delays = np.where(habits.helps | is_far, int(HELP_DELAY * self._costs.typical_step), NOBODY)
        help_delays = np.where(is_planned, own_delays, 0)
        next_on_list = np.full(len(machines), NOBODY)
        planned = Timetable(*(column[rows] for column in table))
        leaders = np.full(len(machines), NOBODY)
        leaders[self._known] = np.where(planned.placed, planned.leaders(self._situation.shop), NOBODY)
        np.minimum.at(priorities, leaders[is_planned], priorities[is_planned])
        if habits.takes_what_is_ready:
            return solver.Instructions(machines, priorities, 0 * starts, next_on_list, help_delays, leaders, turns)
        leads = leaders[self._known] == np.arange(len(rows))
        listed = np.flatnonzero(
            planned.takes_turns(self._situation.shop) & leads & ~is_far[self._known] & ~self._is_in_doubt
        )
        listed = listed[np.lexsort((starts[listed], machines[listed]))]
        same_machine = machines[listed[:-1]] == machines[listed[1:]]
        next_on_list[listed[:-1][same_machine]] = listed[1:][same_machine]
        return solver.Instructions(machines, priorities, starts, next_on_list, help_delays, leaders, turns)


def current_outlook(shop: Shop, variation: float | None = None) -> dict[str, Outlook]:
    """Give it the whole shop, as it learns from the finished orders."""
    experience = learn(shop, shop.defaults.get("variation") if variation is None else variation)
    situation = Situation(as_planned(shop))
    forecast = Forecast(situation, experience, Costs(situation, experience), threads=solver.available_cores())
    return forecast.of(situation.current).outlooks
