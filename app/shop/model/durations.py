"""From the times that an operation was given to its duration on each machine."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from app.shop.model.reports import Report
from app.shop.model.shop import Shop
from app.shop.model.units import whole_seconds
from app.shop.model.work import Operation, Times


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
        fixed = {name: time for group, time in times.groups for name in self.groups.get(group, ())} | dict(
            times.machines
        )
        if not isinstance(times.per_unit, tuple):
            return {name: Pace(time, times.per_unit or 0) for name, time in fixed.items()}
        of_groups = [(group, rate) for group, rate in times.per_unit if group not in self.machines]
        rates = {name: rate for group, rate in of_groups for name in self.groups.get(group, ())} | dict(times.per_unit)
        return {name: Pace(time, rates.get(name)) for name, time in fixed.items()}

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
        return operation.times is not None and operation.durations.items() <= self.of(operation.times, quantity).items()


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
    pieces = max((shop.jobs[operation.job].quantity or 0) - report.quantity_done, 0)
    return whole_seconds(pieces * rate_on(shop, operation, machine))
