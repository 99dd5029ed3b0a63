"""Finds what a request or an event names."""

from collections.abc import Sequence

from app.errors import InvalidError
from app.shop.model.machines import Machine
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation


def named_machine(shop: Shop, name: str, place: str = "/machine") -> Machine:
    if name not in shop.machines:
        raise InvalidError.at(place, f"there is no machine {name}")
    return shop.machines[name]


def named_job(shop: Shop, name: str, place: str) -> Job:
    if name not in shop.jobs:
        raise InvalidError.at(place, f"there is no job {name}")
    return shop.jobs[name]


def require_not_cancelled(job: Job, place: str) -> None:
    if job.cancelled:
        raise InvalidError.at(place, f"job {job.id} was cancelled; retract that first")


def named_operation(job: Job, name: str, place: str) -> Operation:
    for operation in job.operations:
        if operation.id == name:
            return operation
    raise InvalidError.at(place, f"job {job.id} has no operation {name}")


def require_machine(operation: Operation, machine: str, place: str) -> None:
    if machine not in operation.durations:
        raise InvalidError.at(place, f"{operation.name} cannot run on machine {machine}")


def require_rate(operation: Operation, place: str) -> None:
    """Pieces done say nothing of the time that is left without one."""
    if not operation.times or operation.times.per_unit is None:
        raise InvalidError.at(place, f"{operation.name} has no `per_unit`, so give `remaining` instead")


def require_room_for_scrap(job: Job, operation: Operation, scrap: float | None, place: str) -> None:
    if scrap and job.quantity is None:
        raise InvalidError.at(place, f"{operation.name} reports `scrap`, so its job needs a `quantity`")
    if scrap and scrap > (job.quantity or 0):
        raise InvalidError.at(place, f"{operation.name} cannot lose {scrap:g} pieces of {job.quantity:g}")


def named_people(shop: Shop, names: Sequence[str] | None, place: str) -> tuple[str, ...]:
    for number, name in enumerate(names or ()):
        if name not in shop.resources:
            raise InvalidError.at(f"{place}/{number}", f"there is no resource {name}")
    return tuple(dict.fromkeys(names or ()))
