"""Work has started or finished. A report is always kept, and outranks the assumption that work runs as planned."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from app.shop.events.base import Change, FinishedJobs
from app.shop.events.operations.base import OperationEvent
from app.shop.model.hours import FOREVER, Hours
from app.shop.model.shop import Job, Operation, Pin, Placement, Shop


class Progress(OperationEvent):
    type: Literal["operation_started", "operation_finished"]

    is_fact = is_report = True

    def apply(self, change: Change) -> None:
        shop, operation = change.shop, self.operation_in(change.shop)
        machine, old = self.machine_for(operation), operation.placement
        field = self.type.removeprefix("operation_")
        if getattr(operation, field) is not None:
            change.warnings.append(f"{operation.name} was reported {field} before; this report replaces that")
        setattr(operation, field, change.at)
        lane = [(other, place) for other, place in shop.lanes()[machine] if other is not operation]
        place = _as_reported(shop, operation, machine, lane)
        if operation.pin and operation.pin not in {Pin(machine), Pin(machine, place.start)}:
            change.warnings.append(f"the pin of {operation.name} is released, as it is reported elsewhere")
        operation.placement, operation.parked, operation.interrupted, operation.pin = place, None, False, None
        rivals = lane if operation.durations[machine] else []
        change.warnings += _oddities(shop, operation, place, rivals)
        change.has_begun.update(step for step in shop.jobs[self.job].operations if step.reported)
        if old and old.machine == machine:
            change.not_before = {other: place.start for other, planned in rivals if planned.start > old.start}

    def reopens(self, shop: Shop, finished: FinishedJobs) -> Sequence[Job]:
        own, at = finished.among([self.job]), shop.units.instant(self.at, "/at")
        jobs = [shop.jobs[self.job]] if self.job in shop.jobs else own
        steps = [step for job in jobs for step in job.operations if step.id == self.operation]
        times = [at, *(step.placement.setup_start for step in steps if step.placement)]
        times += [at - max(step.durations.values()) for step in steps]  # an end alone may put the start this early
        return [*own, *finished.since(min(times))]


def _as_reported(shop: Shop, operation: Operation, machine: str, lane: list[tuple[Operation, Placement]]) -> Placement:
    hours, duration, finished = Hours(shop, shop.machines[machine]), operation.durations[machine], operation.finished
    old = operation.placement or (operation.parked if operation.interrupted else None)
    if operation.started is not None:
        start = min(operation.started, FOREVER if finished is None else finished)
    elif old and old.machine == machine and finished is not None and old.start < finished:
        start = old.start
    else:  # only its end is known, and the plan cannot be right: it is taken to have run just before
        end = finished or 0
        earlier = [place.end for other, place in lane if other.reported and place.end <= end]
        start = max([hours.before(end, duration), *earlier])
    end = hours.after(start, duration) if finished is None else finished
    if old and (old.machine, old.start) == (machine, start):
        return replace(old, end=end)
    return Placement(machine, start, start, end)


def _oddities(
    shop: Shop, operation: Operation, place: Placement, lane: list[tuple[Operation, Placement]]
) -> Iterator[str]:
    if operation.started is not None and operation.finished is not None and operation.finished < operation.started:
        yield f"{operation.name} is reported finished before it started"
    for other, theirs in lane:
        if other.reported and theirs.start < place.end and place.start < theirs.end:
            yield f"{operation.name} overlaps {other.name} on machine {place.machine}"
    for other in shop.jobs[operation.job].operations:
        if other.id in operation.after and (not other.placement or other.placement.end > place.start):
            yield f"{operation.name} is out of order: operation {other.id} had not ended"
        if operation.id in other.after and other.reported and other.placement and other.placement.start < place.end:
            yield f"{operation.name} is out of order: operation {other.id} had already started"
    hours = Hours(shop, shop.machines[place.machine])
    if operation.durations[place.machine] and not hours.worked(place.start, place.start + 1):
        yield f"{operation.name} started while machine {place.machine} was closed or down"
