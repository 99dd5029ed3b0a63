"""From the times that an operation was given to its duration on each machine."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from app.shop.model.reports import Report
from app.shop.model.shop import Shop
from app.shop.model.units import whole_seconds
from app.shop.model.work import Job, Operation, Times


class Pace(NamedTuple):
    fixed: float
    per_unit: float | None  # None if no rate is given for this machine


def times_of(operation: Operation) -> Times:
    return operation.times or Times(tuple(operation.durations.items()))


class Durations:
    """For the shop's groups as they are now."""

    def __init__(self, shop: Shop) -> None:
        self.machines = shop.machines
        self.groups: dict[str, list[str]] = defaultdict(list)
        for machine in shop.machines.values():
            for group in machine.groups:
                self.groups[group].append(machine.id)
        self._known: dict[tuple[Times, float | None], Mapping[str, int]] = {}

    def paces(self, times: Times) -> dict[str, Pace]:
        """What is said of a machine outranks what is said of its group."""
        fixed = {name: time for group, time in times.groups for name in self._members(group)} | dict(times.machines)
        if not isinstance(times.per_unit, tuple):
            return {name: Pace(time, times.per_unit or 0) for name, time in fixed.items()}
        of_groups = [(group, rate) for group, rate in times.per_unit if group not in self.machines]
        rates = {name: rate for group, rate in of_groups for name in self.groups.get(group, ())} | dict(times.per_unit)
        return {name: Pace(time, rates.get(name)) for name, time in fixed.items()}

    def _members(self, group: str) -> list[str]:
        """A machine that was gone when work named it is kept as a group, and is that group's member once it is back."""
        return self.groups.get(group) or ([group] if group in self.machines else [])

    def of(self, times: Times, quantity: float | None) -> Mapping[str, int]:
        """The sum is rounded, not the rate. Operations that are alike share one mapping."""
        key = times, None if times.per_unit is None else quantity
        if key not in self._known:
            self._known[key] = {
                name: whole_seconds(fixed + (quantity or 0) * rate)
                for name, (fixed, rate) in self.paces(times).items()
                if rate is not None
            }
        return self._known[key]

    def follow_from_times(self, operation: Operation, quantity: float | None) -> bool:
        """Work that had begun when its quantity changed has durations of its own."""
        if operation.times is None:
            return False
        return operation.durations.items() <= self.of(operation.times, operation.pieces_of(quantity)).items()

    def allow_for_scrap(self, job: Job) -> list[Operation]:
        """Times each step for the pieces that reach it. Returns those for which that number has changed.

        A step that assembles several has as many as the worst of them leaves.
        """
        changed = []
        for step, awaited in job.with_predecessors():
            lost = max((other.lost_before + other.scrap for other in awaited), default=0)
            if lost != step.lost_before:
                follows_from_times = self.follow_from_times(step, job.quantity)
                step.lost_before = lost
                if step.times and follows_from_times:
                    durations = self.of(step.times, step.pieces_of(job.quantity))
                    step.durations = {machine: durations[machine] for machine in step.durations}
                changed.append(step)
        return changed


def rate_on(shop: Shop, operation: Operation, machine: str) -> float:
    rates = operation.times.per_unit if operation.times else None
    if not isinstance(rates, tuple):
        return rates or 0
    by_name = dict(rates)
    return next((by_name[name] for name in (machine, *shop.machines[machine].groups) if name in by_name), 0)


def work_left(shop: Shop, operation: Operation, machine: str, report: Report) -> int | None:
    """Returns the working time that is left by this report, or None if it gives no estimate."""
    if report.quantity_done is None:
        return report.remaining
    pieces = operation.pieces_of(shop.jobs[operation.job].quantity)
    if pieces is None:
        return None
    scrap = operation.reports.scrap_by(report.at) if operation.reports else 0
    pieces_left = max(pieces - report.quantity_done - scrap, 0)
    if not operation.times or operation.times.per_unit is None:  # Only a list may count the pieces of such a step.
        return whole_seconds(operation.durations[machine] * pieces_left / pieces) if pieces else None
    return whole_seconds(pieces_left * rate_on(shop, operation, machine))
