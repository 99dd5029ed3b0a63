"""A copy of the shop, on which plans are tried with other hours and other priorities."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import solver
from app.shop.model import limits
from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.calendars import HoursChange
from app.shop.planning.frozen import left_alone
from app.shop.planning.terms import EDIT_COST_IN_STEPS, frozen_until
from app.shop.planning.translate import Translation
from app.shop.remedies.effort import Effort
from app.shop.timing.metrics import job_ends, unfinished
from app.shop.timing.retire import as_planned
from app.shop.timing.situation import Situation
from app.shop.timing.timetable import UNPLACED, Timetable

# The search goes by these weights, in which an order that is to be saved has 1.
WEIGHT_OF_ONE_THAT_MAY_PAY = 0.05
WEIGHT_OF_ONE_THAT_IS_LATE = 0.005
REPAIR_STEPS, REPAIR_EDITS = 1200, 12
PLANS_TO_WEIGH = 40
MOST_TO_REPAIR = 12  # So few edits will not bring back more late orders than this.
CALM_EDITS_AN_ORDER, CALM_SHARE = 8, 0.03  # A calm plan has so many edits, and so many for each operation.

Dates = Mapping[str, int]  # When purchases come, in place of their own dates.


class Trial(NamedTuple):
    table: Timetable
    ends: Mapping[str, int]  # Of the unfinished orders that it holds in full.
    late: frozenset[str]
    edits: int  # Against the plan that it started from.


class Goal(NamedTuple):
    to_save: frozenset[str]
    before: Trial  # What happens if nothing is done.
    others_may_pay: bool = False

    def saved_by(self, trial: Trial) -> frozenset[str]:
        return self.to_save - trial.late

    def paying_in(self, trial: Trial) -> frozenset[str]:
        return trial.late - self.before.late - self.to_save

    def missed_in(self, trial: Trial) -> frozenset[str]:
        return (self.to_save & trial.late) | self.paying_in(trial)

    def is_met_by(self, trial: Trial) -> bool:
        return not self.missed_in(trial)


class Found(NamedTuple):
    """The plans that do most for a goal: among the calm ones, and among all."""

    calm: Trial
    boldest: Trial

    def saving_most(self, goal: Goal) -> Trial:
        return max(self, key=lambda trial: len(goal.saved_by(trial)))


class Sandbox:
    """All its timetables have the rows of `shop`, which stays as it is."""

    def __init__(self, whole: Shop, effort: Effort) -> None:
        self.shop = as_planned(whole)
        self.effort = effort
        self.frozen_until = frozen_until(self.shop, effort.request)
        self._copy = self.shop.copy()
        situation = Situation(self._copy)
        self._frozen = left_alone(situation, effort.request)
        self._under_way = _work_left_of(self._frozen, situation)
        self._unfit: set[Operation] = set()
        self._horizon = min(Translation(situation, self.frozen_until, self._frozen).first_horizon(), limits.HORIZON)
        self.unchanged = self._keep()

    def _keep(self) -> Trial:
        """Returns the current schedule, with new work in its gaps. What finds no room is left out, as in a run."""
        while True:
            translation = Translation(Situation(self._copy, self._unfit), self.frozen_until, self._frozen)
            try:
                return self._trial(translation, solver.keep(translation.problem(self._horizon, by_sequence=True)))
            except solver.HorizonTooShortError as error:
                if self._horizon == limits.HORIZON:
                    self._unfit |= translation.without_room(error)
                self._horizon = min(4 * self._horizon, limits.HORIZON)

    def search(
        self, goal: Goal, start: Trial, share: float, overtime: Sequence[HoursChange] = (), dates: Dates | None = None
    ) -> Found:
        """It takes that `share` of the time."""
        translation = self._translation(goal, start, overtime, dates)
        if not goal.others_may_pay:
            translation.protect(start.ends.keys() - start.late)
        counts_orders = goal.others_may_pay or len(goal.to_save) > 1
        objective = solver.Objective.LATE_ORDERS if counts_orders else solver.Objective.WEIGHTED_TARDINESS
        problem = translation.problem(self._horizon, by_sequence=True)
        options = replace(self.effort.options, monitor=solver.Monitor(), settle=False, max_plans=PLANS_TO_WEIGH)
        found = solver.solve(problem, objective, self.effort.stop_after(share), self.effort.request.seed, options)
        trials = [self._trial(translation, plan) for plan in found.plans]
        edit_cost = EDIT_COST_IN_STEPS * float(problem.options["duration"].mean()) if problem.size else 0
        trials.sort(key=lambda trial: self._rank(goal, trial, edit_cost))
        calm_edits = CALM_EDITS_AN_ORDER * len(goal.to_save) + CALM_SHARE * problem.size
        return Found(next(trial for trial in trials if trial.edits <= calm_edits), trials[0])

    def _rank(self, goal: Goal, trial: Trial, edit_cost: float) -> tuple[int, int, int, float]:
        unsaved = goal.to_save & trial.late
        lateness = sum(trial.ends[name] - (self.shop.jobs[name].due or 0) for name in unsaved)
        others = trial.late - goal.to_save
        delay = sum(max(trial.ends[name] - goal.before.ends.get(name, 0), 0) for name in others)
        return len(unsaved), len(goal.paying_in(trial)), lateness, delay + edit_cost * trial.edits

    def retime(self, goal: Goal, start: Trial, overtime: Sequence[HoursChange], seed: int | None = None) -> Trial:
        """Returns the same lists in these hours. With a `seed`, a few edits are tried on a narrow miss."""
        translation = self._translation(goal, start, overtime)
        problem = translation.problem(self._horizon, by_sequence=True)
        trial = self._trial(translation, solver.pulled_forward(problem))
        if seed is None or not 0 < len(goal.missed_in(trial)) <= MOST_TO_REPAIR:
            return trial
        plan = solver.polish(problem, solver.Objective.WEIGHTED_TARDINESS, REPAIR_STEPS, REPAIR_EDITS, seed)
        mended = self._trial(translation, plan)
        return min(trial, mended, key=lambda one: (len(goal.paying_in(one)), *self._rank(goal, one, 0)))

    def retime_with(self, goal: Goal, start: Trial, dates: Dates) -> Trial:
        """Returns the same lists if the purchases come on these dates."""
        translation = self._translation(goal, start, (), dates)
        return self._trial(translation, solver.pulled_forward(translation.problem(self._horizon, by_sequence=True)))

    def _translation(
        self, goal: Goal, start: Trial, overtime: Sequence[HoursChange], dates: Dates | None = None
    ) -> Translation:
        shop = self._copy
        purchases = self.shop.purchases
        moved = {name: purchases[name]._replace(expected=date) for name, date in (dates or {}).items()}
        shop.purchases = {**purchases, **moved} if moved else purchases
        shop.hours_changes = (*self.shop.hours_changes, *overtime)
        self._set_terms(goal)
        self._place_open_work(start.table)
        self._time_work_under_way()
        return Translation(Situation(shop, self._unfit), self.frozen_until, self._frozen)

    def _set_terms(self, goal: Goal) -> None:
        """An order that is late already, and is not to be saved, should only not end later than it does."""
        for name, job in self._copy.jobs.items():
            job.due = self.shop.jobs[name].due
            if name in goal.to_save:
                job.weight = 1
            elif name in goal.before.late:
                job.due = goal.before.ends[name]
                job.weight = WEIGHT_OF_ONE_THAT_IS_LATE
            else:
                job.weight = WEIGHT_OF_ONE_THAT_MAY_PAY if goal.others_may_pay else 1

    def _place_open_work(self, table: Timetable) -> None:
        names = list(self._copy.machines)
        rows = zip(self._copy.operations(), *(column.tolist() for column in table), strict=True)
        for step, machine, setup_start, start, end in rows:
            if step not in self._frozen:
                step.placement = None if machine == UNPLACED else Placement(names[machine], setup_start, start, end)

    def _time_work_under_way(self) -> None:
        """Work that would pause for the night goes on in overtime."""
        hours = hours_of(self._copy)
        staffing = Staffing(self._copy)
        for step, (place, work) in self._under_way.items():
            own_hours = staffing.hours_in(step, place, hours[place.machine])
            step.placement = place._replace(end=own_hours.after(max(place.start, self.shop.clock), work))

    def _trial(self, translation: Translation, plan: solver.Plan) -> Trial:
        table = translation.timetable(plan)
        all_ends = job_ends(self.shop, table)
        rows = zip(self.shop.jobs, all_ends.tolist(), unfinished(self.shop, all_ends).tolist(), strict=True)
        ends = {name: end for name, end, is_unfinished in rows if is_unfinished}
        late = [name for name, end in ends.items() if (due := self.shop.jobs[name].due) is not None and due < end]
        return Trial(table, ends, frozenset(late), plan.moved)


def _work_left_of(steps: set[Operation], situation: Situation) -> dict[Operation, tuple[Placement, int]]:
    """Leaves out those that pause for other work, as more hours may not bring their end forward."""
    found = {}
    for step in steps:
        place = step.placement
        if place and place.end > situation.at and not step.pauses:
            hours = situation.availability.staffing.hours_in(step, place, situation.hours[place.machine])
            found[step] = place, hours.worked(max(place.start, situation.at), place.end)
    return found
