"""What reports and lists teach. It is learned afresh each time, so a corrected or retracted report leaves no trace.

Each figure starts from a prior, which counts as so many reports. A group's prior is the figure of the whole shop.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from app.shop.model.limits import DAY
from app.shop.model.machines import GATES
from app.shop.model.opening import planned_hours
from app.shop.model.reports import Status, last_open
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation
from app.shop.timing.retire import HOURS_MEMORY, JOB_MEMORY
from app.shop.timing.risk.open_time import usual_hours
from app.shop.timing.risk.true_times import group_of, true_times

USUAL_VARIATION = 0.3  # One shop's published log had 0.33.
PRIOR_STEPS = 12
ABSURD_RATIO = 10  # A step that took this many times its plan, or this small a part, was misreported.
WIDEST_RATIO = 3  # Any other counts as no more than this, so that one report cannot upset a group's figures.

GATE_VARIATION = 0.8  # An answer is far less sure than a machine's time.
PRIOR_GATES = 5

PRIOR_BREAKDOWNS = 4
PRIOR_OPEN_TIME = 30 * DAY  # With no breakdown in it. Otherwise one on the first morning would seem to be the rule.
LONGEST_REPAIR = 2 * DAY  # Of open time. A machine that stays down for longer is planned around.

LEAST_ARRIVALS = 5  # Fewer new orders tell no rate.
LEAST_LISTS = 2
LEAST_SIGNS = 5  # Of a habit.
HABIT_SHARE = 0.05
PUNCTUAL = 300  # A start that is no more seconds early keeps to the plan.


class Pace(NamedTuple):
    bias: float  # The mean of the true time over the planned one.
    variation: float  # The coefficient of variation of the true time.


class Breakdowns(NamedTuple):
    rate: float  # For each second of open time.
    repair: float  # The mean, in open time.


class Habits(NamedTuple):
    takes_what_is_ready: bool  # A free machine does not wait for the planned start, nor for its turn.
    helps: bool  # It also takes work from other machines' lists.


@dataclass(frozen=True)
class Experience:
    paces: Mapping[str, Pace]  # By machine, like the next.
    breakdowns: Mapping[str, Breakdowns]
    arrivals: Sequence[Job]  # The orders that came after `arrivals_since`.
    arrivals_since: int
    habits: Habits
    silence: float  # The open time for which it usually hears nothing of the floor. It is 0 where steps are reported.


def learn(shop: Shop, variation: float | None = None) -> Experience:
    """Give it the whole shop, with its finished orders. A given `variation` takes the place of the learned paces."""
    operations = shop.operations()
    paces = _paces(shop, operations) if variation is None else dict.fromkeys(shop.machines, Pace(1.0, variation))
    # A shop's first orders are its backlog, even if they came after its start. They say nothing of a rate.
    filled_at = min((job.arrived or shop.start for job in shop.jobs.values()), default=shop.start)
    since = max(shop.start, filled_at, shop.clock - JOB_MEMORY)
    arrivals = [job for job in shop.jobs.values() if (job.arrived or 0) > since and not job.cancelled]
    has_a_rate = len(arrivals) >= LEAST_ARRIVALS
    habits = habits_of(operations)
    return Experience(
        paces, _breakdowns(shop), arrivals if has_a_rate else [], since, habits, _silence(shop, operations)
    )


def _paces(shop: Shop, operations: list[Operation]) -> dict[str, Pace]:
    ratios = defaultdict(list)
    # The step that gave its load its time may have left for the archive.
    known = [step for step in operations if step.placement and not shop.is_long_over(step, step.placement)]
    for time in true_times(shop, [step for step in known if not step.awaits]):
        ratio = time.actual / time.planned
        if 1 / ABSURD_RATIO < ratio < ABSURD_RATIO:
            ratios[group_of(shop.machines[time.machine])].append(min(max(ratio, 1 / WIDEST_RATIO), WIDEST_RATIO))
    overall = _pace([ratio for own in ratios.values() for ratio in own], Pace(1.0, USUAL_VARIATION))
    by_group = {group: _pace(own, overall) for group, own in ratios.items()}
    by_group[GATES] = _pace_of_gates([step for step in known if step.awaits])
    return {name: by_group.get(group_of(machine), overall) for name, machine in shop.machines.items()}


def _pace_of_gates(gates: list[Operation]) -> Pace:
    """One that is overdue counts with its time so far, or the slowest answers would be the last to show."""
    ratios = []
    for gate in gates:
        if gate.placement and gate.durations[GATES]:
            ratio = (gate.placement.end - gate.placement.start) / gate.durations[GATES]
            if (gate.reports and gate.reports.finished) or ratio > 1:
                ratios.append(min(ratio, ABSURD_RATIO))
    return _pace(ratios, Pace(1.0, GATE_VARIATION), PRIOR_GATES)


def _pace(ratios: list[float], prior: Pace, prior_count: int = PRIOR_STEPS) -> Pace:
    count = len(ratios) + prior_count
    bias = (sum(ratios) + prior_count * prior.bias) / count
    squares = sum((ratio / bias - 1) ** 2 for ratio in ratios) + prior_count * prior.variation**2
    return Pace(bias, math.sqrt(squares / count))


def _breakdowns(shop: Shop) -> dict[str, Breakdowns]:
    since = max(shop.start, shop.clock - HOURS_MEMORY)
    repairs = defaultdict(list)
    open_time: dict[str, int] = defaultdict(int)
    for name, hours in planned_hours(shop).items():
        machine = shop.machines[name]
        open_time[group_of(machine)] += 0 if name == GATES else hours.worked(since, shop.clock)
        for start, until in machine.downtimes:
            if since <= start <= shop.clock:
                repairs[group_of(machine)].append(min(hours.worked(start, until or shop.clock), LONGEST_REPAIR))
    every = [repair for own in repairs.values() for repair in own]
    if not every:
        return dict.fromkeys(shop.machines, Breakdowns(0.0, 0.0))
    rate = len(every) / (sum(open_time.values()) + PRIOR_OPEN_TIME)
    repair = sum(every) / len(every)
    by_group = {}
    for group, time in open_time.items():
        count = len(repairs[group]) + PRIOR_BREAKDOWNS
        own_repair = (sum(repairs[group]) + PRIOR_BREAKDOWNS * repair) / count
        by_group[group] = Breakdowns(count / (time + PRIOR_BREAKDOWNS / rate), own_repair)
    by_group[GATES] = Breakdowns(0.0, 0.0)
    return {name: by_group[group_of(machine)] for name, machine in shop.machines.items()}


def _silence(shop: Shop, operations: list[Operation]) -> float:
    """Returns the usual time between two lists, for the share of the work that nothing but lists tells of."""
    times = {status.at for step in operations for status in step.statuses}
    times |= {job.unlisted_at for job in shop.jobs.values() if job.unlisted_at is not None}
    begun = [step for step in operations if step.reported]
    if len(times) < LEAST_LISTS or not begun:
        return 0.0
    hours = usual_hours(shop)
    gaps = [hours.worked(earlier, later) for earlier, later in pairwise(sorted(times))]
    return median(gaps) * sum(step.reports is None for step in begun) / len(begun)


def habits_of(operations: list[Operation]) -> Habits:
    """A list names no machine, so only reports show whether machines help each other."""
    starts = early = elsewhere = 0
    for operation in (step for step in operations if not step.awaits):
        place = operation.placement
        booking = operation.booking
        if place and operation.reports and operation.reports.started:
            starts += 1
            # Work that began far ahead of its turn has given up its booking.
            early += booking is None or operation.reports.started.at < booking.start - PUNCTUAL
            elsewhere += booking is not None and booking.machine != place.machine
        elif first := _first_seen_begun(operation):
            starts += 1
            early += first.start == first.at  # Its start is the planned one, unless that was still to come.
    enough = max(LEAST_SIGNS, HABIT_SHARE * starts)
    return Habits(takes_what_is_ready=early + elsewhere >= enough, helps=elsewhere >= enough)


def _first_seen_begun(operation: Operation) -> Status | None:
    """Returns nothing for work that had begun before it was ever planned."""
    waited_until = last_open(operation.statuses)
    return next((one for one in operation.statuses if one.at > waited_until), None) if waited_until else None
