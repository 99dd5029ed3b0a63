"""What an order is expected to cost if it is planned to end at a given time: the objective `delivery`.

Its true end scatters around the planned one, the more so the more work and waiting lie ahead of it. It costs its
weight for each second that it is expected to be late, a price times its chance of being late at all, and a little for
its stay.
"""

from typing import NamedTuple

import numpy as np

from app.shop.model.ovens import share_of_machine
from app.shop.model.work import Job, Operation
from app.shop.timing.risk.experience import Experience
from app.shop.timing.risk.open_time import OpenTime
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import Column

# These were chosen on simulated months: see docs/benchmarks.md.
LATE_ORDER_PRICE = 5.0  # In typical steps of lateness. An order that weighs less than 1 pays that share of it.
QUEUE_SCATTER = 1.0  # Waiting scatters as much as this much work of the order's own would.
BLOCKING = 0.5  # In typical steps: the deviation of the wait for a machine that has taken other work meanwhile.
CROWDING = 0.1  # In a fully loaded shop, new orders add this share of the time ahead to the standard deviation.
MEAN_DELAY = 0.5  # Delays add up and gains are lost, so the mean lies this many standard deviations after the plan.
STAY_PRICE = 0.1  # For each second in a fully loaded shop. An order that has left is in no new order's way.
UNDATED_PRICE = 0.01  # An order with no due date goes as early as it can without risk to the others.

SCALE_OF_A_DEVIATION = 3**0.5 / np.pi  # The scatter is logistic, as that has closed forms.
QUANTILES = (np.arange(12) + 0.5) / 12
LEAST_SCALE = 1e-3  # In seconds. With no scatter at all, the formulas would divide by zero.
GRACE = 0.5  # In seconds. An end on the very second of the due date is on time.
EVEN_CHANCE = 0.5
SHORTEST_HISTORY = 8 * 3600  # New orders are taken to have come over at least this much open time.

# A curve has knots at these many typical steps from the due date, and where the shop's next windows close and open.
KNOT_STEPS = np.concatenate([-np.geomspace(60, 0.1, 24), [0], np.geomspace(0.1, 60, 16)])
KNOTTED_WINDOWS = 20
FAR_AWAY = 10**9  # The last knot is this many seconds after the others, for the slope from there on.


class Load(NamedTuple):
    """The orders that have come lately."""

    period: float  # The open time in which they came.
    share: float  # Of all the machines' time, that their work takes.


