"""Checks what ties operations to resources and to other orders."""

from graphlib import CycleError

from app.errors import InvalidError, pointer
from app.shop.model import limits
from app.shop.model.links import precedence
from app.shop.model.machines import ANY_FAMILY as ANY
from app.shop.model.machines import Route
from app.shop.model.opening import planned_hours
from app.shop.model.shop import Shop
from app.shop.model.staffing import WHOLE, Staffing, parts
from app.shop.model.work import NO_LINKS, Links, Need, Operation
from app.shop.requests.bodies import NeedRequest, OperationRequest, RouteRequest, StepName


def read_links(
    shop: Shop, operation: Operation, step: OperationRequest, place: str, old: Operation | None
) -> Links | None:
    """With `old`, what the step leaves out stays."""
    units, name = shop.units, operation.name
    others = [
        (one.job, one.operation) for one in step.after or () if isinstance(one, StepName) and one.job != operation.job
    ]
    links = Links(
        _needs(shop, name, step.needs or [], f"{place}/needs"),
        tuple(one for one in dict.fromkeys(others) if not is_cancelled(shop, one[0])),
        units.seconds(step.wait or 0, f"{place}/wait", name),
        None if step.pass_on == 1 else step.pass_on,
        units.instant(step.release, f"{place}/release") if step.release else None,
    )
    if (links.release or 0) > shop.clock + limits.HORIZON // 2:
        raise InvalidError.at(f"{place}/release", f"{name} is released too far ahead (the horizon limit)")
    if old and old.links:
        links = links._replace(**{field: getattr(old.links, field) for field in Links._fields if not step.names(field)})
    return None if links == NO_LINKS else links


def is_cancelled(shop: Shop, job: str) -> bool:
    return job in shop.jobs and shop.jobs[job].cancelled


def _needs(shop: Shop, name: str, requests: list[NeedRequest], place: str) -> tuple[Need, ...]:
    needs: list[Need] = []
    for number, need in enumerate(requests):
        if need.resource not in shop.resources:
            raise InvalidError.at(f"{place}/{number}/resource", f"{name}: there is no resource {need.resource}")
        if any(one.resource == need.resource and {one.during, need.during} != {"setup", "run"} for one in needs):
            raise InvalidError.at(
                f"{place}/{number}", f"{name} needs resource {need.resource} twice; give one `amount`"
            )
        needs.append(Need(need.resource, need.amount, need.during))
    return tuple(needs)


def read_transport(shop: Shop, requests: list[RouteRequest]) -> tuple[Route, ...]:
    known = {ANY, *shop.machines, *(group for machine in shop.machines.values() for group in machine.groups)}
    routes: dict[tuple[str, str], Route] = {}
    for number, route in enumerate(requests):
        place, ends = pointer("transport", number), (route.source, route.to)
        for name in (name for name in ends if name not in known):
            raise InvalidError.at(place, f"transport: there is no machine or group {name}")
        if ends in routes:
            raise InvalidError.at(place, f"there are two transports from {route.source} to {route.to}")
        routes[ends] = Route(*ends, shop.units.seconds(route.duration, f"{place}/duration", "transport"))
    return tuple(routes.values())


def check_links(shop: Shop, place: str = "/jobs") -> None:
    """Once all of a request's jobs are in, as each may name any other."""
    if not shop.has_links:
        return
    for job in shop.jobs.values():
        for name in (name for name in job.after if name not in shop.jobs and not shop.has_finished(job)):
            raise InvalidError.at(place, f"job {job.id} comes after job {name}, which is unknown")
        for step in job.operations if not shop.has_finished(job) else ():
            for name, wanted in (step.links or NO_LINKS).after:
                if name not in shop.jobs or all(one.id != wanted for one in shop.jobs[name].operations):
                    raise InvalidError.at(
                        place, f"{step.name} comes after job {name}, operation {wanted}, which is unknown"
                    )
    try:
        precedence(shop)
    except CycleError as error:
        cycle = " → ".join(f"{step.job} {step.id}" for step in error.args[1][:20])
        raise InvalidError.at(place, f"these jobs and operations wait for each other in a cycle: {cycle}") from None
    _check_needs(shop, place)


def _check_needs(shop: Shop, place: str) -> None:
    staffing, hours = Staffing(shop), planned_hours(shop)
    peaks = {name: capacity.peak() for name, capacity in staffing.capacities.items()}
    for step in (
        step
        for step in shop.operations()
        if step.needs and not step.dropped and not shop.has_ended(step, step.placement)
    ):
        for need in (need for need in step.needs if parts(need.amount) > peaks[need.resource]):
            wanted, most = f"{need.amount:g} of resource {need.resource}", peaks[need.resource] / WHOLE
            raise InvalidError.at(
                place,
                f"{step.name} needs {wanted}, of which there is never more than {most:g}",
            )
        if not step.booking and not step.reported:
            usable = [
                (hours[name], time)
                for name, time in step.durations.items()
                if hours[name].fits(shop.clock, time, pausable=step.pausable)
            ]
            if usable and not any(
                staffing.hours(one, step, "run").fits(shop.clock, time, pausable=step.pausable) for one, time in usable
            ):
                wanted = " and ".join(need.resource for need in step.needs if need.is_for("run"))
                raise InvalidError.at(
                    place, f"{step.name} needs {wanted}, never there for long enough while its machines are open"
                )
