"""What really happened in a stretch of time. It goes by reports and the ERP's lists, and never by the plan alone."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta
from statistics import mean, median, pstdev
from typing import NamedTuple

import numpy as np
from typing_extensions import TypedDict

from app.shop.model.opening import hours_of, planned_hours
from app.shop.model.shop import Shop
from app.shop.model.work import Job
from app.shop.model.worktime.spans import Span, clipped, merged
from app.shop.timing.risk.true_times import TrueTime, true_times

DECIMALS = 3
NINE_IN_TEN = 0.9


class Deliveries(TypedDict):
    finished_orders: int
    estimated_orders: int  # Of those, the ones that are known to be finished, but not exactly when.
    late_orders: int
    weighted_tardiness: float


class Week(Deliveries):
    week: str  # Its Monday.


class LeadTimes(TypedDict):
    """From an order's release to its end, closed hours included."""

    mean: float
    median: float
    nine_in_ten: float


class Quotes(TypedDict):
    made: int
    kept: int


class Performance(TypedDict):
    """The figures on times are of the `steps` whose start and finish reports or lists show closely enough."""

    id: str
    use: float | None  # The share of its open hours in which it ran work that a report or a list tells of.
    steps: int
    planned_time: float
    true_time: float
    ratio: float | None
    variation: float | None


class Results(Deliveries):
    start: str
    end: str
    lead_time: LeadTimes | None
    quotes: Quotes
    weeks: list[Week]
    machines: list[Performance]
    groups: list[Performance]


class Delivered(NamedTuple):
    job: Job  # If it was split, the order itself.
    end: int
    is_estimated: bool

    @property
    def lateness(self) -> int:
        return 0 if self.job.due is None else max(self.end - self.job.due, 0)


def results_of(shop: Shop, jobs: Sequence[Job], period: Span) -> Results:
    """The period includes both its ends. `jobs` are the shop's and those of its archive."""
    start, end = period
    lots_by_order = defaultdict(list)
    for job in jobs:
        if not job.cancelled:
            lots_by_order[job.order].append(job)
    delivered = [one for lots in lots_by_order.values() if (one := _delivered(lots)) and start <= one.end <= end]
    quoted = [(one.end, one.job.quoted) for one in delivered if one.job.quoted is not None]
    usage = _Usage(shop, jobs, period)
    groups = defaultdict(list)
    for name, machine in shop.machines.items():
        for group in machine.groups:
            groups[group].append(name)
    return Results(
        start=shop.units.stamp(start),
        end=shop.units.stamp(end),
        **_deliveries(shop, delivered),
        lead_time=_lead_times(shop, delivered),
        quotes=Quotes(made=len(quoted), kept=sum(true_end <= quote for true_end, quote in quoted)),
        weeks=_weeks(shop, delivered),
        machines=[usage.of(name, [name]) for name, machine in shop.real_machines.items() if not machine.is_removed],
        groups=[usage.of(group, names) for group, names in groups.items()],
    )


def _delivered(lots: Sequence[Job]) -> Delivered | None:
    """An order counts once, when facts show that all its lots are over.

    If no report says when, the end is the planned one, kept between the last fact of it as open and the first as over.
    """
    last_steps = [step for lot in lots for step in lot.last_steps]
    if not all(step.is_known_over and step.placement for step in last_steps):
        return None
    end = max(step.placement.end for step in last_steps if step.placement)
    finishes = [step.reports.finished.at for step in last_steps if step.reports and step.reports.finished]
    order = next((lot for lot in lots if not lot.split_from), lots[0])
    return Delivered(order, end, is_estimated=end not in finishes)


def _deliveries(shop: Shop, delivered: Sequence[Delivered]) -> Deliveries:
    return Deliveries(
        finished_orders=len(delivered),
        estimated_orders=sum(one.is_estimated for one in delivered),
        late_orders=sum(one.lateness > 0 for one in delivered),
        weighted_tardiness=shop.units.amount(sum(one.job.weight * one.lateness for one in delivered)),
    )


def _lead_times(shop: Shop, delivered: Sequence[Delivered]) -> LeadTimes | None:
    times = [max(one.end - one.job.release, 0) for one in delivered]
    if not times:
        return None
    amount = shop.units.amount
    nine_in_ten = int(np.quantile(times, NINE_IN_TEN, method="higher"))
    return LeadTimes(mean=amount(mean(times)), median=amount(median(times)), nine_in_ten=amount(nine_in_ten))


def _weeks(shop: Shop, delivered: Sequence[Delivered]) -> list[Week]:
    by_monday = defaultdict(list)
    for one in delivered:
        day = datetime.fromisoformat(shop.units.stamp(one.end)).date()
        by_monday[day - timedelta(days=day.weekday())].append(one)
    return [Week(week=monday.isoformat(), **_deliveries(shop, by_monday[monday])) for monday in sorted(by_monday)]


class _Usage:
    def __init__(self, shop: Shop, jobs: Sequence[Job], period: Span) -> None:
        """Where a breakdown, a closure or overtime has been forgotten, it goes by the time since."""
        start, end = period
        start = min(max(start, shop.hours_lost_until), end)
        self._amount = shop.units.amount
        self._open_time = {name: hours.worked(start, end) for name, hours in planned_hours(shop).items()}
        places = {step: step.placement for job in jobs for step in job.operations if step.placement}
        steps = [step for step, place in places.items() if place.machine in shop.machines]
        self._times: dict[str, list[TrueTime]] = defaultdict(list)
        known = [step for step in steps if (*step.stints, places[step])[0].start >= shop.hours_lost_until]
        for time in true_times(shop, known):
            if start <= time.end <= end:
                self._times[time.machine].append(time)

        hours = hours_of(shop)
        stretches = defaultdict(list)
        for step in steps:
            for stretch in (*step.stints, *([places[step]] if step.reported else [])):
                stretches[stretch.machine].append((stretch.start, stretch.end))
        # The steps of a load, or at a subcontractor, run side by side.
        self._busy_time = {
            name: sum(own.worked(*span) for span in merged(clipped(stretches[name], start, end)))
            for name, own in hours.items()
        }

    def of(self, name: str, machines: Sequence[str]) -> Performance:
        times = [time for machine in machines for time in self._times[machine]]
        open_time = sum(self._open_time[machine] for machine in machines)
        busy_time = sum(self._busy_time[machine] for machine in machines)
        planned = sum(time.planned for time in times)
        actual = sum(time.actual for time in times)
        ratios = [time.actual / time.planned for time in times]
        return Performance(
            id=name,
            use=round(busy_time / open_time, DECIMALS) if open_time else None,
            steps=len(times),
            planned_time=self._amount(planned),
            true_time=self._amount(actual),
            ratio=round(actual / planned, DECIMALS) if planned else None,
            variation=round(pstdev(ratios) / mean(ratios), DECIMALS) if len(ratios) > 1 and actual else None,
        )