class Costs:
    """Columns have a row for each of the shop's jobs. Costs are in weighted seconds."""

    def __init__(self, situation: Situation, experience: Experience) -> None:
        shop = situation.shop
        jobs = list(shop.jobs.values())
        self._at = situation.at
        self.open_time = OpenTime(shop)
        self.load = self._load(situation, experience)

        # A step that has lost all its machines has no work to count.
        durations = [step.open_durations for step in situation.operations]
        fastest_machines = [min(own, key=own.__getitem__, default="") for own in durations]
        shortest = np.array([min(own.values(), default=0) for own in durations], float)
        work = np.where(situation.open, shortest, situation.work_left)
        is_a_gate = np.array([step.awaits is not None for step in situation.operations], bool)
        work = np.where(is_a_gate, self.open_time.until(work), work)  # Its time passes in closed hours too.
        paces = [experience.paces.get(name, (1, 0)) for name in fastest_machines]
        breakdowns = [experience.breakdowns.get(name, (0, 0)) for name in fastest_machines]
        biases, variations = np.array(paces, float).reshape(-1, 2).T
        rates, repairs = np.array(breakdowns, float).reshape(-1, 2).T
        is_inside = np.array([bool(name) and not shop.machines[name].is_outside for name in fastest_machines], bool)
        self.typical_step = max(float(work[is_inside].sum() / max(np.count_nonzero(work[is_inside]), 1)), 1.0)

        owners = np.repeat(np.arange(len(jobs)), [len(job.operations) for job in jobs])
        self._work = _by_job(owners, work)
        # A floor that keeps to its lists holds a step up only as far as the work ahead of it overruns.
        blocking = BLOCKING * self.typical_step * (1 if experience.habits.takes_what_is_ready else variations)
        self._own_variance = _by_job(owners, (variations * biases * work) ** 2 + situation.open * blocking**2)
        all_work = np.maximum(self._work, 1)
        self._pace = np.where(self._work, _by_job(owners, (biases + rates * repairs) * work) / all_work, 1)
        self._queue_variance = QUEUE_SCATTER * self.typical_step * _by_job(owners, variations**2 * work) / all_work
        self._breakdown_variance = _by_job(owners, 2 * rates * repairs**2 * work) / all_work

        self._is_dated = _column([job.due is not None for job in jobs]) > 0
        self._due = _column([0 if job.due is None else job.due - self._at for job in jobs])
        self._weight = _column([job.weight for job in jobs])

    def _load(self, situation: Situation, experience: Experience) -> Load:
        period = max(self.open_time.hours.worked(experience.arrivals_since, self._at), SHORTEST_HISTORY)
        return Load(
            period, sum(map(least_work, experience.arrivals)) / (period * max(len(situation.shop.real_machines), 1))
        )

    def of(self, ends: Column) -> Column:
        """Returns each job's cost, if it is planned to end then."""
        return np.asarray(self._expected(np.maximum(ends - self._at, 0)[:, None])[:, 0])

    def of_true_ends(self, true_ends: Column) -> Column:
        """Returns what each costs, given for each job a row of times at which it may really end."""
        times = np.maximum(true_ends - self._at, 0)
        lateness = np.maximum(times - self._due, 0)
        return self._priced(times, self.open_time.until(times), lateness, lateness > 0)

    def curves(self) -> tuple[Column, Column]:
        """Returns for each job a row of times after the clock, and a row of what it costs to end then."""
        due = np.maximum(self._due, 0)
        around = self.open_time.time_after(self.open_time.until(due) + KNOT_STEPS * self.typical_step)
        edges = np.tile(self.open_time.edges(KNOTTED_WINDOWS), (len(due), 1))
        times = np.sort(np.hstack([0 * due, around, edges, due, due + 1]).round(), axis=1)
        times = np.hstack([times, times[:, -1:] + FAR_AWAY])
        return times, np.maximum.accumulate(self._expected(times), axis=1)

    def last_ends_with(self, risk: float) -> Column:
        """Returns for each job the last planned end that has at most that chance of being late, or else the clock."""
        safe = np.zeros_like(self._due)
        unsafe = np.maximum(self._due, 0) + 1
        while (unsafe - safe > 1).any():
            middle = (safe + unsafe) // 2
            is_safe = self._risks(middle, self.open_time.until(middle))[1] <= risk
            safe = np.where(is_safe, middle, safe)
            unsafe = np.where(is_safe, unsafe, middle)
        return np.asarray(self._at + safe[:, 0].astype(np.int64))

    def _expected(self, times: Column) -> Column:
        """`times` has a row for each job."""
        ahead = self.open_time.until(times)
        return self._priced(times, ahead, *self._risks(times, ahead))

    def _risks(self, times: Column, ahead: Column) -> tuple[Column, Column]:
        """Returns the expected lateness of planned ends, and the chance of any."""
        crowding = min(self.load.share, 1)
        variance = self._own_variance + self._queue_variance * np.maximum(ahead - self._work, 0)
        variance += self._breakdown_variance * ahead + (CROWDING * crowding * ahead) ** 2
        deviation = np.sqrt(variance)
        mean = self._pace * ahead + MEAN_DELAY * deviation
        lateness, chance = self._lateness(mean, SCALE_OF_A_DEVIATION * deviation)
        # A machine may work while the shop as a whole is closed. What is late on paper is never taken to be less so.
        lateness = np.maximum(lateness, times - self._due)
        chance = np.maximum(chance, (times > self._due) * np.where(variance > 0, EVEN_CHANCE, 1))
        return lateness, chance

    def _priced(self, times: Column, ahead: Column, lateness: Column, chance: Column) -> Column:
        """`ahead` is the open time until those `times`."""
        share_of_an_order = np.minimum(self._weight, 1)
        dated = self._weight * lateness + share_of_an_order * LATE_ORDER_PRICE * self.typical_step * chance
        undated = share_of_an_order * UNDATED_PRICE * times
        stay = STAY_PRICE * min(self.load.share, 1) * ahead
        return np.asarray(np.where(self._is_dated, dated, undated) + stay)

    def _lateness(self, mean: Column, scale: Column) -> tuple[Column, Column]:
        """Returns the expected lateness, and the chance of any. Nights and weekends count, once it is late."""
        due = np.maximum(self._due, 0)
        allowed = self.open_time.until(due)
        scale = np.maximum(scale, LEAST_SCALE)
        excess = (mean - allowed - GRACE) / scale
        in_open_time = scale * np.logaddexp(excess, 0)
        in_closed_time = np.zeros_like(mean)
        for quantile in QUANTILES:
            end = mean + scale * np.log(quantile / (1 - quantile))
            closed = self.open_time.time_after(end) - due - (end - allowed)
            in_closed_time += np.where(end > allowed + GRACE, closed, 0) / len(QUANTILES)
        chance = np.where(self._due < 0, 1, (1 + np.tanh(excess / 2)) / 2)
        return in_open_time + in_closed_time + (due - self._due), chance


def least_work(job: Job) -> int:
    """Returns what it takes of the shop's own machines."""

    def work_on(step: Operation, name: str) -> int:
        return round(step.durations[name] * step.queues_at(name) * share_of_machine(step, name, job.quantity))

    return sum(min((work_on(step, name) for name in step.durations), default=0) for step in job.operations)


def _column(values: list[float]) -> Column:
    return np.array(values, float)[:, None]


def _by_job(owners: Column, values: Column) -> Column:
    return np.bincount(owners, values)[:, None].astype(float)
