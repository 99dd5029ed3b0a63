"""Checks what ties operations to other steps and other orders."""

from collections.abc import Iterable
from graphlib import CycleError

from app.errors import InvalidError, pointer, refuse_or_lose
from app.shop.model import limits
from app.shop.model.links import precedence
from app.shop.model.machines import ANY_FAMILY as ANY
from app.shop.model.machines import Route
from app.shop.model.routings.stored import NO_LINKS, Links
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation
from app.shop.requests.bodies import OperationRequest, RouteRequest, StepName
from app.shop.requests.routing.needs import read_needs, unmet_needs
from app.shop.requests.routing.uses import require_no_circle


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
    if any(isinstance(one, StepName) and (one.job, one.operation) == (operation.job, None) for one in step.after or ()):
        raise InvalidError.at(f"{place}/after", f"{name} cannot wait for the whole of its own job")
    others = [
        (one.job, one.operation) for one in step.after or () if isinstance(one, StepName) and one.job != operation.job
    ]
    links = Links(
        read_needs(shop, name, step.needs or [], f"{place}/needs", losses),
        tuple(one for one in dict.fromkeys(others) if not is_cancelled(shop, one[0])),
        units.seconds(step.wait or 0, f"{place}/wait", name),
        None if step.pass_on == 1 else step.pass_on,
        units.instant(step.release, f"{place}/release") if step.release else None,
        None if step.max_wait is None else units.seconds(step.max_wait, f"{place}/max_wait", name),
    )
    if (links.release or 0) > shop.clock + limits.HORIZON // 2:
        raise InvalidError.at(f"{place}/release", f"{name} is released too far ahead (the horizon limit)")
    if old and old.links:
        links = links._replace(**{field: getattr(old.links, field) for field in Links._fields if not step.names(field)})
        if keeps_after:
            links = links._replace(after=tuple(dict.fromkeys([*old.links.after, *links.after])))
    if links.max_wait is not None and links.max_wait < links.wait:
        raise InvalidError.at(f"{place}/max_wait", f"{name} has a `max_wait` under its `wait`")
    return None if links == NO_LINKS else links


def is_cancelled(shop: Shop, job: str) -> bool:
    return job in shop.jobs and shop.jobs[job].cancelled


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
        require_no_circle(shop)
        return
    for job in shop.jobs.values():
        if not shop.has_finished(job):
            _require_known_links(shop, job, place, losses)
    try:
        precedence(shop)
    except CycleError as error:
        cycle = " → ".join(f"{step.job} {step.id}" for step in error.args[1][:20])
        raise InvalidError.at(place, f"these jobs and operations wait for each other in a cycle: {cycle}") from None
    require_no_circle(shop)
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
                its_step = "" if awaited[1] is None else f", operation {awaited[1]}"
                fault = f"{step.name} comes after job {awaited[0]}{its_step}, which is unknown"
                refuse_or_lose(place, fault, losses)
                step.change_links(after=tuple(other for other in (step.links or NO_LINKS).after if other != awaited))


def has_step(shop: Shop, job: str, operation: str | None) -> bool:
    return job in shop.jobs and any(operation in {None, step.id} for step in shop.jobs[job].operations)
