"""Puts an order on another of its routings."""

from collections.abc import Mapping
from dataclasses import replace

from app.shop.model.durations import Durations
from app.shop.model.routings.stored import Routing
from app.shop.model.routings.whole import in_and_out_of_the_plan, step_from, whole_routing
from app.shop.model.shop import Shop
from app.shop.model.work import Job

Switches = Mapping[str, str]  # The new routing of each order that has one.


def routings_of(job: Job) -> list[Routing]:
    """Returns them all with their steps."""
    return [Routing(one.id, tuple(whole_routing(job))) if one.id == job.routing else one for one in job.routings]


def other_routings(job: Job) -> list[str]:
    return [one.id for one in job.routings if one.id and one.id != job.routing]


def switch(job: Job, name: str, durations: Durations) -> None:
    """Its new steps have no place. Those that it had must not have begun."""
    routings = routings_of(job)
    [chosen] = [one for one in routings if one.id == name]
    job.operations, job.left_out = in_and_out_of_the_plan([step_from(one, job, durations) for one in chosen.steps])
    job.routings = tuple(Routing(name) if one is chosen else one for one in routings)
    job.routing = name


def switched(job: Job, name: str, durations: Durations) -> Job:
    copy = replace(job)
    switch(copy, name, durations)
    return copy


def with_switches(shop: Shop, switches: Switches) -> Shop:
    """It shares its other orders with the shop."""
    if not switches:
        return shop
    durations = Durations(shop)
    others = {job: switched(shop.jobs[job], name, durations) for job, name in switches.items()}
    return replace(shop, jobs=shop.jobs | others)


def stay_on_its_routing(job: Job) -> None:
    job.routings = tuple(one for one in job.routings if one.id == job.routing)
