"""Checks what ties operations to resources and to other orders."""

from collections.abc import Iterable, Mapping
from functools import cache
from graphlib import CycleError

from app.errors import InvalidError, pointer, refuse_or_lose
from app.shop.model import limits
from app.shop.model.hours import Hours
from app.shop.model.links import precedence
from app.shop.model.machines import ANY_FAMILY as ANY
from app.shop.model.machines import Route
from app.shop.model.opening import planned_hours
from app.shop.model.shop import Shop
from app.shop.model.staffing import WHOLE, Staffing, parts
from app.shop.model.work import NO_LINKS, Job, Links, Need, Operation
from app.shop.requests.bodies import NeedRequest, OperationRequest, RouteRequest, StepName


def read_links(
    shop: Shop,
    operation: Operation,
    step: OperationRequest,
    place: str,
    old: Operation | None,
    losses: list[str] | None,
    *,
    keeps_after: bool,
) -> Links | None:
    """With `old`, what the step leaves out stays. If it `keeps_after`, so do its links to other orders."""
    units, name = shop.units, operation.name
    others = [
        (one.job, one.operation) for one in step.after or () if isinstance(one, StepName) and one.job != operation.job
    ]
    links = Links(
        _needs(shop, name, step.needs or [], f"{place}/needs", losses),
        tuple(one for one in dict.fromkeys(others) if not is_cancelled(shop, one[0])),
        units.seconds(step.wait or 0, f"{place}/wait", name),
        None if step.pass_on == 1 else step.pass_on,
        units.instant(step.release, f"{place}/release") if step.release else None,
    )
    if (links.release or 0) > shop.clock + limits.HORIZON // 2:
        raise InvalidError.at(f"{place}/release", f"{name} is released too far ahead (the horizon limit)")
    if old and old.links:
        links = links._replace(**{field: getattr(old.links, field) for field in Links._fields if not step.names(field)})
        if keeps_after:
            links = links._replace(after=tuple(dict.fromkeys([*old.links.after, *links.after])))
    return None if links == NO_LINKS else links


def is_cancelled(shop: Shop, job: str) -> bool:
    return job in shop.jobs and shop.jobs[job].cancelled


def _needs(
    shop: Shop, name: str, requests: list[NeedRequest], place: str, losses: list[str] | None
) -> tuple[Need, ...]:
    needs: list[Need] = []
    for number, need in enumerate(requests):
        if need.resource not in shop.resources:
            refuse_or_lose(f"{place}/{number}/resource", f"{name}: there is no resource {need.resource}", losses)
            continue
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


def check_links(shop: Shop, steps: Iterable[Operation], losses: list[str] | None = None) -> None:
    """Call it once all of a request's jobs are in, as each may name any other.

    Only the needs of these `steps`, which the request brings, are checked. No order is refused for another's sake.
    With `losses`, a link to something unknown is dropped and named there.
    """
    place = "/jobs"
    if not shop.has_links:
        return
    for job in shop.jobs.values():
        if not shop.has_finished(job):
            _require_known_links(shop, job, place, losses)
    try:
        precedence(shop)
    except CycleError as error:
        cycle = " → ".join(f"{step.job} {step.id}" for step in error.args[1][:20])
        raise InvalidError.at(place, f"these jobs and operations wait for each other in a cycle: {cycle}") from None
    for fault in unmet_needs(shop, steps).values():
        raise InvalidError.at(place, fault)


def _require_known_links(shop: Shop, job: Job, place: str, losses: list[str] | None) -> None:
    for name in job.after:
        if name not in shop.jobs:
            refuse_or_lose(place, f"job {job.id} comes after job {name}, which is unknown", losses)
            job.after = tuple(other for other in job.after if other != name)
    for step in job.operations:
        for awaited in (step.links or NO_LINKS).after:
            if not has_step(shop, *awaited):
                fault = f"{step.name} comes after job {awaited[0]}, operation {awaited[1]}, which is unknown"
                refuse_or_lose(place, fault, losses)
                step.change_links(after=tuple(other for other in (step.links or NO_LINKS).after if other != awaited))


def has_step(shop: Shop, job: str, operation: str) -> bool:
    return job in shop.jobs and any(step.id == operation for step in shop.jobs[job].operations)


def unmet_needs(shop: Shop, steps: Iterable[Operation]) -> dict[Operation, str]:
    """Returns the unfinished steps whose needs no crew will ever meet, each with the reason."""
    staffed = [step for step in steps if step.needs and not step.dropped and not shop.has_ended(step, step.placement)]
    if not staffed:
        return {}
    staffing = Staffing(shop)
    hours = planned_hours(shop)
    peak_of = cache(lambda resource: staffing.capacities[resource].peak())
    faults: dict[Operation, str] = {}
    for step in staffed:
        for need in step.needs:
            if parts(need.amount) > peak_of(need.resource):
                wanted = f"{need.amount:g} of resource {need.resource}"
                most = peak_of(need.resource) / WHOLE
                faults.setdefault(step, f"{step.name} needs {wanted}, of which there is never more than {most:g}")
        if step not in faults and not step.booking and not step.reported and _lacks_hours(staffing, hours, step):
            wanted = " and ".join(need.resource for need in step.needs if need.is_for("run"))
            faults[step] = f"{step.name} needs {wanted}, never there for long enough while its machines are open"
    return faults


def _lacks_hours(staffing: Staffing, hours: Mapping[str, Hours], step: Operation) -> bool:
    """Returns whether its machines would have the time for it, but not while its resources are there."""

    def fits(open_hours: Hours, work: int) -> bool:
        return open_hours.fits(staffing.shop.clock, work, pausable=step.pausable)

    usable = {name: work for name, work in step.durations.items() if fits(hours[name], work)}
    return bool(usable) and not any(fits(staffing.hours(hours[name], step, "run"), usable[name]) for name in usable)
