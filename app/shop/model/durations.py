"""From the times that an operation was given to its duration on each machine."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import takewhile
from typing import NamedTuple

from app.shop.model.conditions import USUAL, Conditions
from app.shop.model.lead_days import WorkingDays
from app.shop.model.machines import GATES
from app.shop.model.reports import Report
from app.shop.model.routings.stored import Times
from app.shop.model.shop import Shop
from app.shop.model.units import whole_seconds
from app.shop.model.work import Job, Operation, times_of

ByName = tuple[tuple[str, float], ...]  # seconds, by machine or group


class Pace(NamedTuple):
    fixed: float
    per_unit: float | None  # None if no rate is given for this machine
    setup: float = 0
    lead_days: float | None = None  # None if the machine's own lead holds


class Durations:
    """For the shop's groups as they are now."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self.machines = shop.machines
        self._working_days: dict[str, WorkingDays] = {}
        self.groups: dict[str, list[str]] = defaultdict(list)
        for machine in shop.machines.values():
            for group in machine.groups:
                self.groups[group].append(machine.id)
        self._known: dict[tuple[Times, float | None], Mapping[str, int]] = {}
        self._conditions: dict[Times, Mapping[str, Conditions] | None] = {}
        self._changing_times = {name for name, machine in shop.machines.items() if machine.changes_times}
        self._ovens = {
            name: one.batch_capacity for name, one in shop.machines.items() if one.batch_capacity is not None
        }
        has_traits = any(one.needs or one.is_outside or one.changes_times for one in shop.machines.values())
        self._has_conditions = has_traits or bool(self._ovens)

    def paces(self, times: Times) -> dict[str, Pace]:
        """What is said of a machine outranks what is said of its group."""
        fixed = {name: time for group, time in times.groups for name in self._members(group)} | dict(times.machines)
        rates = self._by_machine(times.per_unit, fixed)
        setups = self._by_machine(times.setup, fixed)
        days = self._days_by_machine(times.lead_days, fixed)
        return {name: Pace(time, rates.get(name), setups.get(name, 0), days.get(name)) for name, time in fixed.items()}

    def _days_by_machine(self, given: float | ByName | None, machines: Iterable[str]) -> dict[str, float]:
        """One number for a step that can also be done in the shop is meant for its subcontractors."""
        if given is None:
            return {}
        outside = [name for name in machines if self.machines[name].is_outside]
        return self._by_machine(given, outside or machines)

    def _by_machine(self, given: float | ByName | None, machines: Iterable[str]) -> dict[str, float]:
        if not isinstance(given, tuple):
            return dict.fromkeys(machines, given or 0)
        of_groups = [(group, time) for group, time in given if group not in self.machines]
        return {name: time for group, time in of_groups for name in self.groups.get(group, ())} | dict(given)

    def _members(self, group: str) -> list[str]:
        """A machine that was gone when work named it is kept as a group, and is that group's member once it is back."""
        return self.groups.get(group) or ([group] if group in self.machines else [])

    def of(self, times: Times, quantity: float | None) -> Mapping[str, int]:
        """Without any working days. The sum is rounded, not the rate. Operations that are alike share one mapping."""
        key = times, None if times.per_unit is None else quantity
        if key not in self._known:
            self._known[key] = {
                name: self._on(name, pace, quantity or 0)
                for name, pace in self.paces(times).items()
                if pace.per_unit is not None
            }
        return self._known[key]

    def _on(self, machine: str, pace: Pace, quantity: float) -> int:
        work = pace.setup + pace.fixed + quantity * (pace.per_unit or 0)
        if machine not in self._changing_times:
            return whole_seconds(work)
        lead_time = self.machines[machine].lead_time if pace.lead_days is None else 0
        return whole_seconds(work / self.machines[machine].efficiency) + lead_time

    def days_as_time(
        self, operation: Operation, conditions: Mapping[str, Conditions] | None, start: int | None = None
    ) -> dict[str, int] | None:
        """Returns how long its working days are on each machine that has some, from `start` or its planned one."""
        days = {name: one.lead_days for name, one in conditions.items() if one.lead_days} if conditions else None
        if not days:
            return None
        place = operation.stints[0] if operation.stints else operation.last_place
        for name in days.keys() - self._working_days.keys():
            self._working_days[name] = WorkingDays(self._shop, self.machines[name])
        if start is None:
            start = place.start if place else self._shop.clock
        return {name: self._working_days[name].open_time(start, count) for name, count in days.items()}

    def _with_days(self, operation: Operation, times: Times, quantity: float | None) -> Mapping[str, int]:
        """Returns the durations that those times give it, with its working days as they stand."""
        return _plus(self.of(times, operation.pieces_of(quantity)), operation.days_as_time)

    def follow_the_shifts(self, operation: Operation, start: int | None = None) -> bool:
        """Keeps its working days as many as they were. Returns whether that changed a duration."""
        old = operation.days_as_time
        new = self.days_as_time(operation, operation.conditions, start) if old else None
        if not old or not new or new == old:
            return False
        operation.durations = _plus(operation.durations, {name: new[name] - old.get(name, 0) for name in new})
        operation.days_as_time = new
        return True

    def conditions_of(self, times: Times) -> Mapping[str, Conditions] | None:
        """Returns those that are not the usual ones. Operations that are alike share one mapping."""
        if not (self._has_conditions or times.setup or times.lead_days or GATES in self.machines):
            return None
        if times not in self._conditions:
            found = {name: self._conditions_on(name, pace) for name, pace in self.paces(times).items()}
            self._conditions[times] = {name: one for name, one in found.items() if one != USUAL} or None
        return self._conditions[times]

    def _conditions_on(self, name: str, pace: Pace) -> Conditions:
        machine = self.machines[name]
        setup = whole_seconds(pace.setup / machine.efficiency)
        days = machine.lead_days if pace.lead_days is None else pace.lead_days
        return Conditions(
            setup,
            machine.needs,
            machine.is_outside,
            machine.efficiency,
            machine.batch_capacity,
            days,
            machine.attributes_of_a_load,
        )

    def give(self, operation: Operation, times: Times, quantity: float | None, *, fits_anywhere: bool = False) -> None:
        """Times the operation for that quantity of its order, on its machines as they are now."""
        operation.conditions = self.conditions_of(times)
        operation.days_as_time = self.days_as_time(operation, operation.conditions)
        timed = self._with_days if fits_anywhere else self.for_step
        operation.durations = timed(operation, times, quantity)
        is_plain = times == Times(times.machines) and self._changing_times.isdisjoint(operation.durations)
        operation.times = None if is_plain and not self.too_small(operation, times, quantity) else times

    def for_step(self, operation: Operation, times: Times, quantity: float | None) -> Mapping[str, int]:
        days = self.days_as_time(operation, self.conditions_of(times))
        durations = _plus(self.of(times, operation.pieces_of(quantity)), days)
        too_small = self.too_small(operation, times, quantity)
        return {name: time for name, time in durations.items() if name not in too_small} if too_small else durations

    def too_small(self, operation: Operation, times: Times, quantity: float | None) -> dict[str, float]:
        """Returns those of its ovens that it does not fit into, with what each holds."""
        size = operation.size_for(quantity)
        machines = self.of(times, operation.pieces_of(quantity)) if self._ovens else {}
        return {name: capacity for name, capacity in self._ovens.items() if name in machines and size > capacity}

    def lack_of_room(self, operation: Operation, quantity: float | None) -> str | None:
        """Tells why it has no machine, if that is for its size."""
        too_small = {} if operation.durations else self.too_small(operation, times_of(operation), quantity)
        if not too_small:
            return None
        oven = max(too_small, key=too_small.__getitem__)
        size = f"{'`size`' if operation.size is not None else 'a quantity of'} {operation.size_for(quantity):g}"
        return f"has {size}, but oven {oven} holds only {too_small[oven]:g}"

    def follow_from_times(self, operation: Operation, quantity: float | None) -> bool:
        """Work that had begun when its quantity changed has durations of its own."""
        if operation.times is None:
            return False
        return operation.durations.items() <= self._with_days(operation, operation.times, quantity).items()

    def allow_for_scrap(self, job: Job) -> list[Operation]:
        """Times each step for the pieces that reach it. Returns those for which that number has changed.

        A step that assembles several has as many as the worst of them leaves.
        """
        changed = []
        lost_at_first = self._lost_before_the_split(job)
        for step, awaited in job.with_predecessors():
            lost = max((other.lost_before + other.scrap for other in awaited), default=lost_at_first)
            if lost != step.lost_before:
                follows_from_times = self.follow_from_times(step, job.quantity)
                step.lost_before = lost
                if step.times and follows_from_times:
                    durations = self._with_days(step, step.times, job.quantity)
                    step.durations = {machine: durations[machine] for machine in step.durations}
                changed.append(step)
        return changed

    def _lost_before_the_split(self, part: Job) -> float:
        """What an order has lost beyond the pieces that it kept falls to its parts, in turn."""
        order = self._shop.jobs.get(part.split_from) if part.split_from else None
        if order is None or order.quantity is None:
            return 0
        excess = max(step.lost_before + step.scrap for step in order.operations) - order.quantity
        earlier = takewhile(lambda other: other is not part, self._shop.parts_of(order) if excess > 0 else ())
        return max(excess - sum(other.quantity or 0 for other in earlier), 0)


def _plus(durations: Mapping[str, int], more: Mapping[str, int] | None) -> Mapping[str, int]:
    return {name: time + more.get(name, 0) for name, time in durations.items()} if more else durations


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
    conditions = operation.conditions_on(machine)
    if not operation.times or operation.times.per_unit is None:  # Only a list may count the pieces of such a step.
        for_all_pieces = max(operation.durations[machine] - conditions.setup, 0)
        return whole_seconds(for_all_pieces * pieces_left / pieces) if pieces else None
    return whole_seconds(pieces_left * rate_on(shop, operation, machine) / conditions.efficiency)


def paces_as_given(times: Times) -> dict[str, Pace]:
    """By the machines and groups that it names, whether the shop has them or not."""

    def given_for(name: str, given: float | ByName | None) -> float | None:
        return dict(given).get(name) if isinstance(given, tuple) else given

    machines, groups, rates, setups, days = times
    return {
        name: Pace(time, given_for(name, rates), given_for(name, setups) or 0, given_for(name, days))
        for name, time in machines + groups
    }
