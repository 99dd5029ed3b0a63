"""Checks a job's operations and builds them."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from app.errors import Cause, InvalidError, pointer, refuse_or_lose
from app.shop.model import limits
from app.shop.model.durations import ByName, Durations
from app.shop.model.machines import GATES
from app.shop.model.opening import planned_hours
from app.shop.model.routings.stored import Attributes, Times
from app.shop.model.routings.whole import is_likely
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation, times_of
from app.shop.model.worktime.calendars import Calendar
from app.shop.requests.bodies import OperationRequest, Rates
from app.shop.requests.routing.gates import awaited_by, gate_times
from app.shop.requests.routing.links import read_links
from app.shop.requests.routing.longest_waits import WaitCheck
from app.shop.requests.routing.step_order import StepOrder, in_working_order
from app.shop.requests.routing.uses import read_bill
from app.shop.requests.under_way.statuses import status_of

DESCRIPTION = "description"


class OldRouting(NamedTuple):
    """What a list is read against. A step that is in it keeps the fields that the list leaves out."""

    steps: Mapping[str, Operation]  # in working order
    begun: Collection[str]  # These stay even if the list leaves them out.
    keeps_links: bool = False  # The list has no way to name other orders in `after`.


NO_ROUTING = OldRouting({}, ())


class RoutingReader:
    def __init__(
        self,
        shop: Shop,
        accepted: Collection[str] = (),
        *,
        stranded: Collection[tuple[str, str | None]] = (),
        begun: Collection[tuple[str, str | None]] = (),
        losses: list[str] | None = None,
    ) -> None:
        """The `accepted` jobs came under other shifts, and are not refused for today's.

        The `stranded` steps, by job and id, may name machines that are gone. With `losses`, both hold of everything,
        and each machine or resource that is gone is named there. The `begun` steps may have outgrown their ovens.
        """
        self.accepted = accepted
        self.stranded = stranded
        self.begun = begun
        self.losses = losses
        self.shop = shop
        self.hours = planned_hours(shop)
        self.durations = Durations(shop)
        self.choices = 0  # counted as they are made, as a few bytes that name a group can stand for thousands
        self.new_needs: set[tuple[str, str]] = set()  # the job and id of each step that is new or has other needs

    def read(
        self, job: Job, steps: Sequence[OperationRequest], place: str, old_routing: OldRouting | None = None
    ) -> list[Operation]:
        """Returns the steps in working order. They may wait for begun ones of the `old_routing` that they leave out."""
        old_routing = old_routing or NO_ROUTING
        order = StepOrder([step.id for step in steps], old_routing.steps, old_routing.begun)
        operations: dict[str, Operation] = {}
        needs_before = {step.id: step.own_needs for step in job.operations}
        causes: list[Cause] = []
        for number, step in enumerate(steps):
            here = f"{place}/operations/{number}"
            old = old_routing.steps.get(step.id)
            operation = Operation(job.id, step.id, {}, order.after_of(job.id, step), step.family, step.pausable)
            if old:
                operation.family = step.family if step.names("family") else old.family
                operation.pausable = step.pausable if step.names("pausable") else old.pausable
            operation.size = old.size if old and not step.names("size") else step.size
            operation.details = old.details if old and not step.names("details") else _details(step)
            operation.attributes = old.attributes if old and not step.names("attributes") else _attributes(step)
            operation.chance = _chance(step, old, job.quantity)
            operation.awaits = awaited_by(step, old)
            if step.id in operations:
                raise InvalidError.at(f"{here}/id", f"job {job.id} has two operations {step.id}")
            for unknown in (name for name in operation.after if name not in order.position):
                raise InvalidError.at(f"{here}/after", f"{operation.name} comes after {unknown}, which its job lacks")
            try:
                operation.links = read_links(
                    self.shop, operation, step, here, old, self.losses, keeps_after=old_routing.keeps_links
                )
                operation.bill = read_bill(self.shop, operation, step, here, old, self.losses)
                if self.choices <= limits.MACHINE_CHOICES:
                    self.give_times(operation, self._times(operation, step, here, old), job.quantity, here)
            except InvalidError as error:
                causes += error.causes
            operations[step.id] = operation
            if operation.own_needs != needs_before.get(step.id) and not self._is_accepted(operation):
                self.new_needs.add((job.id, step.id))
        if causes:
            raise InvalidError.of(causes)
        ordered = in_working_order(operations, place)
        if sum(step.chance is not None for step in ordered) > limits.UNSURE_STEPS:
            detail = f"job {job.id} may have {limits.UNSURE_STEPS} steps with a `chance` (the limit)"
            raise InvalidError.at(f"{place}/operations", detail)
        if not old_routing.begun and not any(map(is_likely, ordered)):
            raise no_likely_step(job, place)
        if any(step.max_wait is not None for step in ordered) and not self._is_accepted(ordered[0]):
            self._require_waits_that_can_hold(job, operations, place)
        return ordered

    @cached_property
    def _wait_check(self) -> WaitCheck:
        return WaitCheck(self.shop, self.hours)

    def _require_waits_that_can_hold(self, job: Job, operations: Mapping[str, Operation], place: str) -> None:
        """Those that the order had already came under other shifts, and are not refused for today's."""
        before = {step.id: (step.durations, step.links, step.pausable, step.after) for step in job.operations}
        steps = list(operations.values())
        new = {
            step.id for step in steps if before.get(step.id) != (step.durations, step.links, step.pausable, step.after)
        }
        for step, fault in self._wait_check.faults(steps, new):
            raise InvalidError.at(f"{place}/operations/{steps.index(step)}/max_wait", f"{step.name} {fault}")

    def _is_accepted(self, operation: Operation) -> bool:
        return self.losses is not None or operation.job in self.accepted

    def _note_unknown(self, operation: Operation, place: str, fault: str) -> None:
        """The name is kept as that of an empty group, so the step can run again once there is such a machine."""
        if (operation.job, operation.id) not in self.stranded:
            refuse_or_lose(place, f"{operation.name}: {fault}", self.losses)

    def steps_with_new_needs(self) -> list[Operation]:
        return [step for step in self.shop.operations() if (step.job, step.id) in self.new_needs]

    def give_times(self, operation: Operation, times: Times, quantity: float | None, place: str) -> None:
        name = operation.name
        if times.per_unit is not None and quantity is None:
            raise InvalidError.at(f"{place}/per_unit", f"{name} has `per_unit`, so its job needs a `quantity`")
        self.durations.give(operation, times, quantity, fits_anywhere=(operation.job, operation.id) in self.begun)
        fault = self.durations.lack_of_room(operation, quantity)
        if fault and (operation.job, operation.id) not in self.stranded:
            refuse_or_lose(place, f"{name} {fault}", self.losses)
        self.choices += len(operation.durations)
        if self.choices > limits.MACHINE_CHOICES:
            raise InvalidError.at(place, f"a shop may have {limits.MACHINE_CHOICES:,} machine choices (the limit)")
        if max(operation.durations.values(), default=0) > limits.DURATION:
            raise InvalidError.at(place, f"{name}: a duration may be at most a year (the duration limit)")
        is_beyond_doubt = self._is_accepted(operation) or not operation.durations
        if not is_beyond_doubt and not any(self._has_shifts_for(operation, machine) for machine in operation.durations):
            if operation.pausable:
                raise InvalidError.at(
                    place, f"{name} would not end within the horizon limit, given its machines' shifts"
                )
            raise InvalidError.at(f"{place}/pausable", f"{name} cannot pause, and is longer than every shift")

    def _has_shifts_for(self, operation: Operation, machine: str) -> bool:
        """Closures are not held against it: they make it wait, as a breakdown does."""
        name, duration = self.shop.machines[machine].calendar, operation.durations[machine]
        calendar = self.shop.calendars[name] if name else Calendar()
        if operation.pausable:
            return calendar.allows_pausable(duration)
        return calendar.allows_unbroken(duration) or self.hours[machine].fits(self.shop.clock, duration, pausable=False)

    def _times(self, operation: Operation, step: OperationRequest, place: str, old: Operation | None) -> Times:
        if operation.awaits:
            self._make_room_for_gates()
            return gate_times(self.shop, operation, step, place, old)
        old = None if old and old.awaits else old
        if old and step.machines is None and step.group is None:
            times = self._with_duration(times_of(old), operation, step, place)
        else:
            times = self._fixed_times(operation, step, place)
        times = times._replace(
            per_unit=self._one_or_by_name(operation, step.per_unit, f"{place}/per_unit"),
            setup=self._one_or_by_name(operation, step.setup, f"{place}/setup") or None,
            lead_days=self._lead_days(operation, step, f"{place}/lead_days"),
        )
        if old:
            left_out = [field for field in ("per_unit", "setup", "lead_days") if not step.names(field)]
            times = times._replace(**{field: getattr(times_of(old), field) for field in left_out})
        if isinstance(times.per_unit, tuple):
            for machine in (name for name, pace in self.durations.paces(times).items() if pace.per_unit is None):
                self._note_unknown(operation, f"{place}/per_unit", f"`per_unit` lacks machine {machine}")
        return times

    def _with_duration(self, times: Times, operation: Operation, step: OperationRequest, place: str) -> Times:
        """A `duration` alone holds on all the machines that the step has."""
        if step.duration is None:
            return times
        seconds = self.shop.units.exact_seconds(step.duration, f"{place}/duration", operation.name)
        machines, groups = (tuple((name, seconds) for name, _ in given) for given in (times.machines, times.groups))
        return times._replace(machines=machines, groups=groups)

    def _make_room_for_gates(self) -> None:
        if GATES not in self.shop.machines:
            self.shop.make_room_for_gates()
            self.hours[GATES] = planned_hours(self.shop)[GATES]

    def _fixed_times(self, operation: Operation, step: OperationRequest, place: str) -> Times:
        name = operation.name
        if step.machines and step.group is None and step.duration is None:
            given = self._by_name(operation, step.machines, f"{place}/machines")
            machines = self.shop.machines
            return Times(
                tuple(one for one in given if one[0] in machines), tuple(one for one in given if one[0] not in machines)
            )
        has_a_time = any(time is not None for time in (step.duration, step.per_unit, step.setup, step.lead_days))
        if step.machines is None and step.group is not None and (has_a_time or self._is_outside(step.group)):
            if step.group not in self.durations.groups:
                self._note_unknown(operation, f"{place}/group", f"no machine is in group {step.group}")
            return Times(
                groups=((step.group, self.shop.units.exact_seconds(step.duration or 0, f"{place}/duration", name)),)
            )
        detail = f"{name} needs either at least one machine in `machines`, or a `group` and a `duration`"
        raise InvalidError.at(f"{place}/machines", detail)

    def _is_outside(self, group: str) -> bool:
        """A subcontractor's lead time may be all that a step takes."""
        members = self.durations.groups.get(group, ())
        return bool(members) and all(self.shop.machines[name].is_outside for name in members)

    def _one_or_by_name(self, operation: Operation, given: Rates | None, place: str) -> float | ByName | None:
        if isinstance(given, dict):
            return self._by_name(operation, given, place)
        return None if given is None else self.shop.units.exact_seconds(given, place, operation.name)

    def _by_name(self, operation: Operation, durations: Mapping[str, float | str], place: str) -> ByName:
        self._note_unknown_machines(operation, durations, place)
        seconds = self.shop.units.exact_seconds
        return tuple((name, seconds(time, place + pointer(name), operation.name)) for name, time in durations.items())

    def _lead_days(self, operation: Operation, step: OperationRequest, place: str) -> float | ByName | None:
        if not isinstance(step.lead_days, dict):
            return step.lead_days
        self._note_unknown_machines(operation, step.lead_days, place)
        return tuple(step.lead_days.items())

    def _note_unknown_machines(self, operation: Operation, names: Iterable[str], place: str) -> None:
        for name in names:
            if name not in self.shop.machines and name not in self.durations.groups:
                self._note_unknown(operation, place + pointer(name), f"there is no machine {name}")


def no_likely_step(job: Job, place: str) -> InvalidError:
    return InvalidError.at(f"{place}/operations", f"job {job.id} needs a step with a `chance` of 0.5 or more")


def _details(step: OperationRequest) -> dict[str, str] | None:
    given = {DESCRIPTION: step.details} if isinstance(step.details, str) else step.details or {}
    return {name: text for name, text in given.items() if text is not None} or None


def _attributes(step: OperationRequest) -> Attributes:
    return tuple(sorted((step.attributes or {}).items()))


def _chance(step: OperationRequest, old: Operation | None, quantity: float | None) -> float | None:
    """A step that has begun was needed."""
    chance = old.chance if old and not step.names("chance") else step.chance
    return 1 if chance is not None and status_of(step, quantity) in {"running", "done"} else chance
