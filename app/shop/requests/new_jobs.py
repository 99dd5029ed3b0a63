"""Checks the jobs of a request and adds them to a shop."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from app.errors import Cause, InvalidError, pointer
from app.shop.model import limits
from app.shop.model.hours import hours_of
from app.shop.model.shop import Job, Operation, Shop
from app.shop.requests.bodies import JobRequest, OperationRequest


def add_jobs(shop: Shop, requests: Sequence[JobRequest], arrival: int) -> None:
    reader = _JobReader(shop)
    for number, request in enumerate(requests):
        place = pointer("jobs", number)
        try:
            if request.id in shop.jobs:
                raise InvalidError.at(f"{place}/id", f"there is already a job {request.id}")
            shop.jobs[request.id] = reader.job(request, place, arrival)
        except InvalidError as error:
            reader.causes += error.causes
    if reader.causes:
        raise InvalidError.of(reader.causes)
    _check_size(shop)


class _JobReader:
    def __init__(self, shop: Shop) -> None:
        self.shop, self.hours = shop, hours_of(shop)
        self.causes: list[Cause] = []
        self.choices = sum(len(operation.durations) for operation in shop.operations())
        self.groups: dict[str, list[str]] = defaultdict(list)
        for machine in shop.machines.values():
            for group in machine.groups:
                self.groups[group].append(machine.id)

    def job(self, request: JobRequest, place: str, arrival: int) -> Job:
        units, names = self.shop.units, {step.id for step in request.operations}
        operations: dict[str, Operation] = {}
        previous: list[str] = []
        for number, step in enumerate(request.operations):
            here = f"{place}/operations/{number}"
            after = tuple(dict.fromkeys(previous if step.after is None else step.after))
            operation = Operation(request.id, step.id, {}, after, step.family, step.pausable)
            if step.id in operations:
                raise InvalidError.at(f"{here}/id", f"job {request.id} has two operations {step.id}")
            for unknown in (name for name in after if name not in names):
                raise InvalidError.at(f"{here}/after", f"{operation.name} comes after {unknown}, which its job lacks")
            try:
                self._choose_machines(operation, step, here)
            except InvalidError as error:
                self.causes += error.causes
            operations[step.id], previous = operation, [step.id]
        release = units.instant(request.release, f"{place}/release") if request.release else arrival
        due = units.instant(request.due, f"{place}/due") if request.due else None
        if release > self.shop.clock + limits.HORIZON // 2:
            raise InvalidError.at(f"{place}/release", f"job {request.id} is released too far ahead (the horizon limit)")
        return Job(request.id, _in_working_order(operations, place), release, due, request.weight)

    def _choose_machines(self, operation: Operation, step: OperationRequest, place: str) -> None:
        name, units = operation.name, self.shop.units
        if self.choices > limits.MACHINE_CHOICES:
            return
        if step.machines and step.group is None and step.duration is None:
            for machine, duration in step.machines.items():
                here = f"{place}/machines{pointer(machine)}"
                if machine not in self.shop.machines:
                    raise InvalidError.at(here, f"{name}: there is no machine {machine}")
                operation.durations[machine] = units.seconds(duration, here, name)
        elif step.machines is None and step.group is not None and step.duration is not None:
            if step.group not in self.groups:
                raise InvalidError.at(f"{place}/group", f"{name}: no machine is in group {step.group}")
            seconds = units.seconds(step.duration, f"{place}/duration", name)
            operation.durations = dict.fromkeys(self.groups[step.group], seconds)
        else:
            detail = f"{name} needs either at least one machine in `machines`, or a `group` and a `duration`"
            raise InvalidError.at(f"{place}/machines", detail)
        self.choices += len(operation.durations)
        if self.choices > limits.MACHINE_CHOICES:
            raise InvalidError.at(place, f"a shop may have {limits.MACHINE_CHOICES:,} machine choices (the limit)")
        if not any(self.hours[machine].can_ever_run(operation, time) for machine, time in operation.durations.items()):
            raise InvalidError.at(f"{place}/pausable", f"{name} cannot pause, and is longer than every shift")
        if not any(self.hours[machine].has_time_for(time) for machine, time in operation.durations.items()):
            raise InvalidError.at(place, f"{name} would not end within the horizon limit, given its machines' shifts")


def _in_working_order(operations: dict[str, Operation], place: str) -> list[Operation]:
    """As given, except that an operation follows those in its `after`."""
    given, position = list(operations.values()), {name: number for number, name in enumerate(operations)}
    if all(position[name] < number for number, operation in enumerate(given) for name in operation.after):
        return given
    sorter = TopologicalSorter({name: operation.after for name, operation in operations.items()})
    try:
        sorter.prepare()
    except CycleError as error:
        cycle = error.args[1]
        detail = f"job {given[0].job} has a cycle in `after`: {' → '.join(cycle[:20])}"
        raise InvalidError.at(f"{place}/operations/{position[cycle[0]]}/after", detail) from None
    ready: list[int] = []
    ordered = []
    while sorter.is_active():
        for name in sorter.get_ready():
            heapq.heappush(ready, position[name])
        ordered.append(given[heapq.heappop(ready)])
        sorter.done(ordered[-1].id)
    return ordered


def _check_size(shop: Shop) -> None:
    operations = shop.operations()
    if len(operations) > limits.OPERATIONS:
        raise InvalidError.at("/jobs", f"a shop may hold {limits.OPERATIONS:,} unfinished operations (the limit)")
    families = len({operation.family for operation in operations})
    tables = len({repr(machine.setups) for machine in shop.machines.values() if machine.setups})
    if tables and (families > limits.FAMILIES or tables * families**2 > limits.CHANGEOVER_CELLS):
        raise InvalidError.at("/jobs", f"{families} families in {tables} changeover tables are over the family limit")
    least_work = [sum(min(step.durations.values()) for step in job.operations) for job in shop.jobs.values()]
    if least_work and max(*least_work, sum(least_work) // len(shop.machines)) > limits.HORIZON // 2:
        raise InvalidError.at("/jobs", "this work would take more than 10 years (the horizon limit)")
