"""What a schedule tells the floor in the futures, and when a dispatching rule takes over from it."""

import numpy as np

import solver
from app.shop.model import limits
from app.shop.planning.forecast.possible import Possibilities
from app.shop.planning.forecast.scenarios import Scenarios
from app.shop.planning.terms import USUAL_NOTICE, corrects_its_lists
from app.shop.timing.metrics import placed_ends
from app.shop.timing.risk.costs import Costs
from app.shop.timing.timetable import UNPLACED, Column, Timetable

HELP_DELAY = 0.5  # A machine prefers its own list by this many typical steps.
LISTS_HOLD = 3 * USUAL_NOTICE  # Of open time. Later runs pay for each edit, and so leave much of a list as it is.
NOBODY = -1


def dues_for_the_rule(scenarios: Scenarios, table: Timetable) -> Column:
    """Returns one for each job. The plan's end stands in where an order has none, or other orders wait for it."""
    remainder = scenarios.remainder
    shop = remainder.shop
    planned = placed_ends(shop, table)[scenarios.job_rows] - remainder.at
    awaited = {name for job in shop.jobs.values() for name in job.linked_jobs()}
    dues = np.array([job.release if job.due is None else job.due for job in remainder.jobs], np.int64)
    for number, job in enumerate(remainder.open_jobs):
        if remainder.jobs[number].due is None:
            dues[number] = planned[number]
        elif job.makes or job.id in awaited:
            dues[number] = min(dues[number], planned[number])
    return dues


class Instructor:
    def __init__(self, scenarios: Scenarios, possibilities: Possibilities, costs: Costs) -> None:
        self._scenarios = scenarios
        self._costs = costs
        self._shop = shop = scenarios.remainder.shop
        in_doubt = possibilities.in_doubt()
        self.is_unplanned = np.array([step in possibilities.unplanned for step in scenarios.operations], bool)
        self._is_in_doubt = np.array([step in in_doubt for step in scenarios.operations], bool)
        self._urgent_from = self._times_of_urgency()
        # Where dated orders keep coming, later decisions will undo today's lists. The rule stands for them.
        self.has_takeover = any(job.due is not None for job in scenarios.arrivals.jobs)
        self._is_corrected = self.has_takeover and corrects_its_lists(shop)
        # A delayed order is stuck in its list unless that rule takes over at once, or machines help each other.
        self.wins_back_in_the_futures = self._is_corrected or (self.has_takeover and scenarios.experience.habits.helps)
        notice, hold = (1, 1) if self._is_corrected else (USUAL_NOTICE, LISTS_HOLD)
        self._near_until, self._takeover_time = costs.open_time.time_after(np.array([notice, hold])).tolist()

    def _times_of_urgency(self) -> Column:
        """Returns the last start that keeps each step's due date. With none, or too late for it, its first start."""
        jobs = self._scenarios.remainder.jobs
        durations = self._scenarios.durations
        open_time = self._costs.open_time
        counts = np.array([len(job.operations) for job in jobs], np.int64)
        work_before = durations.cumsum() - durations
        work_before -= np.repeat(work_before[counts.cumsum() - counts], counts)
        owners = np.repeat(np.arange(len(jobs)), counts)
        work_left = np.bincount(owners, durations)[owners] - work_before
        releases = open_time.until(np.array([job.release for job in jobs], np.int64))[owners]
        dues = open_time.until(np.array([job.due or 0 for job in jobs], np.int64))[owners]
        return open_time.time_after(np.maximum(dues - work_left, releases + work_before)).astype(np.int64)

    def of(self, table: Timetable) -> solver.Instructions:
        """Work that the schedule does not hold goes to any machine, by its urgency."""
        scenarios = self._scenarios
        known = scenarios.known
        habits = scenarios.experience.habits
        planned = table.of_rows(scenarios.remainder.rows)
        machines = np.full(len(scenarios.durations), UNPLACED)
        machines[known] = planned.machine
        is_planned = machines != UNPLACED
        starts = self._urgent_from.copy()
        starts[known] = np.where(planned.placed, planned.start - self._shop.clock, starts[known])
        turns = np.where(is_planned, starts, starts + limits.HORIZON)  # For materials, which the plan has given out.
        is_far = starts > self._near_until  # Later runs will plan it anew.
        priorities = self._priorities(starts, is_far)
        starts[known][self.is_unplanned] = 0  # Nobody has told the floor to wait with it.
        own_delays = np.where(habits.helps | is_far, int(HELP_DELAY * self._costs.typical_step), NOBODY)
        leaders = np.full(len(machines), NOBODY)
        leaders[known] = np.where(planned.placed, planned.leaders(self._shop), NOBODY)
        np.minimum.at(priorities, leaders[is_planned], priorities[is_planned])
        keeps_its_turns = not (habits.takes_what_is_ready or self._is_corrected)
        is_listed = (leaders[known] == np.arange(len(planned.machine))) & ~is_far[known] & keeps_its_turns
        takeover = solver.Takeover(self._takeover_time, dues_for_the_rule(scenarios, table))
        return solver.Instructions(
            machine=machines,
            priority=priorities,
            not_before=starts * keeps_its_turns,
            next_on_list=self._next_on_lists(planned, is_listed),
            help_delay=np.where(is_planned, own_delays, 0),
            leader=leaders,
            turn_for_materials=turns,
            takeover=takeover if self.has_takeover else None,
        )

    def _priorities(self, starts: Column, is_far: Column) -> Column:
        """A step that is in no plan is as urgent as what is planned after it."""
        operations = self._scenarios.operations
        priorities = starts.copy()
        if self._scenarios.arrivals.jobs:  # Later runs will let new orders pass whatever can wait.
            priorities[is_far] = np.maximum(starts, self._urgent_from)[is_far]
        for number in np.flatnonzero(self.is_unplanned)[::-1].tolist():
            if number + 1 < len(operations) and operations[number + 1].job == operations[number].job:
                priorities[number] = priorities[number + 1]
        priorities[self._scenarios.known][self._scenarios.is_running] = solver.FIRST
        return priorities

    def _next_on_lists(self, planned: Timetable, is_listed: Column) -> Column:
        listed = np.flatnonzero(planned.takes_turns(self._shop) & is_listed & ~self._is_in_doubt)
        listed = listed[np.lexsort((planned.start[listed], planned.machine[listed]))]
        same_machine = planned.machine[listed[:-1]] == planned.machine[listed[1:]]
        next_on_list = np.full(len(self._scenarios.durations), NOBODY)
        next_on_list[listed[:-1][same_machine]] = listed[1:][same_machine]
        return next_on_list
