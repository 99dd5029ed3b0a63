"""Finds what an event names."""

from app.errors import InvalidError
from app.shop.events.kinds import OperationEvent
from app.shop.model.shop import Job, Machine, Operation, Shop


def named_machine(shop: Shop, name: str) -> Machine:
    if name not in shop.machines:
        raise InvalidError.at("/machine", f"there is no machine {name}")
    return shop.machines[name]


def named_job(shop: Shop, name: str, place: str) -> Job:
    if name not in shop.jobs:
        raise InvalidError.at(place, f"there is no job {name}")
    return shop.jobs[name]


def named_operation(shop: Shop, event: OperationEvent) -> Operation:
    job = named_job(shop, event.job, "/job")
    for operation in job.operations:
        if operation.id == event.operation:
            return operation
    raise InvalidError.at(
        "/operation", f"{'cancelled ' * job.cancelled}job {job.id} has no operation {event.operation}"
    )


def machine_for(operation: Operation, named: str | None) -> str:
    place = operation.last_place
    if named is None and not place and len(operation.durations) > 1:
        raise InvalidError.at("/machine", f"{operation.name} is not in the schedule yet, so its machine must be named")
    machine = named or (place.machine if place else next(iter(operation.durations)))
    if machine not in operation.durations:
        raise InvalidError.at("/machine", f"{operation.name} cannot run on machine {machine}")
    return machine
