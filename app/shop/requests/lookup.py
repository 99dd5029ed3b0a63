"""Finds what a request or an event names."""

from collections.abc import Sequence

from app.errors import InvalidError
from app.shop.model.machines import GATES, Machine
from app.shop.model.reports import Report
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation
from app.shop.model.worktime.spans import FOREVER


def named_machine(shop: Shop, name: str, place: str = "/machine") -> Machine:
    if name not in shop.machines or shop.machines[name].is_removed:
        raise InvalidError.at(place, f"there is no machine {name}")
    return shop.machines[name]


def require_material(shop: Shop, name: str, subject: str | None, place: str) -> None:
    if name not in shop.materials:
        detail = f"{subject}: there is no material {name}" if subject else f"there is no material {name}"
        raise InvalidError.at(place, detail, "no_material", material=name)


def named_job(shop: Shop, name: str, place: str) -> Job:
    if name not in shop.jobs:
        raise InvalidError.at(place, f"there is no job {name}", "no_job", job=name)
    return shop.jobs[name]


def require_not_cancelled(job: Job, place: str) -> None:
    if job.cancelled:
        raise InvalidError.at(place, f"job {job.id} was cancelled; retract that first", "job_cancelled", job=job.id)


def named_operation(job: Job, name: str, place: str) -> Operation:
    for operation in job.operations:
        if operation.id == name:
            return operation
    raise InvalidError.at(place, f"job {job.id} has no operation {name}")


def require_machine(operation: Operation, machine: str, place: str) -> None:
    if machine not in operation.durations:
        raise InvalidError.at(place, f"{operation.name} cannot run on machine {machine}")


def machine_in_a_row(operation: Operation, named: str | None, place: str) -> str:
    """For a row of a schedule, in which only a gate may lack one."""
    if named is None and not operation.awaits:
        raise InvalidError.at(place, f"{operation.name} needs a `machine`")
    return GATES if named is None else named


def require_no_gate(operation: Operation, refusal: str) -> None:
    if operation.awaits:
        raise InvalidError.at("/operation", f"{operation.name} is a gate, so it {refusal}", "is_a_gate")


def require_rate(operation: Operation, place: str) -> None:
    """Pieces done say nothing of the time that is left without one."""
    if not operation.times or operation.times.per_unit is None:
        raise InvalidError.at(place, f"{operation.name} has no `per_unit`, so give `remaining` instead")


def require_room_for_scrap(shop: Shop, operation: Operation, report: Report, place: str) -> None:
    """A count from before a split may be of pieces that have since become a part."""
    job = shop.jobs[operation.job]
    if not report.scrap:
        return
    if job.quantity is None:
        raise InvalidError.at(
            place, f"{operation.name} reports `scrap`, so its job needs a `quantity`", "no_quantity", job=job.id
        )
    pieces = job.quantity
    for part in shop.parts_of(job):
        was_split_later = report.at <= part.decided_at.get("quantity", FOREVER)
        if was_split_later or all(step.id != operation.id for step in part.operations):
            pieces += part.quantity or 0
    if report.scrap > pieces:
        detail = f"{operation.name} cannot lose {report.scrap:g} pieces of {pieces:g}"
        raise InvalidError.at(place, detail, "too_much_scrap", job=job.id, pieces=pieces)


def named_people(shop: Shop, names: Sequence[str] | None, place: str) -> tuple[str, ...]:
    for number, name in enumerate(names or ()):
        if name not in shop.resources:
            raise InvalidError.at(f"{place}/{number}", f"there is no resource {name}")
    return tuple(dict.fromkeys(names or ()))
